// Values as people and programs give them, turned into what a field stores. Each refusal is a Fault.
import { fromHex } from "../../codecs/byte-arrays";
import { toInt } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { quote } from "../../codecs/text";
import { fault, Float } from "../../language/values/value";

export function describeGiven(given: unknown): string {
  if (typeof given === "string") return quote(given.length > 40 ? `${given.slice(0, 40)}…` : given);
  if (given instanceof Ratio) return String(given.toPlain());
  if (given instanceof Float) return String(given.value);
  if (given instanceof Uint8Array) return "bytes";
  return Array.isArray(given) ? "an array" : typeof given === "object" && given !== null ? "an object" : String(given);
}

export function wrongType(given: unknown, expected: string): never {
  return fault(`is ${describeGiven(given)}, but should be ${expected}`);
}

/** A number, or its digits in any of the language's bases. */
export function exactNumber(given: unknown, expected = "a number"): Ratio {
  if (given instanceof Ratio) return given;
  if (typeof given === "bigint") return new Ratio(toInt(given));
  if (typeof given === "number" && Number.isSafeInteger(given)) return new Ratio(given + 0);
  const written = given instanceof Float ? given.value : given;
  const text =
    typeof written === "number" || typeof written === "string"
      ? String(written)
          .trim()
          .replace(/(?<=\w)_(?=\w)/g, "")
      : "";
  const based = /^([+-]?)(0x[0-9a-f]+|0b[01]+|0o[0-7]+)$/i.exec(text);
  if (based) return new Ratio(toInt(based[1] === "-" ? -BigInt(based[2]) : BigInt(based[2])));
  return (text.length < 1000 ? Ratio.parse(text) : undefined) ?? wrongType(given, expected);
}

export function wholeNumber(given: unknown, expected = "a whole number"): number | bigint {
  if (typeof given === "number" && Number.isSafeInteger(given)) return given + 0;
  if (typeof given === "number" && Number.isInteger(given)) {
    fault(`is ${given}, which is beyond 2^53 and may have been rounded; give it as a string of digits or a bigint`);
  }
  const { numerator, denominator } = exactNumber(given, expected);
  return denominator === 1 ? numerator : wrongType(given, expected);
}

export function floatNumber(given: unknown): number {
  if (typeof given === "number") return given;
  if (given instanceof Float) return given.value;
  const special =
    typeof given === "string" ? /^\s*([+-]?)(?:(inf(?:inity)?)|(nan)|0+(?:\.0*)?)\s*$/i.exec(given) : null;
  if (special) return special[3] ? NaN : (special[1] === "-" ? -1 : 1) * (special[2] ? Infinity : 0);
  const value = exactNumber(given).toNumber();
  return Number.isFinite(value) ? value : fault(`is ${describeGiven(given)}, which is too large for a float`);
}

export function booleanValue(given: unknown): boolean {
  return typeof given === "boolean" ? given : wrongType(given, "true or false");
}

/** Bytes, hex digits, or an array of numbers. */
export function byteValue(given: unknown): Uint8Array {
  if (given instanceof Uint8Array) return given;
  if (given instanceof ArrayBuffer) return new Uint8Array(given);
  if (Array.isArray(given) && given.every((item) => Number.isInteger(item) && item >= 0 && item <= 255))
    return Uint8Array.from(given);
  return (typeof given === "string" ? fromHex(given) : undefined) ?? wrongType(given, "bytes, as pairs of hex digits");
}

export function objectValue(given: unknown): Record<string, unknown> {
  const isObject = typeof given === "object" && given !== null && !Array.isArray(given) && !ArrayBuffer.isView(given);
  return isObject ? (given as Record<string, unknown>) : wrongType(given, "an object");
}

export function arrayValue(given: unknown): ArrayLike<unknown> {
  const isArray = Array.isArray(given) || (ArrayBuffer.isView(given) && "length" in given);
  return isArray ? (given as ArrayLike<unknown>) : wrongType(given, "an array");
}

/** What an object inherits from Object does not count: a field may be called `constructor`. */
export function memberOf(object: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(object, name) || !(name in Object.prototype) ? object[name] : undefined;
}
