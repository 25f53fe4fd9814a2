import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import type { ByteSource } from "../bytes/byte-source";
import { decodeTextFile } from "../codecs/text-file";
import { SourceFile } from "../language/diagnostics";
import { UsageError } from "./terminal";

const MAX_JSON_BYTES = 256 * 2 ** 20;
/** A string, which is passed over, or a number with more digits than a double is sure to keep. */
const STRING_OR_LONG_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\w.+-])-?(?=[\d.]{16})\d+(?:\.\d+)?(?![\w.])/g;

/** Long numbers come back as their digits, so that none is rounded. */
export function parseJsonInput(source: ByteSource, name: string): unknown {
  if (source.size > MAX_JSON_BYTES) throw new UsageError(`${name} is larger than ${MAX_JSON_BYTES / 2 ** 20} MiB`);
  const { text, isBinary, flaw } = decodeTextFile(source.read(0, source.size));
  if (isBinary || flaw) throw new UsageError(`cannot read ${name}: ${flaw ?? "this is a binary file, not JSON"}`);
  try {
    return JSON.parse(
      text.replace(STRING_OR_LONG_NUMBER, (match) =>
        match.startsWith('"') || (String(Number(match)) === match && Math.abs(Number(match)) < 2 ** 53)
          ? match
          : `"${match}"`,
      ),
    );
  } catch {
    throw new UsageError(locateError(text, name));
  }
}

/** The platform's own message does not always say where. */
function locateError(text: string, name: string): string {
  const errors: ParseError[] = [];
  parse(text, errors, { disallowComments: true });
  if (errors.length === 0) return `${name} is not valid JSON`;
  const { line, column } = new SourceFile(name, text).position(errors[0].offset);
  const reason = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  return `${name}:${line}:${column}: this is not valid JSON: ${reason}`;
}
