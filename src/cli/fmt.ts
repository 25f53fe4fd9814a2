import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { findEncoding, printable } from "../codecs/text";
import { formatDiagnostic } from "../language/diagnostics";
import { formatLayout } from "../language/format";
import { decodeLayoutText, refuseOversizedLayout } from "../project/layout-text";
import { explainFileError } from "../project/local-layouts";
import { parseArguments } from "./arguments";
import { openInput } from "./input";
import { writeOutputFile } from "./output-file";
import { complain, EXIT, stdout, UsageError, writeAll } from "./terminal";

const ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"];

export function fmt(args: string[]): number {
  const { values, positionals } = parseArguments(args, { check: { type: "boolean" } });
  if (positionals.length === 0) throw new UsageError("name the layouts to format, or - for standard input");
  let status: number = EXIT.ok;
  for (const path of positionals) {
    try {
      status = Math.max(status, formatFile(path, values.check ?? false));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      complain(`bitfmt: ${error.message}`);
      status = EXIT.wrong;
    }
  }
  return status;
}

function formatFile(path: string, onlyChecks: boolean): number {
  const name = path === "-" ? "<stdin>" : path;
  const { bytes, text } = read(path);
  const formatted = formatLayout(text, name);
  for (const error of formatted.errors) complain(formatDiagnostic(error));
  if (formatted.errors.length > 0) throw new UsageError(`${name} has syntax errors, so it is left as it is`);
  const changes = formatted.text !== text;
  if (onlyChecks) {
    if (changes) stdout.text(`${printable(name)}\n`);
    return changes ? EXIT.problems : EXIT.ok;
  }
  if (path === "-") writeAll(1, encodeLike(bytes, text, formatted.text));
  else if (changes) write(path, encodeLike(bytes, text, formatted.text));
  return EXIT.ok;
}

function read(path: string): { bytes: Uint8Array; text: string } {
  const input = path === "-" ? openInput(path) : undefined;
  try {
    const stats = input ? undefined : statSync(path);
    if (stats && !stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a plain file");
    refuseOversizedLayout(input?.size ?? stats?.size ?? 0);
    const bytes = input ? input.read(0, input.size) : readFileSync(path);
    return { bytes, text: decodeLayoutText(bytes) };
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${explainFileError(error)}`);
  }
}

function write(path: string, bytes: Uint8Array): void {
  try {
    // Replacing a file needs only its folder's permission, which would pass over a read-only file.
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${explainFileError(error)}`);
  }
  writeOutputFile(path, bytes);
}

/** The new text in the encoding, and with the byte order mark, that give the old text its bytes. */
function encodeLike(bytes: Uint8Array, oldText: string, newText: string): Uint8Array {
  for (const encoding of ENCODINGS.flatMap((name) => findEncoding(name) ?? [])) {
    for (const mark of ["", "\ufeff"]) {
      const [before, after] = [oldText, newText].map((text) => encoding.encode(mark + text));
      if (before && after && Buffer.compare(before, bytes) === 0) return after;
    }
  }
  throw new UsageError("cannot keep this layout's encoding; save it as UTF-8");
}
