/** Bytes that are read on demand. */
export interface ByteSource {
  readonly size: number;
  /** Asked only for ranges within `size`. The result is never changed, so it may be a view. */
  read(offset: number, length: number): Uint8Array;
}

/** The bytes could not be had: the file shrank, vanished or failed. */
export class SourceError extends Error {}

export function memorySource(bytes: Uint8Array): ByteSource {
  // A Buffer's `slice` and `map` behave differently from a plain array's.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  return { size: plain.length, read: (offset, length) => plain.subarray(offset, offset + length) };
}
