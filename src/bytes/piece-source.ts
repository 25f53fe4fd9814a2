import { SourceError, type ByteSource } from "./byte-source";
import { bytesOf, sizeOf, slicePieces, type Piece } from "./pieces";

export type ReadFile = (path: string, offset: number, length: number) => Uint8Array;

/** Edited content, for the engine. */
export function pieceSource(pieces: readonly Piece[], readFile: ReadFile): ByteSource {
  return {
    size: sizeOf(pieces),
    read(offset, length) {
      const bytes = new Uint8Array(length);
      let filled = 0;
      for (const piece of slicePieces(pieces, offset, offset + length)) {
        const { source } = piece;
        const part = typeof source === "string" ? readFile(source, piece.offset, piece.length) : bytesOf(piece);
        if (part) bytes.set(part, filled);
        filled += piece.length;
      }
      if (filled < length) throw new SourceError("the edited data is shorter than what was asked for");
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
