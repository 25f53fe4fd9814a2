import { html, nothing, type TemplateResult } from "lit";
import { customElement, property, query } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import { repeat } from "lit/directives/repeat.js";
import { icon } from "../components/parts";
import { clamp } from "../pure/bit-ranges";
import { counted } from "../pure/format";
import type { Place } from "./bench";
import { BenchElement } from "./bench-element";
import { cellId, cellsOf, renderFormatLine, renderNotes, stageLines, widthOf } from "./fields";
import { renderNoLayout, renderTableHeads, renderTableRow } from "./table";
import type { Table } from "./tools";

/** As in styles/rows.css. */
const LINE_HEIGHT = 22;
const SPARE_ROWS = 5;
const HOVER_DELAY_MS = 250;

/** The stack of rows. Only those in sight exist. */
@customElement("bench-rows")
export class RowList extends BenchElement {
  @property({ attribute: false }) reveal!: (line: number, column: number) => void;
  @query("[role=grid]") private grid!: HTMLElement;
  private hoverTimer?: number;

  private get table(): Table | undefined {
    const { view, tools } = this.bench;
    return view.mode === "table" ? (tools.table ?? { columns: [], rows: new Map() }) : undefined;
  }

  private get stageCount(): number {
    const { view, sheet } = this.bench;
    return view.showsStages && !this.table ? sheet.reader.stages.length + 1 : 0;
  }

  private get formatCount(): number {
    return this.table ? 1 : this.bench.sheet.formats.length;
  }

  private get rowHeight(): number {
    return LINE_HEIGHT * (this.stageCount + this.formatCount);
  }

  protected override firstUpdated(): void {
    this.grid.scrollTop = this.bench.view.scrollTop;
  }

  protected override render(): TemplateResult {
    const { bench, table, rowHeight, stageCount } = this;
    const { sheet, view } = bench;
    const total = sheet.rows.length;
    const needsLayout = table && bench.tools.table && table.name === undefined;
    const first = clamp(Math.floor(view.scrollTop / rowHeight) - SPARE_ROWS, 0, total);
    const room = Math.ceil(this.clientHeight / rowHeight) + 2 * SPARE_ROWS;
    const count = needsLayout ? 0 : Math.min(total - first, room);
    const indexes = Array.from({ length: count }, (_, i) => first + i);
    const cursorIn = (row: number): Place | undefined => (view.cursor?.row === row ? view.cursor : undefined);
    const style = `height: ${needsLayout ? 0 : total * rowHeight}px; --text: ${table ? 0 : this.textWidth()}ch`;
    return html`<div
        class="stack ${rowHeight > LINE_HEIGHT ? "tall" : ""} ${table?.error ? "outdated" : ""}"
        role="grid"
        tabindex="0"
        aria-label="Rows"
        aria-rowcount=${total}
        aria-activedescendant=${view.cursor && indexes.includes(view.cursor.row) ? cellId(view.cursor) : nothing}
        aria-describedby=${bench.hover ? "hover" : nothing}
        .style=${`--number: ${String(sheet.rows.at(-1)?.line ?? 0).length + 2}ch`}
        @scroll=${this.scrolled}
        @pointerdown=${this.press}
        @dblclick=${this.edit}
        @pointerover=${this.point}
        @pointerleave=${this.point}
        @keydown=${this.key}
        @keyup=${({ key }: KeyboardEvent) => key === "Tab" && total > 0 && !bench.selectedRow && this.moveTo(0, 0)}
      >
        ${table?.columns.length ? html`<div class="line heads" role="row"><span class="number"></span>${renderTableHeads(table)}</div>` : nothing}
        <div role="rowgroup" .style=${style}>
          ${repeat(
            indexes,
            (row) => row,
            (row) => guard([sheet, table, stageCount, cursorIn(row)], () => this.renderRow(row, cursorIn(row))),
          )}
        </div>
      </div>
      ${needsLayout ? renderNoLayout(bench) : total === 0 ? html`<p class="nothing">Captures stack up here, and the bits that differ stand out.</p>` : nothing}`;
  }

  /** That of the longest row, so that what stands beside the rows lines up. */
  private textWidth(): number {
    const { formats, differing, settings, longestCode } = this.bench.sheet;
    return Math.max(
      this.stageCount > 0 ? 3 * Math.ceil(Math.max(longestCode, differing.length) / 8) - 1 : 0,
      ...formats.map(({ format, widths }) => widthOf(cellsOf(differing, format, settings["zero-fill"]), widths)),
    );
  }

  private renderRow(row: number, cursor: Place | undefined): TemplateResult {
    const { sheet } = this.bench;
    const { table, stageCount } = this;
    const { line: number, capture } = sheet.rows[row];
    const { error } = capture.code;
    const label = (name: string): unknown => (stageCount > 0 ? html`<span class="stage-name">${name}</span>` : nothing);
    let lines: TemplateResult[];
    if (error) {
      lines = [
        html`<span class="notes"
          ><span class="flag">${icon("error")}Column ${error.column}: ${error.message}</span></span
        >`,
      ];
    } else if (table) {
      lines = [renderTableRow(table, capture, row, cursor)];
    } else {
      const stages = (stageCount > 0 ? stageLines(sheet, capture) : []).map(
        ({ name, text, bits }) =>
          html`${label(name)}<span class="text stage">${text}</span
            ><span class="notes"><span class="length">${counted(bits, "bit")}</span></span>`,
      );
      const formats = sheet.formats.map(
        (_, line) =>
          html`${label("")}<span class="text">${renderFormatLine(sheet, row, line, cursor)}</span
            >${line === 0 ? renderNotes(sheet, capture) : nothing}`,
      );
      lines = [...stages, ...formats];
    }
    const style = `top: ${row * this.rowHeight}px; height: ${this.rowHeight}px`;
    return html`<div
      class="row"
      role="row"
      data-row=${row}
      aria-rowindex=${row + 1}
      aria-selected=${cursor !== undefined}
      .style=${style}
    >
      ${lines.map((line, i) => html`<div class="line"><span class="number" role=${i === 0 ? "rowheader" : "none"}>${i === 0 ? number : ""}</span>${line}</div>`)}
    </div>`;
  }

  private scrolled(): void {
    clearTimeout(this.hoverTimer);
    this.bench.setHover(undefined);
    this.bench.scrolled(this.grid.scrollTop);
    this.requestUpdate();
  }

  private placeOf({ target }: Event): Place | undefined {
    const [, row, line, column] = (target as Element).closest("[role=gridcell]")?.id.split("-").map(Number) ?? [];
    return row === undefined ? undefined : { row, line, column };
  }

  private press(event: PointerEvent): void {
    const row = (event.target as Element).closest<HTMLElement>("[data-row]")?.dataset.row;
    if (row !== undefined) this.bench.show({ cursor: this.placeOf(event) ?? { row: Number(row), line: 0, column: 0 } });
  }

  private edit(): void {
    const row = this.bench.selectedRow;
    if (row) this.reveal(row.line, row.capture.code.error?.column ?? 1);
  }

  private point(event: PointerEvent): void {
    const place = this.placeOf(event);
    clearTimeout(this.hoverTimer);
    if (!place) return this.bench.setHover(undefined);
    this.hoverTimer = window.setTimeout(() => this.showHover(place), this.bench.hover ? 0 : HOVER_DELAY_MS);
  }

  private showHover(place: Place): void {
    const anchor = document.getElementById(cellId(place))?.getBoundingClientRect();
    this.bench.setHover(anchor && !this.table ? { place, anchor } : undefined);
  }

  private key(event: KeyboardEvent): void {
    const { view, sheet, hover } = this.bench;
    if (sheet.rows.length === 0 || event.altKey) return;
    const { row, line, column } = view.cursor ?? { row: 0, line: 0, column: 0 };
    const page = Math.floor(this.clientHeight / this.rowHeight) * this.formatCount;
    const far = event.ctrlKey || event.metaKey ? Infinity : 0;
    const moves: Record<string, [down: number, right: number] | undefined> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-page, 0],
      PageDown: [page, 0],
      Home: [-far, -Infinity],
      End: [far, Infinity],
    };
    const move = far && event.key.startsWith("Page") ? undefined : moves[event.key];
    if (move && !view.cursor && !far) void this.moveTo(0, 0);
    else if (move) void this.moveTo(row * this.formatCount + line + move[0], column + move[1]);
    else if (event.key === " " && !hover) this.showHover({ row, line, column });
    else if (event.key === " " || event.key === "Escape") this.bench.setHover(undefined);
    else if (event.key === "Enter") this.edit();
    else return;
    event.preventDefault();
  }

  /** `index` counts the lines of the format through all rows. */
  private async moveTo(index: number, wantedColumn: number): Promise<void> {
    const { bench, formatCount, rowHeight, grid, table } = this;
    const { sheet } = bench;
    const at = clamp(index, 0, sheet.rows.length * formatCount - 1);
    const [row, line] = [Math.floor(at / formatCount), at % formatCount];
    const columns = table?.columns ?? cellsOf(sheet.bits[row], sheet.formats[line].format, true);
    const cursor = { row, line, column: clamp(wantedColumn, 0, Math.max(0, columns.length - 1)) };
    const room = grid.clientHeight - (table ? LINE_HEIGHT : 0);
    grid.scrollTop = Math.min(row * rowHeight, Math.max(grid.scrollTop, (row + 1) * rowHeight - room));
    bench.show({ cursor, scrollTop: grid.scrollTop });
    await this.updateComplete;
    document.getElementById(cellId(cursor))?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (bench.hover) this.showHover(cursor);
  }
}
