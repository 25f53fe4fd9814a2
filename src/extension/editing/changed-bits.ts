// Which bits differ from the file, for the grid to mark.
import { differences, sizeOf, type Piece } from "../../bytes/pieces";
import type { BitRange } from "../../worker/protocol";
import { readPieces } from "./piece-io";

/** Among these bytes of the edited content. An empty range is a place where bytes were deleted. */
export async function changedBits(
  pieces: readonly Piece[],
  file: readonly Piece[],
  offset: number,
  length: number,
): Promise<BitRange[]> {
  const ranges: BitRange[] = [];
  const add = (start: number, end: number): void => {
    const last = ranges.at(-1);
    if (last?.end === start && last.start < start && start < end) last.end = end;
    else ranges.push({ start, end });
  };
  for (const edit of differences(pieces, sizeOf(file))) {
    const size = sizeOf(edit.pieces);
    const [start, end] = [Math.max(edit.offset, offset), Math.min(edit.offset + size, offset + length)];
    if (start > end) continue;
    if (size !== edit.originalLength) {
      if (start < end) add(8 * start, 8 * end);
      if (size < edit.originalLength && end === edit.offset + size) add(8 * end, 8 * end);
      continue;
    }
    const now = await readPieces(edit.pieces, start - edit.offset, end - start);
    const before = await readPieces(file, edit.originalOffset + start - edit.offset, end - start);
    now.forEach((byte, i) => {
      for (let bit = 0; bit < 8; bit++) {
        const position = 8 * (start + i) + bit;
        if ((byte ^ before[i]) & (128 >> bit)) add(position, position + 1);
      }
    });
  }
  return ranges;
}
