import { hexFloatFromBits, hexFloatToBits, roundHexFloat } from "./hex-floats";
import { toInt, type Int } from "./integer";

export type FloatFormat = "f16" | "bf16" | "f32" | "f64" | "ibm32" | "ibm64";

export const FLOAT_FORMATS: Record<FloatFormat, { width: number; fractionBits: number; bias: number }> = {
  f16: { width: 16, fractionBits: 10, bias: 15 },
  bf16: { width: 16, fractionBits: 7, bias: 127 },
  f32: { width: 32, fractionBits: 23, bias: 127 },
  f64: { width: 64, fractionBits: 52, bias: 1023 },
  ibm32: { width: 32, fractionBits: 24, bias: 64 },
  ibm64: { width: 64, fractionBits: 56, bias: 64 },
};

export const isHexFloat = (format: FloatFormat): boolean => format === "ibm32" || format === "ibm64";

const scratch = new DataView(new ArrayBuffer(8));

export function floatFromBits(stored: Int, format: FloatFormat): number {
  if (format === "f64") {
    scratch.setBigUint64(0, BigInt(stored));
    return scratch.getFloat64(0);
  }
  if (isHexFloat(format)) return hexFloatFromBits(stored, FLOAT_FORMATS[format].fractionBits);
  const bits = Number(stored);
  if (format === "f16") return halfFromBits(bits);
  scratch.setUint32(0, format === "bf16" ? bits * 0x10000 : bits);
  return scratch.getFloat32(0);
}

function halfFromBits(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** The nearest value that the format holds; ties go to the even one. */
export function roundFloat(value: number, format: FloatFormat): number {
  if (format === "f32") return Math.fround(value);
  if (format === "f64" || !Number.isFinite(value) || value === 0) return value;
  const { fractionBits, bias } = FLOAT_FORMATS[format];
  if (isHexFloat(format)) return roundHexFloat(value, fractionBits);
  scratch.setFloat64(0, Math.abs(value));
  const exponent = Math.max((scratch.getUint16(0) >> 4) - 1023, 1 - bias);
  const step = 2 ** (exponent - fractionBits);
  const steps = Math.abs(value) / step;
  const nearest = Math.round(steps) - (steps % 2 === 0.5 ? 1 : 0);
  const rounded = nearest * step;
  return Math.sign(value) * (rounded >= 2 ** (bias + 1) ? Infinity : rounded);
}

/** The number with the fewest digits that reads back to the same bits: 12.34 for an f32, not 12.340000152587891. */
export function shortestFloat(value: number, format: FloatFormat): number {
  if (format === "f64" || !Number.isFinite(value) || value === 0) return value;
  for (let digits = 1; digits < 17; digits++) {
    const nearest = value.toExponential(digits - 1);
    if (roundFloat(Number(nearest), format) === value) return Number(nearest);
    // Above a power of two the steps are twice as wide, so the farther neighbour can read back when the nearer does not.
    if (Number.isInteger(Math.log2(Math.abs(value)))) {
      const [mantissa, exponent] = nearest.replace(".", "").split("e");
      const farther = Number(`${Number(mantissa) + Math.sign(value)}e${Number(exponent) - digits + 1}`);
      if (roundFloat(farther, format) === value) return farther;
    }
  }
  return value;
}

/** The value is rounded to the format, and overflows to an infinity. */
export function floatToBits(value: number, format: FloatFormat): Int {
  const rounded = roundFloat(value, format);
  if (format === "f16") return halfToBits(rounded);
  if (isHexFloat(format)) return hexFloatToBits(rounded, FLOAT_FORMATS[format].fractionBits);
  if (format === "f64") {
    scratch.setFloat64(0, rounded);
    return Number.isNaN(value) ? 0x7ff8n << 48n : toInt(scratch.getBigUint64(0));
  }
  scratch.setFloat32(0, rounded);
  const bits = Number.isNaN(value) ? 0x7fc00000 : scratch.getUint32(0);
  return format === "bf16" ? bits >>> 16 : bits;
}

function halfToBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return sign | 0x7c00;
  const exponent = Math.max(-14, Math.floor(Math.log2(magnitude)));
  // The hidden bit of a normal number carries into the exponent's field.
  return sign | (((exponent + 14) << 10) + magnitude * 2 ** (10 - exponent));
}
