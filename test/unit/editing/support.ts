import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { piecesOf, type Splice } from "../../../src/bytes/pieces";
import { readPieces } from "../../../src/extension/editing/piece-io";
import { replaceFile } from "../../../src/extension/editing/replace-file";
import { HELD_BYTES, snapshotOnDisk } from "../../../src/extension/editing/snapshot";
import { Stash } from "../../../src/extension/editing/stash";
import { WorkingCopy } from "../../../src/extension/editing/working-copy";
import type { LayoutBundle } from "../../../src/project/layout-bundle";

/** Gives each test of a suite an empty folder, and a function from names to paths in it. */
export function folderForEachTest(): (...names: string[]) => string {
  let folder = "";
  beforeEach(() => void (folder = fs.mkdtempSync(path.join(os.tmpdir(), "bitfmt-editing-"))));
  afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));
  return (...names) => path.join(folder, ...names);
}

/** A `large` file is treated as one of many GiB is: neither it nor what a save displaces is held in memory. */
export async function openCopy(file: string, large = false): Promise<{ copy: WorkingCopy; stash: Stash }> {
  const name = path.basename(file);
  const stash = new Stash(path.join(path.dirname(file), "stash"), large ? 0 : undefined);
  const missing = { stamp: "missing", size: 0, error: `${name} is no longer on disk.`, isMissing: true };
  const copy = new WorkingCopy(
    {
      name,
      snapshot: () => snapshotOnDisk(file, name, large ? -1 : HELD_BYTES).catch(() => missing),
      write: (pieces, options) => replaceFile(file, pieces, options),
    },
    stash,
    () => undefined,
  );
  await copy.refresh();
  return { copy, stash };
}

export const splice = (offset: number, remove: number, text: string): Splice[] => [
  { offset, remove, insert: piecesOf(new TextEncoder().encode(text)) },
];

export const shown = async ({ content = [] }: WorkingCopy): Promise<string> =>
  Buffer.from(await readPieces(content)).toString("latin1");

export const neverAsked = (): Promise<never> => Promise.reject(new Error("The user was asked."));

export const bundle = (text: string): LayoutBundle => ({
  entry: "test.bitfmt",
  sources: { "test.bitfmt": { text, imports: {} } },
});
