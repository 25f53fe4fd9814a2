import { FileSource } from "./bytes/file-source";
import type { ByteSource } from "./library/source";

export { compile, LayoutError, type CompileOptions, type Decoded, type Encodable, type Layout } from "./library/layout";
export { EncodeError, type EncodeOptions } from "./engine/encode";
export { importLayout, type ImportLayoutOptions } from "./library/import-layout";
export { ImportError } from "./importers/importer";
export { Reader } from "./library/reader";
export { Writer } from "./library/writer";
export type { CursorOptions, Endian } from "./library/cursor";
export { bitsOf, type Bits, type BitsOptions } from "./library/bits-of";
export type { LayoutNode } from "./library/layout-node";
export type { Problem } from "./engine/problem";
export type { Diagnostic } from "./language/diagnostics";
export type { ByteSource };

/** A source for `layout.open` that reads a file of any size on demand. Close it when its nodes are done with. */
export function openFile(path: string): ByteSource & { close(): void } {
  return new FileSource(path);
}
