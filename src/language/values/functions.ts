// The functions of values alone. Those that look at fields or positions are in the checker.
import { indexOfBytes, toHex } from "../../codecs/byte-arrays";
import * as int from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { findEncoding, printable, type TextEncoding } from "../../codecs/text";
import { CONVERSIONS, pictureOf, readEdited } from "./conversions";
import { BINARY_OPERATORS, compare, equals, index, MAX_INTEGER_BITS, tooLarge, UNARY_OPERATORS } from "./operators";
import {
  asBytes,
  asDouble,
  asInt,
  asRatio,
  asText,
  describe,
  elements,
  fault,
  Float,
  isBytes,
  isInt,
  isList,
  lacking,
  limited,
  listOf,
  characters,
  type Value,
} from "./value";
import { ANY, BOOL, BYTES, COUNT, EXACT, FLOAT, INT, intBetween, TEXT, unite, type ValueType } from "./value-type";

export interface ValueFunction {
  /** A name that ends in `?` may be left out, and one that ends in `…` repeated. Any may be given with its label. */
  params: string[];
  /** What the first argument may be. */
  takes: ValueType["kind"][];
  result: ValueType | ((args: ValueType[]) => ValueType);
  run(...args: Value[]): Value;
  /** Faults if the second argument is wrong whatever the first is, so that a constant one is an error in the layout. */
  checkSecond?(value: Value): unknown;
}

const NUMBERS: ValueType["kind"][] = ["int", "exact", "float"];
const SEQUENCES: ValueType["kind"][] = ["text", "bytes", "list"];
const sameAsFirst = ([first]: ValueType[]): ValueType => first;

function define(
  params: string,
  takes: ValueFunction["takes"],
  result: ValueFunction["result"],
  run: ValueFunction["run"],
): ValueFunction {
  return { params: params.split(" "), takes, result, run };
}

function extreme(sign: number): ValueFunction {
  const result = (args: ValueType[]): ValueType => {
    const [first] = args;
    if (args.length > 1) return unite(args);
    return first.kind === "list" ? first.element : first.kind === "bytes" ? intBetween(0, 255) : ANY;
  };
  return define("values…", [...NUMBERS, ...SEQUENCES], result, (...args) => {
    let best: Value | undefined;
    for (const item of args.length > 1 ? args : elements(args[0])) {
      if (best === undefined || sign * compare(item, best) > 0) best = item;
    }
    return best ?? lacking("the array is empty");
  });
}

function exactly(value: Value): Ratio {
  if (!(value instanceof Float)) return asRatio(value);
  if (Number.isInteger(value.value)) return new Ratio(int.toInt(BigInt(value.value)));
  return Ratio.parse(String(value.value)) ?? fault(`${value.value} has no exact value`);
}

/** Rounds the magnitude with `round`, then puts the sign back. */
function roundMagnitude(value: Value, round: (magnitude: Ratio) => int.Int): int.Int {
  const ratio = exactly(value);
  return ratio.numerator < 0 ? int.negate(round(ratio.negated())) : round(ratio);
}

function encodingNamed(name: Value): TextEncoding {
  return findEncoding(asText(name)) ?? fault(`${describe(name)} is not a known encoding`);
}

function base(value: Value): number {
  const radix = asInt(value);
  return radix >= 2 && radix <= 36 ? Number(radix) : fault(`a base is from 2 to 36, not ${radix}`);
}

/** White space and NULs, which fill the fixed-width fields of most formats. */
function trim(text: string): string {
  const blank = (character: string): boolean => character === "\0" || character.trim() === "";
  let [start, end] = [0, text.length];
  while (start < end && blank(text[start])) start++;
  while (end > start && blank(text[end - 1])) end--;
  return text.slice(start, end);
}

function numeral(value: Value): string {
  const text = trim(isBytes(value) ? encodingNamed("latin1").decode(asBytes(value)) : asText(value));
  return text.length > MAX_INTEGER_BITS / 6 ? tooLarge() : text;
}

function length(value: Value): number {
  if (typeof value === "string") return characters(value).length;
  return isBytes(value) || isList(value) ? value.length : fault(`${describe(value)} has no length`);
}

function slice(value: Value, from: Value, to: Value = length(value)): Value {
  const size = length(value);
  const place = (written: Value): number => {
    const offset = Number(asInt(written));
    return Math.min(size, Math.max(0, offset < 0 ? size + offset : offset));
  };
  const start = place(from);
  const end = Math.max(start, place(to));
  if (typeof value === "string") {
    const part = characters(value).slice(start, end);
    return typeof part === "string" ? part : part.join("");
  }
  if (isBytes(value)) return value.subarray(start, start + limited(end - start));
  return listOf(new Array(end - start).keys()).map((i) => index(value, start + i));
}

function indexOf(whole: Value, part: Value): number {
  if (typeof whole === "string") {
    const unit = whole.indexOf(asText(part));
    return unit < 0 ? -1 : length(whole.slice(0, unit));
  }
  if (isBytes(whole)) return indexOfBytes(asBytes(whole), asBytes(isInt(part) ? [part] : part));
  let position = 0;
  for (const item of elements(whole)) {
    if (equals(item, part)) return position;
    position++;
  }
  return -1;
}

function hasAtEdge(whole: Value, part: Value, atEnd: boolean): boolean {
  const edge = isBytes(whole) ? asBytes(part) : part;
  const size = length(edge);
  return size <= length(whole) && equals(atEnd ? slice(whole, length(whole) - size) : slice(whole, 0, size), edge);
}

function power(value: Value, exponent: Value): Value {
  if (value instanceof Float || !isInt(exponent)) return new Float(asDouble(value) ** asDouble(exponent));
  const { numerator, denominator } = asRatio(value);
  const count = BigInt(int.absolute(exponent));
  const raise = (factor: int.Int): int.Int =>
    Number(count) * Math.log2(Math.abs(Number(factor))) > MAX_INTEGER_BITS
      ? tooLarge()
      : int.toInt(BigInt(factor) ** count);
  const result = new Ratio(raise(numerator), raise(denominator));
  if (exponent < 0) return BINARY_OPERATORS["/"](1, result);
  return isInt(value) ? result.numerator : result;
}

function toText(value: Value, encoding: Value = "utf-8"): string {
  if (typeof value === "string") return value;
  if (value instanceof Ratio) return value.toDigits() ?? describe(value);
  return isBytes(value) || isList(value) ? encodingNamed(encoding).decode(asBytes(value)) : describe(value);
}

function widthOf(value: Value): number {
  const width = asInt(value);
  return width >= 1 && width <= MAX_INTEGER_BITS ? Number(width) : fault(`${width} is not a width`);
}

export const FUNCTIONS: Record<string, ValueFunction> = {
  ...CONVERSIONS,
  len: define("value", SEQUENCES, COUNT, length),
  min: extreme(-1),
  max: extreme(1),
  total: define("array", ["list", "bytes"], ANY, (array) => {
    let sum: Value = 0;
    for (const item of elements(array)) sum = BINARY_OPERATORS["+"](sum, item);
    return sum;
  }),
  abs: define(
    "number",
    NUMBERS,
    ([type]) => (type.kind === "int" ? intBetween(0, Math.max(-type.min, type.max)) : type),
    (number) => (compare(number, 0) < 0 ? UNARY_OPERATORS["-"](number) : number),
  ),
  floor: define("number", NUMBERS, INT, (number) => exactly(number).floor()),
  ceil: define("number", NUMBERS, INT, (number) => int.negate(exactly(number).negated().floor())),
  round: define("number", NUMBERS, INT, (number) => roundMagnitude(number, (x) => x.plus(new Ratio(1, 2)).floor())),
  pow: define("number exponent", NUMBERS, ANY, power),
  sqrt: define("number", NUMBERS, FLOAT, (number) => new Float(Math.sqrt(asDouble(number)))),
  log: define("number base?", NUMBERS, FLOAT, (number, radix = new Float(Math.E)) => {
    const [x, b] = [asDouble(number), asDouble(radix)];
    return new Float(b === 10 ? Math.log10(x) : b === 2 ? Math.log2(x) : Math.log(x) / Math.log(b));
  }),
  popcount: define(
    "number",
    ["int"],
    COUNT,
    (number) => int.absolute(asInt(number)).toString(2).replaceAll("0", "").length,
  ),
  signed: define("number width", ["int"], INT, (number, width) =>
    int.fromTwosComplement(int.bitField(asInt(number), 0, widthOf(width)), widthOf(width)),
  ),

  int: define("value base?", [...NUMBERS, "bool", "text", "bytes"], INT, (value, radix = 10) => {
    if (typeof value === "boolean") return Number(value);
    if (typeof value !== "string" && !isBytes(value)) return roundMagnitude(value, (x) => x.floor());
    const text = numeral(value);
    return int.parseInteger(text, base(radix)) ?? fault(`${describe(text)} is not a number in base ${base(radix)}`);
  }),
  decimal: {
    checkSecond: pictureOf,
    ...define("value picture?", [...NUMBERS, "text", "bytes"], EXACT, (value, picture) => {
      if (picture !== undefined) return readEdited(toText(value), picture);
      if (typeof value !== "string" && !isBytes(value)) return exactly(value);
      return Ratio.parse(numeral(value)) ?? fault(`${describe(value)} is not a decimal number`);
    }),
  },
  float: define("value", [...NUMBERS, "text"], FLOAT, (value) => {
    if (typeof value === "string" && /^(NaN|[+-]?Infinity|-0)$/.test(trim(value)))
      return new Float(Number(trim(value)));
    return new Float(asDouble(typeof value === "string" ? FUNCTIONS.decimal.run(value) : value));
  }),
  text: define("value encoding?", [...NUMBERS, ...SEQUENCES, "bool"], TEXT, toText),
  bytes: define("value encoding?", SEQUENCES, BYTES, (value, encoding = "utf-8") => {
    if (typeof value !== "string") return asBytes(value);
    return (
      encodingNamed(encoding).encode(value) ?? fault(`${describe(value)} cannot be written in ${asText(encoding)}`)
    );
  }),
  hex: define("value", ["int", "bytes"], TEXT, (value) => (isInt(value) ? value.toString(16) : toHex(asBytes(value)))),
  digits: define("number base? width?", ["int"], TEXT, (number, radix = 10, width = 1) => {
    const digits = int.absolute(asInt(number)).toString(base(radix)).padStart(widthOf(width), "0");
    return asInt(number) < 0 ? `-${digits}` : digits;
  }),

  error: define("message", ["text"], { kind: "null" }, (message) => fault(printable(asText(message)))),

  slice: define("value from to?", SEQUENCES, sameAsFirst, slice),
  index_of: define("value part", SEQUENCES, intBetween(-1, COUNT.max), indexOf),
  contains: define("value part", SEQUENCES, BOOL, (whole, part) => indexOf(whole, part) >= 0),
  starts_with: define("value part", SEQUENCES, BOOL, (whole, part) => hasAtEdge(whole, part, false)),
  ends_with: define("value part", SEQUENCES, BOOL, (whole, part) => hasAtEdge(whole, part, true)),
  reverse: define("value", SEQUENCES, sameAsFirst, (value) => {
    if (typeof value === "string") return listOf(value).reverse().join("");
    return isBytes(value) ? asBytes(value).slice().reverse() : listOf(elements(value)).reverse();
  }),
  trim: define("text", ["text"], TEXT, (text) => trim(asText(text))),
  upper: define("text", ["text"], TEXT, (text) => asText(text).toUpperCase()),
  lower: define("text", ["text"], TEXT, (text) => asText(text).toLowerCase()),
  split: define("text separator", ["text"], { kind: "list", element: TEXT }, (text, separator) =>
    listOf(separator === "" ? asText(text) : asText(text).split(asText(separator), 2 ** 21)),
  ),
  join: define("array separator?", ["list"], TEXT, (array, separator = "") => {
    const parts = listOf(elements(array)).map((item) => toText(item));
    limited(parts.reduce((sum, part) => sum + part.length + asText(separator).length, 0));
    return parts.join(asText(separator));
  }),
};
