import type { BitRange } from "../../src/worker/protocol";
import { bitCount, cellAt, hull } from "../pure/bit-ranges";
import type { Context } from "./context";
import type { GridModel } from "./grid-model";
import type { SelectionModel } from "./selection-model";
import { Standing } from "./standing";

export const WIDEST_INTEGER = 256;

export class InspectorModel {
  readonly readings: Standing<"inspect">;
  readonly checksums: Standing<"checksums">;
  /** The width that the user has typed. Without one, it is the selection's. */
  private typedWidth?: number;
  private prefersLsb = false;

  constructor(
    private readonly context: Context,
    private readonly grid: GridModel,
    private readonly selection: SelectionModel,
    isShown: () => boolean,
  ) {
    this.readings = new Standing(context, "inspect", () => {
      const options = { lsb: this.lsb, width: this.width, encoding: grid.encoding.name };
      return isShown() ? { args: [grid.space, this.start, options], revision: grid.revision } : undefined;
    });
    this.checksums = new Standing(context, "checksums", () => {
      const { range } = this;
      return isShown() && range ? { args: [grid.space, range], revision: grid.revision } : undefined;
    });
  }

  /** The bit that the readings start at: the cursor's, or the first of what was selected by hand. */
  get start(): number {
    const { current, cursor } = this.selection;
    if (current?.kind !== "span") return cursor;
    const { start, end } = hull(current.ranges);
    return this.lsb ? Math.min(end, cellAt(start, 8).end) - 1 : start;
  }

  /** Only Bits mode has a cursor on one bit, from which to go either way. */
  get lsb(): boolean {
    return this.prefersLsb && this.grid.saved.mode === "bits";
  }

  get width(): number {
    const { current } = this.selection;
    const selected = current && current.kind !== "cell" ? bitCount(current.ranges) : 0;
    return this.typedWidth ?? (selected > 0 && selected <= WIDEST_INTEGER ? selected : 8);
  }

  /** What is selected, if it is in one piece and more than the cursor. */
  get range(): BitRange | undefined {
    const { current } = this.selection;
    return current && current.kind !== "cell" && current.ranges.length === 1 ? current.ranges[0] : undefined;
  }

  setWidth(width: number): void {
    this.typedWidth = Number.isInteger(width) && width >= 1 && width <= WIDEST_INTEGER ? width : undefined;
    this.context.changed();
  }

  setLsb(lsb: boolean): void {
    this.prefersLsb = lsb;
    this.context.changed();
  }
}
