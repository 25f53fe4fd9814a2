// IBM's hexadecimal floats: a sign, a power of 16 in excess 64, and a fraction with no hidden bit.
import { toInt, type Int } from "./integer";

export function hexFloatFromBits(stored: Int, fractionBits: number): number {
  const bits = BigInt(stored);
  const head = Number(bits >> BigInt(fractionBits));
  const magnitude = Number(BigInt.asUintN(fractionBits, bits)) * 2 ** (4 * ((head & 127) - 64) - fractionBits);
  return head & 128 ? -magnitude : magnitude;
}

/** The power of 16, and the nearest fraction as a whole number; ties go to the even one. */
function split(magnitude: number, fractionBits: number): { exponent: number; fraction: number } {
  let exponent = -64;
  while (exponent < 64 && magnitude >= 2 ** (4 * exponent)) exponent++;
  const steps = magnitude * 2 ** (fractionBits - 4 * exponent);
  const fraction = Math.round(steps) - (steps % 2 === 0.5 ? 1 : 0);
  return fraction === 2 ** fractionBits ? { exponent: exponent + 1, fraction: fraction / 16 } : { exponent, fraction };
}

/** What is too large for the format gives an infinity, which it cannot store. */
export function roundHexFloat(value: number, fractionBits: number): number {
  const { exponent, fraction } = split(Math.abs(value), fractionBits);
  return Math.sign(value) * (exponent > 63 ? Infinity : fraction * 2 ** (4 * exponent - fractionBits));
}

/** The value is one that the format holds. */
export function hexFloatToBits(value: number, fractionBits: number): Int {
  const { exponent, fraction } = split(Math.abs(value), fractionBits);
  const head = (value < 0 || Object.is(value, -0) ? 128 : 0) + exponent + 64;
  return toInt((BigInt(head) << BigInt(fractionBits)) + BigInt(fraction));
}
