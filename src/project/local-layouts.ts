// Layouts on this machine's disk, for the command line and the library.
import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { checkLayout, type CheckedLayout, type LayoutSource } from "../language/check";
import { bundledLayoutPath } from "./bundled-layouts";
import { explainFailedImport, resolveImport } from "./layout-bundle";
import { decodeLayoutText, refuseOversizedLayout } from "./layout-text";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ELOOP: "its links go round in a ring",
  ENOSPC: "the disk is full",
};

/** Why a file could not be used, in plain words. */
export function explainFileError(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function readLayoutFile(path: string): string {
  const stats = statSync(path);
  if (stats.isCharacterDevice()) throw new Error("it is a device");
  refuseOversizedLayout(stats.size);
  return decodeLayoutText(readFileSync(path));
}

/** The source's id is its path, from which its imports are found. */
export function checkLocalLayout(source: LayoutSource, constants?: ReadonlyMap<string, string>): CheckedLayout {
  // One file keeps one id however it is reached, so that its enums are the same enums.
  const ids = new Map([[resolve(source.id), source.id]]);
  return checkLayout(source, {
    constants,
    load(path, from) {
      const found = resolveImport(path, from, {
        bundled: bundledLayoutPath,
        resolve: (importer, relative) => (isAbsolute(relative) ? relative : join(dirname(importer), relative)),
      });
      if (found === undefined) return { error: explainFailedImport(path) };
      const id = ids.get(resolve(found)) ?? found;
      ids.set(resolve(found), id);
      try {
        return id === source.id ? source : { id, text: readLayoutFile(found) };
      } catch (error) {
        return { error: explainFailedImport(path, explainFileError(error)) };
      }
    },
  });
}
