/** An exact integer: a `number` wherever that is safe, else a `bigint`. One form per value, so `===` compares. */
export type Int = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function toInt(value: bigint): Int {
  return value <= MAX_SAFE && value >= -MAX_SAFE ? Number(value) : value;
}

export function add(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return toInt(BigInt(a) + BigInt(b));
}

export function negate(a: Int): Int {
  return a === 0 ? 0 : -a;
}

export function subtract(a: Int, b: Int): Int {
  return add(a, negate(b));
}

export function multiply(a: Int, b: Int): Int {
  // Adding zero turns -0 into 0.
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b + 0;
  return toInt(BigInt(a) * BigInt(b));
}

/** Rounds down. The divisor is not zero. */
export function divide(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number") return Math.floor(a / b) + 0;
  return toInt((BigInt(a) - BigInt(modulo(a, b))) / BigInt(b));
}

/** Takes the sign of the divisor, which is not zero. */
export function modulo(a: Int, b: Int): Int {
  const rest = typeof a === "number" && typeof b === "number" ? (a % b) + 0 : toInt(BigInt(a) % BigInt(b));
  return rest !== 0 && rest < 0 !== b < 0 ? add(rest, b) : rest;
}

export function absolute(a: Int): Int {
  return a < 0 ? negate(a) : a;
}

export function powerOfTwo(exponent: number): Int {
  return exponent < 53 ? 2 ** exponent : 1n << BigInt(exponent);
}

export function powerOfTen(exponent: number): Int {
  return toInt(10n ** BigInt(exponent));
}

export function greatestCommonDivisor(a: Int, b: Int): Int {
  while (b !== 0) [a, b] = [b, modulo(a, b)];
  return absolute(a);
}

/** `width` bits of `value`, from bit `low` up. */
export function bitField(value: Int, low: number, width: number): Int {
  return modulo(divide(value, powerOfTwo(low)), powerOfTwo(width));
}

export function fromTwosComplement(stored: Int, width: number): Int {
  return stored >= powerOfTwo(width - 1) ? subtract(stored, powerOfTwo(width)) : stored;
}

export function fromSignMagnitude(stored: Int, width: number): Int {
  const sign = powerOfTwo(width - 1);
  return stored >= sign ? subtract(sign, stored) : stored;
}

/** Digits in a base from 2 to 36, with an optional sign. */
export function parseInteger(text: string, base: number): Int | undefined {
  const digits = text.replace(/^[+-]/, "");
  if (digits === "") return undefined;
  let value: Int = 0;
  for (const character of digits) {
    const digit = parseInt(character, base);
    if (Number.isNaN(digit)) return undefined;
    value = add(multiply(value, base), digit);
  }
  return text.startsWith("-") ? negate(value) : value;
}

export type Signedness = "none" | "twos" | "magnitude";

/** The least and the greatest value of a width. */
export function rangeOf(width: number, sign: Signedness): [Int, Int] {
  if (sign === "none") return [0, subtract(powerOfTwo(width), 1)];
  const greatest = subtract(powerOfTwo(width - 1), 1);
  return [subtract(sign === "twos" ? -1 : 0, greatest), greatest];
}

/** The bits that store a value which is in range. */
export function toStored(value: Int, width: number, sign: Signedness): Int {
  if (value >= 0) return value;
  return sign === "magnitude" ? subtract(powerOfTwo(width - 1), value) : add(powerOfTwo(width), value);
}
