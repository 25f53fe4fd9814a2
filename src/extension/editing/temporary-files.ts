import { randomBytes } from "node:crypto";
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { codeOf } from "../errors";

const NAME = /^\.bitfmt-(\d+)-[0-9a-f]{12}\.tmp$/;

/** A new path in the folder. Any there that a killed process left behind are removed first. */
export async function temporaryPath(folder: string): Promise<string> {
  for (const name of await readdir(folder).catch(() => [])) {
    const owner = NAME.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) await removeQuietly(join(folder, name));
  }
  return join(folder, `.bitfmt-${process.pid}-${randomBytes(6).toString("hex")}.tmp`);
}

/** For tidying up, which must not hide the error that made it necessary. */
export const removeQuietly = (path: string): Promise<void> => rm(path, { force: true }).catch(() => undefined);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0); // Signal 0 only asks.
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
