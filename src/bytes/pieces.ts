// Edited content as a list of pieces, most of which only point into the file. Nothing here changes its arguments.
import { concatBytes } from "../codecs/byte-arrays";

export interface Piece {
  /** Bytes in memory, or the path of a file. With neither, the piece is zeros. */
  source?: Uint8Array | string;
  offset: number;
  length: number;
  /** It is part of the file that is being edited. Such pieces keep their order. */
  original?: boolean;
}

/** Takes `remove` bytes out at `offset`, and puts `insert` there. */
export interface Splice {
  offset: number;
  remove: number;
  insert: Piece[];
}

/** Typing makes a piece for each byte. They are joined up to this length. */
const JOINED_BYTES = 4096;

export const sizeOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

export const piecesOf = (bytes: Uint8Array): Piece[] => joined([{ source: bytes, offset: 0, length: bytes.length }]);

export const wholeFile = (source: Piece["source"], length: number): Piece[] =>
  joined([{ source, offset: 0, length, original: true }]);

export function slicePieces(pieces: readonly Piece[], start: number, end = Infinity): Piece[] {
  const slice: Piece[] = [];
  let position = 0;
  for (const piece of pieces) {
    if (position >= end) break;
    const [from, to] = [Math.max(0, start - position), Math.min(piece.length, end - position)];
    if (from < to) slice.push({ ...piece, offset: piece.offset + from, length: to - from });
    position += piece.length;
  }
  return slice;
}

/** Gives the new content, and the splice that takes it back. */
export function splicePieces(
  pieces: readonly Piece[],
  { offset, remove, insert }: Splice,
): { pieces: Piece[]; inverse: Splice } {
  const end = offset + remove;
  if (![offset, remove].every((number) => Number.isSafeInteger(number) && number >= 0) || end > sizeOf(pieces))
    throw new RangeError("The edit lies outside the file.");
  return {
    pieces: joined([...slicePieces(pieces, 0, offset), ...insert, ...slicePieces(pieces, end)]),
    inverse: { offset, remove: sizeOf(insert), insert: slicePieces(pieces, offset, end) },
  };
}

/** How many bytes at the start come from the same place in both. */
export function sharedStart(a: readonly Piece[], b: readonly Piece[]): number {
  let shared = 0;
  for (const [i, piece] of a.entries()) {
    const other = b.at(i);
    if (!other || other.source !== piece.source || other.offset !== piece.offset) break;
    shared += Math.min(piece.length, other.length);
    if (other.length !== piece.length) break;
  }
  return shared;
}

/** A stretch of the edited content that stands in the place of a stretch of the file. Either may be empty. */
export interface Difference {
  offset: number;
  pieces: Piece[];
  originalOffset: number;
  originalLength: number;
}

export function differences(pieces: readonly Piece[], originalSize: number): Difference[] {
  const found: Difference[] = [];
  let open = { offset: 0, pieces: [] as Piece[], originalOffset: 0 };
  let position = 0;
  for (const piece of [...pieces, { original: true, offset: originalSize, length: 0 }]) {
    position += piece.length;
    if (!piece.original) {
      open.pieces.push(piece);
      continue;
    }
    const originalLength = piece.offset - open.originalOffset;
    if (originalLength > 0 || open.pieces.length > 0) found.push({ ...open, originalLength });
    open = { offset: position, pieces: [], originalOffset: piece.offset + piece.length };
  }
  return found;
}

/** The same edits, at the same offsets, on another file. Zeros lead up to any that lie past its end. */
export function rebase(pieces: readonly Piece[], originalSize: number, file: readonly Piece[]): Piece[] {
  const size = sizeOf(file);
  const edits = differences(pieces, originalSize);
  const lastNew = edits.findLast((edit) => edit.pieces.length > 0)?.originalOffset ?? 0;
  const padded = [...file, { offset: 0, length: Math.max(0, lastNew - size) }];
  let position = 0;
  const parts = edits.flatMap((edit) => {
    const kept = slicePieces(padded, position, edit.originalOffset);
    position = edit.originalOffset + edit.originalLength;
    return [...kept, ...edit.pieces];
  });
  return joined([...parts, ...slicePieces(file, position)]);
}

/** Undefined unless it is in memory. */
export function bytesOf({ source, offset, length }: Piece): Uint8Array | undefined {
  return typeof source === "object" ? source.subarray(offset, offset + length) : undefined;
}

function joined(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    if (piece.length === 0) continue;
    const last = result.at(-1);
    const both = last && join(last, piece);
    if (both) result[result.length - 1] = both;
    else result.push(piece);
  }
  return result;
}

function join(first: Piece, second: Piece): Piece | undefined {
  const length = first.length + second.length;
  if (first.original !== second.original) return undefined;
  if (first.source === second.source && first.offset + first.length === second.offset) return { ...first, length };
  if (first.original || length > JOINED_BYTES) return undefined;
  const [a, b] = [bytesOf(first), bytesOf(second)];
  return a && b && { source: concatBytes([a, b]), offset: 0, length };
}
