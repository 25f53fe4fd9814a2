import { memorySource } from "../bytes/byte-source";

/** Bytes that are read on demand. */
export interface ByteSource {
  readonly size: number;
  /** Asked only for ranges within `size`. The result is never changed, so it may be a view. */
  read(offset: number, length: number): Uint8Array;
}

export function toSource(data: Uint8Array | ArrayBuffer | ByteSource): ByteSource {
  if (ArrayBuffer.isView(data)) return memorySource(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  if (data instanceof ArrayBuffer) return memorySource(new Uint8Array(data));
  if (typeof data?.read === "function" && Number.isSafeInteger(data.size)) return data;
  throw new TypeError("expected bytes (a Uint8Array or an ArrayBuffer), or a source with 'size' and 'read'");
}
