import type { SearchQuery } from "../../src/analysis/search/patterns";
import { toHex } from "../../src/codecs/byte-arrays";
import type { BitRange } from "../../src/worker/protocol";
import { hull } from "../pure/bit-ranges";
import type { Context } from "./context";
import type { GridModel } from "./grid-model";
import type { SelectionModel } from "./selection-model";
import { Standing } from "./standing";

export interface SavedFind {
  isOpen: boolean;
  kind: SearchQuery["kind"];
  text: string;
  /** Absent to use the text column's. */
  encoding?: string;
  matchCase: boolean;
  type: string;
  order: "" | "be" | "le";
}

const MOST_SEEDED_BYTES = 64;

export const hasByteOrder = (type: string): boolean => /\d\d$/.test(type) && !type.includes("leb");

export class FindModel {
  readonly count: Standing<"countMatches">;
  readonly index: Standing<"matchIndex">;
  private readonly inView: Standing<"matchesIn">;
  /** Goes up when the box is to take the focus. */
  focusRequests = 0;
  /** Where the cursor was before the typing moved it. */
  private origin = 0;
  private isStepping = false;

  constructor(
    private readonly context: Context,
    private readonly grid: GridModel,
    private readonly selection: SelectionModel,
    readonly saved: SavedFind = { isOpen: false, kind: "hex", text: "", matchCase: false, type: "u16", order: "" },
  ) {
    const isActive = (): boolean => saved.isOpen && saved.text !== "";
    this.count = new Standing(context, "countMatches", () =>
      isActive() ? { args: [grid.space, this.query], revision: grid.revision } : undefined,
    );
    this.index = new Standing(context, "matchIndex", () =>
      isActive() && selection.current?.kind === "span"
        ? { args: [grid.space, this.query, selection.cursor], revision: [grid.revision, this.count.answer?.pending] }
        : undefined,
    );
    this.inView = new Standing(context, "matchesIn", () => {
      const { offset, length } = grid.stretch(1);
      return isActive() ? { args: [grid.space, this.query, offset, length], revision: grid.revision } : undefined;
    });
  }

  get query(): SearchQuery {
    const { kind, text, encoding = this.grid.encoding.name, matchCase, type, order } = this.saved;
    if (kind === "text") return { kind, text, encoding, matchCase };
    return kind === "number" ? { kind, text, type: hasByteOrder(type) ? type + order : type } : { kind, text };
  }

  get matchesInView(): BitRange[] {
    return this.inView.asked?.[0] === this.grid.space ? (this.inView.answer ?? []) : [];
  }

  /** Bytes that were selected by hand are what is looked for. */
  open(): void {
    const bytes = this.index.answer?.index === undefined && !this.saved.isOpen ? this.selectedBytes() : undefined;
    if (bytes) Object.assign(this.saved, { kind: "hex", text: toHex(bytes, " ").toUpperCase() });
    this.saved.isOpen = true;
    this.origin = this.selection.cursor;
    this.focusRequests++;
    this.context.changed();
  }

  close(): void {
    this.saved.isOpen = false;
    this.stopStepping();
    this.context.changed();
  }

  stop(): void {
    this.stopStepping();
    this.count.setStopped(true);
  }

  change(change: Partial<SavedFind>): void {
    Object.assign(this.saved, change);
    void this.goToMatch(this.origin, 1);
    this.context.changed();
  }

  async step(direction: 1 | -1): Promise<void> {
    if (this.saved.text === "") return this.open();
    const { cursor, current } = this.selection;
    this.saved.isOpen = true;
    this.count.setStopped(false);
    await this.goToMatch(direction === 1 && current?.kind === "span" ? cursor + 1 : cursor, direction);
    this.origin = this.selection.cursor;
  }

  private async goToMatch(from: number, direction: 1 | -1): Promise<void> {
    const isWanted = this.selection.gesture.begin();
    this.isStepping = true;
    const found = await this.context.host.settle(isWanted, "findMatch", this.grid.space, this.query, from, direction);
    if (isWanted()) this.isStepping = false;
    // The tree may take a while to reach a match far into the file, and the next step need not wait for it.
    if (found?.match) void this.selection.selectRange(found.match);
  }

  private stopStepping(): void {
    if (this.isStepping) this.selection.gesture.begin();
    this.isStepping = false;
  }

  private selectedBytes(): Uint8Array | undefined {
    const { current } = this.selection;
    if (current?.kind !== "span") return undefined;
    const { start, end } = hull(current.ranges);
    if (start % 8 !== 0 || end % 8 !== 0 || end - start > 8 * MOST_SEEDED_BYTES) return undefined;
    const bytes = Array.from({ length: (end - start) / 8 }, (_, at) => this.grid.byteAt(start / 8 + at));
    return bytes.every((byte) => byte !== undefined) ? Uint8Array.from(bytes) : undefined;
  }
}
