// A file as it was at one moment.
import { open, stat } from "node:fs/promises";
import { wholeFile, type Piece } from "../../bytes/pieces";
import { readPieces } from "./piece-io";
import { isReadOnly } from "./replace-file";

/** A file up to this size is held in memory, so that edits keep their ground whatever happens on disk. */
export const HELD_BYTES = 8 * 2 ** 20;

export interface Snapshot {
  /** Differs whenever the content may. Backups hold it, so its form must stay. */
  stamp: string;
  size: number;
  /** The bytes, or their path. Absent if they cannot be had. */
  source?: Uint8Array | string;
  /** Why they cannot, as a sentence. */
  error?: string;
  isMissing?: boolean;
  /** Why it cannot be edited, as a sentence. */
  readOnly?: string;
  /** The stamp without the time of the last change of any kind; and what moves that time but not the content. */
  written?: { stamp: string; attributes: string };
}

export const contentOf = ({ source, size }: Snapshot): Piece[] => wholeFile(source, size);

export const heldBytes = ({ source }: Snapshot): Uint8Array | undefined =>
  typeof source === "object" ? source : undefined;

/** In memory that the decoding thread shares, or each keystroke would send it a copy. */
export function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

/** Where the bytes are not held to compare, any doubt counts as a change. */
export function hasSameContent(a: Snapshot, b: Snapshot): boolean {
  const [first, second] = [heldBytes(a), heldBytes(b)];
  if (first && second) return first === second || Buffer.compare(first, second) === 0;
  if (a.stamp === b.stamp) return true;
  const [before, after] = [a.written, b.written];
  return Boolean(before && after && before.stamp === after.stamp && before.attributes !== after.attributes);
}

export async function snapshotOnDisk(path: string, name: string, heldLimit = HELD_BYTES): Promise<Snapshot> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new Error("it is not a regular file.");
  await (await open(path)).close(); // `stat` succeeds on a file that we may not read.
  const { ino, size, mtimeMs, ctimeMs, mode, uid, gid, nlink } = stats;
  const written = { stamp: `${ino} ${size} ${mtimeMs}`, attributes: `${mode} ${uid} ${gid} ${nlink}` };
  // A file that shrinks under the read is left on disk, until the next snapshot.
  const held = size <= heldLimit ? await readPieces(wholeFile(path, size)).catch(() => undefined) : undefined;
  return {
    stamp: `${written.stamp} ${ctimeMs}`,
    size,
    source: held ? shared(held) : path,
    readOnly: (await isReadOnly(path, stats)) ? readOnlyReason(name) : undefined,
    written,
  };
}

export const readOnlyReason = (name: string): string =>
  `${name} is read-only. Save As makes a copy that can be edited.`;
