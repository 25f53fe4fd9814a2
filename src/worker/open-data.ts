import { memorySource, SourceError, type ByteSource } from "../bytes/byte-source";
import { FileSource } from "../bytes/file-source";
import { pieceSource } from "../bytes/piece-source";
import { imageSource } from "../bytes/text/image";
import type { Node } from "../engine/nodes/node";
import { spaceSize } from "./details";
import type { DataLocation } from "./protocol";

export function openData(data: DataLocation): ByteSource {
  if ("image" in data) return imageSource(data.image);
  return "bytes" in data ? memorySource(data.bytes) : pieceSource(data.pieces, fillFromFile);
}

/** The bytes that came out of a `via` field; none if it is not one. */
export function sourceOfSpace(node: Node | undefined): ByteSource {
  const space = node?.inner?.space;
  return node && space
    ? { size: spaceSize(node), read: (offset, length) => space.read(offset, length) }
    : memorySource(new Uint8Array());
}

/** The file is not kept open, as Windows would then let no save replace it. */
function fillFromFile(path: string, target: Uint8Array, offset: number): void {
  let file: FileSource | undefined;
  try {
    (file = new FileSource(path)).fill(target, offset);
  } catch (cause) {
    throw new SourceError(cause instanceof Error ? cause.message : String(cause), { cause });
  } finally {
    file?.close();
  }
}
