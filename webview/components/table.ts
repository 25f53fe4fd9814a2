import { html, nothing, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import type { TableColumn, TableRow } from "../../src/worker/records/protocol";
import { clamp } from "../pure/bit-ranges";
import { EditorElement } from "./editor-element";
import { icon } from "./parts";
import { scrollByWheel } from "./scrollbar";

/** As in styles/table.css. */
const ROW_HEIGHT = 22;
const CHARACTER_WIDTH = 7.3;
const PADDING = 18;
const WIDEST_COLUMN = 300;

const cellElementId = (row: number, column: number | undefined): string => `table-${row}-${column ?? "index"}`;

/** "body.temperature" has "body" above "temperature". */
function headOf({ name }: TableColumn): [string, string] {
  const dot = name.lastIndexOf(".");
  return [name.slice(0, Math.max(0, dot)), name.slice(dot + 1)];
}

interface Placed {
  column: number;
  style: string;
}

@customElement("bitfmt-table")
export class Table extends EditorElement {
  @query(".sheet") private sheet!: HTMLElement;
  @query(".rows") private rows!: HTMLElement;
  /** By name. They only ever grow, so that the columns stay still while scrolling. */
  private readonly widths = new Map<string, number>();
  private lefts: number[] = [];
  private view = { left: 0, width: 1000 };
  /** Up and Down keep to it through rows that have no such field. */
  private preferredColumn?: number;
  private revealedColumn?: number;

  protected override firstUpdated(): void {
    this.observeSize(this.rows, this.sheet);
  }

  protected override resized(): void {
    this.view = { left: this.sheet.scrollLeft, width: this.sheet.clientWidth };
    this.editor.table.resize(this.rows.clientHeight / ROW_HEIGHT);
  }

  protected override updated(): void {
    const { table } = this.editor;
    const inView = this.columnsInView();
    if (inView.length > 0) table.setColumnsInView(inView[0].column, inView[inView.length - 1].column + 1);
    const { column, row } = table.cursor;
    // A column has its place only once its row has come.
    if (column === undefined || row === undefined || !table.page.fits || !table.drawnRow(row)) return;
    if (column !== this.revealedColumn) this.revealColumn(column);
    this.revealedColumn = column;
  }

  protected override render(): TemplateResult {
    const { table, plot } = this.editor;
    const { drawnTop: top, position, columns, cursor } = table;
    const first = Math.floor(top);
    const rows = Array.from({ length: Math.ceil(top + position.visible) - first }, (_, at) =>
      table.drawnRow(first + at),
    );
    this.measure(rows.filter((row) => row !== undefined));
    const placed = this.columnsInView();
    const hasCursor = cursor.row !== undefined && rows[cursor.row - first] !== undefined;
    const isEmpty =
      table.page.fits &&
      !table.page.isPending &&
      !table.filter.isPending &&
      position.total === 0 &&
      !table.filter.answer?.error;

    return html`<div
        class="sheet"
        role="grid"
        tabindex="0"
        aria-label="Table"
        aria-readonly="true"
        aria-busy=${!table.page.fits || table.page.isPending}
        aria-rowcount=${position.total + 1}
        aria-colcount=${columns.length + 1}
        aria-activedescendant=${hasCursor ? cellElementId(cursor.row ?? 0, cursor.column) : nothing}
        .style=${`--index-width: ${this.lefts[0]}px; --sheet-width: ${this.lefts.at(-1)}px`}
        @scroll=${this.resized}
        @wheel=${this.wheel}
        @keydown=${this.key}
      >
        <div class="table-head" role="row" aria-rowindex="1">
          <span class="index" role="columnheader">#</span>
          ${placed.map(({ column, style }) => {
            const { name, isNumeric } = columns[column];
            const [above, own] = headOf(columns[column]);
            const isPlotted = plot.saved.isShown && plot.y?.name === name;
            return html`<span
              role="columnheader"
              class="${isNumeric ? "numeric" : ""} ${isPlotted ? "plotted" : ""}"
              aria-label=${name}
              aria-colindex=${column + 2}
              title=${isNumeric ? `Plot ${name}` : name}
              .style=${style}
              @click=${() => isNumeric && plot.show(column)}
              ><small>${above}</small><span>${own}</span></span
            >`;
          })}
        </div>
        <div class="rows" role="rowgroup">
          <div role="none" .style=${`margin-top: ${Math.round((first - top) * ROW_HEIGHT)}px`}>
            ${rows.map((row, at) => (row ? this.renderRow(row, first + at, placed, cursor) : nothing))}
          </div>
        </div>
      </div>
      ${isEmpty ? html`<p class="nothing">${table.isFiltered ? "No rows match." : "The array is empty."}</p>` : nothing}
      <bitfmt-scrollbar .editor=${this.editor} .target=${table}></bitfmt-scrollbar>`;
  }

  private renderRow(
    row: TableRow,
    place: number,
    placed: Placed[],
    cursor: { row?: number; column?: number },
  ): TemplateResult {
    const { table } = this.editor;
    const isSelected = place === cursor.row;
    return html`<div
      class="table-row"
      role="row"
      aria-rowindex=${place + 2}
      aria-selected=${isSelected}
      @pointerdown=${(event: PointerEvent) => this.press(event, place)}
    >
      <span
        class="index"
        role="rowheader"
        id=${cellElementId(place, undefined)}
        aria-invalid=${row.hasProblem ? "true" : nothing}
        >${row.hasProblem ? icon("error") : nothing}${row.index}</span
      >
      ${placed.map(({ column, style }) => {
        const cell = table.cellOf(row, column);
        return html`<span
          role="gridcell"
          id=${cellElementId(place, column)}
          class="value ${cell?.kind ?? "none"} ${table.columns[column].isNumeric ? "numeric" : ""} ${isSelected && column === cursor.column ? "current" : ""}"
          data-column=${column}
          aria-colindex=${column + 2}
          aria-invalid=${cell?.problem === undefined ? nothing : "true"}
          title=${cell?.problem ?? (cell && cell.text.length * CHARACTER_WIDTH > WIDEST_COLUMN - PADDING ? cell.text : nothing)}
          .style=${style}
          .textContent=${cell?.text ?? ""}
        ></span>`;
      })}
    </div>`;
  }

  private measure(rows: TableRow[]): void {
    const { table } = this.editor;
    const digits = String(Math.max(table.position.total, table.filter.answer?.tested ?? 0)).length;
    this.lefts = [Math.ceil(digits * CHARACTER_WIDTH) + PADDING + 16];
    for (const [at, column] of table.columns.entries()) {
      const [above, own] = headOf(column);
      const longest = Math.max(
        0.95 * own.length,
        0.85 * above.length,
        ...rows.map((row) => table.cellOf(row, at)?.text.length ?? 0),
      );
      const width = clamp(
        Math.ceil(longest * CHARACTER_WIDTH) + PADDING,
        this.widths.get(column.name) ?? 0,
        WIDEST_COLUMN,
      );
      this.widths.set(column.name, width);
      this.lefts.push(this.lefts[at] + (table.isHidden(column) ? 0 : width));
    }
  }

  private columnsInView(): Placed[] {
    const { lefts, view } = this;
    return lefts
      .slice(0, -1)
      .flatMap((left, column) =>
        lefts[column + 1] > Math.max(left, view.left) && left < view.left + view.width
          ? { column, style: `left: ${left}px; width: ${lefts[column + 1] - left}px` }
          : [],
      );
  }

  private revealColumn(column: number): void {
    const { sheet, lefts } = this;
    sheet.scrollLeft = Math.min(
      lefts[column] - lefts[0],
      Math.max(sheet.scrollLeft, lefts[column + 1] - sheet.clientWidth),
    );
  }

  private press({ target }: PointerEvent, row: number): void {
    const { column } = (target as HTMLElement).dataset;
    void this.editor.table.select(row, (this.preferredColumn = column === undefined ? undefined : Number(column)));
  }

  private wheel(event: WheelEvent): void {
    if (!event.shiftKey && Math.abs(event.deltaY) >= Math.abs(event.deltaX))
      scrollByWheel(this.editor.table, event, ROW_HEIGHT);
  }

  private key(event: KeyboardEvent): void {
    const { table } = this.editor;
    const { total, visible } = table.position;
    const { row = -1, column = this.preferredColumn ?? -1 } = table.cursor;
    const shown = table.columns.flatMap((each, at) => (table.isHidden(each) ? [] : at));
    const page = Math.max(1, Math.floor(visible) - 1);
    const moves: Record<string, [number, number] | undefined> =
      event.ctrlKey || event.metaKey
        ? { Home: [0, column], End: [total, column] }
        : {
            ArrowUp: [row - 1, column],
            ArrowDown: [row + 1, column],
            PageUp: [row - page, column],
            PageDown: [row + page, column],
            ArrowLeft: [row, shown.findLast((at) => at < column) ?? -1],
            ArrowRight: [row, shown.find((at) => at > column) ?? column],
            Home: [row, -1],
            End: [row, Infinity],
          };
    const move = event.altKey || total === 0 ? undefined : moves[event.key];
    if (!move) return;
    event.preventDefault();
    event.stopPropagation(); // Or VS Code acts on the key too.
    const target = Math.min(move[1], shown.at(-1) ?? -1);
    this.preferredColumn = target < 0 ? undefined : target;
    if (target >= 0) this.revealColumn(target);
    void table.select(clamp(move[0], 0, total - 1), this.preferredColumn);
  }
}
