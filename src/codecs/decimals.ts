import { parseInteger, negate, type Int } from "./integer";

export type DecimalFormat = "bcd" | "packed" | "zoned";

export const DECIMAL_SIGNS = ["trailing", "none", "leading", "trailing separate", "leading separate"] as const;
export type DecimalSign = (typeof DECIMAL_SIGNS)[number];

export interface DecimalForm {
  format: DecimalFormat;
  digits: number;
  sign: DecimalSign;
  /** The characters of a zoned decimal. Where that is not stated, both kinds are read, and EBCDIC is written. */
  characters?: "ebcdic" | "ascii";
}

export function decimalBits({ format, digits, sign }: DecimalForm): number {
  if (format === "bcd") return 4 * digits;
  if (format === "packed") return 8 * (Math.floor(digits / 2) + 1);
  return 8 * (sign.endsWith("separate") ? digits + 1 : digits);
}

/** Why the nibbles are no decimal. */
export interface InvalidDecimal {
  reason: string;
}

const CHARACTERS = {
  ebcdic: { zone: "f", plus: "4e", minus: "60" },
  ascii: { zone: "3", plus: "2b", minus: "2d" },
};
/** What an overpunched digit becomes when a file is translated from EBCDIC as text: +0 to +9, then -0 to -9. */
const TRANSLATED_OVERPUNCH = "{ABCDEFGHI}JKLMNOPQR";

/** The digit and the sign nibble that a character such as "L" stands for. */
export function readOverpunch(character: string): { digit: string; sign: string } | undefined {
  const place = TRANSLATED_OVERPUNCH.indexOf(character);
  return place < 0 ? undefined : { digit: String(place % 10), sign: place < 10 ? "c" : "d" };
}

export const overpunch = (digit: string, negative: boolean): string =>
  TRANSLATED_OVERPUNCH[Number(digit) + (negative ? 10 : 0)];

/** `nibbles` is the stored form in lower-case hex, the highest digit first. The result ignores the decimal point. */
export function decodeDecimal(nibbles: string, form: DecimalForm): Int | InvalidDecimal {
  if (form.format === "bcd") return signedDigits(nibbles, "f", form);
  if (form.format === "packed") return signedDigits(nibbles.slice(0, -1), nibbles.slice(-1), form);
  if (form.characters) return decodeZoned(nibbles, form, form.characters);
  const ebcdic = decodeZoned(nibbles, form, "ebcdic");
  const ascii = typeof ebcdic === "object" ? decodeZoned(nibbles, form, "ascii") : ebcdic;
  return typeof ascii === "object" ? ebcdic : ascii;
}

function decodeZoned(nibbles: string, form: DecimalForm, characters: "ebcdic" | "ascii"): Int | InvalidDecimal {
  const { zone, plus, minus } = CHARACTERS[characters];
  const signAt = form.sign.startsWith("leading") ? 0 : nibbles.length - 2;
  let [digits, sign] = ["", "f"];
  for (let at = 0; at < nibbles.length; at += 2) {
    if (nibbles[at] === zone && (at !== signAt || !form.sign.endsWith("separate"))) {
      digits += nibbles[at + 1];
      continue;
    }
    const byte = nibbles.slice(at, at + 2);
    if (at === signAt && form.sign.endsWith("separate")) {
      if (byte !== plus && byte !== minus)
        return { reason: `0x${byte.toUpperCase()} is not a sign; those are + and -` };
      sign = byte === minus ? "d" : "c";
      continue;
    }
    const punched = at === signAt ? readSignedDigit(byte, characters) : undefined;
    if (!punched) return { reason: `0x${byte.toUpperCase()} is not a zoned digit` };
    digits += punched.digit;
    sign = punched.sign;
  }
  return signedDigits(digits, sign, form);
}

function readSignedDigit(byte: string, characters: "ebcdic" | "ascii"): ReturnType<typeof readOverpunch> {
  if (characters === "ebcdic") return byte[0] >= "a" ? { digit: byte[1], sign: byte[0] } : undefined;
  // ASCII machines write zone 7 for minus.
  return /^7\d$/.test(byte) ? { digit: byte[1], sign: "d" } : readOverpunch(String.fromCharCode(parseInt(byte, 16)));
}

function signedDigits(digits: string, sign: string, form: DecimalForm): Int | InvalidDecimal {
  const value = parseInteger(digits, 10);
  if (value === undefined) return { reason: `0x${/[a-f]/.exec(digits)?.[0].toUpperCase()} is not a decimal digit` };
  if (sign < "a") return { reason: `0x${sign} is not a sign; those are 0xA to 0xF` };
  if (sign !== "b" && sign !== "d") return value;
  return form.sign === "none" ? { reason: "has a minus sign, but is unsigned" } : negate(value);
}

/** The stored form in hex. Plus is written as C, minus as D, and no sign as F. The value fits in the digits. */
export function encodeDecimal(value: Int, { format, digits, sign, characters = "ebcdic" }: DecimalForm): string {
  const written = (value < 0 ? negate(value) : value).toString().padStart(digits, "0");
  const nibble = sign === "none" ? "f" : value < 0 ? "d" : "c";
  if (format !== "zoned") return format === "bcd" ? written : written + nibble;
  const { zone, plus, minus } = CHARACTERS[characters];
  const bytes = Array.from(written, (digit) => zone + digit);
  const leads = sign.startsWith("leading");
  const at = leads ? 0 : digits - 1;
  if (sign.endsWith("separate")) bytes.splice(leads ? 0 : digits, 0, value < 0 ? minus : plus);
  else bytes[at] = (characters === "ebcdic" ? nibble : value < 0 ? "7" : zone) + written[at];
  return bytes.join("");
}
