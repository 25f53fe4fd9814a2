import { cellAt, clamp } from "./bit-ranges";

export interface GridShape {
  bitsPerCell: number;
  bitsPerRow: number;
  rowsPerPage: number;
  totalBits: number;
  /** Right may go on to a cell after the last, where bytes are added. */
  canAppend?: boolean;
}

/** Where a key takes the cursor; undefined if it is not a key that moves it. */
export function cursorAfterKey(key: string, control: boolean, cursor: number, shape: GridShape): number | undefined {
  const { bitsPerCell, bitsPerRow, rowsPerPage, totalBits } = shape;
  const here = cellAt(cursor, bitsPerCell).start;
  const row = cellAt(here, bitsPerRow);
  const lastRow = cellAt(totalBits - 1, bitsPerRow).start;
  const down = (rows: number): number => clamp(row.start + rows * bitsPerRow, 0, lastRow) + here - row.start;
  const targets: Record<string, number | undefined> = {
    ArrowLeft: here - bitsPerCell,
    ArrowRight: here + bitsPerCell,
    ArrowUp: down(-1),
    ArrowDown: down(1),
    PageUp: down(-rowsPerPage),
    PageDown: down(rowsPerPage),
    Home: row.start,
    End: row.end - bitsPerCell,
  };
  // Ctrl with the other keys is VS Code's: Ctrl+PageDown goes to the next tab.
  const withControl: typeof targets = { Home: 0, End: totalBits };
  const target = (control ? withControl : targets)[key];
  const last = shape.canAppend && key === "ArrowRight" ? totalBits : totalBits - bitsPerCell;
  return target === undefined ? undefined : clamp(target, 0, last);
}
