import type { SelectionTarget, ViewSelection } from "../../src/extension/view-protocol";
import type { BitRange, FieldDetail, NodeId, Row, SpaceId } from "../../src/worker/protocol";
import { cellAt, contains, hull, overlaps } from "../pure/bit-ranges";
import { Latest, type Context } from "./context";
import { FILE_SPACE, type GridModel } from "./grid-model";
import type { TreeModel } from "./tree-model";

/** The one selection that the grid and the tree share. It lies in the space that the grid shows. */
export interface Selection {
  /** `field`: all of a field, wherever an edit moves it. `cell`: one byte or bit. `span`: made by Shift or a drag. */
  kind: "field" | "cell" | "span";
  ranges: BitRange[];
  /** Where a span grows from. */
  anchor: BitRange;
  /** The bit that the grid's cursor is on. */
  cursor: number;
  /** The row that the tree's cursor is on. */
  row?: NodeId;
  /** It was made in the grid, so it stays on its byte if other fields move there. */
  byCell?: boolean;
}

type Placed = Pick<Row, "id" | "space" | "ranges">;

export class SelectionModel {
  /** The field of `current.row`, once it has arrived. */
  field?: FieldDetail;
  /** Each new gesture cancels the lookups of the one before. */
  readonly gesture = new Latest();

  constructor(
    private readonly context: Context,
    private readonly grid: GridModel,
    private readonly tree: TreeModel,
    public current?: Selection,
  ) {}

  get cursor(): number {
    return this.current?.cursor ?? 0;
  }

  hasRow(row: Row): boolean {
    const { current } = this;
    if (current?.kind !== "span") return row.id === current?.row;
    return row.space === this.grid.space && row.ranges.length > 0 && contains(hull(current.ranges), hull(row.ranges));
  }

  /** Selects the deepest field at a cell. With `cycle`, choosing the same cell again takes its next field. */
  async selectCell(cell: BitRange, cycle = false): Promise<void> {
    const isWanted = this.gesture.begin();
    const before = this.current;
    const isByte = cell.end - cell.start === 8;
    const cellOnly: Selection = {
      kind: "cell",
      ranges: [cell],
      anchor: cell,
      cursor: cell.start,
      row: before?.row,
      byCell: true,
    };
    // Within one field, its highlight stays while the answer is on its way.
    const staysInField = isByte && before?.kind === "field" && before.ranges.some((range) => overlaps(range, cell));
    this.set(staysInField ? { ...before, anchor: cell, cursor: cell.start, byCell: true } : cellOnly, this.field);
    this.grid.reveal(cell);

    const fields = (await this.context.host.settle(isWanted, "fieldsAt", this.grid.space, cell))?.fields ?? [];
    if (!isWanted()) return;
    const isRepeat = cycle && before?.cursor === cell.start;
    const next = isRepeat ? fields.findIndex(({ id }) => id === before.row) + 1 : 0;
    const field = fields.at(next % Math.max(1, fields.length));
    const whole = field && isByte && field.kind !== "gap" ? { kind: "field" as const, ranges: field.ranges } : {};
    this.set({ ...cellOnly, ...whole, row: field?.id }, field);
    if (field) await this.tree.reveal(field, isWanted);
  }

  extendToCell(cell: BitRange): void {
    this.gesture.begin();
    const anchor = this.current?.anchor ?? { start: 0, end: cell.end - cell.start };
    const { start, end } = hull([anchor, cell]);
    // The anchor may be the cell after the last byte.
    this.set({
      kind: "span",
      ranges: [{ start, end: Math.min(end, this.grid.size * 8) }],
      anchor,
      cursor: cell.start,
      row: this.current?.row,
    });
    this.grid.reveal(cell);
  }

  selectAll(): void {
    this.gesture.begin();
    const all = { start: 0, end: this.grid.size * 8 };
    this.set({ cursor: 0, ...this.current, kind: "span", ranges: [all], anchor: { start: 0, end: 0 } });
  }

  async selectRow(row: Row, isWanted = this.gesture.begin()): Promise<void> {
    this.tree.keepOpenRows();
    if (row.space !== this.grid.space && !(await this.enter(row.space, isWanted))) return;
    this.place(row, this.field);
    const answer = await this.context.host.settle(isWanted, "field", row.id);
    if (isWanted()) this.set(this.current, answer?.field);
  }

  extendToRow(row: Row): void {
    this.gesture.begin();
    this.tree.keepOpenRows();
    const { current } = this;
    if (!current || (row.space !== this.grid.space && current.kind !== "span")) return void this.selectRow(row);
    if (row.space !== this.grid.space || row.ranges.length === 0) return this.set({ ...current, row: row.id });
    const anchor = current.kind === "field" && current.ranges.length > 0 ? hull(current.ranges) : current.anchor;
    const reached = hull(row.ranges);
    this.set({ kind: "span", ranges: [hull([anchor, reached])], anchor, cursor: reached.start, row: row.id });
    this.grid.reveal(reached);
  }

  /** Selects a field, and brings it into view in both panes. */
  async selectField(field: FieldDetail, isWanted: () => boolean): Promise<void> {
    if (field.space !== this.grid.space && !(await this.enter(field.space, isWanted))) return;
    this.place(field, field);
    await this.tree.reveal(field, isWanted);
  }

  async selectId(id: NodeId): Promise<void> {
    const isWanted = this.gesture.begin();
    const field = (await this.context.host.settle(isWanted, "field", id))?.field;
    if (field) await this.selectField(field, isWanted);
  }

  /** `range` lies in the space that the grid shows. The tree's cursor goes to the field where it starts. */
  async selectRange(range: BitRange): Promise<void> {
    const isWanted = this.gesture.begin();
    const anchor = cellAt(range.start, this.grid.geometry.cells.bitsPerCell);
    const span: Selection = { kind: "span", ranges: [range], anchor, cursor: range.start };
    this.set(span);
    this.grid.reveal(range);
    const first = { start: range.start, end: range.start + 1 };
    const field = (await this.context.host.settle(isWanted, "fieldsAt", this.grid.space, first))?.fields.at(0);
    if (!field) return;
    this.set({ ...span, row: field.id }, field);
    await this.tree.reveal(field, isWanted);
  }

  async select(target: SelectionTarget): Promise<void> {
    if ("id" in target) return this.selectId(target.id);
    this.grid.showSpace(undefined);
    await this.selectRange(target.range);
  }

  /** As the host is told it. */
  get shared(): ViewSelection | undefined {
    const { current } = this;
    return (
      current && { space: this.grid.space, ranges: current.ranges, row: current.row, isField: current.kind === "field" }
    );
  }

  /** Shows the bytes that came out of a `via` field. */
  async openSpace(space: SpaceId): Promise<void> {
    if (!(await this.enter(space, this.gesture.begin()))) return;
    this.set(undefined);
    if (this.grid.size > 0) await this.selectCell({ start: 0, end: this.grid.geometry.cells.bitsPerCell });
  }

  /** Goes back to the field that the grid's bytes came out of. */
  async leaveSpace(): Promise<void> {
    if (this.grid.space !== FILE_SPACE) await this.selectId(this.grid.space);
  }

  /** Where Enter leads from the selected field: into its transformed bytes, or to what it points at. */
  async follow(): Promise<void> {
    const { field } = this;
    if (field?.opens) await this.openSpace(field.opens.space);
    else if (field?.pointsTo.length) await this.selectId(field.pointsTo[0].id);
  }

  /** After a change to the layout or the data: the same field stays selected, and nothing scrolls. */
  async reload(dataChanged: boolean, cursorIsAhead: boolean): Promise<void> {
    const { host, status } = this.context;
    if (status.searching) return;
    const isNewest = (): boolean => this.context.status.treeRevision === status.treeRevision;
    const { space } = this.grid;
    const isSameView = (): boolean => isNewest() && this.grid.space === space;
    if (space !== FILE_SPACE && !(await this.enter(space, isSameView)) && isSameView()) {
      this.grid.showSpace(undefined);
      this.set(undefined);
    }
    const end = this.grid.size * 8;
    const reach = Math.max(this.cursor, this.current?.kind === "span" ? hull(this.current.ranges).end : 0);
    if (reach > end && !status.file.error && !cursorIsAhead) {
      const cell = cellAt(Math.min(this.cursor, end), this.grid.geometry.cells.bitsPerCell);
      this.set(this.grid.isEditable ? { kind: "cell", ranges: [cell], anchor: cell, cursor: cell.start } : undefined);
    }

    const row = this.current?.row;
    if (row === undefined) return;
    const isWanted = (): boolean => isNewest() && this.current?.row === row;
    const field = (await host.settle(isWanted, "field", row))?.field;
    const { current } = this;
    if (!isWanted() || !current || current.kind === "span") return;
    if (current.kind === "cell" || field?.space !== this.grid.space) return this.set(current, field);
    const holdsCursor = field.ranges.some((range) => overlaps(range, current.anchor));
    if (!holdsCursor && dataChanged && current.byCell)
      return this.set({ ...current, kind: "cell", ranges: [current.anchor], row: undefined });
    this.set(holdsCursor ? { ...current, ranges: field.ranges } : this.wholeField(field), field);
  }

  private place(target: Placed, field: FieldDetail | undefined): void {
    this.set(this.wholeField(target), field);
    if (target.ranges.length > 0) this.grid.reveal(hull(target.ranges));
  }

  /** A computed field has no bits, so it leaves the cursor where it is. */
  private wholeField({ id, ranges }: Placed): Selection {
    const cursor = ranges.at(0)?.start ?? this.cursor;
    const anchor = ranges.length > 0 ? hull(ranges) : { start: cursor, end: cursor };
    return { kind: "field", ranges, anchor, cursor, row: id };
  }

  /** False if the space is gone, or no longer wanted. */
  private async enter(space: SpaceId, isWanted: () => boolean): Promise<boolean> {
    if (space === FILE_SPACE) {
      this.grid.showSpace(undefined);
      return true;
    }
    const source = (await this.context.host.settle(isWanted, "field", space))?.field;
    if (source?.opens) this.grid.showSpace({ id: space, path: source.path, size: source.opens.size });
    return source?.opens !== undefined;
  }

  private set(selection: Selection | undefined, field?: FieldDetail): void {
    this.current = selection;
    this.field = field;
    this.context.changed();
  }
}
