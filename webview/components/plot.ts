import { html, nothing, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import type { TableColumn } from "../../src/worker/records/protocol";
import type { Chart, ChartAxis } from "../chart/chart";
import { loadChart } from "../chart/load";
import { clamp } from "../pure/bit-ranges";
import { EditorElement } from "./editor-element";
import { dropDown, renderWork } from "./fields";
import { iconButton } from "./parts";

const INDEX = "";
const LONGEST_CHOICE = 26;

const axisOf = (column: TableColumn | undefined): ChartAxis =>
  column
    ? { label: column.unit ? `${column.name} (${column.unit})` : column.name, unit: column.unit, clock: column.clock }
    : { label: "index", isIndex: true };

/** A long path is cut off in a list just where it gets interesting, so it keeps only as much of its end as tells it apart. */
function tailOf(name: string, columns: TableColumn[]): string {
  if (name.length <= LONGEST_CHOICE) return name;
  const steps = name.split(".");
  for (let from = steps.length - 2; from > 0; from--) {
    const tail = steps.slice(from).join(".");
    if (!columns.some((other) => other.name !== name && other.name.endsWith(`.${tail}`))) return `…${tail}`;
  }
  return name;
}

@customElement("bitfmt-plot")
export class Plot extends EditorElement {
  @query(".chart") private holder!: HTMLElement;
  private chart?: Chart;

  protected override async firstUpdated(): Promise<void> {
    const { plot } = this.editor;
    const { Chart } = await loadChart();
    if (!this.isConnected) return;
    this.chart = new Chart(this.holder, {
      onPick: (point) => plot.select(point),
      onZoom: (range) => plot.set({ range }),
    });
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.chart?.dispose();
  }

  protected override updated(): void {
    const { points, x, y } = this.editor.plot;
    if (points.fits && points.answer && y)
      this.chart?.show(points.answer, axisOf(x), axisOf(y), points.asked?.[1].range);
    this.chart?.mark(this.selectedPoint);
  }

  protected override render(): TemplateResult {
    const { plot } = this.editor;
    const { x, y, points, saved } = plot;
    const options = plot.choices.map(({ name }) => [name, tailOf(name, plot.choices)] as const);
    const ys = (points.fits && points.answer?.ys) || [];
    const isEmpty = !y || (points.fits && !points.isPending && ys.length === 0);
    const unit = y?.unit ? ` ${y.unit}` : "";
    const extent = ys.length > 0 && !y?.clock ? `${Math.min(...ys)} to ${Math.max(...ys)}${unit}` : "";
    return html`<div class="bar">
        ${dropDown("Column to plot", options, y?.name, (name) => plot.set({ y: name }))}
        <span class="word">against</span>
        ${dropDown("Horizontal axis", [[INDEX, "index"], ...options], x?.name ?? INDEX, (name) => plot.set({ x: name || undefined }))}
        <span class="outcome">
          <span class="count" role="status">${extent}</span>
          ${renderWork(points, "plotting")}
          ${saved.range ? iconButton("zoom-out", "Show all (double-click)", () => plot.set({ range: undefined })) : nothing}
          ${iconButton("close", "Close the plot", () => plot.set({ isShown: false }))}
        </span>
      </div>
      <div class="chart-frame">
        <div
          class="chart"
          role="img"
          tabindex="0"
          aria-label="Plot of ${axisOf(y).label} against ${axisOf(x).label}. Left and Right select its points."
          aria-busy=${!points.fits || points.isPending}
          ?hidden=${isEmpty || points.answer?.ys.length === 0}
          @keydown=${this.key}
        ></div>
        ${isEmpty ? html`<p class="nothing">${y ? "No row has a number there." : "No column holds numbers."}</p>` : nothing}
      </div>`;
  }

  private get selectedPoint(): number | undefined {
    const { plot, table } = this.editor;
    const point = plot.points.answer?.indexes.indexOf(table.selectedIndex ?? -1) ?? -1;
    return point < 0 ? undefined : point;
  }

  private key(event: KeyboardEvent): void {
    const { plot } = this.editor;
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    void plot.select(clamp((this.selectedPoint ?? -1) + step, 0, (plot.points.answer?.indexes.length ?? 0) - 1));
  }
}
