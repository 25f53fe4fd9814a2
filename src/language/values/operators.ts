// What each operator means, for any values. Generated code takes a shorter way where the checker proves it the same.
import { compareBytes, concatBytes } from "../../codecs/byte-arrays";
import { roundFloat } from "../../codecs/floats";
import * as int from "../../codecs/integer";
import type { Int } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import {
  asBytes,
  asDouble,
  asInt,
  asRatio,
  Composite,
  describe,
  elements,
  fault,
  Fault,
  Float,
  isBytes,
  isInt,
  isList,
  lacking,
  limited,
  listOf,
  characters,
  truthy,
  wrongKind,
  type Value,
} from "./value";

type Binary = (a: Value, b: Value) => Value;

export const MAX_INTEGER_BITS = 65536;
const INTEGER_LIMIT = 1n << BigInt(MAX_INTEGER_BITS);

export function tooLarge(): never {
  return fault(`the result would have more than ${MAX_INTEGER_BITS} bits`);
}

function bounded(value: Int): Int {
  return typeof value === "bigint" && (value >= INTEGER_LIMIT || value <= -INTEGER_LIMIT) ? tooLarge() : value;
}

function arithmetic(
  onInts: (a: Int, b: Int) => Int,
  onRatios: (a: Ratio, b: Ratio) => Ratio,
  onFloats: (a: number, b: number) => number,
): Binary {
  return (a, b) => {
    if (isInt(a) && isInt(b)) return bounded(onInts(a, b));
    if (a instanceof Float || b instanceof Float) return new Float(onFloats(asDouble(a), asDouble(b)));
    const result = onRatios(asRatio(a), asRatio(b));
    bounded(result.numerator);
    bounded(result.denominator);
    return result;
  };
}

function dividing(operation: Binary): Binary {
  return (a, b) => {
    if (asDouble(b) === 0) throw new Fault("division by zero", true);
    return operation(a, b);
  };
}

function bitwise(onWords: (a: number, b: number) => number, onBigInts: (a: bigint, b: bigint) => bigint): Binary {
  return (a, b) => {
    if (typeof a === "boolean" && typeof b === "boolean") return onWords(Number(a), Number(b)) === 1;
    if (typeof a === "number" && typeof b === "number" && (a | 0) === a && (b | 0) === b) return onWords(a, b);
    return int.toInt(onBigInts(BigInt(asInt(a)), BigInt(asInt(b))));
  };
}

function shiftFactor(amount: Value): Int {
  const count = asInt(amount);
  if (count < 0) fault(`cannot shift by ${count}`);
  return int.powerOfTwo(Math.min(Number(count), MAX_INTEGER_BITS));
}

const addNumbers = arithmetic(
  int.add,
  (a, b) => a.plus(b),
  (a, b) => a + b,
);

function add(a: Value, b: Value): Value {
  if (typeof a === "string" && typeof b === "string") return limited(a.length + b.length) ? a + b : "";
  if (isBytes(a) && isBytes(b)) return limited(a.length + b.length) ? concatBytes([asBytes(a), asBytes(b)]) : a;
  if (!isList(a) || !isList(b)) return addNumbers(a, b);
  return listOf(listOf(elements(a)).concat(listOf(elements(b))));
}

const isNumber = (value: Value): boolean => isInt(value) || value instanceof Ratio || value instanceof Float;

/** Below zero if `a` comes first; NaN if they have no order. */
export function compare(a: Value, b: Value): number {
  if ((isInt(a) && isInt(b)) || (typeof a === "string" && typeof b === "string")) return a < b ? -1 : a > b ? 1 : 0;
  if (isBytes(a) && isBytes(b)) return compareBytes(asBytes(a), asBytes(b));
  if (!(a instanceof Float) && !(b instanceof Float)) return asRatio(a).compare(asRatio(b));
  // A decimal is first rounded to the float's width, so that an f32 that shows as 0.1 equals 0.1.
  const near = (x: Value, other: Value): number =>
    x instanceof Ratio && other instanceof Float ? roundFloat(x.toNumber(), other.format) : asDouble(x);
  const [left, right] = [near(a, b), near(b, a)];
  return left === right ? 0 : left - right;
}

export function equals(a: Value, b: Value): boolean {
  if (isNumber(a) && isNumber(b)) return compare(a, b) === 0;
  if (a === b) return true;
  if ((isBytes(a) && typeof b === "string") || (isBytes(b) && typeof a === "string"))
    return equals(asBytes(a), asBytes(b));
  if (isBytes(a) && isBytes(b)) return a.length === b.length && compare(a, b) === 0;
  if (!(isList(a) || isBytes(a)) || !(isList(b) || isBytes(b)) || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equals(index(a, i), index(b, i))) return false;
  return true;
}

export function index(sequence: Value, position: Value): Value {
  const wanted = asInt(position);
  const items = typeof sequence === "string" ? characters(sequence) : sequence;
  if (typeof items !== "string" && !isList(items) && !isBytes(items)) return wrongKind("an array", items);
  let item: Value | undefined;
  if (typeof items === "string" || isList(items) || items instanceof Uint8Array) item = items.at(Number(wanted));
  else {
    const offset = Number(wanted) + (wanted < 0 ? items.length : 0);
    if (offset >= 0 && offset < items.length) item = items.subarray(offset, offset + 1)[0];
  }
  return item !== undefined ? item : lacking(`there is no element ${wanted} among ${items.length}`);
}

export function member(object: Value, name: string): Value {
  return object instanceof Composite ? object.member(name) : lacking(`${describe(object)} has no field '${name}'`);
}

export const BINARY_OPERATORS: Record<string, Binary> = {
  "+": add,
  "-": arithmetic(
    int.subtract,
    (a, b) => a.minus(b),
    (a, b) => a - b,
  ),
  "*": arithmetic(
    int.multiply,
    (a, b) => a.times(b),
    (a, b) => a * b,
  ),
  "/": dividing(
    arithmetic(
      int.divide,
      (a, b) => a.over(b),
      (a, b) => a / b,
    ),
  ),
  "%": dividing(
    arithmetic(
      int.modulo,
      (a, b) => a.minus(b.times(new Ratio(a.over(b).floor()))),
      (a, b) => a - b * Math.floor(a / b),
    ),
  ),
  "<<": (a, b) => bounded(int.multiply(asInt(a), shiftFactor(b))),
  ">>": (a, b) => int.divide(asInt(a), shiftFactor(b)),
  "&": bitwise(
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  "|": bitwise(
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  "^": bitwise(
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  "==": equals,
  "!=": (a, b) => !equals(a, b),
  "<": (a, b) => compare(a, b) < 0,
  "<=": (a, b) => compare(a, b) <= 0,
  ">": (a, b) => compare(a, b) > 0,
  ">=": (a, b) => compare(a, b) >= 0,
  "&&": (a, b) => truthy(a) && truthy(b),
  "||": (a, b) => truthy(a) || truthy(b),
};

export const UNARY_OPERATORS: Record<string, (a: Value) => Value> = {
  "-": (a) => (a instanceof Float ? new Float(-a.value, a.format) : isInt(a) ? int.negate(a) : asRatio(a).negated()),
  "~": (a) => int.subtract(-1, asInt(a)),
  "!": (a) => !truthy(a),
};
