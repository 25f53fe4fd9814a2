import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { SourceError, type ByteSource } from "./byte-source";

/** A file, at the size it had when it was opened. */
export class FileSource implements ByteSource {
  readonly size: number;
  private descriptor: number | undefined;

  constructor(
    private readonly path: string,
    descriptor = openSync(path, "r"),
  ) {
    this.descriptor = descriptor;
    const stats = fstatSync(this.descriptor);
    this.size = stats.size;
    if (!stats.isFile()) {
      this.close();
      throw new SourceError(`${path} is ${stats.isDirectory() ? "a folder" : "not a regular file"}`);
    }
  }

  read(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    this.fill(bytes, offset);
    return bytes;
  }

  fill(target: Uint8Array, offset: number): void {
    if (this.descriptor === undefined) throw new SourceError(`${this.path} has been closed`);
    for (let filled = 0; filled < target.length;) {
      const count = readSync(this.descriptor, target, filled, target.length - filled, offset + filled);
      if (count === 0) throw new SourceError(`${this.path} became shorter while it was being read`);
      filled += count;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
