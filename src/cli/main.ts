import { version } from "../../package.json";
import { Fault } from "../language/values/value";
import { closest, didYouMean } from "../language/suggest";
import { explainFileError } from "../project/local-layouts";
import { check } from "./check";
import { decode } from "./decode";
import { layouts } from "./layouts";
import { complain, EXIT, OutputClosed, showStatus, stderr, stdout, UsageError } from "./terminal";

const HELP = `Look inside binary files.

Usage:
  bitfmt decode FILE [options]   print the values in FILE; - is standard input
    -l, --layout LAYOUT          a path, or a bundled layout's name; else it is looked for
    --path frames[3].body        only this value
    --where CONDITION            only the records for which it holds; $problems counts theirs
    --format FORMAT              tree (the default), json, jsonl, csv or spans
    --set NAME=VALUE             give a constant another value; may be repeated
    --as FORM                    FILE is text: hex, ihex, srec or base64; or is binary
    --all                        in a tree, show every element of long arrays
  bitfmt encode FILE.json -l LAYOUT [options]
                                 write the bytes of a value
    -o, --output FILE            else they go to standard output
    --ignore-unknown             pass over members that the layout does not have
    --set NAME=VALUE             as for decode
  bitfmt bits FILE [options]     stack the code lines in FILE, or rtl_433's output
    -f, --format FORMAT          such as 'ID:8h <16d '; may be repeated
    --no-zero-fill               read a short last field as a narrower one
    --sync P, --preamble P       start at the pattern, or after it
    --shift N, --invert, --xor MASK, --reflect
    --coding mc|mci|dmc          Manchester, its inverse, or differential
    --whiten ibm|ccitt|MASK
    --calc add|xor               with --calc-offset, --calc-length and --calc-width
                                 in bits, and --calc-base hex|dec|bin
    --find-checksum              search the rows for a sum, an XOR or a CRC
    --json
  bitfmt import FILE [options]   write a layout from another notation
    --from NOTATION              kaitai, c, copybook or josc; else the extension says
    -o, --output FILE            else it goes to standard output
    --abi ABI                    for C: x86-64 (the default), arm32, arm-none-eabi or be32
    --type NAME                  for C: the record; the last struct by default
    --encoding NAME              of a copybook's text; the default is ibm037
    --rdw                        each record follows a record descriptor word
    --ieee                       COMP-1 and COMP-2 are IEEE 754, not hexadecimal
  bitfmt guess FILE... [options] write a first layout from the data alone
    -o, --output FILE            else it goes to standard output
    --as FORM                    as for decode
  bitfmt fmt LAYOUT... [--check] format in place, or list those that would change
  bitfmt check LAYOUT...         report errors and warnings
  bitfmt types LAYOUT            print TypeScript declarations of its values
  bitfmt layouts                 list the bundled layouts

Exit status: 0 no problem, 1 the data has problems or the value is refused,
             2 the layout or the call is wrong.
`;

const COMMANDS: Record<string, (args: string[]) => number | Promise<number>> = {
  bits: async (args) => (await import("./bits")).bits(args),
  decode,
  encode: async (args) => (await import("./encode")).encode(args),
  import: async (args) => (await import("./import")).importCommand(args),
  guess: async (args) => (await import("./guess")).guess(args),
  fmt: async (args) => (await import("./fmt")).fmt(args),
  check,
  types: async (args) => (await import("./types")).types(args),
  layouts,
};

async function run([command, ...args]: string[]): Promise<number> {
  if (command === undefined) return (stderr.text(HELP), EXIT.wrong);
  if (command === "help" || [command, ...args].some((arg) => arg === "--help" || arg === "-h"))
    return (stdout.text(HELP), EXIT.ok);
  if (command === "--version" || command === "-v") return (stdout.text(`${version}\n`), EXIT.ok);
  if (Object.hasOwn(COMMANDS, command)) return COMMANDS[command](args);
  const hint = didYouMean(closest(command, Object.keys(COMMANDS))) || " 'bitfmt --help' lists them.";
  throw new UsageError(`there is no command '${command}'.${hint}`);
}

async function main(): Promise<void> {
  try {
    try {
      process.exitCode = await run(process.argv.slice(2));
    } finally {
      stdout.flush();
    }
  } catch (error) {
    if (!(error instanceof OutputClosed)) {
      const message = error instanceof UsageError || error instanceof Fault ? error.message : explainFileError(error);
      if (message) complain(`bitfmt: ${message}`);
      process.exitCode = EXIT.wrong;
    }
  }
  showStatus("");
  stderr.flush();
}

void main();
