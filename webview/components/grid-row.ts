// One row of the grid: cells of text, over a layer of marks that are placed to the bit.
import { html, nothing, type TemplateResult } from "lit";
import type { BitRange, PaintSpan } from "../../src/worker/protocol";
import { byteOf, overlaps } from "../pure/bit-ranges";
import { binary, character, hex } from "../pure/format";
import { CELLS_PER_GROUP, extentOf, type Column, type GridGeometry } from "../pure/grid-geometry";
import { tintClass } from "./parts";

export interface Mark extends BitRange {
  classes: string;
}

export interface GridScene {
  geometry: GridGeometry;
  size: number;
  byteAt(offset: number): number | undefined;
  spans: PaintSpan[];
  /** Drawn over the fields' tints, in this order. */
  overlays: Mark[];
  selected: BitRange[];
  cursor: number;
}

export const cellId = (bit: number): string => `cell-${bit}`;

export function renderColumnHeads({ bytesPerRow, cells }: GridGeometry): TemplateResult[] {
  return Array.from({ length: bytesPerRow }, (_, byte) => {
    const { left, width } = extentOf(cells, { start: byte * 8, end: byte * 8 + 8 });
    return html`<span .style=${`left: ${cells.left + left}px; width: ${width}px`}>${hex(byte, 2)}</span>`;
  });
}

export function renderGridRow(scene: GridScene, index: number): TemplateResult {
  const { bytesPerRow, offsetDigits, cells, text } = scene.geometry;
  const offset = index * bytesPerRow;
  const row = { start: offset * 8, end: Math.min(scene.size, offset + bytesPerRow) * 8 };
  const spans = scene.spans.filter((span) => overlaps(span, row));
  const overlays = scene.overlays.filter((mark) => overlaps(mark, row));
  const marks = [...spans.map(markOf), ...overlays];
  const hasCursor = holdsCursor(scene, row);

  return html`<div class="grid-row" role="row" aria-rowindex=${index + 1}>
    <span class="offset ${hasCursor ? "current" : ""}" role="rowheader">${hex(offset, offsetDigits)}</span>
    <div class="cells" role="none" .style=${columnStyle(cells)}>
      ${renderMarks(marks, row, cells)}${cellsOf(row, cells).map((cell, at) => renderCell(scene, spans, cell, at))}
    </div>
    ${
      text
        ? html`<div class="characters" aria-hidden="true" .style=${columnStyle(text)}>
            ${renderMarks(overlays.map(toWholeBytes), row, text)}${cellsOf(row, text).map((cell) => renderCharacter(scene, cell))}
          </div>`
        : nothing
    }
  </div>`;
}

const columnStyle = ({ left, cellWidth, gap }: Column): string =>
  `left: ${left}px; --cell: ${cellWidth}px; --gap: ${gap}px`;

function cellsOf(row: BitRange, { bitsPerCell }: Column): BitRange[] {
  return Array.from({ length: (row.end - row.start) / bitsPerCell }, (_, at) => {
    const start = row.start + at * bitsPerCell;
    return { start, end: start + bitsPerCell };
  });
}

function markOf({ start, end, id, tint, dimmed, problem }: PaintSpan): Mark {
  const kind = id === undefined || tint === undefined ? "gap" : `field ${tintClass(tint)}`;
  return { start, end, classes: `${kind}${dimmed ? " dimmed" : ""}${problem ? " problem" : ""}` };
}

const toWholeBytes = (mark: Mark): Mark => ({
  ...mark,
  start: byteOf(mark.start) * 8,
  end: Math.ceil(mark.end / 8) * 8,
});

function renderMarks(marks: Mark[], row: BitRange, column: Column): TemplateResult[] {
  return marks.map((mark) => {
    const start = Math.max(mark.start, row.start);
    const end = Math.min(mark.end, row.end);
    const { left, width } = extentOf(column, { start: start - row.start, end: end - row.start });
    // A mark that goes on in another row has an open end.
    const ends = `${mark.start < start ? " continued" : ""}${mark.end > end ? " continues" : ""}`;
    const style = `left: ${left}px; width: ${width}px`;
    return html`<i class="mark ${mark.classes}${ends}" aria-hidden="true" data-start=${start} .style=${style}></i>`;
  });
}

const holdsCursor = ({ cursor }: GridScene, cell: BitRange): boolean => cursor >= cell.start && cursor < cell.end;

function renderCell(scene: GridScene, spans: PaintSpan[], cell: BitRange, at: number): TemplateResult {
  const byte = scene.byteAt(byteOf(cell.start));
  const isBit = cell.end - cell.start === 1;
  const digits = byte === undefined ? "" : isBit ? binary(byte)[cell.start % 8] : hex(byte, 2);
  const hasProblem = spans.some((span) => span.problem && overlaps(span, cell));
  const classes = [
    at > 0 && at % CELLS_PER_GROUP === 0 ? "group" : "",
    digits === "00" || digits === "0" ? "zero" : "",
    holdsCursor(scene, cell) ? "cursor" : "",
  ];
  return html`<span
    role="gridcell"
    id=${cellId(cell.start)}
    class=${classes.join(" ")}
    aria-selected=${scene.selected.some((range) => overlaps(range, cell))}
    aria-invalid=${hasProblem ? "true" : nothing}
    .textContent=${digits}
  ></span>`;
}

function renderCharacter(scene: GridScene, cell: BitRange): TemplateResult {
  const byte = scene.byteAt(byteOf(cell.start));
  const shown = byte === undefined ? "" : character(byte);
  const classes = `${shown === undefined ? "zero" : ""} ${holdsCursor(scene, cell) ? "cursor" : ""}`;
  return html`<span class=${classes} .textContent=${shown ?? "·"}></span>`;
}
