import { memorySource, type ByteSource } from "../bytes/byte-source";

export function toSource(data: Uint8Array | ArrayBuffer | ByteSource): ByteSource {
  if (ArrayBuffer.isView(data)) return memorySource(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  if (data instanceof ArrayBuffer) return memorySource(new Uint8Array(data));
  if (typeof data?.read === "function" && Number.isSafeInteger(data.size)) return data;
  throw new TypeError("expected bytes (a Uint8Array or an ArrayBuffer), or a source with 'size' and 'read'");
}
