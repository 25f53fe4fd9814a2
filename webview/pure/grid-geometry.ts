import type { Settings } from "../../src/extension/view-protocol";
import type { BitRange } from "../../src/worker/protocol";
import { clamp } from "./bit-ranges";

export type GridMode = "hex" | "bits";

/** A row of equal cells, with a gap after each group. Lengths are CSS pixels. */
export interface Column {
  left: number;
  width: number;
  bitsPerCell: number;
  cellWidth: number;
  cellsPerGroup: number;
  gap: number;
}

export interface GridGeometry {
  bytesPerRow: number;
  offsetDigits: number;
  offsetBase: 10 | 16;
  cells: Column;
  /** Absent where there is no room for it. */
  text?: Column;
}

type GridSettings = Pick<Settings, "bytesPerRow" | "bytesPerGroup" | "offsetBase">;

const DEFAULTS: GridSettings = { bytesPerGroup: 8, offsetBase: 16 };

/** In characters. Cells stretch between `least` and `most` to fill the width. */
const MODES = {
  hex: { bitsPerCell: 8, least: 2.45, most: 4, gap: 0.6, rowLengths: [64, 32, 16, 8, 4] },
  bits: { bitsPerCell: 1, least: 1.05, most: 2, gap: 0.7, rowLengths: [16, 8, 4, 2, 1] },
};
/** Longer than any row. */
const NO_GROUPS = 1024;
const MARGIN = 1.3;
const WIDEST_CHARACTER = 1.5;

/** The longest power-of-two row that fits. A length that the settings give holds in Hex mode even if it does not. */
export function fitGrid(
  mode: GridMode,
  width: number,
  charWidth: number,
  size: number,
  settings = DEFAULTS,
): GridGeometry {
  const { bytesPerRow: fixed, bytesPerGroup, offsetBase } = settings;
  const { bitsPerCell, least, most, rowLengths } = MODES[mode];
  const offsetDigits = Math.max(4, Math.max(size - 1, 0).toString(offsetBase).length);
  const left = Math.round((offsetDigits + 2 * MARGIN) * charWidth);
  const margin = Math.round(MARGIN * charWidth);
  const gap = Math.round(MODES[mode].gap * charWidth);

  const cellsPerGroup = mode === "bits" ? 8 : bytesPerGroup || NO_GROUPS;
  const cellCount = (bytes: number): number => (bytes * 8) / bitsPerCell;
  const gaps = (bytes: number): number => (Math.ceil(cellCount(bytes) / cellsPerGroup) - 1) * gap;
  const roomPerCell = (bytes: number, textWidth: number): number =>
    (width - left - gaps(bytes) - textWidth) / cellCount(bytes);
  const textWidth = (bytes: number): number => margin + bytes * charWidth;

  const fits = (bytes: number): boolean => roomPerCell(bytes, textWidth(bytes)) >= least * charWidth;
  const fitting = fixed && (mode === "hex" || fits(fixed)) ? fixed : rowLengths.find(fits);
  const bytesPerRow = fitting ?? rowLengths[rowLengths.length - 1];
  const room = roomPerCell(bytesPerRow, fitting ? textWidth(bytesPerRow) : 0);
  const cellWidth = Math.floor(clamp(room, least * charWidth, most * charWidth));
  const cells = {
    left,
    width: cellCount(bytesPerRow) * cellWidth + gaps(bytesPerRow),
    bitsPerCell,
    cellWidth,
    cellsPerGroup,
    gap,
  };
  const textLeft = left + cells.width + margin;
  const characterWidth = clamp((width - textLeft - margin) / bytesPerRow, charWidth, WIDEST_CHARACTER * charWidth);
  const text = {
    left: textLeft,
    width: bytesPerRow * characterWidth,
    bitsPerCell: 8,
    cellWidth: characterWidth,
    cellsPerGroup: NO_GROUPS,
    gap: 0,
  };
  return { bytesPerRow, offsetDigits, offsetBase, cells, text: fitting ? text : undefined };
}

/** Where a range is drawn within a column, counting its bits from the start of the row. */
export function extentOf(column: Column, range: BitRange): { left: number; width: number } {
  const [first, last] = [range.start / column.bitsPerCell, range.end / column.bitsPerCell];
  const left = first * column.cellWidth + Math.floor(first / column.cellsPerGroup) * column.gap;
  const right = last * column.cellWidth + (Math.ceil(last / column.cellsPerGroup) - 1) * column.gap;
  return { left, width: right - left };
}

export const isInText = ({ text }: GridGeometry, x: number): boolean =>
  text !== undefined && x >= text.left - text.cellWidth / 2;

/** The cell nearest to `x`, as bits from the start of the row. */
export function cellNear(geometry: GridGeometry, x: number): BitRange {
  const { text, cells, bytesPerRow } = geometry;
  const column = text && isInText(geometry, x) ? text : cells;
  const groupWidth = column.cellsPerGroup * column.cellWidth + column.gap;
  const group = Math.floor((x - column.left + column.gap / 2) / groupWidth);
  const inGroup = clamp(
    Math.floor((x - column.left - group * groupWidth) / column.cellWidth),
    0,
    column.cellsPerGroup - 1,
  );
  const start = clamp(
    (group * column.cellsPerGroup + inGroup) * column.bitsPerCell,
    0,
    bytesPerRow * 8 - column.bitsPerCell,
  );
  return { start, end: start + column.bitsPerCell };
}
