import type { NodeId } from "../../src/worker/protocol";
import type { NamedNode, TableColumn, TableQuery, TableRow } from "../../src/worker/records/protocol";
import { clampTop, topToReveal, type ScrollPosition } from "../pure/scroll-model";
import type { Context } from "./context";
import type { SelectionModel } from "./selection-model";
import { Standing } from "./standing";

export interface SavedTable extends Omit<TableQuery, "array"> {
  array?: NodeId;
  top: number;
  showsEmptyColumns?: boolean;
}

/** Rows and columns are fetched in steps of so many, so that not every turn of the wheel asks again. */
const ROW_STEP = 16;
const COLUMN_STEP = 8;
/** Between so many columns, most belong to arms that the data never takes. Beyond, they are too many to fetch. */
const [FEW_COLUMNS, MOST_SIFTED_COLUMNS] = [24, 2000];

const isWithin = (id: NodeId | undefined, holder: NodeId): boolean =>
  id === holder || Boolean(id?.startsWith(`${holder}/`));

/** One array as rows. It holds three screens of them, however many there are. */
export class TableModel {
  readonly filter: Standing<"filter">;
  readonly page: Standing<"tableRows">;
  private readonly arrays: Standing<"arraysNear">;
  private readonly shape: Standing<"tableColumns">;
  private readonly selectedRow: Standing<"tableRowOf">;
  private visible = 0;
  private columnsInView: [number, number] = [0, 2 * COLUMN_STEP];
  /** The selected element and the query, when the table last scrolled to it. */
  private revealed?: string;
  /** The last filter that had no error. Its rows stay while the next is being typed. */
  private accepted?: TableQuery;
  /** The names of the columns that have had a value in a row at hand. */
  private readonly filled = new Set<string>();
  /** How often the worker has had to drop this view's filter for those of other views. */
  private losses = 0;

  constructor(
    private readonly context: Context,
    private readonly selection: SelectionModel,
    isShown: () => boolean,
    readonly saved: SavedTable = { where: "", onlyProblems: false, top: 0 },
  ) {
    const tree = (): number | undefined => context.status.treeRevision;
    const shown = (): TableQuery | undefined => (isShown() && tree() !== undefined ? this.query : undefined);
    this.arrays = new Standing(
      context,
      "arraysNear",
      () =>
        isShown() && tree() !== undefined ? { args: [selection.current?.row ?? ""], revision: tree() } : undefined,
      () => this.replaceLostArray(),
    );
    this.shape = new Standing(
      context,
      "tableColumns",
      () => (shown() && saved.array !== undefined ? { args: [saved.array], revision: tree() } : undefined),
      () => {
        this.replaceLostArray();
        if (this.page.fits) this.takePage();
      },
    );
    this.filter = new Standing(
      context,
      "filter",
      () => {
        const query = shown();
        return query && this.isFiltered ? { args: [query], revision: [tree(), this.losses] } : undefined;
      },
      ({ error }) => {
        if (!error) this.accepted = this.query;
        // The layout has changed under it.
        else if (this.accepted?.where === saved.where) this.accepted = undefined;
      },
    );
    this.page = new Standing(
      context,
      "tableRows",
      () => {
        const query = shown() && this.rowsQuery;
        const first = Math.max(0, ROW_STEP * Math.floor((saved.top - this.visible) / ROW_STEP));
        const count = Math.ceil(3 * this.visible) + ROW_STEP;
        const revision = [tree(), context.status.survey?.progress, this.filter.answer?.matches];
        const columns: [number, number] = this.hidesEmptyColumns ? [0, this.columns.length] : this.columnsInView;
        return query && this.visible > 0 ? { args: [query, first, count, columns], revision } : undefined;
      },
      () => this.takePage(),
    );
    this.selectedRow = new Standing(
      context,
      "tableRowOf",
      () => {
        const [query, index] = [shown() && this.rowsQuery, this.selectedIndex];
        return query && index !== undefined && this.visible > 0
          ? { args: [query, index], revision: [tree(), this.filter.answer?.matches] }
          : undefined;
      },
      ({ row }) => this.followSelection(row),
    );
  }

  get query(): TableQuery | undefined {
    const { array, where, onlyProblems } = this.saved;
    return array === undefined ? undefined : { array, where, onlyProblems };
  }

  /** What the rows and the plot show. */
  get rowsQuery(): TableQuery | undefined {
    const { query, accepted, filter } = this;
    if (!query || !this.isFiltered) return query;
    if (accepted?.array === query.array) return accepted;
    return filter.answer?.error ? { ...query, where: "", onlyProblems: false } : undefined;
  }

  get canHideColumns(): boolean {
    return this.columns.length > FEW_COLUMNS && this.columns.length <= MOST_SIFTED_COLUMNS;
  }

  get hidesEmptyColumns(): boolean {
    return this.canHideColumns && !this.saved.showsEmptyColumns;
  }

  isHidden({ name }: TableColumn): boolean {
    return this.hidesEmptyColumns && !this.filled.has(name);
  }

  showEmptyColumns(isShown: boolean): void {
    this.saved.showsEmptyColumns = isShown;
    this.context.changed();
  }

  get isFiltered(): boolean {
    return this.saved.onlyProblems || this.saved.where.trim() !== "";
  }

  /** Undefined until they are known. */
  get choices(): NamedNode[] | undefined {
    const { array } = this.saved;
    const [near, path] = [this.arrays.answer?.arrays, this.shape.fits ? this.shape.answer?.table?.path : undefined];
    const own = array === undefined || path === undefined ? [] : [{ id: array, path }];
    return near && [...own, ...near.filter(({ id }) => id !== own.at(0)?.id)];
  }

  get columns(): TableColumn[] {
    return (this.shape.fits && this.shape.answer?.table?.columns) || [];
  }

  get position(): ScrollPosition {
    return {
      top: this.saved.top,
      visible: this.visible,
      total: this.isPageOfArray ? (this.page.answer?.total ?? 0) : 0,
    };
  }

  /** Until the rows for a new place arrive the old place stays, which is calmer than a blank. */
  get drawnTop(): number {
    const [, first = 0, count = 0] = this.page.asked ?? [];
    const { top } = this.saved;
    return top >= first && top + this.visible <= first + count
      ? top
      : first === 0
        ? 0
        : first + Math.floor(this.visible);
  }

  /** The element that holds the selection. */
  get selectedIndex(): number | undefined {
    const [id, { array }] = [this.selection.current?.row, this.saved];
    const index =
      id !== undefined && array !== undefined && isWithin(id, array) ? parseInt(id.slice(array.length + 1)) : NaN;
    return Number.isNaN(index) ? undefined : index;
  }

  /** The row and the column of the selection, as far as it has them. */
  get cursor(): { row?: number; column?: number } {
    const { selectedIndex, selectedRow, page } = this;
    const at = page.answer?.rows.findIndex(({ index }) => index === selectedIndex) ?? -1;
    const row = at >= 0 ? (page.asked?.[1] ?? 0) + at : selectedRow.fits ? selectedRow.answer?.row : undefined;
    const element = `${this.shape.answer?.table?.path}[${selectedIndex}]`;
    const path = this.selection.field?.path ?? "";
    const below = path.startsWith(element) ? `${path.slice(element.length + 1).replace(/\[.*/, "")}.` : "";
    // A name can be a column, and the start of other arms' columns too.
    const holders = this.columns.map(({ name }) => (below.startsWith(`${name}.`) ? name.length : 0));
    const longest = holders.reduce((most, length) => Math.max(most, length), 0);
    return { row, column: longest > 0 ? holders.indexOf(longest) : undefined };
  }

  /** Whether any of the rows at hand has a value in a column. */
  hasValues(column: number): boolean {
    return this.page.answer?.rows.some((row) => this.cellOf(row, column)) ?? false;
  }

  drawnRow(row: number): TableRow | undefined {
    return this.isPageOfArray ? this.page.answer?.rows[row - (this.page.asked?.[1] ?? 0)] : undefined;
  }

  cellOf({ cells }: TableRow, column: number): TableRow["cells"][number] {
    return cells[column - (this.page.asked?.[3][0] ?? 0)] ?? null;
  }

  /** Takes the array that the selection is or lies in, unless it lies in the one that is shown. */
  async showSelectedArray(): Promise<void> {
    const { current, field } = this.selection;
    const isArray = field?.kind === "array";
    if (current?.row === undefined || (this.selectedIndex !== undefined && !isArray)) return;
    const near = await this.context.host.settle(() => true, "arraysNear", current.row);
    const [nearest] = near?.arrays ?? [];
    if (nearest && (isWithin(current.row, nearest.id) || isWithin(nearest.id, current.row))) this.setArray(nearest.id);
  }

  setArray(array: NodeId): void {
    if (array !== this.saved.array) this.change({ array, where: "", onlyProblems: false });
  }

  change(change: Partial<TableQuery>): void {
    if (!this.isFiltered) this.accepted = this.query;
    if (change.array !== undefined) this.filled.clear();
    Object.assign(this.saved, change, { top: 0 });
    this.context.changed();
  }

  resize(rows: number): void {
    const { row } = this.cursor;
    const showedRow = row !== undefined && row >= Math.floor(this.saved.top) && row < this.saved.top + this.visible;
    this.visible = rows;
    if (showedRow && rows > 0) this.saved.top = topToReveal(this.position, row);
    this.context.changed();
  }

  setColumnsInView(first: number, end: number): void {
    const wanted: [number, number] = [
      COLUMN_STEP * Math.max(0, Math.floor(first / COLUMN_STEP) - 1),
      COLUMN_STEP * (Math.ceil(end / COLUMN_STEP) + 1),
    ];
    if (wanted.join() === this.columnsInView.join()) return;
    this.columnsInView = wanted;
    this.context.changed();
  }

  scrollTo(top: number): void {
    this.saved.top = clampTop(this.position, top);
    this.context.changed();
  }

  /** Selects a cell's field, or the element where there is none. */
  async select(row: number, column: number | undefined): Promise<void> {
    const { rowsQuery: query, selection } = this;
    if (!query) return;
    const isWanted = selection.gesture.begin();
    const columns: [number, number] = column === undefined ? [0, 0] : [column, column + 1];
    const found = (await this.context.host.settle(isWanted, "tableRows", query, row, 1, columns))?.rows.at(0);
    if (!found) return;
    this.scrollTo(topToReveal(this.position, row));
    await selection.selectId(found.cells.at(0)?.id ?? found.id);
  }

  private get isPageOfArray(): boolean {
    return this.page.asked?.[0].array === this.saved.array;
  }

  private takePage(): void {
    const { filter, page } = this;
    for (const [at, { name }] of this.columns.entries()) if (this.hasValues(at)) this.filled.add(name);
    if (filter.fits && !filter.isPending && (page.answer?.total ?? 0) < (filter.answer?.matches ?? 0)) this.losses++;
  }

  private followSelection(row: number | undefined): void {
    const key = JSON.stringify([this.selectedIndex, this.saved.array]);
    if (row === undefined || key === this.revealed) return;
    this.revealed = key;
    this.saved.top = topToReveal(this.position, row);
  }

  /** A layout that is being typed may lose its array for a moment, so the filter stays. */
  private replaceLostArray(): void {
    const isLost =
      this.saved.array === undefined || (this.shape.fits && !this.shape.isPending && !this.shape.answer?.table);
    const first = this.arrays.answer?.arrays.at(0);
    if (isLost && first && first.id !== this.saved.array) this.change({ array: first.id });
  }
}
