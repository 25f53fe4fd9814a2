// A bench's settings. They have the same names in a .bits file and as flags of `bitfmt bits`.
import { LINE_CODES, WHITENINGS, type LineCode } from "../../codecs/line-codes";
import { printable } from "../../codecs/text";
import { MAX_ROW_BITS } from "../bit-text";
import { parseCodeLine } from "./code-line";
import { parseFormat } from "./format";

export const CALCULATIONS = ["add", "xor"] as const;
export const CALCULATION_BASES = ["hex", "dec", "bin"] as const;

export interface Settings {
  /** One or more lines. */
  format: string;
  "zero-fill": boolean;
  /** These three are in code-line syntax, and do nothing when empty. */
  sync: string;
  preamble: string;
  xor: string;
  shift: number;
  invert: boolean;
  reflect: boolean;
  coding: LineCode | "none";
  /** "ibm", "ccitt" or a mask. */
  whiten: string;
  calc: (typeof CALCULATIONS)[number] | "none";
  "calc-offset": number;
  "calc-length": number;
  "calc-width": number;
  "calc-base": (typeof CALCULATION_BASES)[number];
  /** What decodes the rows into a table: a path from the file's folder, or a bundled layout's name. */
  layout: string;
}

export type SettingName = keyof Settings;

/** In the order in which they are written and applied. */
export const DEFAULT_SETTINGS: Settings = {
  format: "8h ",
  "zero-fill": true,
  sync: "",
  preamble: "",
  shift: 0,
  invert: false,
  xor: "",
  reflect: false,
  coding: "none",
  whiten: "",
  calc: "none",
  "calc-offset": 0,
  "calc-length": 0,
  "calc-width": 4,
  "calc-base": "hex",
  layout: "",
};

export const SETTING_NAMES = Object.keys(DEFAULT_SETTINGS) as SettingName[];

/** The value is no good. `offset` is where in it, from 0. */
export class SettingError extends Error {
  constructor(
    message: string,
    readonly offset = 0,
  ) {
    super(message);
  }
}

const SWITCHES: Record<string, boolean> = { on: true, true: true, yes: true, off: false, false: false, no: false };
const MAX_FIELD_BITS = 2 ** 16;

const READERS: { [Name in SettingName]: (text: string) => Settings[Name] } = {
  format: readFormat,
  "zero-fill": readSwitch,
  sync: readPattern,
  preamble: readPattern,
  shift: wholeNumber(-MAX_ROW_BITS),
  invert: readSwitch,
  xor: readPattern,
  reflect: readSwitch,
  coding: oneOf([...LINE_CODES, "none"]),
  whiten: readWhitening,
  calc: oneOf([...CALCULATIONS, "none"]),
  "calc-offset": wholeNumber(-MAX_ROW_BITS),
  "calc-length": wholeNumber(-MAX_ROW_BITS),
  "calc-width": wholeNumber(1),
  "calc-base": oneOf(CALCULATION_BASES),
  layout: (text) => text.trim(),
};

/** The change that a written value makes. Throws a `SettingError`. */
export function readSetting(name: SettingName, text: string): Partial<Settings> {
  // A bench aligns in one way at a time.
  const cleared = name === "sync" || name === "preamble" ? { sync: "", preamble: "" } : {};
  return { ...cleared, [name]: READERS[name](text) };
}

function oneOf<const Word extends string>(words: readonly Word[]): (text: string) => Word {
  return (text) => {
    const word = words.find((known) => known === text.trim().toLowerCase());
    if (!word) throw new SettingError(`'${printable(text)}' is not one of ${words.join(", ")}`);
    return word;
  };
}

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const number = /^\s*[+-]?\d+\s*$/.test(text) ? Number(text) : NaN;
    if (number >= least && number <= MAX_ROW_BITS) return number;
    const range = Number.isNaN(number) ? "" : ` from ${least} to ${MAX_ROW_BITS}`;
    throw new SettingError(`'${printable(text)}' is not a whole number${range}`);
  };
}

function readSwitch(text: string): boolean {
  const word = text.trim().toLowerCase();
  if (!Object.hasOwn(SWITCHES, word)) throw new SettingError(`'${printable(text)}' is neither on nor off`);
  return SWITCHES[word];
}

function readPattern(text: string): string {
  const { error } = parseCodeLine(text);
  if (error) throw new SettingError(error.message, error.column - 1);
  return text.trim();
}

function readWhitening(text: string): string {
  const preset = WHITENINGS.find((name) => name === text.trim().toLowerCase());
  const { error } = parseCodeLine(text);
  if (!preset && error) throw new SettingError(`${error.message}; write ibm, ccitt or a mask`, error.column - 1);
  return preset ?? text.trim();
}

function readFormat(text: string): string {
  for (const { letter, width } of parseFormat(text).fields) {
    // These letters make no number, and so may take a whole row.
    const widest = "xbp".includes(letter) ? MAX_ROW_BITS : MAX_FIELD_BITS;
    if (width > widest) throw new SettingError(`a field is at most ${widest} bits wide`);
  }
  return text.replace(/\r\n?/g, "\n");
}
