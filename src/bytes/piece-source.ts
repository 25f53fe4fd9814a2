import { SourceError, type ByteSource } from "./byte-source";
import { bytesOf, sizeOf, slicePieces, type Piece } from "./pieces";

export type FillFromFile = (path: string, target: Uint8Array, offset: number) => void;

/** Edited content, for the engine. */
export function pieceSource(pieces: readonly Piece[], fillFromFile: FillFromFile): ByteSource {
  const fill = (target: Uint8Array, offset: number): void => {
    let filled = 0;
    for (const piece of slicePieces(pieces, offset, offset + target.length)) {
      const part = target.subarray(filled, (filled += piece.length));
      const held = bytesOf(piece);
      if (typeof piece.source === "string") fillFromFile(piece.source, part, piece.offset);
      else if (held) part.set(held);
      else part.fill(0);
    }
    if (filled < target.length) throw new SourceError("the edited data is shorter than what was asked for");
  };
  return {
    size: sizeOf(pieces),
    fill,
    read(offset, length) {
      const bytes = new Uint8Array(length);
      fill(bytes, offset);
      return bytes;
    },
  };
}

/** Bytes that take the place of as many others. */
export interface Patch {
  offset: number;
  bytes: Uint8Array;
}

/** A later patch lies over an earlier one. */
export function patchedSource(source: ByteSource, patches: readonly Patch[]): ByteSource {
  return {
    size: source.size,
    read(offset, length) {
      const stored = source.read(offset, length);
      const touching = patches.filter(
        (patch) => patch.offset < offset + length && patch.offset + patch.bytes.length > offset,
      );
      const bytes = touching.length > 0 ? new Uint8Array(stored) : stored;
      for (const patch of touching) {
        const part = patch.bytes.subarray(Math.max(0, offset - patch.offset), offset + length - patch.offset);
        bytes.set(part, Math.max(0, patch.offset - offset));
      }
      return bytes;
    },
  };
}
