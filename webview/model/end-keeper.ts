import { lastTop, type Scrollable } from "../pure/scroll-model";

/** Keeps a pane at its end as it grows, as a terminal does: scrolling up holds it still. */
export class EndKeeper {
  /** Undefined while it is not following. */
  private lastEnd?: number;

  constructor(private readonly pane: Scrollable) {}

  update(isFollowing: boolean): void {
    const { position } = this.pane;
    const [before, end] = [this.lastEnd, lastTop(position)];
    this.lastEnd = isFollowing ? end : undefined;
    if (isFollowing && end !== before && position.top >= (before ?? 0) - 1 && position.top < end)
      this.pane.scrollTo(end);
  }
}
