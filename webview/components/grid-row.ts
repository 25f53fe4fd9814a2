// One row of the grid: cells of text, over a layer of marks that are placed to the bit.
import { html, nothing, type TemplateResult } from "lit";
import type { TextEncoding } from "../../src/codecs/text";
import type { BitRange, PaintSpan } from "../../src/worker/protocol";
import { byteOf, overlaps } from "../pure/bit-ranges";
import { binary, hex } from "../pure/format";
import { extentOf, type Column, type GridGeometry } from "../pure/grid-geometry";
import { character } from "../pure/text-column";
import { tintClass } from "./parts";

export interface Mark extends BitRange {
  classes: string;
}

export interface GridScene {
  geometry: GridGeometry;
  size: number;
  /** The address of the first byte. */
  base: number;
  isHole(offset: number): boolean;
  byteAt(offset: number): number | undefined;
  encoding: TextEncoding;
  spans: PaintSpan[];
  /** Drawn over the fields' tints, in this order. */
  overlays: Mark[];
  selected: BitRange[];
  cursor: number;
  /** Bits that differ from the file on disk. An empty range is where bytes were deleted. */
  changes: BitRange[];
  /** There is a cell after the last byte, at which more are added. */
  canAppend: boolean;
  /** The byte that is half typed, as it is to be shown. */
  half?: { offset: number; digits: string };
}

const digitsOf = (offset: number, base: number, digits: number): string =>
  offset.toString(base).toUpperCase().padStart(digits, "0");

export const cellId = (bit: number): string => `cell-${bit}`;

export function renderColumnHeads({ bytesPerRow, cells, offsetBase }: GridGeometry): TemplateResult[] {
  return Array.from({ length: bytesPerRow }, (_, byte) => {
    const { left, width } = extentOf(cells, { start: byte * 8, end: byte * 8 + 8 });
    return html`<span .style=${`left: ${cells.left + left}px; width: ${width}px`}
      >${digitsOf(byte, offsetBase, 2)}</span
    >`;
  });
}

export function renderGridRow(scene: GridScene, index: number): TemplateResult {
  const { bytesPerRow, offsetDigits, offsetBase, cells, text } = scene.geometry;
  const offset = index * bytesPerRow;
  const row = { start: offset * 8, end: Math.min(scene.size, offset + bytesPerRow) * 8 };
  const spans = scene.spans.filter((span) => overlaps(span, row));
  const changes = scene.changes.filter(({ start, end }) => start <= row.end && end >= row.start);
  const overlays = [...scene.overlays.filter((mark) => overlaps(mark, row)), ...changeMarks(scene, changes, row)];
  const appends = scene.canAppend && scene.size < offset + bytesPerRow;
  const rowScene = { ...scene, changes };
  const marks = [...spans.map(markOf), ...overlays];
  const hasCursor = holdsCursor(scene, row) || (appends && scene.cursor === row.end);

  return html`<div class="grid-row" role="row" aria-rowindex=${index + 1}>
    <span class="offset ${hasCursor ? "current" : ""}" role="rowheader"
      >${digitsOf(scene.base + offset, offsetBase, offsetDigits)}</span
    >
    <div class="cells" role="none" .style=${columnStyle(cells)}>
      ${renderMarks(marks, row, cells)}${cellsOf(row, cells).map((cell, at) => renderCell(rowScene, spans, cell, at))}${appends ? renderAppendCell(scene, row, cells) : nothing}
    </div>
    ${
      text
        ? html`<div class="characters" aria-hidden="true" .style=${columnStyle(text)}>
            ${renderMarks(overlays.map(toWholeBytes), row, text)}${cellsOf(row, text).map((cell) => renderCharacter(rowScene, cell))}${appends ? renderAppendCell(scene, row, text) : nothing}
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

/** In Hex mode a byte is marked whole. A deletion between two rows is marked at the start of the second. */
function changeMarks({ geometry }: GridScene, changes: BitRange[], row: BitRange): Mark[] {
  return changes.flatMap((change): Mark[] => {
    const mark = { ...change, classes: "changed" };
    if (change.start < change.end)
      return overlaps(change, row) ? [geometry.cells.bitsPerCell === 8 ? toWholeBytes(mark) : mark] : [];
    return change.start < row.start + 8 * geometry.bytesPerRow ? [{ ...change, classes: "deleted" }] : [];
  });
}

const isEdited = ({ changes }: GridScene, cell: BitRange): boolean =>
  changes.some((change) => change.start < change.end && overlaps(change, cell));

/** It is no part of the grid, to a screen reader, until the cursor is on it. */
function renderAppendCell(scene: GridScene, row: BitRange, column: Column): TemplateResult {
  const hasCursor = scene.cursor === row.end;
  const isMain = column === scene.geometry.cells;
  const digits = isMain && scene.half?.offset === scene.size ? scene.half.digits : "";
  const at = (row.end - row.start) / column.bitsPerCell;
  const classes = [
    digits ? "half" : "append",
    at > 0 && at % column.cellsPerGroup === 0 ? "group" : "",
    hasCursor ? "cursor" : "",
  ];
  return html`<span
    class=${classes.join(" ")}
    id=${isMain ? cellId(row.end) : nothing}
    role=${hasCursor ? "gridcell" : nothing}
    aria-label=${hasCursor ? "End of file" : nothing}
    aria-hidden=${hasCursor ? nothing : "true"}
    .textContent=${digits}
  ></span>`;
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
    const style = `left: ${left}px; width: ${Math.max(0, width)}px`;
    return html`<i class="mark ${mark.classes}${ends}" aria-hidden="true" data-start=${start} .style=${style}></i>`;
  });
}

const holdsCursor = ({ cursor }: GridScene, cell: BitRange): boolean => cursor >= cell.start && cursor < cell.end;

function renderCell(scene: GridScene, spans: PaintSpan[], cell: BitRange, at: number): TemplateResult {
  const byte = scene.byteAt(byteOf(cell.start));
  const isBit = cell.end - cell.start === 1;
  const isHole = scene.isHole(byteOf(cell.start));
  const blank = isHole ? (isBit ? "-" : "--") : "";
  const half = scene.half?.offset === byteOf(cell.start) && !isBit ? scene.half.digits : undefined;
  const digits = byte === undefined ? blank : isBit ? binary(byte)[cell.start % 8] : hex(byte, 2);
  const hasProblem = spans.some((span) => span.problem && overlaps(span, cell));
  const classes = [
    at > 0 && at % scene.geometry.cells.cellsPerGroup === 0 ? "group" : "",
    isHole ? "hole" : "",
    digits === "00" || digits === "0" ? "zero" : "",
    holdsCursor(scene, cell) ? "cursor" : "",
    half ? "half" : "",
    isEdited(scene, cell) ? "edited" : "",
  ];
  return html`<span
    role="gridcell"
    id=${cellId(cell.start)}
    class=${classes.join(" ")}
    aria-selected=${scene.selected.some((range) => overlaps(range, cell))}
    aria-label=${isHole ? "No data" : nothing}
    aria-invalid=${hasProblem ? "true" : nothing}
    aria-description=${isEdited(scene, cell) ? "changed" : nothing}
    .textContent=${half ?? digits}
  ></span>`;
}

function renderCharacter(scene: GridScene, cell: BitRange): TemplateResult {
  const byte = scene.byteAt(byteOf(cell.start));
  const shown = byte === undefined ? "" : character(byte, scene.encoding);
  const classes = `${shown === undefined ? "zero" : ""} ${holdsCursor(scene, cell) ? "cursor" : ""} ${isEdited(scene, cell) ? "edited" : ""}`;
  return html`<span class=${classes} .textContent=${shown ?? "·"}></span>`;
}
