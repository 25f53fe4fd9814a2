import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { explainFileError } from "../project/local-layouts";
import { UsageError } from "./terminal";

/** Leaves the old file or the new one, whole. A link is followed, and the mode is kept. */
export function writeOutputFile(path: string, content: Uint8Array | string): void {
  let temporary: string | undefined;
  try {
    const old = existsSync(path) ? statSync(path) : undefined;
    // A pipe or a device cannot be replaced.
    if (old && !old.isFile()) return writeFileSync(path, content);
    const target = old ? realpathSync(path) : path;
    writeFileSync((temporary = `${target}.${process.pid}.tmp`), content, { flag: "wx", flush: true });
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new UsageError(`cannot write ${path}: ${missing ? "there is no such folder" : explainFileError(error)}`);
  }
}
