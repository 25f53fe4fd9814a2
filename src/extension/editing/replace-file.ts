// The one way that a file on a disk is written: whole, beside the old one, and then renamed over it.
import { constants, type Stats } from "node:fs";
import { access, open, readlink, realpath, rename, stat, type FileHandle } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Piece } from "../../bytes/pieces";
import { codeOf, isNotFound } from "../errors";
import { writePieces, type OnProgress } from "./piece-io";
import { removeQuietly, temporaryPath } from "./temporary-files";

export interface WriteOptions {
  onProgress?: OnProgress;
  /** Called when nothing remains but to put the new file in place. It throws to keep the old one. */
  beforeReplacing?(): Promise<void>;
}

const RENAME_ATTEMPTS = 40;

export async function replaceFile(path: string, pieces: readonly Piece[], options: WriteOptions = {}): Promise<void> {
  const target = await followLinks(path);
  const old = await stat(target).catch((error: unknown) => (isNotFound(error) ? undefined : Promise.reject(error)));
  if (old && !old.isFile()) throw new Error(`${basename(path)} is not a regular file.`);
  // A rename asks only the folder's permission, and would go over a file that is protected.
  if (old && (await isReadOnly(target, old))) throw new Error(`${basename(path)} is read-only.`);

  const temporary = await temporaryPath(dirname(target));
  try {
    const file = await open(temporary, "wx", old ? 0o600 : 0o666);
    try {
      await writePieces(file, pieces, options.onProgress);
      if (old) await copyOwnerAndMode(file, old);
      await file.sync();
    } finally {
      await file.close();
    }
    await options.beforeReplacing?.();
    await renamePatiently(temporary, target);
  } catch (error) {
    await removeQuietly(temporary);
    throw explained(error);
  }
  await syncFolder(dirname(target));
}

/** The mode counts even for root, whom `access` lets write anything. */
export async function isReadOnly(path: string, { mode }: Stats): Promise<boolean> {
  const refused = access(path, constants.W_OK).then(
    () => false,
    () => true,
  );
  return (mode & 0o222) === 0 || refused;
}

/** Also through a link whose target does not exist. */
export async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (!isNotFound(error)) throw error;
    const target = await readlink(path).catch(() => undefined);
    return target === undefined ? path : followLinks(resolve(await realpath(dirname(path)), target));
  }
}

/** Only root may give a file away, and some file systems have no modes. The mode goes last: `chown` clears setuid. */
async function copyOwnerAndMode(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await file
    .chown(uid, gid)
    .catch(() => file.chown(-1, gid))
    .catch(() => undefined);
  await file.chmod(mode & 0o7777).catch((error: unknown) => {
    if (!["EPERM", "ENOTSUP", "ENOSYS"].includes(codeOf(error))) throw error;
  });
}

/** Windows refuses for as long as anything, such as a virus scanner, has either file open. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(from, to);
    } catch (error) {
      const isBusy = process.platform === "win32" && ["EPERM", "EACCES", "EBUSY"].includes(codeOf(error));
      if (!isBusy || attempt === RENAME_ATTEMPTS) throw error;
      await sleep(50);
    }
  }
}

/** Makes the rename outlive a power cut. */
async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path);
    await folder.sync().finally(() => folder.close());
  } catch {
    // Not every system can, and the file is in place.
  }
}

const REASONS: Record<string, string | undefined> = {
  ENOSPC: "The disk is full: saving needs room for a second copy of the file.",
  EDQUOT: "The disk quota is used up: saving needs room for a second copy of the file.",
  EFBIG: "The file is larger than this disk, or a limit, allows.",
  EROFS: "The disk is read-only.",
  EACCES: "Saving makes a new file in the same folder, which is not permitted there.",
};

function explained(cause: unknown): unknown {
  const reason = REASONS[codeOf(cause)];
  return reason ? new Error(`${reason} Nothing on disk has changed, and the edits are kept.`, { cause }) : cause;
}
