// Single values, backwards: from what is given to the raw number or the bytes, and from those to bits.
import type { BitBuffer } from "../../codecs/bit-buffer";
import { scatterBytes } from "../../codecs/bits";
import { indexOfBytes } from "../../codecs/byte-arrays";
import { encodeDecimal } from "../../codecs/decimals";
import { measurePiece } from "../../codecs/delimited";
import { floatFromBits, floatToBits, isHexFloat, roundFloat } from "../../codecs/floats";
import * as int from "../../codecs/integer";
import type { Int } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { isEbcdic, type TextEncoding } from "../../codecs/text";
import { encodeVarint, MAX_VARINT_BYTES } from "../../codecs/varints";
import type { Enum, Expr, Order, RegisterField, Type, TypeOf } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { closest, didYouMean } from "../../language/suggest";
import { BINARY_OPERATORS } from "../../language/values/operators";
import { asDouble, asRatio, describe, fault, Float, type Value } from "../../language/values/value";
import { baseOf, type NumberType } from "../generate/numbers";
import { RegisterValue } from "../runtime/registers";
import { booleanValue, byteValue, describeGiven, exactNumber, floatNumber, wholeNumber, wrongType } from "./given";

/** Gives the value of a scale's factor or offset. */
export type Evaluate = (expr: Expr) => Value;

export const isNumberType = (type: Type): type is NumberType =>
  ["integer", "float", "boolean", "varint", "decimal", "enum", "register", "scaled"].includes(type.kind);

/** The least and the greatest raw number. For a float those are bit patterns. */
export function rawRange(type: Type): [Int, Int] {
  const base = baseOf(type);
  if (base.kind === "varint")
    return int.rangeOf(7 * MAX_VARINT_BYTES, base.format === "sleb128" || base.format === "zigzag" ? "twos" : "none");
  if (base.kind === "decimal") {
    const greatest = int.subtract(int.powerOfTen(base.digits), 1);
    return [base.sign === "none" ? 0 : int.negate(greatest), greatest];
  }
  return int.rangeOf("stored" in base ? base.stored.width : 0, base.kind === "integer" ? base.sign : "none");
}

/** As expressions see it. */
export function valueOfRaw(type: Type, raw: Int, evaluate: Evaluate): Value {
  switch (type.kind) {
    case "boolean":
      return raw !== 0;
    case "float":
      return new Float(floatFromBits(raw, type.format), type.format);
    case "decimal":
      return type.places === 0 ? raw : new Ratio(raw).times(tenToThe(-type.places));
    case "register":
      return new RegisterValue(type.register, raw);
    case "scaled": {
      const product = BINARY_OPERATORS["*"](valueOfRaw(type.base, raw, evaluate), evaluate(type.factor));
      return BINARY_OPERATORS["+"](product, evaluate(type.offset));
    }
    default:
      return raw;
  }
}

function tenToThe(exponent: number): Ratio {
  const power = int.powerOfTen(Math.abs(exponent));
  return exponent < 0 ? new Ratio(1, power) : new Ratio(power);
}

/** The number that a field stores for this value. Nothing is rounded, but to a float's own precision. */
export function rawOfGiven(type: NumberType, given: unknown, evaluate: Evaluate): Int {
  const raw = unchecked(type, given, evaluate);
  const [least, greatest] = rawRange(type);
  if (raw >= least && raw <= greatest) return raw;
  if (baseOf(type).kind === "varint") return fault(`is ${describeGiven(given)}, which ${type.label} cannot hold`);
  const bounds = [least, greatest].map((bound) =>
    type.kind === "register" ? bound : valueOfRaw(type, bound, evaluate),
  );
  const [low, high] = bounds.sort((a, b) => asDouble(a) - asDouble(b)).map(describe);
  return fault(`is ${describeGiven(given)}, but ${type.label} holds ${low} to ${high}`);
}

function unchecked(type: Type, given: unknown, evaluate: Evaluate): Int {
  switch (type.kind) {
    case "boolean":
      return Number(booleanValue(given));
    case "float": {
      const value = floatNumber(given);
      if (Number.isFinite(value) && !Number.isFinite(roundFloat(value, type.format)))
        fault(`is ${value}, which is too large for ${type.format}`);
      if (isHexFloat(type.format) && !Number.isFinite(value)) fault(`is ${value}, which ${type.format} cannot hold`);
      return floatToBits(value, type.format);
    }
    case "enum":
      return enumValue(type.enum, given);
    case "decimal":
    case "scaled":
      return unscale(type, given, evaluate);
    default:
      return wholeNumber(given);
  }
}

function enumValue({ name, values }: Enum, given: unknown): Int {
  if (typeof given !== "string" || /^\s*[-+\d]/.test(given))
    return wholeNumber(given, `a member of ${name}, or a whole number`);
  return (
    values.get(given) ??
    fault(`is ${describeGiven(given)}, which is no member of ${name}.${didYouMean(closest(given, values.keys()))}`)
  );
}

function unscale(type: TypeOf<"decimal" | "scaled">, given: unknown, evaluate: Evaluate): Int {
  const base = baseOf(type);
  if (base.kind === "float" && type.kind === "scaled") {
    return unchecked(
      base,
      (floatNumber(given) - asDouble(evaluate(type.offset))) / asDouble(evaluate(type.factor)),
      evaluate,
    );
  }
  const physical = (raw: Int): Ratio => {
    const value = valueOfRaw(type, raw, evaluate);
    return value instanceof Float ? exactNumber(value) : asRatio(value);
  };
  const [value, zero] = [exactNumber(given), physical(0)];
  const step = physical(1).minus(zero);
  if (step.numerator === 0)
    return value.compare(zero) === 0 ? 0 : fault(`is ${describeGiven(given)}, but its scale is zero`);
  const steps = value.minus(zero).over(step);
  const nearest = steps.plus(new Ratio(1, 2)).floor();
  // Where the exact value has no end to its digits, decoding gives the nearest number, and so that must be taken back.
  if (steps.denominator === 1 || (typeof given !== "bigint" && physical(nearest).toNumber() === Number(given)))
    return nearest;
  const [below, above] = [steps.floor(), int.add(steps.floor(), 1)].map((raw) => physical(raw).toPlain());
  return fault(`is ${describeGiven(given)}, which ${type.label} cannot hold; the nearest are ${below} and ${above}`);
}

export function registerFieldRange({ width, as }: RegisterField): [Int, Int] {
  return int.rangeOf(width, as === "signed" ? "twos" : "none");
}

export function rawOfRegisterField(field: RegisterField, given: unknown): Int {
  const { as, width } = field;
  const raw =
    as === "flag" ? Number(booleanValue(given)) : typeof as === "object" ? enumValue(as, given) : wholeNumber(given);
  const [least, greatest] = registerFieldRange(field);
  return raw >= least && raw <= greatest
    ? raw
    : fault(`is ${describeGiven(given)}, but ${width} bits hold ${least} to ${greatest}`);
}

/** The register's number with one field changed. */
export function withRegisterField(stored: Int, { low, width }: RegisterField, raw: Int): Int {
  const change = int.subtract(int.toStored(raw, width, "twos"), int.bitField(stored, low, width));
  return int.add(stored, int.multiply(change, int.powerOfTwo(low)));
}

export interface Target {
  buffer: BitBuffer;
  position: number;
  /** The byte order, where the data chooses it. */
  little: boolean;
}

export const resolveOrder = (order: Order, little: boolean): boolean => (order === "data" ? little : order);

/** Gives the number of bits written. A variable-length integer takes at least `atLeast` bytes. */
export function writeRaw(type: Type, raw: Int, { buffer, position, little }: Target, atLeast = 1): number {
  const base = baseOf(type);
  if (base.kind === "varint") {
    const bytes = encodeVarint(raw, base.format, atLeast);
    buffer.writeGroups(position, bytes, resolveOrder(base.lsb, little));
    return 8 * bytes.length;
  }
  if (!("stored" in base)) return 0;
  const { width, ranks, lsb, little: order } = base.stored;
  let bits = raw;
  if (base.kind === "integer") bits = int.toStored(raw, width, base.sign);
  if (base.kind === "decimal") bits = int.toInt(BigInt(`0x${encodeDecimal(raw, base)}`));
  buffer.writeUnsigned(
    position,
    width,
    ranks ? scatterBytes(bits, ranks) : bits,
    resolveOrder(lsb, little),
    resolveOrder(order, little),
  );
  return width;
}

/** The content of a run, without its prefix, terminator or padding. */
export function bytesOfGiven(type: TypeOf<"run">, given: unknown): Uint8Array {
  const { encoding, zeroEnded, extent } = type;
  const bytes = encoding ? textBytes(withBlanks(type, given), encoding, Boolean(zeroEnded)) : byteValue(given);
  if (extent.kind !== "delimited") return bytes;
  const { length, isBalanced } = measurePiece((offset) => bytes[offset], bytes.length, extent.delimiting);
  if (!isBalanced) fault("has an unpaired quote or bracket, or an escape at its end, which would swallow what follows");
  return length === bytes.length ? bytes : fault("has a delimiter outside its quotes, which would end it early");
}

/** EBCDIC text of a fixed length is filled up with blanks, as on a mainframe. */
export function withBlanks(type: TypeOf<"run">, given: unknown): unknown {
  const fills = typeof given === "string" && type.encoding && !type.zeroEnded && isEbcdic(type.encoding);
  return fills ? given.padEnd((fixedBits(type) ?? 0) / 8) : given;
}

export function textBytes(given: unknown, encoding: TextEncoding, zeroEnded: boolean): Uint8Array {
  if (typeof given !== "string") return wrongType(given, "text");
  const bytes = /\p{Surrogate}/u.test(given) ? undefined : encoding.encode(given);
  if (!bytes) {
    const stray = Array.from(given).find(
      (character) => /\p{Surrogate}/u.test(character) || !encoding.encode(character),
    );
    return fault(`has the character ${describeGiven(stray)}, which cannot be written in ${encoding.name}`);
  }
  if (zeroEnded && indexOfBytes(bytes, new Uint8Array(encoding.unit), encoding.unit) >= 0)
    fault("has a zero in it, which would end the text early");
  return bytes;
}
