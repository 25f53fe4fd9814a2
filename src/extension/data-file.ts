import { open, stat } from "node:fs/promises";
import * as vscode from "vscode";
import type { DataLocation } from "../worker/protocol";
import { CoalescedJob } from "./coalesced-job";
import { DiskWatcher } from "./disk-watcher";
import { isNotFound, messageOf } from "./errors";
import { nameOf } from "./uris";
import type { FileStatus } from "./view-protocol";

/** `workspace.fs` has no ranged read, so a file that is not on a disk is held whole. */
const WHOLE_READ_LIMIT_MIB = 256;

interface Snapshot {
  /** Differs whenever the content may. */
  stamp: string;
  size: number;
  location?: DataLocation;
  error?: string;
}

/** The bytes of the file under inspection, followed as it changes on disk. */
export class DataFile implements vscode.Disposable {
  private snapshot: Snapshot = { stamp: "", size: 0 };
  private revision = 0;
  private readonly check = new CoalescedJob(() => this.takeSnapshot(), 150);
  private readonly watcher = new DiskWatcher(() => this.check.request());

  constructor(
    readonly uri: vscode.Uri,
    private readonly onChange: () => void,
  ) {
    this.watcher.watch([uri]);
  }

  get status(): FileStatus {
    return { name: nameOf(this.uri), size: this.snapshot.size, revision: this.revision, error: this.snapshot.error };
  }

  /** Where the decoder finds the bytes; absent while the file cannot be read. */
  get location(): DataLocation | undefined {
    return this.snapshot.location;
  }

  refresh(): Promise<void> {
    return this.check.runNow();
  }

  /** The result owns its whole buffer, as `postMessage` sends all of a buffer. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    const { location, size } = this.snapshot;
    const count = Math.min(length, size - offset);
    if (!location || count <= 0) return new Uint8Array();
    if ("bytes" in location) return new Uint8Array(location.bytes.subarray(offset, offset + count));
    try {
      return await readRange(location.path, offset, count);
    } catch {
      this.check.request(); // The next snapshot says what is wrong.
      return new Uint8Array();
    }
  }

  dispose(): void {
    this.watcher.dispose();
    this.check.dispose();
  }

  private async takeSnapshot(): Promise<void> {
    let next: Snapshot;
    try {
      next = this.uri.scheme === "file" ? await snapshotOnDisk(this.uri.fsPath) : await this.snapshotInMemory();
    } catch (cause) {
      const reason = isNotFound(cause) ? "is no longer on disk." : `cannot be read: ${messageOf(cause)}`;
      const error = `${nameOf(this.uri)} ${reason}`;
      next = { stamp: error, size: 0, error };
    }
    if (next.stamp === this.snapshot.stamp) return;
    this.snapshot = next;
    this.revision++;
    this.onChange();
  }

  private async snapshotInMemory(): Promise<Snapshot> {
    const { size, mtime } = await vscode.workspace.fs.stat(this.uri);
    const stamp = `${size} ${mtime}`;
    if (stamp === this.snapshot.stamp) return this.snapshot;
    if (size > WHOLE_READ_LIMIT_MIB * 2 ** 20) {
      throw new Error(`a file over ${WHOLE_READ_LIMIT_MIB} MiB must be on a disk. Save a copy and open that.`);
    }
    const bytes = await vscode.workspace.fs.readFile(this.uri);
    return { stamp, size: bytes.length, location: { bytes } };
  }
}

async function snapshotOnDisk(path: string): Promise<Snapshot> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new Error("it is not a regular file.");
  await (await open(path)).close(); // `stat` succeeds on a file that we may not read.
  return {
    stamp: `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
    size: stats.size,
    location: { path },
  };
}

/** Opens the file each time: a handle that we kept would go on reading a file that has been replaced. */
async function readRange(path: string, offset: number, length: number): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, offset);
    return buffer.slice(0, bytesRead);
  } finally {
    await file.close();
  }
}
