import { statSync } from "node:fs";
import { FileSource } from "../bytes/file-source";

/**
 * For a path that another file names: undefined unless it is a plain file that can be read, since a device or a pipe may never end.
 * Of a file that is larger than `limit`, one byte more than that is read, so that the caller can tell.
 */
export function readIfFile(path: string, limit: number): Uint8Array | undefined {
  let file: FileSource | undefined;
  try {
    file = statSync(path).isFile() ? new FileSource(path) : undefined;
    return file?.read(0, Math.min(file.size, limit + 1));
  } catch {
    return undefined;
  } finally {
    file?.close();
  }
}
