// A format string such as `ID:8h <16d `, and where its fields fall in a row.
import { invert, reverse, swapBytes, type Bits } from "../bit-text";

const DEFAULT_WIDTHS = { h: 4, b: 1, d: 8, s: 8, f: 32, c: 8, x: 1, p: 1, v: 1, r: 4 };
export type Letter = keyof typeof DEFAULT_WIDTHS;

/** The letters whose last field is marked, and may be filled with zeros, when it lacks bits. */
export const FILLED_LETTERS = "hdsfcr";

export interface Flags {
  inverted: boolean;
  reversed: boolean;
  little: boolean;
}

export interface Field extends Flags {
  letter: Letter;
  width: number;
  /** The literal text between the field before and this one. */
  before: string;
}

export interface Format {
  fields: Field[];
  /** The same fields in later rounds, where the first is preceded by the format's trailing text and flags. */
  repeated: Field[];
  trailing: string;
}

export const NO_FLAGS: Flags = { inverted: false, reversed: false, little: false };

export function parseFormat(text: string): Format {
  const first = readRound(text, { ...NO_FLAGS, before: "" });
  return { fields: first.fields, repeated: readRound(text, first.pending).fields, trailing: first.pending.before };
}

type Pending = Flags & { before: string };

function readRound(text: string, start: Pending): { fields: Field[]; pending: Pending } {
  const fields: Field[] = [];
  let pending = { ...start };
  for (const [, digits, character] of text.matchAll(/(\d*)(\D|$)/gu)) {
    if (Object.hasOwn(DEFAULT_WIDTHS, character)) {
      const letter = character as Letter;
      fields.push({ ...pending, letter, width: Number(digits) || DEFAULT_WIDTHS[letter] });
      pending = { ...NO_FLAGS, before: "" };
    } else if (character === "~") pending.inverted = !pending.inverted;
    else if (character === "^") pending.reversed = !pending.reversed;
    else if (character === "<" || character === ">") pending.little = character === "<";
    else pending.before += character;
  }
  return { fields, pending };
}

export interface PlacedField {
  field: Field;
  start: number;
  /** Short of `start + field.width` if the row ends first. */
  end: number;
}

/** The format starts over while bits remain. */
export function* placeFields({ fields, repeated }: Omit<Format, "trailing">, length: number): Generator<PlacedField> {
  for (let start = 0, i = 0; start < length && fields.length > 0; i++) {
    const field = i < fields.length ? fields[i] : repeated[i % fields.length];
    const end = Math.min(length, start + field.width);
    yield { field, start, end };
    start = end;
  }
}

export function applyFlags(bits: Bits, { reversed, little, inverted }: Flags): Bits {
  if (reversed) bits = reverse(bits);
  if (little) bits = swapBytes(bits);
  return inverted ? invert(bits) : bits;
}

/** The field as it is written: `<16d`. */
export function fieldNotation({ inverted, reversed, little, width, letter }: Field): string {
  return `${inverted ? "~" : ""}${reversed ? "^" : ""}${little ? "<" : ""}${width}${letter}`;
}

/** The last word before the field: `TEMP_C` in `TEMP_C:12s`. */
export const labelOf = ({ before }: Field): string => /(\p{L}[\p{L}_-]*)[\s:=]*$/u.exec(before)?.[1] ?? "";
