import type { BitRange, FieldDetail, NodeId, SpaceId } from "../../src/worker/protocol";
import { Latest, type Context } from "./context";

export type HoverTarget = { space: SpaceId; cell: BitRange } | { row: NodeId };

export interface Hover {
  target: HoverTarget;
  /** What the hover must not cover, in the window's pixels. */
  anchor: DOMRect;
  /** None where no layout says what the byte is. */
  fields: FieldDetail[];
}

const FIRST_DELAY_MS = 300;
/** Once one is showing, the next follows the pointer closely. */
const FOLLOWING_DELAY_MS = 30;

export class HoverModel {
  shown?: Hover;
  private pointedAt?: string;
  private timer?: number;
  private readonly lookup = new Latest();

  constructor(private readonly context: Context) {}

  point(target: HoverTarget, anchor: DOMRect): void {
    const key = JSON.stringify(target);
    if (key === this.pointedAt) return;
    this.pointedAt = key;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(
      () => void this.show(target, anchor),
      this.shown ? FOLLOWING_DELAY_MS : FIRST_DELAY_MS,
    );
  }

  /** For the keyboard. */
  toggle(target: HoverTarget, anchor: DOMRect): void {
    if (this.shown) this.hide();
    else void this.show(target, anchor);
  }

  hide(): void {
    clearTimeout(this.timer);
    this.lookup.begin();
    this.pointedAt = undefined;
    if (!this.shown) return;
    this.shown = undefined;
    this.context.changed();
  }

  /** The layout or the data changed under the pointer. */
  reload(): void {
    if (this.shown) void this.show(this.shown.target, this.shown.anchor);
  }

  private async show(target: HoverTarget, anchor: DOMRect): Promise<void> {
    const { host } = this.context;
    const isWanted = this.lookup.begin();
    const fields =
      "row" in target
        ? [(await host.settle(isWanted, "field", target.row))?.field].filter((field) => field !== undefined)
        : ((await host.settle(isWanted, "fieldsAt", target.space, target.cell))?.fields ?? []);
    if (!isWanted()) return;
    this.shown = "row" in target && fields.length === 0 ? undefined : { target, anchor, fields };
    this.context.changed();
  }
}
