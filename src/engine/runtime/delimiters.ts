import { measurePiece, type Delimiting } from "../../codecs/delimited";
import type { Stream } from "./stream";

/** How many bytes come before a delimiter or the end; -1 if a quote or a bracket is never closed. */
export function pieceLength(stream: Stream, start: number, end: number, delimiting: Delimiting, lsb: boolean): number {
  const size = Math.floor((end - start) / 8);
  const byteAt = (offset: number): number => stream.u8(start + 8 * offset, lsb);
  const { length, isBalanced } = measurePiece(byteAt, size, delimiting);
  return isBalanced || length < size || (length > 1 && byteAt(0) === byteAt(length - 1)) ? length : -1;
}

export function separatorFollows(stream: Stream, start: number, end: number, separator: Uint8Array): boolean {
  return end - start >= 8 * separator.length && separator.every((byte, i) => stream.u8(start + 8 * i, false) === byte);
}
