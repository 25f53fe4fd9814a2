// The values that expressions work on, when a layout is checked and when it runs.
import { toHex } from "../../codecs/byte-arrays";
import { shortestFloat, type FloatFormat } from "../../codecs/floats";
import type { Int } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { quote } from "../../codecs/text";

export type Value = Int | Ratio | Float | boolean | string | null | Bytes | List | Composite;
export type Bytes = Uint8Array | LazyBytes;
export type List = readonly Value[] | LazyList;

/** Boxed, so that 7.0 is never divided as an integer. */
export class Float {
  constructor(
    readonly value: number,
    readonly format: FloatFormat = "f64",
  ) {}
}

/** Bytes that stay in the file until they are needed. */
export abstract class LazyBytes {
  abstract readonly length: number;
  abstract subarray(start: number, end: number): Uint8Array;
}

/** An array whose elements are read when they are asked for. */
export abstract class LazyList {
  abstract readonly length: number;
  /** Negative indexes count from the end. */
  abstract at(index: number): Value | undefined;
}

/** A struct or a register. */
export abstract class Composite {
  abstract member(name: string): Value;
}

/** An expression has no value for this data. Not an Error: bad data is common, and a stack trace is costly. */
export class Fault {
  constructor(
    readonly message: string,
    /** A division by zero, which ends its window even in a `let`. */
    readonly fatal = false,
    /** It is about something that is not there, which is no problem in a `lazy` block. */
    readonly isAbsence = fatal,
  ) {}
}

export function fault(message: string): never {
  throw new Fault(message);
}

export function lacking(message: string): never {
  throw new Fault(message, false, true);
}

/** `null` stands for what is not there. */
export function wrongKind(expected: string, value: Value): never {
  return (value === null ? lacking : fault)(`expected ${expected}, but got ${describe(value)}`);
}

/** The most that is held in memory as one text or run of bytes. */
export const MAX_VALUE_BYTES = 32 * 2 ** 20;
/** The most elements in an array that an expression makes. */
const MAX_LIST_LENGTH = 2 ** 20;

export const isInt = (value: unknown): value is Int => typeof value === "number" || typeof value === "bigint";
export const isBytes = (value: unknown): value is Bytes => value instanceof Uint8Array || value instanceof LazyBytes;
export const isList = (value: unknown): value is List => Array.isArray(value) || value instanceof LazyList;

export function asInt(value: Value): Int {
  if (isInt(value)) return value;
  if (value instanceof Ratio && value.denominator === 1) return value.numerator;
  return wrongKind("a whole number", value);
}

export function asRatio(value: Value): Ratio {
  if (value instanceof Ratio) return value;
  return isInt(value) ? new Ratio(value) : wrongKind("a number", value);
}

export function asDouble(value: Value): number {
  return value instanceof Float ? value.value : isInt(value) ? Number(value) : asRatio(value).toNumber();
}

export function asText(value: Value): string {
  return typeof value === "string" ? value : wrongKind("text", value);
}

export function asBytes(value: Value): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (value instanceof LazyBytes) return value.subarray(0, limited(value.length));
  if (typeof value === "string") return new TextEncoder().encode(value);
  if (!isList(value)) return wrongKind("bytes", value);
  return Uint8Array.from(listOf(elements(value)), (item) => {
    const byte = asInt(item);
    return byte >= 0 && byte <= 255 ? Number(byte) : fault(`${byte} does not fit in a byte`);
  });
}

export function limited(length: number): number {
  if (length <= MAX_VALUE_BYTES) return length;
  return fault(`${length} bytes are too many for one value; the limit is ${MAX_VALUE_BYTES / 2 ** 20} MiB`);
}

/** The elements of an array, or the bytes of a run, one at a time. */
export function* elements(value: Value): Generator<Value> {
  if (isBytes(value)) return yield* asBytes(value);
  if (!isList(value)) wrongKind("an array", value);
  for (let i = 0, item; (item = value.at(i)) !== undefined; i++) yield item;
}

export function listOf<Item>(items: Iterable<Item>): Item[] {
  const list: Item[] = [];
  for (const item of items)
    if (list.push(item) > MAX_LIST_LENGTH)
      fault(`an expression can make an array of ${MAX_LIST_LENGTH} elements at most`);
  return list;
}

/** Text as something to index by character. Most text has no surrogates, and so is that as it stands. */
export function characters(text: string): string | string[] {
  return /[\ud800-\udfff]/.test(text) ? listOf(text) : text;
}

export function truthy(value: Value): boolean {
  if (typeof value === "boolean") return value;
  return isInt(value) ? value !== 0 : wrongKind("true or false", value);
}

/** A short form for messages. */
export function describe(value: Value): string {
  if (typeof value === "string") return value.length > 40 ? `${quote(value.slice(0, 40))}…` : quote(value);
  if (value instanceof Ratio) return String(value.toPlain());
  if (value instanceof Float) return String(shortestFloat(value.value, value.format));
  if (isBytes(value)) {
    const shown = toHex(value.subarray(0, Math.min(16, value.length)), " ").toUpperCase();
    return `x"${shown}${value.length > 16 ? " …" : ""}"`;
  }
  if (isList(value)) {
    const first = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((i) => value.at(i)).filter((item) => item !== undefined);
    return `[${first.map((item, i) => (i < 8 ? describe(item) : "…")).join(", ")}]`;
  }
  return value instanceof Composite ? "a struct" : String(value);
}
