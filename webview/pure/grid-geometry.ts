import type { BitRange } from "../../src/worker/protocol";
import { clamp } from "./bit-ranges";

export type GridMode = "hex" | "bits";

/** A row of equal cells, with a gap after every eight. Lengths are CSS pixels. */
export interface Column {
  left: number;
  width: number;
  bitsPerCell: number;
  cellWidth: number;
  gap: number;
}

export interface GridGeometry {
  bytesPerRow: number;
  offsetDigits: number;
  cells: Column;
  /** Absent where there is no room for it. */
  text?: Column;
}

export const CELLS_PER_GROUP = 8;

/** In characters. Cells stretch between `least` and `most` to fill the width. */
const MODES = {
  hex: { bitsPerCell: 8, least: 2.45, most: 4, gap: 0.6, rowLengths: [64, 32, 16, 8, 4] },
  bits: { bitsPerCell: 1, least: 1.05, most: 2, gap: 0.7, rowLengths: [16, 8, 4, 2, 1] },
};
const MARGIN = 1.3;
const WIDEST_CHARACTER = 1.5;

/** The longest power-of-two row that fits. */
export function fitGrid(mode: GridMode, width: number, charWidth: number, size: number): GridGeometry {
  const { bitsPerCell, least, most, rowLengths } = MODES[mode];
  const offsetDigits = Math.max(4, Math.max(size - 1, 0).toString(16).length);
  const left = Math.round((offsetDigits + 2 * MARGIN) * charWidth);
  const margin = Math.round(MARGIN * charWidth);
  const gap = Math.round(MODES[mode].gap * charWidth);

  const cellCount = (bytes: number): number => (bytes * 8) / bitsPerCell;
  const gaps = (bytes: number): number => (Math.ceil(cellCount(bytes) / CELLS_PER_GROUP) - 1) * gap;
  const roomPerCell = (bytes: number, textWidth: number): number =>
    (width - left - gaps(bytes) - textWidth) / cellCount(bytes);
  const textWidth = (bytes: number): number => margin + bytes * charWidth;

  const fitting = rowLengths.find((bytes) => roomPerCell(bytes, textWidth(bytes)) >= least * charWidth);
  const bytesPerRow = fitting ?? rowLengths[rowLengths.length - 1];
  const room = roomPerCell(bytesPerRow, fitting ? textWidth(bytesPerRow) : 0);
  const cellWidth = Math.floor(clamp(room, least * charWidth, most * charWidth));
  const cells = { left, width: cellCount(bytesPerRow) * cellWidth + gaps(bytesPerRow), bitsPerCell, cellWidth, gap };
  const textLeft = left + cells.width + margin;
  const characterWidth = clamp((width - textLeft - margin) / bytesPerRow, charWidth, WIDEST_CHARACTER * charWidth);
  const text = {
    left: textLeft,
    width: bytesPerRow * characterWidth,
    bitsPerCell: 8,
    cellWidth: characterWidth,
    gap: 0,
  };
  return { bytesPerRow, offsetDigits, cells, text: fitting ? text : undefined };
}

/** Where a range is drawn within a column, counting its bits from the start of the row. */
export function extentOf(column: Column, range: BitRange): { left: number; width: number } {
  const [first, last] = [range.start / column.bitsPerCell, range.end / column.bitsPerCell];
  const left = first * column.cellWidth + Math.floor(first / CELLS_PER_GROUP) * column.gap;
  const right = last * column.cellWidth + (Math.ceil(last / CELLS_PER_GROUP) - 1) * column.gap;
  return { left, width: right - left };
}

export const isInText = ({ text }: GridGeometry, x: number): boolean =>
  text !== undefined && x >= text.left - text.cellWidth / 2;

/** The cell nearest to `x`, as bits from the start of the row. */
export function cellNear(geometry: GridGeometry, x: number): BitRange {
  const { text, cells, bytesPerRow } = geometry;
  const column = text && isInText(geometry, x) ? text : cells;
  const groupWidth = CELLS_PER_GROUP * column.cellWidth + column.gap;
  const group = Math.floor((x - column.left + column.gap / 2) / groupWidth);
  const inGroup = clamp(Math.floor((x - column.left - group * groupWidth) / column.cellWidth), 0, CELLS_PER_GROUP - 1);
  const start = clamp(
    (group * CELLS_PER_GROUP + inGroup) * column.bitsPerCell,
    0,
    bytesPerRow * 8 - column.bitsPerCell,
  );
  return { start, end: start + column.bitsPerCell };
}
