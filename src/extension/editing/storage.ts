// Where a file lives, by its URI's scheme.
import * as vscode from "vscode";
import { sizeOf, type Piece } from "../../bytes/pieces";
import { isNotFound, messageOf } from "../errors";
import { nameOf } from "../uris";
import { readPieces } from "./piece-io";
import { replaceFile, type WriteOptions } from "./replace-file";
import { readOnlyReason, shared, snapshotOnDisk, type Snapshot } from "./snapshot";
import type { Storage } from "./working-copy";

/** `workspace.fs` has no ranged read or write, so a file that is not on a disk is held whole. */
const WHOLE_LIMIT_MIB = 256;

export function storageFor(uri: vscode.Uri): Storage {
  const name = nameOf(uri);
  const isOnDisk = uri.scheme === "file";
  let last: Snapshot | undefined;
  return {
    name,
    async snapshot() {
      if (uri.scheme === "untitled") return { stamp: "untitled", size: 0, source: new Uint8Array() };
      try {
        return isOnDisk ? await snapshotOnDisk(uri.fsPath, name) : (last = await snapshotInMemory(uri, last));
      } catch (cause) {
        const isMissing = isNotFound(cause);
        const error = `${name} ${isMissing ? "is no longer on disk." : `cannot be read: ${messageOf(cause)}`}`;
        return { stamp: error, size: 0, error, isMissing };
      }
    },
    async write(pieces, options) {
      if (isOnDisk) return replaceFile(uri.fsPath, pieces, options);
      await writeWhole(uri, pieces, options);
      last = undefined; // Some providers keep no times, so the stamp may not tell.
    },
  };
}

async function snapshotInMemory(uri: vscode.Uri, last: Snapshot | undefined): Promise<Snapshot> {
  const { fs } = vscode.workspace;
  const { size, mtime, permissions = 0 } = await fs.stat(uri);
  const stamp = `${size} ${mtime}`;
  const isReadOnly = !fs.isWritableFileSystem(uri.scheme) || (permissions & vscode.FilePermission.Readonly) !== 0;
  const readOnly = isReadOnly ? readOnlyReason(nameOf(uri)) : undefined;
  if (stamp === last?.stamp) return { ...last, readOnly };
  if (size > WHOLE_LIMIT_MIB * 2 ** 20)
    throw new Error(`a file over ${WHOLE_LIMIT_MIB} MiB must be on a disk. Save a copy and open that.`);
  const source = shared(await fs.readFile(uri));
  return { stamp, size: source.length, source, readOnly };
}

async function writeWhole(uri: vscode.Uri, pieces: readonly Piece[], options: WriteOptions): Promise<void> {
  if (sizeOf(pieces) > WHOLE_LIMIT_MIB * 2 ** 20)
    throw new Error(`A file over ${WHOLE_LIMIT_MIB} MiB can be saved only to a disk.`);
  const bytes = await readPieces(pieces);
  await options.beforeReplacing?.();
  await vscode.workspace.fs.writeFile(uri, bytes);
}
