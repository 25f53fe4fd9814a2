import { parseBitsFile, changeSettings, appendCodes, type LineProblem } from "../analysis/bench/bits-file";
import { columnWidths, formatText } from "../analysis/bench/cells";
import { parseFormat } from "../analysis/bench/format";
import { readPasted } from "../analysis/bench/pasted";
import { rowProblems, RowReader, type BenchRow } from "../analysis/bench/rows";
import { readSetting, SETTING_NAMES, SettingError, type Settings } from "../analysis/bench/settings";
import { calculate, formatCalculation } from "../analysis/bench/stages";
import { bitsToHex } from "../analysis/bit-text";
import { findChecksums } from "../analysis/checksum/search";
import { printable } from "../codecs/text";
import { decodeTextFile } from "../codecs/text-file";
import { onlyPositional, parseArguments } from "./arguments";
import { openInput } from "./input";
import { complain, EXIT, stdout, UsageError } from "./terminal";

const MAX_FILE_BYTES = 64 * 2 ** 20;
const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
const OPTIONS = {
  format: { type: "string", short: "f", multiple: true },
  "no-zero-fill": SWITCH,
  sync: TEXT,
  preamble: TEXT,
  shift: TEXT,
  invert: SWITCH,
  xor: TEXT,
  reflect: SWITCH,
  coding: TEXT,
  whiten: TEXT,
  calc: TEXT,
  "calc-offset": TEXT,
  "calc-length": TEXT,
  "calc-width": TEXT,
  "calc-base": TEXT,
  "find-checksum": SWITCH,
  json: SWITCH,
} as const;

export function bits(args: string[]): number {
  const { values, positionals } = parseArguments(joinNegativeNumbers(args), OPTIONS);
  const path = onlyPositional(positionals, "the file of code lines");
  if (values.sync !== undefined && values.preamble !== undefined)
    throw new UsageError("give --sync or --preamble, not both");
  const flags = readFlags({
    ...values,
    format: values.format?.join("\n"),
    "zero-fill": values["no-zero-fill"] && "off",
  });

  const text = readText(path);
  const own = parseBitsFile(text);
  const pasted = Object.keys(own.written).length === 0 ? readPasted(text) : undefined;
  const file = pasted ? parseBitsFile(changeSettings(appendCodes("", pasted.codes), pasted.settings)) : own;
  const settings = { ...file.settings, ...flags };
  const rows = new RowReader(settings).read(file.codes);
  const sound = rows.filter(({ capture }) => !capture.code.error);
  if (values["find-checksum"]) printChecksums(sound, Boolean(values.json));
  else if (values.json) printJson(sound, settings);
  else printRows(sound, settings);

  const problems: LineProblem[] = [...file.problems, ...rowProblems(rows)].sort((a, b) => a.line - b.line);
  const name = `${path === "-" ? "<stdin>" : path}${pasted ? " (as imported)" : ""}`;
  stdout.flush();
  for (const { line, column, message } of problems) complain(`${name}:${line}:${column}: error: ${message}`);
  return problems.length > 0 ? EXIT.problems : EXIT.ok;
}

/** Node's parser would take the -5 of `--shift -5` for an option. */
function joinNegativeNumbers(args: string[]): string[] {
  const joined: string[] = [];
  for (const arg of args) {
    if (/^-\d/.test(arg) && /^--[\w-]+$/.test(joined.at(-1) ?? "")) joined[joined.length - 1] += `=${arg}`;
    else joined.push(arg);
  }
  return joined;
}

function readFlags(values: Record<string, string | boolean | undefined>): Partial<Settings> {
  const flags: Partial<Settings> = {};
  for (const name of SETTING_NAMES) {
    try {
      if (values[name] !== undefined) Object.assign(flags, readSetting(name, String(values[name])));
    } catch (error) {
      throw error instanceof SettingError ? new UsageError(`--${name}: ${error.message}`) : error;
    }
  }
  return flags;
}

function readText(path: string): string {
  const input = openInput(path);
  if (input.size > MAX_FILE_BYTES) throw new UsageError(`${path} is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB`);
  const { text, isBinary, flaw } = decodeTextFile(input.read(0, input.size));
  if (isBinary) throw new UsageError(`${path} is a binary file, but 'bits' reads lines of hex`);
  if (flaw) throw new UsageError(`${path}: ${flaw}; save it as UTF-8`);
  return text;
}

/** `printable` leaves JSON valid: its escapes are JSON's own. */
const jsonLine = (value: unknown): string => printable(JSON.stringify(value));

function printJson(rows: BenchRow[], settings: Settings): void {
  const formats = settings.format.split("\n").map(parseFormat);
  stdout.text("[");
  for (const [index, { capture }] of rows.entries()) {
    const { bits, code, codingError, transformed } = capture;
    const row = {
      bitLength: bits.length,
      hex: bitsToHex(bits),
      comments: code.comments,
      codingError,
      text: formats.map((format) => formatText(bits, format, settings["zero-fill"])),
      calc: calculate(transformed, settings)?.toString(),
    };
    stdout.text(`${index > 0 ? "," : ""}\n  ${jsonLine(row)}`);
  }
  stdout.text(rows.length > 0 ? "\n]\n" : "]\n");
}

/** All rows under each line of the format, with what there is to say of a row in a column at the right. */
function printRows(rows: BenchRow[], settings: Settings): void {
  const all = rows.map(({ capture }) => capture.bits);
  for (const [index, format] of settings.format.split("\n").map(parseFormat).entries()) {
    const widths = columnWidths(all, format, settings["zero-fill"]);
    const texts = all.map((bits) => printable(formatText(bits, format, settings["zero-fill"], widths)));
    const longest = texts.reduce((most, text) => Math.max(most, text.length), 0);
    if (index > 0) stdout.text("\n");
    for (const [at, { capture }] of rows.entries()) {
      const calculated = calculate(capture.transformed, settings);
      const notes = [
        calculated !== undefined && `= ${formatCalculation(calculated, settings)}`,
        capture.codingError && "(coding error)",
        capture.unmatched && "(no match)",
        printable(capture.code.comments),
      ];
      stdout.text(`${[texts[at].padEnd(longest), ...notes].filter(Boolean).join("  ").trimEnd()}\n`);
    }
  }
}

function printChecksums(rows: BenchRow[], asJson: boolean): void {
  const report = findChecksums(rows.map(({ capture }) => capture.bits));
  if (asJson) return stdout.text(`${jsonLine(report)}\n`);
  // All but the members are comments, so that any part of this can go into a layout.
  stdout.text(`// ${report.summary}\n`);
  for (const { description, line, rows: fitting, certain } of report.fits)
    stdout.text(
      `\n// ${description}. Fits ${fitting} of ${report.rows}${certain ? "" : ", perhaps by chance"}.\n${line}\n`,
    );
}
