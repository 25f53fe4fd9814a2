// Where a piece of delimited text ends: at the first delimiter that is outside quotes and brackets.

export interface Delimiting {
  delimiters: Uint8Array[];
  /** Bytes that open a quote, which the same byte closes. */
  quotes: number[];
  /** The closing byte for each opening one. These nest. */
  brackets: Map<number, number>;
  /** Within quotes, the byte after this one closes nothing. */
  escape?: number;
}

export interface Piece {
  length: number;
  /** False if a quote or a bracket is left open. */
  isBalanced: boolean;
}

/** The piece at the start of `size` bytes. With no delimiter it takes them all. */
export function measurePiece(byteAt: (offset: number) => number, size: number, delimiting: Delimiting): Piece {
  const { delimiters, quotes, brackets, escape } = delimiting;
  const endsAt = (offset: number): boolean =>
    offset === size ||
    delimiters.some((bytes) => offset + bytes.length <= size && bytes.every((byte, i) => byteAt(offset + i) === byte));
  const closers: number[] = [];
  let quote: number | undefined;
  for (let offset = 0; offset < size; offset++) {
    const byte = byteAt(offset);
    if (quote !== undefined) {
      if (byte === quote) quote = undefined;
      else if (byte === escape) offset++;
    } else if (closers.length === 0 && endsAt(offset)) return { length: offset, isBalanced: true };
    else if (quotes.includes(byte)) quote = byte;
    else if (byte === closers.at(-1)) closers.pop();
    else if (brackets.has(byte)) closers.push(brackets.get(byte) ?? byte);
  }
  if (quote === undefined && closers.length === 0) return { length: size, isBalanced: true };
  // A stray quote inside quoted text would swallow all that follows, so the text ends where a delimiter follows a quote.
  for (let offset = 1; offset < size && byteAt(0) === quote; offset++)
    if (byteAt(offset) === quote && endsAt(offset + 1)) return { length: offset + 1, isBalanced: false };
  return { length: size, isBalanced: false };
}
