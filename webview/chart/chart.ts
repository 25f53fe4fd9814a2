// The plot's drawing, by uPlot. It is a script of its own, which `load.ts` fetches.
import uPlot from "uplot";
import type { PlotPoints, TableColumn } from "../../src/worker/records/protocol";

export interface ChartAxis extends Pick<TableColumn, "unit" | "clock"> {
  label: string;
  isIndex?: boolean;
}

type Range = [number, number];

interface Listener {
  onPick(point: number): unknown;
  onZoom(range: Range | undefined): unknown;
}

/** In CSS pixels. A shorter drag is a click. */
const LEAST_DRAG = 6;
const MOST_DOTS_ON_A_LINE = 100;
const WHOLE_STEPS = Array.from({ length: 16 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

const [MINUTE, DAY] = [60, 86400];

/** As the table writes times, with the day under the first tick of each day. */
function timeTicks(ticks: number[], step: number): string[] {
  let lastDay = "";
  return ticks.map((tick) => {
    const [day, time = ""] = (new Date(Math.round(1000 * tick)).toJSON() ?? "").split("T");
    const below = day === lastDay ? "" : `\n${day}`;
    lastDay = day;
    return step >= DAY ? day : time.slice(0, step >= MINUTE ? 5 : step >= 1 ? 8 : 12) + below;
  });
}

/** Only where the records run one way along the axis does a line between them mean anything. */
const isInOrder = ({ indexes }: PlotPoints): boolean => indexes.every((index, i) => i === 0 || index > indexes[i - 1]);

const themed = (name: string): string => getComputedStyle(document.body).getPropertyValue(name);
const toSeconds = (value: number, { clock }: ChartAxis): number => (clock ? value * clock.scale - clock.epoch : value);
const fromSeconds = (seconds: number, { clock }: ChartAxis): number =>
  clock ? (seconds + clock.epoch) / clock.scale : seconds;

function valueText(value: number, axis: ChartAxis): string {
  const date = axis.clock && new Date(1000 * toSeconds(value, axis)).toJSON();
  return date ? date.replace("T", " ").replace(/(\.000)?Z/, " UTC") : `${value}${axis.unit ? ` ${axis.unit}` : ""}`;
}

export class Chart {
  private plot?: uPlot;
  private shown?: { points: PlotPoints; x: ChartAxis; y: ChartAxis; range?: Range };
  private isLine = true;
  private marked?: number;
  private readonly tip = Object.assign(document.createElement("div"), { className: "tip", hidden: true });
  private readonly resizing = new ResizeObserver(() => this.plot?.setSize(this.size));
  private readonly theming = new MutationObserver(() => this.plot?.redraw());

  constructor(
    private readonly holder: HTMLElement,
    private readonly listener: Listener,
  ) {
    this.resizing.observe(holder);
    this.theming.observe(document.documentElement, { attributeFilter: ["style"] });
  }

  show(points: PlotPoints, x: ChartAxis, y: ChartAxis, range?: Range): void {
    const before = this.shown;
    if (before?.points === points) return;
    this.shown = { points, x, y, range };
    this.isLine = isInOrder(points);
    const data: uPlot.AlignedData = [points.xs.map((value) => toSeconds(value, x)), points.ys];
    if (this.plot && JSON.stringify([x, y]) === JSON.stringify([before?.x, before?.y])) return this.plot.setData(data);
    this.plot?.destroy();
    this.plot = new uPlot(this.options(x, y), data, this.holder);
    this.plot.over.append(this.tip);
  }

  mark(point: number | undefined): void {
    if (point === this.marked) return;
    this.marked = point;
    this.plot?.redraw(false);
  }

  dispose(): void {
    this.resizing.disconnect();
    this.theming.disconnect();
    this.plot?.destroy();
  }

  private get size(): { width: number; height: number } {
    return { width: this.holder.clientWidth, height: this.holder.clientHeight };
  }

  private options(x: ChartAxis, y: ChartAxis): uPlot.Options {
    const colour = (): string => themed("--vscode-charts-blue");
    const font = `11px ${themed("--vscode-font-family")}`;
    const rule = {
      stroke: () => `color-mix(in srgb, ${themed("--vscode-foreground")} 18%, transparent)`,
      width: 1,
    };
    const axis = { stroke: () => themed("--vscode-foreground"), font, grid: rule, ticks: { ...rule, size: 4 }, gap: 3 };
    const digits = (ticks: number[]): string[] => ticks.map((tick) => String(Number(tick.toPrecision(14))));
    return {
      ...this.size,
      padding: [10, 24, 0, 4],
      legend: { show: false },
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
      scales: { x: { time: Boolean(x.clock), range: (_, least, most) => this.xRange(least, most) } },
      axes: [
        {
          ...axis,
          size: x.clock ? 38 : 24,
          space: 90,
          ...(x.isIndex && { incrs: WHOLE_STEPS }),
          values: (_plot, ticks, _axis, _space, step) =>
            x.clock ? timeTicks(ticks, step) : digits(ticks).map((tick) => valueText(Number(tick), x)),
        },
        {
          ...axis,
          space: 26,
          values: (_, ticks) => digits(ticks).map((tick) => valueText(Number(tick), y)),
          size: (_, values) => 14 + 6.4 * Math.max(2, ...(values ?? []).map(({ length }) => length)),
        },
      ],
      series: [
        {},
        {
          stroke: colour,
          paths: (...stretch) => (this.isLine ? (uPlot.paths.linear?.()(...stretch) ?? null) : null),
          points: {
            show: ({ data }) => !this.isLine || data[0].length <= MOST_DOTS_ON_A_LINE,
            size: 4,
            fill: colour,
            width: 0,
          },
        },
      ],
      cursor: {
        x: false,
        y: false,
        points: { size: 8 },
        dataIdx: (plot) => this.nearest(plot) ?? null,
        drag: { x: true, y: false, setScale: false, dist: LEAST_DRAG },
        bind: { dblclick: () => () => (this.listener.onZoom(undefined), null) },
      },
      hooks: {
        ready: [(plot) => this.listenForClicks(plot)],
        setCursor: [(plot) => this.showTip(plot)],
        setSelect: [(plot) => this.zoom(plot, x)],
        draw: [(plot) => this.drawMark(plot)],
      },
    };
  }

  private xRange(least: number, most: number): Range {
    const { range, x } = this.shown ?? {};
    if (range && x) return [toSeconds(range[0], x), toSeconds(range[1], x)];
    const margin = (most - least) / 100 || 1;
    return [least - margin, most + margin];
  }

  /** In both directions, so that the top of a spike can be picked. */
  private nearest(plot: uPlot): number | undefined {
    const { left = -1, top = -1 } = plot.cursor;
    let best: { point?: number; distance: number } = { distance: Infinity };
    for (let point = 0; left >= 0 && point < plot.data[0].length; point++) {
      const distance = Math.hypot(
        plot.valToPos(plot.data[0][point], "x") - left,
        plot.valToPos(plot.data[1][point] ?? 0, "y") - top,
      );
      if (distance < best.distance) best = { point, distance };
    }
    return best.point;
  }

  private listenForClicks(plot: uPlot): void {
    let pressedAt = 0;
    plot.over.addEventListener("pointerdown", ({ clientX }) => (pressedAt = clientX));
    plot.over.addEventListener("pointerup", ({ clientX, button }) => {
      const point = this.nearest(plot);
      if (button === 0 && point !== undefined && Math.abs(clientX - pressedAt) < LEAST_DRAG)
        this.listener.onPick(point);
    });
  }

  private showTip(plot: uPlot): void {
    const { tip, shown } = this;
    const point = this.nearest(plot);
    tip.hidden = point === undefined;
    if (point === undefined || !shown) return;
    const { points, x, y } = shown;
    tip.textContent = [
      `[${points.indexes[point]}]`,
      !x.isIndex && valueText(points.xs[point], x),
      valueText(points.ys[point], y),
    ]
      .filter(Boolean)
      .join("  ");
    tip.classList.toggle("left", (plot.cursor.left ?? 0) > plot.over.clientWidth / 2);
  }

  private zoom(plot: uPlot, x: ChartAxis): void {
    const { left, width } = plot.select;
    if (width < LEAST_DRAG) return;
    const [from, to] = [left, left + width].map((position) => fromSeconds(plot.posToVal(position, "x"), x));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.listener.onZoom([from, to]);
  }

  private drawMark(plot: uPlot): void {
    const { ctx, data } = plot;
    if (this.marked === undefined || this.marked >= data[0].length) return;
    ctx.save();
    Object.assign(ctx, { strokeStyle: themed("--vscode-foreground"), lineWidth: 2 * devicePixelRatio });
    ctx.beginPath();
    ctx.arc(
      plot.valToPos(data[0][this.marked], "x", true),
      plot.valToPos(data[1][this.marked] ?? 0, "y", true),
      5 * devicePixelRatio,
      0,
      2 * Math.PI,
    );
    ctx.stroke();
    ctx.restore();
  }
}
