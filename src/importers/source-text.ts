import { findEncoding } from "../codecs/text";
import { decodeTextFile } from "../codecs/text-file";
import { refuse } from "./importer";

export const MAX_SOURCE_BYTES = 16 * 2 ** 20;

/** The text of a source, or of a `file` that it names, however an editor saved it. Throws an ImportError. */
export function sourceText(notation: { title: string; isAscii?: boolean }, bytes: Uint8Array, file?: string): string {
  if (bytes.length > MAX_SOURCE_BYTES) refuse(1, `This is too large to be a ${notation.title}.`, file);
  const { text, isBinary, flaw } = decodeTextFile(bytes);
  if (isBinary) refuse(1, `This is a binary file, not a ${notation.title}.`, file);
  if (!flaw) return text;
  if (!notation.isAscii) refuse(Number(/\d+/.exec(flaw)?.[0]), `Save the file as UTF-8: ${flaw}.`, file);
  const legacy = flaw.endsWith("UTF-8") ? findEncoding("windows-1252") : undefined;
  return legacy?.decode(bytes).replace(/^ï»¿/, "") ?? text;
}
