// From what is typed in the find box to the bytes that it stands for.
import { fromHex } from "../../codecs/byte-arrays";
import { FLOAT_FORMATS, floatToBits, roundFloat, type FloatFormat } from "../../codecs/floats";
import { negate, parseInteger, rangeOf, toStored, type Int } from "../../codecs/integer";
import { findEncoding, printable } from "../../codecs/text";
import { encodeVarint, VARINT_FORMATS } from "../../codecs/varints";

export type SearchQuery = { text: string } & (
  | { kind: "hex" | "bits" }
  | { kind: "text"; encoding: string; matchCase: boolean }
  /** `type` is as a layout writes it. With no `be` or `le`, either order matches. */
  | { kind: "number"; type: string }
);

/** One way in which a match can be stored. */
export interface Pattern {
  bytes: Uint8Array;
  /** The bits of each byte that count. */
  mask: Uint8Array;
  /** The match starts so many bits into the first byte. */
  shift: number;
  bits: number;
  /** For what a mask lets through wrongly. */
  confirm?(bytes: Uint8Array, at: number): boolean;
}

/** Its message is for the user. */
export class BadQuery extends Error {}

const MAX_PATTERN_BYTES = 4096;

/** In the order of their shifts. None if nothing has been typed. */
export function patternsOf(query: SearchQuery): Pattern[] {
  if ((query.kind === "text" ? query.text : query.text.trim()) === "") return [];
  const patterns =
    query.kind === "text"
      ? [textPattern(query.text, query.encoding, query.matchCase)]
      : query.kind === "number"
        ? numberPatterns(query.text, query.type)
        : query.kind === "hex"
          ? [fromDigits(hexAsBits(query.text), 0)]
          : bitPatterns(query.text);
  if (patterns[0].bytes.length > MAX_PATTERN_BYTES) throw new BadQuery("That is too long: the limit is 4,096 bytes.");
  return patterns;
}

const exactly = (bytes: Uint8Array): Pattern => ({
  bytes,
  mask: bytes.map(() => 255),
  shift: 0,
  bits: 8 * bytes.length,
});

/** `digits` are "0", "1" and "?". */
function fromDigits(digits: string, shift: number): Pattern {
  if (!/[01]/.test(digits)) throw new BadQuery("Give at least one digit that is not a wildcard.");
  const groups = ("?".repeat(shift) + digits).match(/.{1,8}/g)?.map((group) => group.padEnd(8, "?")) ?? [];
  return {
    bytes: Uint8Array.from(groups, (group) => parseInt(group.replaceAll("?", "0"), 2)),
    mask: Uint8Array.from(groups, (group) => parseInt(group.replaceAll("0", "1").replaceAll("?", "0"), 2)),
    shift,
    bits: digits.length,
  };
}

function hexAsBits(text: string): string {
  const groups = text.split(/[\s,:{}-]+|(?=\\x)/i).filter(Boolean);
  // A group of one digit is a whole byte if it says so, as in C.
  const digits = groups.map((group) =>
    group
      .replace(/^\?$/, "??")
      .replace(/^[0\\]x(?=.$)/i, "0")
      .replace(/^[0\\]x/i, ""),
  );
  const stray = /[^\da-f?]/iu.exec(digits.join(""))?.[0];
  if (stray) throw new BadQuery(`'${printable(stray)}' is not a hex digit. A wildcard is '?'.`);
  const odd = digits.find(({ length }) => length % 2 === 1);
  if (odd) throw new BadQuery(`'${odd}' has half a byte. Add a digit, or '?' for any.`);
  return digits
    .join("")
    .replace(/./g, (digit) => (digit === "?" ? "????" : parseInt(digit, 16).toString(2).padStart(4, "0")));
}

function bitPatterns(text: string): Pattern[] {
  const digits = text
    .replace(/\b0x([\da-f?]+)/gi, (_, hex: string) =>
      hexAsBits(hex + "0".repeat(hex.length % 2)).slice(0, 4 * hex.length),
    )
    .replace(/\b0b|[\s_]/gi, "")
    .replace(/[x.]/gi, "?");
  const stray = /[^01?]/u.exec(digits)?.[0];
  if (stray) throw new BadQuery(`'${printable(stray)}' is not a bit. Write 0, 1 or '?', or hex after 0x.`);
  return Array.from({ length: 8 }, (_, shift) => fromDigits(digits, shift));
}

function textPattern(text: string, encodingName: string, matchCase: boolean): Pattern {
  const encoding = findEncoding(encodingName);
  if (!encoding) throw new BadQuery(`There is no encoding '${printable(encodingName)}'.`);
  const forms = Array.from(text, (character) => {
    const own = encoding.encode(character);
    if (!own) throw new BadQuery(`${encoding.name} has no '${printable(character)}'.`);
    const others = matchCase
      ? []
      : [character.toLowerCase(), character.toUpperCase()].filter((other) => [...other].length === 1);
    return [
      own,
      ...others.flatMap((other) => encoding.encode(other) ?? []).filter(({ length }) => length === own.length),
    ];
  });
  const pattern = exactly(Uint8Array.from(forms.flatMap(([own]) => [...own])));
  if (matchCase) return pattern;
  const varying = forms.flatMap(([own, ...others]) =>
    Array.from(own, (byte, i) => others.reduce((bits, other) => bits | (byte ^ other[i]), 0)),
  );
  const mask = Uint8Array.from(varying, (bits) => ~bits);
  const confirm = (bytes: Uint8Array, at: number): boolean =>
    forms.every((cases) => {
      const from = at;
      at += cases[0].length;
      return cases.some((form) => form.every((byte, i) => bytes[from + i] === byte));
    });
  return { ...pattern, bytes: pattern.bytes.map((byte, i) => byte & mask[i]), mask, confirm };
}

function numberPatterns(text: string, written: string): Pattern[] {
  const varint = VARINT_FORMATS.find((format) => format === written);
  if (varint) {
    const value = wholeNumber(text);
    if (value < 0 && (varint === "uleb128" || varint === "vlq")) throw new BadQuery(`A ${varint} is never negative.`);
    return [exactly(encodeVarint(value, varint))];
  }
  const [, type = "", order] = /^(.+?)(be|le)?$/.exec(written) ?? [];
  const { stored, width } = Object.hasOwn(FLOAT_FORMATS, type)
    ? storedFloat(text, type as FloatFormat)
    : storedInteger(text, type);
  const big = fromHex(stored.toString(16).padStart(width / 4, "0")) ?? new Uint8Array();
  const little = big.toReversed();
  const isSymmetric = big.every((byte, i) => byte === little[i]);
  return (order === "le" ? [little] : order === "be" || isSymmetric ? [big] : [big, little]).map(exactly);
}

function wholeNumber(text: string): Int {
  const [, sign, prefix = "", digits = ""] =
    /^([+-]?)(0[xbo])?(\w+)$/.exec(text.toLowerCase().replace(/[\s_]|,(?=\d{3}\b)/g, "")) ?? [];
  const value = parseInteger(digits, { "0x": 16, "0o": 8, "0b": 2 }[prefix] ?? 10);
  if (value === undefined) throw new BadQuery("That is not a whole number. For a fraction, choose a float.");
  return sign === "-" ? negate(value) : value;
}

function storedInteger(text: string, type: string): { stored: Int; width: number } {
  const width = Number(/^[ui](\d{1,3})$/.exec(type)?.[1]);
  if (!width || width % 8 !== 0) throw new BadQuery(`Cannot search for a '${printable(type)}'.`);
  const sign = type.startsWith("i") ? "twos" : "none";
  const value = wholeNumber(text);
  const [least, greatest] = rangeOf(width, sign);
  if (value < least || value > greatest) throw new BadQuery(`${type} holds ${least} to ${greatest}.`);
  return { stored: toStored(value, width, sign), width };
}

function storedFloat(text: string, format: FloatFormat): { stored: Int; width: number } {
  const value = Number(text.replaceAll("_", ""));
  if (Number.isNaN(value)) throw new BadQuery("That is not a number.");
  if (Number.isFinite(value) && !Number.isFinite(roundFloat(value, format)))
    throw new BadQuery(`That is too large for ${format}.`);
  return { stored: floatToBits(value, format), width: FLOAT_FORMATS[format].width };
}
