import { parseInteger, negate, type Int } from "./integer";

export type DecimalFormat = "bcd" | "packed" | "zoned";

export function decimalBits(format: DecimalFormat, digits: number): number {
  if (format === "bcd") return 4 * digits;
  return format === "packed" ? 8 * (Math.floor(digits / 2) + 1) : 8 * digits;
}

/** Why the nibbles are no decimal. */
export interface InvalidDecimal {
  reason: string;
}

/** `nibbles` is the stored form in lower-case hex, the highest digit first. The result ignores the decimal point. */
export function decodeDecimal(nibbles: string, format: DecimalFormat): Int | InvalidDecimal {
  if (format === "bcd") return signedDigits(nibbles, "f");
  if (format === "packed") return signedDigits(nibbles.slice(0, -1), nibbles.slice(-1));
  const zones = nibbles.replace(/(.)./g, "$1");
  const digits = nibbles.replace(/.(.)/g, "$1");
  // ASCII machines write zone 3, and 7 for minus.
  if (/^3*[37]$/.test(zones)) return signedDigits(digits, zones.endsWith("7") ? "d" : "f");
  const stray = zones.slice(0, -1).search(/[^f]/);
  if (stray >= 0) return { reason: `0x${nibbles.slice(2 * stray, 2 * stray + 2).toUpperCase()} is not a zoned digit` };
  return signedDigits(digits, zones.slice(-1));
}

function signedDigits(digits: string, sign: string): Int | InvalidDecimal {
  const value = parseInteger(digits, 10);
  if (value === undefined) return { reason: `0x${/[a-f]/.exec(digits)?.[0].toUpperCase()} is not a decimal digit` };
  if (sign < "a") return { reason: `0x${sign} is not a sign; those are 0xA to 0xF` };
  return sign === "b" || sign === "d" ? negate(value) : value;
}

/** The stored form in hex. Plus is written as C, and minus as D. The value has no more than `digits` digits. */
export function encodeDecimal(value: Int, format: DecimalFormat, digits: number): string {
  const written = (value < 0 ? negate(value) : value).toString().padStart(digits, "0");
  const sign = value < 0 ? "d" : "c";
  if (format === "bcd") return written;
  return format === "packed"
    ? written + sign
    : written.replace(/./g, (digit, i) => (i < digits - 1 ? "f" : sign) + digit);
}
