import { html, nothing, type TemplateResult } from "lit";
import { customElement, property } from "lit/decorators.js";
import { lastTop, thumbOf, topForThumb, type Scrollable } from "../pure/scroll-model";
import { followDrag } from "./drag";
import { EditorElement } from "./editor-element";

const FAST_SCROLL = 5;

/** Scrolls as VS Code's editor does: by the wheel's own distance, and faster with Alt. */
export function scrollByWheel(target: Scrollable, event: WheelEvent, rowHeight: number): void {
  if (event.ctrlKey) return;
  event.preventDefault();
  const { top, visible } = target.position;
  const rowsPerUnit = [1 / rowHeight, 1, visible][event.deltaMode];
  target.scrollTo(top + event.deltaY * rowsPerUnit * (event.altKey ? FAST_SCROLL : 1));
}

@customElement("bitfmt-scrollbar")
export class Scrollbar extends EditorElement {
  @property({ attribute: false }) target!: Scrollable;
  private trackLength = 0;

  protected override firstUpdated(): void {
    this.observeSize(this);
  }

  protected override resized(): void {
    this.trackLength = this.clientHeight;
    this.requestUpdate();
  }

  protected override render(): TemplateResult | typeof nothing {
    const { position } = this.target;
    if (lastTop(position) === 0) return nothing;
    const { offset, length } = thumbOf(position, this.trackLength);
    return html`<div class="track" aria-hidden="true" @pointerdown=${this.press}>
      <div class="thumb" .style=${`top: ${offset}px; height: ${length}px`}></div>
    </div>`;
  }

  /** A press on the track brings the thumb there, and goes on as a drag. */
  private press(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.preventDefault();
    const along = ({ clientY }: PointerEvent): number => clientY - this.getBoundingClientRect().top;
    const { offset, length } = thumbOf(this.target.position, this.trackLength);
    const isOnThumb = along(event) >= offset && along(event) <= offset + length;
    const grip = isOnThumb ? along(event) - offset : length / 2;
    const move = (moved: PointerEvent): void =>
      this.target.scrollTo(topForThumb(this.target.position, this.trackLength, along(moved) - grip));
    if (!isOnThumb) move(event);
    followDrag(event.currentTarget as HTMLElement, event, move);
  }
}
