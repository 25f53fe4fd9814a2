// Unsaved edits, kept for hot exit. docs/editing.md gives the format. Every later release must read version 1.
import { mkdir, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { piecesOf, sizeOf, wholeFile, type Piece } from "../../bytes/pieces";
import { readPieces } from "./piece-io";
import { replaceFile } from "./replace-file";
import { HELD_BYTES, heldBytes, shared, type Snapshot } from "./snapshot";
import type { Stash } from "./stash";

const MAGIC = "bitfmtBK";
const VERSION = 1;
/** The magic, the version and the header's length. */
const PREAMBLE_BYTES = 16;

type StoredPiece = ["file", length: number, offset: number] | ["new" | "zeros", length: number];

interface Header {
  file: { size: number; stamp: string; included: boolean };
  pieces: StoredPiece[];
}

export interface Backup {
  /** The file that the edits were made on. It has a source only if the backup includes its bytes. */
  base: Snapshot;
  pieces: readonly Piece[];
}

export async function writeBackup(path: string, { base, pieces }: Backup): Promise<void> {
  const included = base.size <= HELD_BYTES ? heldBytes(base) : undefined;
  const header: Header = {
    file: { size: base.size, stamp: base.stamp, included: included !== undefined },
    pieces: pieces.map(({ original, source, offset, length }) =>
      original ? ["file", length, offset] : [source === undefined ? "zeros" : "new", length],
    ),
  };
  const text = Buffer.from(JSON.stringify(header));
  const preamble = Buffer.alloc(PREAMBLE_BYTES, MAGIC);
  preamble.writeUInt32BE(VERSION, 8);
  preamble.writeUInt32BE(text.length, 12);
  const added = pieces.filter(({ original, source }) => !original && source !== undefined);
  await mkdir(dirname(path), { recursive: true });
  await replaceFile(path, [...[preamble, text, included ?? new Uint8Array()].flatMap(piecesOf), ...added]);
}

/** What it gives does not depend on the backup's file, which may then be deleted. */
export async function readBackup(path: string, stash: Stash): Promise<Backup> {
  const { size } = await stat(path);
  const read = async (offset: number, length: number): Promise<Buffer> =>
    Buffer.from((await readPieces(wholeFile(path, size), offset, length)).buffer);
  const damaged = new Error("it is damaged.");

  const preamble = await read(0, PREAMBLE_BYTES);
  if (preamble.length < PREAMBLE_BYTES || preamble.toString("latin1", 0, 8) !== MAGIC) throw damaged;
  if (preamble.readUInt32BE(8) !== VERSION) throw new Error("a newer release of bitfmt wrote it.");
  let position = PREAMBLE_BYTES + preamble.readUInt32BE(12);
  const header = parseHeader(String(await read(PREAMBLE_BYTES, position - PREAMBLE_BYTES)));
  if (!header) throw damaged;

  const { file } = header;
  const source = file.included ? shared(await read(position, file.size)) : undefined;
  position += file.included ? file.size : 0;
  const pieces = header.pieces.map(([kind, length, offset = 0]): Piece => {
    if (kind === "file") return { source, offset, length, original: true };
    return kind === "zeros" ? { offset, length } : { source: path, offset: (position += length) - length, length };
  });
  if (position !== size || !Number.isSafeInteger(sizeOf(pieces))) throw damaged;
  const copies = await stash.keep(pieces.filter((piece) => piece.source === path));
  return {
    base: { stamp: file.stamp, size: file.size, source },
    pieces: pieces.map((piece) => copies.get(piece) ?? piece),
  };
}

function parseHeader(text: string): Header | undefined {
  const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 0;
  try {
    const header = JSON.parse(text) as Header;
    const { size, stamp } = header.file;
    let reached = 0;
    const isSound = ([kind, length, offset = -1]: StoredPiece): boolean =>
      isCount(length) &&
      (kind === "file"
        ? isCount(offset) && offset >= reached && (reached = offset + length) <= size
        : kind === "new" || kind === "zeros");
    return isCount(size) && typeof stamp === "string" && header.pieces.every(isSound) ? header : undefined;
  } catch {
    return undefined;
  }
}
