import { memorySource, SourceError, type ByteSource } from "../bytes/byte-source";
import { FileSource } from "../bytes/file-source";
import { pieceSource } from "../bytes/piece-source";
import { imageSource } from "../bytes/text/image";
import type { DataLocation } from "./protocol";

export function openData(data: DataLocation): ByteSource {
  if ("image" in data) return imageSource(data.image);
  return "bytes" in data ? memorySource(data.bytes) : pieceSource(data.pieces, readFile);
}

/** The file is not kept open, as Windows would then let no save replace it. */
function readFile(path: string, offset: number, length: number): Uint8Array {
  let file: FileSource | undefined;
  try {
    return (file = new FileSource(path)).read(offset, length);
  } catch (cause) {
    throw new SourceError(cause instanceof Error ? cause.message : String(cause), { cause });
  } finally {
    file?.close();
  }
}
