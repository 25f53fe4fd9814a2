/** Offsets at which a source has no bytes. `end` is left out. */
export interface Hole {
  start: number;
  end: number;
}

/** Bytes that are read on demand. */
export interface ByteSource {
  readonly size: number;
  /** The address of the first byte, for an image of memory. */
  readonly base?: number;
  /** Ascending. What `read` gives for them means nothing. */
  readonly holes?: readonly Hole[];
  /** Asked only for ranges within `size`. The result is never changed, so it may be a view. */
  read(offset: number, length: number): Uint8Array;
  /** Like `read`, for a long pass that has a buffer to use again. A source that has it gives no views from `read`. */
  fill?(target: Uint8Array, offset: number): void;
}

/** The first hole that holds this offset or lies after it. */
export function firstHoleAfter(holes: readonly Hole[], offset: number): Hole | undefined {
  let [low, high] = [0, holes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holes[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  return holes[low];
}

/** The stretches between two offsets that have bytes. */
export function holeFreeParts({ holes = [] }: ByteSource, from: number, to: number): { start: number; end: number }[] {
  const parts = [];
  for (let start = from; start < to;) {
    const hole = firstHoleAfter(holes, start);
    if (!hole || hole.start > start) parts.push({ start, end: Math.min(to, hole?.start ?? to) });
    start = hole?.end ?? to;
  }
  return parts;
}

/** As many bytes as `buffer` holds, in it or not. */
export function readInto(source: ByteSource, buffer: Uint8Array, offset: number): Uint8Array {
  source.fill?.(buffer, offset);
  return source.fill ? buffer : source.read(offset, buffer.length);
}

/** The bytes could not be had: the file shrank, vanished or failed. */
export class SourceError extends Error {}

export function memorySource(bytes: Uint8Array): ByteSource {
  // A Buffer's `slice` and `map` behave differently from a plain array's.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  return { size: plain.length, read: (offset, length) => plain.subarray(offset, offset + length) };
}
