// What the grid asks for, as splices. The view may be a few keys behind the file, so the bytes are looked at here.
import { piecesOf, sizeOf, type Piece, type Splice } from "../../bytes/pieces";
import type { ByteEdit } from "../view-protocol";
import { readPieces } from "./piece-io";

/** None if it would change nothing. What reaches past the end makes the file longer. */
export async function splicesFor(edit: ByteEdit, content: readonly Piece[]): Promise<Splice[]> {
  if (edit.kind !== "splice") return splicesFor(await toSplice(edit, content), content);
  const { bytes } = edit;
  const size = sizeOf(content);
  const offset = Math.min(edit.offset, size);
  const remove = Math.min(edit.remove, size - offset);
  const isSame = remove === bytes.length && Buffer.compare(bytes, await readPieces(content, offset, remove)) === 0;
  return isSame ? [] : [{ offset, remove, insert: piecesOf(new Uint8Array(bytes)) }];
}

async function toSplice(edit: Exclude<ByteEdit, { kind: "splice" }>, content: readonly Piece[]): Promise<ByteEdit> {
  const [offset, skipped] = [Math.floor(edit.start / 8), edit.start % 8];
  const count = edit.kind === "flip" ? 1 : edit.digits.length;
  const bytes = new Uint8Array(Math.ceil((skipped + count) / 8));
  bytes.set(await readPieces(content, offset, bytes.length));
  for (let i = 0; i < count; i++) {
    const [at, mask] = [Math.floor((skipped + i) / 8), 128 >> ((skipped + i) % 8)];
    if (edit.kind === "flip") bytes[at] ^= mask;
    else bytes[at] = edit.digits[i] === "1" ? bytes[at] | mask : bytes[at] & ~mask;
  }
  return { kind: "splice", offset, remove: bytes.length, bytes };
}
