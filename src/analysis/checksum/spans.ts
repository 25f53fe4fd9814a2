// Where in a row a checksum may lie, and what it may cover.
import { bitsToBytes, swapBytes, unsignedOf, type Bits } from "../bit-text";

export interface Span {
  /** The bits before what is covered. */
  start: number;
  /** The bits after the checksum. */
  tail: number;
  /** Bits after a row's last whole byte are left out first, however many each row has. */
  wholeBytes: boolean;
  /** How unlikely this span is beforehand, in bits. */
  cost: number;
}

/** A row, cut into what is covered and the checksum. */
export interface Sample {
  message: Bits;
  bytes: Uint8Array;
  stored: Bits;
}

const MOST_HEADER_BYTES = 16;

/** The likeliest first. */
export function likelySpans(rows: readonly Bits[]): Span[] {
  const odd = new Set(rows.map((row) => row.length % 8));
  const ends = [0, 8, 16, 1, 2, 3, 4, 5, 6, 7].map((tail) => {
    const cost = tail === 0 || odd.has(tail) ? 1 : tail === 8 ? 3 : 5;
    return { tail, wholeBytes: false, cost };
  });
  if (odd.size > 1) ends.push({ tail: 0, wholeBytes: true, cost: 1 }, { tail: 8, wholeBytes: true, cost: 4 });
  else for (const bits of odd) if (bits > 0) ends.push({ tail: bits + 8, wholeBytes: false, cost: 4 });

  const spans = ends.flatMap((end) => {
    // A header of odd length, where that leaves whole bytes to be covered.
    const phase = odd.size === 1 && !end.wholeBytes ? (rows[0].length + 16 - end.tail) % 8 : 0;
    const isStray = end.tail % 4 !== 0 && phase !== 0;
    return Array.from({ length: 8 * (isStray ? 4 : MOST_HEADER_BYTES) + 1 }, (_, start) => start)
      .filter((start) => start % 8 === 0 || start % 8 === phase || start === 4 || start === 12)
      .map((start) => ({ ...end, start, cost: end.cost + 1 + 1.5 * Math.log2(1 + start / 8) + (start % 8 ? 2 : 0) }));
  });
  return spans.sort((a, b) => a.cost - b.cost);
}

export const endOf = (row: Bits, { tail, wholeBytes }: Span): number =>
  row.length - (wholeBytes ? row.length % 8 : 0) - tail;

/** Undefined if the row is too short. */
export function cut(row: Bits, span: Span, width: number): Sample | undefined {
  const end = endOf(row, span);
  if (end - width < span.start + 4) return undefined;
  const message = row.slice(span.start, end - width);
  return { message, bytes: bitsToBytes(message), stored: row.slice(end - width, end) };
}

export const storedValue = ({ stored }: Sample, little: boolean): bigint =>
  unsignedOf(little ? swapBytes(stored) : stored);
