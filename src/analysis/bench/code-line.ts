// One capture as text: `{25}ab12cd8 y101 [door] @left(2)`.
import { printable } from "../../codecs/text";
import { bitsToHex, MAX_ROW_BITS, type Bits } from "../bit-text";

/** Changes to one row, made after everything else. `left` and `right` add zeros, or remove bits if negative. */
export interface Adjustment {
  invert: boolean;
  left: number;
  right: number;
}

export interface CodeLine {
  /** Empty if there is an error. */
  bits: Bits;
  /** With their brackets, joined by commas. */
  comments: string;
  adjustment: Adjustment;
  /** The column counts from 1. */
  error?: { column: number; message: string };
}

const table = (digits: string, width: number): [string, Bits][] =>
  Array.from(digits, (digit, value) => [digit, value.toString(2).padStart(width, "0")]);

const BASES: Record<string, { name: string; digits: Map<string, Bits> } | undefined> = {
  x: { name: "a hex", digits: new Map([...table("0123456789abcdef", 4), ...table("0123456789ABCDEF", 4)]) },
  o: { name: "an octal", digits: new Map(table("01234567", 3)) },
  t: { name: "a tristate", digits: new Map([...table("0123", 2), ...table("01ZX", 2)]) },
  y: { name: "a binary", digits: new Map(table("01", 1)) },
  z: { name: "a decimal", digits: new Map() },
};

const LENGTH = /\{\s*(\d+)\s*\}/y;
const DECIMAL = /-?\d+/y;
const ADJUSTMENT = /@(?:invert\b|(left|right)\(\s*([+-]?\d+)\s*\))/iy;
const TOO_LONG = `a row holds at most ${MAX_ROW_BITS} bits`;

export function parseCodeLine(text: string): CodeLine {
  const comments: string[] = [];
  const adjustment = { invert: false, left: 0, right: 0 };
  let bits = "";
  let base = "x";
  /** The length that the last `{n}` asks the row to reach. */
  let target: number | undefined;
  let at = 0;

  const match = (pattern: RegExp): RegExpExecArray | null => ((pattern.lastIndex = at), pattern.exec(text));
  const fitted = (): Bits => (target === undefined ? bits : bits.slice(0, target).padEnd(target, "0"));
  const failure = (message: string): CodeLine => {
    const column = Array.from(text.slice(0, at)).length + 1;
    return { bits: "", comments: comments.join(","), adjustment, error: { column, message } };
  };

  while (at < text.length) {
    const character = text[at];
    const digit = BASES[base]?.digits.get(character);
    let taken = character;
    let found: RegExpExecArray | null;
    if (character === "0" && BASES[text[at + 1]]) {
      // Part of a prefix such as 0x.
    } else if (digit) {
      bits += digit;
    } else if (BASES[character]) {
      base = character;
    } else if (base === "z" && (found = match(DECIMAL))) {
      taken = found[0];
      const number = decimalBits(BigInt(taken));
      const width = target === undefined ? number.length : Math.max(0, target - bits.length);
      bits = (width > 0 ? bits : fitted()) + number.slice(Math.max(0, number.length - width)).padStart(width, "0");
      target = undefined;
    } else if (character === "[") {
      const end = text.indexOf("]", at);
      if (end < 0) break;
      comments.push((taken = text.slice(at, end + 1)));
    } else if (character === "{") {
      if (!(found = match(LENGTH))) return failure("'{' starts a length in bits, such as {25}");
      taken = found[0];
      bits = fitted();
      target = bits.length + Number(found[1]);
      if (target > MAX_ROW_BITS) return failure(TOO_LONG);
    } else if (character === "@") {
      if (!(found = match(ADJUSTMENT))) return failure("'@' starts one of @invert, @left(n) and @right(n)");
      taken = found[0];
      if (Math.abs(Number(found[2])) > MAX_ROW_BITS) return failure(TOO_LONG);
      if (found[1]) adjustment[found[1].toLowerCase() === "left" ? "left" : "right"] = Number(found[2]);
      else adjustment.invert = true;
    } else if (!/\s/.test(character)) {
      return failure(badCharacter(String.fromCodePoint(text.codePointAt(at) ?? 0), base));
    }
    at += taken.length;
  }
  return { bits: fitted(), comments: comments.join(","), adjustment };
}

/** As few bits as possible. A negative number is two's complement, in 32 bits if it fits them. */
function decimalBits(number: bigint): Bits {
  if (number >= 0n) return number.toString(2);
  return BigInt.asUintN(Math.max(32, (~number).toString(2).length + 1), number).toString(2);
}

function badCharacter(character: string, base: string): string {
  const hint = BASES[character.toLowerCase()] ? "; base letters are in lower case" : "";
  return `'${printable(character)}' is not ${BASES[base]?.name} digit${hint}`;
}

export const toCodeLine = (bits: Bits): string =>
  (bits.length % 8 === 0 && bits ? "" : `{${bits.length}}`) + bitsToHex(bits);

/** The line with these adjustments in the place of its own. They go before a comment that is not closed. */
export function withAdjustment(line: string, { invert, left, right }: Adjustment): string {
  const marks = new RegExp(String.raw`(\[[^\]]*\]?)|\s*${ADJUSTMENT.source}`, "gi");
  const bare = line.replace(marks, (_, comment?: string) => comment ?? "");
  const open = bare.search(/\[[^\]]*$/);
  const [code, rest] = open < 0 ? [bare, ""] : [bare.slice(0, open), bare.slice(open)];
  const parts = [code.trimEnd(), invert && "@invert", left && `@left(${left})`, right && `@right(${right})`, rest];
  return parts.filter(Boolean).join(" ");
}
