import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { COMMON_ENCODINGS, findEncoding } from "../codecs/text";
import { ImportError, importLayout, MAX_SOURCE_BYTES, notationOfFile, NOTATIONS, type Notation } from "../importers";
import { ABI_NAMES, findAbi } from "../importers/c/abi";
import { closest, didYouMean } from "../language/suggest";
import { readIfFile } from "../project/named-file";
import { onlyPositional, parseArguments } from "./arguments";
import { openInput } from "./input";
import { writeOutputFile } from "./output-file";
import { complain, EXIT, stdout, UsageError } from "./terminal";

export async function importCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    from: { type: "string" },
    output: { type: "string", short: "o" },
    encoding: { type: "string" },
    rdw: { type: "boolean" },
    ieee: { type: "boolean" },
    abi: { type: "string" },
    type: { type: "string" },
  });
  const file = onlyPositional(positionals, "the file to import");
  const { from, output = "-", ...options } = values;
  const notation = chooseNotation(file, from);
  const stray = Object.keys(options).find((option) => !notation.options.some((known) => known === option));
  if (stray) throw new UsageError(`--${stray} does not apply to a ${notation.title}`);
  if (options.encoding !== undefined) requireEncoding(options.encoding);
  if (options.abi !== undefined && !findAbi(options.abi))
    throw new UsageError(
      `'${options.abi}' is not one of the ABIs: ${ABI_NAMES.join(", ")}.${didYouMean(closest(options.abi, ABI_NAMES))}`,
    );
  if (output !== "-" && resolve(output) === resolve(file)) throw new UsageError(`-o would write over ${file} itself`);

  const source = openInput(file);
  if (source.size > MAX_SOURCE_BYTES) throw new UsageError(`${file} is too large to be a ${notation.title}`);
  const shown = file === "-" ? "<stdin>" : file;
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const place = (line: number, other?: string): string => `${other === undefined ? shown : beside(other)}:${line}`;
  const warn = (line: number, message: string, other?: string): void =>
    complain(`${place(line, other)}: warning: ${message}`);
  const load = (path: string): Uint8Array | undefined => {
    if (output !== "-" && resolve(output) === resolve(beside(path)))
      throw new UsageError(`-o would write over ${output}, which ${shown} needs`);
    return readIfFile(beside(path), MAX_SOURCE_BYTES);
  };
  try {
    const bytes = source.read(0, source.size);
    const layout = await importLayout({ notation, bytes, load }, { name: basename(shown), warn, ...options });
    if (output === "-") stdout.text(layout);
    else writeOutputFile(output, layout);
    return EXIT.ok;
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    complain(`${place(error.line, error.file)}: error: ${error.message}`);
    return EXIT.wrong;
  }
}

function chooseNotation(file: string, from: string | undefined): Notation {
  const names = NOTATIONS.map(({ name }) => name);
  const notation =
    from === undefined ? notationOfFile(file) : NOTATIONS.find(({ name }) => name === from.toLowerCase());
  if (notation) return notation;
  throw new UsageError(
    from === undefined
      ? `say what ${file === "-" ? "standard input" : file} is, with --from ${names.join(" or --from ")}`
      : `'${from}' is not one of the notations: ${names.join(", ")}.${didYouMean(closest(from, names))}`,
  );
}

function requireEncoding(name: string): void {
  const encoding = findEncoding(name);
  if (!encoding) throw new UsageError(`there is no encoding '${name}'.${didYouMean(closest(name, COMMON_ENCODINGS))}`);
  if (encoding.unit > 1) throw new UsageError(`a record has a byte for each character, so it cannot be in ${name}`);
}
