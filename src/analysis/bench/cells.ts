// What a format prints for a row.
import { floatFromBits } from "../../codecs/floats";
import { countOnes, digitGroups, signedOf, unsignedOf, type Bits } from "../bit-text";
import { applyFlags, FILLED_LETTERS, placeFields, type Field, type Format, type PlacedField } from "./format";

export const HEAT_LEVELS = 24;
const RUNES = "·ᚠᚢᚦᚨᚱᚲᚺᚾᛁᛃᛋᛏᛒᛚᛗ";

/** A digit, a character or a whole number. */
export interface Glyph {
  text: string;
  /** How many of the value's bits it shows. */
  bits: number;
  /** A character's bit 7, which its text leaves out. */
  highBit?: boolean;
  /** 0 to `HEAT_LEVELS`. */
  heat?: number;
}

export interface Cell extends PlacedField {
  /** The bits after filling and the flags. */
  value: Bits;
  glyphs: Glyph[];
  short?: "zerofill" | "truncated";
}

export function readCell(bits: Bits, { field, start, end }: PlacedField, zeroFill: boolean): Cell {
  const isShort = end - start < field.width && FILLED_LETTERS.includes(field.letter);
  const stored = bits.slice(start, end);
  const value = applyFlags(isShort && zeroFill ? stored.padEnd(field.width, "0") : stored, field);
  const short = isShort ? (zeroFill ? "zerofill" : "truncated") : undefined;
  return { field, start, end, value, glyphs: glyphsOf(value, field), short };
}

export function formatCells(bits: Bits, format: Format, zeroFill: boolean): Cell[] {
  return Array.from(placeFields(format, bits.length), (placed) => readCell(bits, placed, zeroFill));
}

export const textOf = (glyphs: Glyph[]): string => glyphs.map(({ text }) => text).join("");

/** `widths` gives the least width of each cell, for lining rows up. */
export function formatText(bits: Bits, format: Format, zeroFill: boolean, widths: number[] = []): string {
  if (format.fields.length === 0) return bits ? format.trailing : "";
  return formatCells(bits, format, zeroFill)
    .map(({ field, glyphs }, column) => field.before + textOf(glyphs).padStart(widths[column] ?? 0))
    .join("");
}

/** The widest text in each column of floats or characters. All other fields are as wide in every row. */
export function columnWidths(rows: readonly Bits[], format: Format, zeroFill: boolean): number[] {
  const varies = ({ letter }: Field): boolean => letter === "f" || letter === "c";
  const widths: number[] = [];
  if (!format.fields.some(varies)) return widths;
  for (const bits of rows) {
    let column = 0;
    for (const placed of placeFields(format, bits.length)) {
      const width = varies(placed.field) ? textOf(readCell(bits, placed, zeroFill).glyphs).length : 0;
      widths[column] = Math.max(widths[column++] ?? 0, width);
    }
  }
  return widths;
}

export function glyphsOf(value: Bits, { letter, width }: Pick<Field, "letter" | "width">): Glyph[] {
  const each = (size: number, glyph: (digit: number) => Omit<Glyph, "bits">): Glyph[] =>
    digitGroups(value, size).map((group) => ({ ...glyph(parseInt(group, 2)), bits: group.length }));
  const whole = (text: string, heat?: number): Glyph[] => [{ text, bits: value.length, heat }];
  const decimalDigits = Math.ceil(value.length * Math.log10(2));
  switch (letter) {
    case "h":
      return each(4, (digit) => ({ text: digit.toString(16) }));
    case "r":
      return each(4, (digit) => ({ text: RUNES[digit] }));
    case "b":
      return each(1, (digit) => ({ text: String(digit) }));
    case "c":
      return each(8, (code) => ({ text: caretNotation(code & 127), highBit: code > 127 }));
    case "d":
      return whole(String(unsignedOf(value)).padStart(decimalDigits, "0"));
    case "s":
      return whole(String(signedOf(value)).padStart(decimalDigits + 1));
    case "f":
      if (value.length !== 32 && value.length !== 64) return whole("NaF");
      return whole(String(floatFromBits(unsignedOf(value), `f${value.length}`)));
    case "p":
      return whole("█", Math.floor((HEAT_LEVELS * countOnes(value)) / width));
    case "v":
      return whole("█", Number((BigInt(HEAT_LEVELS) * unsignedOf(value)) / ((1n << BigInt(width)) - 1n)));
    case "x":
      return [];
  }
}

function caretNotation(code: number): string {
  return code < 32 || code === 127 ? `^${String.fromCharCode(code ^ 64)}` : String.fromCharCode(code);
}

/** For each glyph, whether any bit that it shows is a 1 in `mask`, which lies over the row. */
export function glyphsUnder(mask: Bits, { field, start, end, value, glyphs }: Cell): boolean[] {
  const moved = applyFlags(mask.slice(start, end).padEnd(value.length, "0"), { ...field, inverted: false });
  let at = 0;
  return glyphs.map(({ bits }) => moved.slice(at, (at += bits)).includes("1"));
}
