import { mkdtempSync, openSync, readSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { memorySource, type ByteSource } from "../bytes/byte-source";
import { FileSource } from "../bytes/file-source";
import { concatBytes } from "../codecs/byte-arrays";
import { explainFileError } from "../project/local-layouts";
import { pause, UsageError } from "./terminal";

const HELD_IN_MEMORY = 32 * 2 ** 20;

/** A file, or `-` for standard input. */
export function openInput(path: string): ByteSource {
  try {
    if (path === "-") return drain(0);
    const stats = statSync(path);
    // Files under /proc and /sys give no size.
    if ((stats.isFile() && stats.size > 0) || stats.isDirectory()) return new FileSource(path);
    if (stats.isCharacterDevice() && !/^\/dev\/(stdin|null|fd\/\d+)$/.test(path))
      throw new Error("it is a device, which may never end; pipe a part of it in");
    return drain(openSync(path, "r"));
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${explainFileError(error)}`);
  }
}

/** A layout may look back at any byte, so what comes through a pipe is kept: in memory, or on disk if it is large. */
function drain(descriptor: number): ByteSource {
  const held: Uint8Array[] = [];
  let size = 0;
  let spool: number | undefined;
  for (const chunk of chunksOf(descriptor)) {
    held.push(chunk);
    size += chunk.length;
    if (size <= HELD_IN_MEMORY) continue;
    spool ??= createSpool();
    for (const part of held.splice(0)) writeFileSync(spool, part);
  }
  return spool === undefined ? memorySource(concatBytes(held)) : new FileSource("the piped input", spool);
}

/** It is removed at once and lives on through its descriptor, so that even Ctrl+C leaves nothing behind. */
function createSpool(): number {
  const folder = mkdtempSync(join(tmpdir(), "bitfmt-"));
  const descriptor = openSync(join(folder, "input"), "w+");
  rmSync(folder, { recursive: true, force: true });
  return descriptor;
}

function* chunksOf(descriptor: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(2 ** 20);
  for (;;) {
    let count: number;
    try {
      count = readSync(descriptor, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return;
      if (code !== "EAGAIN") throw error;
      pause();
      continue;
    }
    if (count === 0) return;
    yield buffer.slice(0, count);
  }
}
