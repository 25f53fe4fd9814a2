import { html, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import { cellAt, clamp } from "../pure/bit-ranges";
import { offsetText } from "../pure/format";
import { followDrag } from "./drag";
import { EditorElement } from "./editor-element";
import { describeSlice, drawOverview, type OverviewScene } from "./overview-picture";
import { iconButton } from "./parts";
import { scrollByWheel } from "./scrollbar";

const KEY_STEPS: Record<string, number | undefined> = {
  ArrowUp: -0.01,
  ArrowDown: 0.01,
  PageUp: -0.1,
  PageDown: 0.1,
  Home: -1,
  End: 1,
};
const LEGEND = "At the right: problems in red, matches in orange, gaps in grey.";

@customElement("bitfmt-overview")
export class Overview extends EditorElement {
  @query("canvas") private canvas!: HTMLCanvasElement;
  /** What is on the canvas. */
  private drawn: unknown[] = [];
  private readonly themeObserver = new MutationObserver(() => this.resized());

  protected override firstUpdated(): void {
    this.observeSize(this.canvas);
    this.themeObserver.observe(document.documentElement, { attributeFilter: ["style"] });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.themeObserver.disconnect();
  }

  protected override resized(): void {
    this.drawn = [];
    this.requestUpdate();
  }

  protected override updated(): void {
    const { scene } = this;
    const parts = Object.values(scene);
    if (parts.some((part, i) => part !== this.drawn[i])) drawOverview(this.canvas, scene);
    this.drawn = parts;
  }

  protected override render(): TemplateResult {
    const { grid, overview, selection, status } = this.editor;
    const { top, visible, total } = grid.position;
    const share = (rows: number): string => `${(100 * rows) / Math.max(1, total)}%`;
    const { picture, saved } = overview;
    const toggle =
      saved.measure === "entropy"
        ? iconButton("pulse", "Entropy. Show byte classes instead", () => overview.set({ measure: "classes" }))
        : iconButton("symbol-color", "Byte classes. Show entropy instead", () => overview.set({ measure: "entropy" }));
    const percent = Math.floor(100 * (picture.answer?.progress ?? 0));
    return html`${toggle}
      <div
        class="strip"
        role="slider"
        tabindex="0"
        aria-label="Overview of the file"
        aria-orientation="vertical"
        aria-busy=${picture.isPending || !picture.answer}
        aria-valuemax=${grid.size}
        aria-valuenow=${Math.floor(selection.cursor / 8)}
        aria-valuetext=${offsetText(grid.base + Math.floor(selection.cursor / 8), status.settings.offsetBase)}
        @pointerdown=${this.press}
        @pointermove=${this.point}
        @keydown=${this.key}
        @wheel=${(event: WheelEvent) => scrollByWheel(grid, event, 20)}
      >
        <canvas></canvas>
        <div
          class="window"
          ?hidden=${visible >= total}
          .style=${`top: ${share(top)}; height: ${share(Math.min(visible, total - top))}`}
        ></div>
      </div>
      <span class="work" ?hidden=${!picture.isPending}>
        <span role="progressbar" aria-label="measuring" aria-valuenow=${percent}>${percent}%</span>
        ${picture.isStopped ? iconButton("debug-continue", "Go on measuring", () => picture.setStopped(false)) : iconButton("debug-stop", "Stop measuring, and keep the sampled picture", () => picture.setStopped(true))}
      </span>`;
  }

  private get scene(): OverviewScene {
    const { overview, find, grid } = this.editor;
    return {
      size: grid.size,
      measure: overview.saved.measure,
      picture: overview.picture.fits ? overview.picture.answer : undefined,
      problems: overview.marks.answer?.problems,
      gaps: overview.marks.answer?.gaps,
      matches: find.count.fits ? find.count.answer?.marks : undefined,
    };
  }

  private offsetUnder({ clientY }: PointerEvent): number {
    const { top, height } = this.canvas.getBoundingClientRect();
    return ((clientY - top) / height) * this.editor.grid.size;
  }

  private jump(wanted: number): void {
    const { grid, selection } = this.editor;
    if (grid.size === 0) return;
    const offset = Math.floor(clamp(wanted, 0, grid.size - 1));
    grid.scrollTo(Math.floor(offset / grid.geometry.bytesPerRow - grid.position.visible / 2) + 1);
    void selection.selectCell(cellAt(8 * offset, grid.geometry.cells.bitsPerCell));
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0) return;
    this.jump(this.offsetUnder(event));
    followDrag(event.currentTarget as HTMLElement, event, (moved) => this.jump(this.offsetUnder(moved)));
  }

  private point(event: PointerEvent): void {
    const { grid, status } = this.editor;
    const offset = Math.floor(clamp(this.offsetUnder(event), 0, grid.size - 1));
    const place = offsetText(grid.base + offset, status.settings.offsetBase);
    this.canvas.title = [place, describeSlice(this.scene, offset), LEGEND].filter(Boolean).join("\n");
  }

  private key(event: KeyboardEvent): void {
    const { grid, selection } = this.editor;
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.jump(selection.cursor / 8 + Math.sign(step) * Math.ceil(Math.abs(step) * grid.size));
  }
}
