// What the checker knows of a value before any data is read.
import { Ratio } from "../../codecs/ratio";
import type { Enum, Register, Struct } from "../program";
import { Float, isBytes, isInt, type Value } from "./value";

export type ValueType =
  /** The bounds are doubles, rounded outwards only past 2^53. They decide whether plain JavaScript arithmetic is exact. */
  | { kind: "int"; min: number; max: number; enum?: Enum }
  | { kind: "exact" | "float" | "bool" | "text" | "bytes" | "null" }
  | { kind: "list"; element: ValueType }
  | { kind: "struct"; struct: Struct }
  | { kind: "register"; register: Register }
  /** Known only when the layout runs. Also the type of what has an error, so that nothing more is reported. */
  | { kind: "any" };

export type IntValueType = Extract<ValueType, { kind: "int" }>;

export const ANY: ValueType = { kind: "any" };
export const BOOL: ValueType = { kind: "bool" };
export const TEXT: ValueType = { kind: "text" };
export const BYTES: ValueType = { kind: "bytes" };
export const EXACT: ValueType = { kind: "exact" };
export const FLOAT: ValueType = { kind: "float" };

export function intBetween(min: number, max: number): IntValueType {
  return { kind: "int", min: Number.isNaN(min) ? -Infinity : min, max: Number.isNaN(max) ? Infinity : max };
}

export const INT = intBetween(-Infinity, Infinity);
/** A position, length or index. */
export const COUNT = intBetween(0, 2 ** 50);

export function intOfWidth(width: number, signed: boolean): IntValueType {
  return signed ? intBetween(-(2 ** (width - 1)), 2 ** (width - 1) - 1) : intBetween(0, 2 ** width - 1);
}

/** Whether every value is a JavaScript `number`. */
export function isSafeInt(type: ValueType): type is IntValueType {
  return type.kind === "int" && type.min > -(2 ** 53) && type.max < 2 ** 53;
}

export function typeOfValue(value: Value): ValueType {
  if (isInt(value)) return intBetween(Number(value), Number(value));
  if (typeof value === "string") return TEXT;
  if (typeof value === "boolean") return BOOL;
  if (value instanceof Ratio) return EXACT;
  if (value instanceof Float) return FLOAT;
  if (Array.isArray(value)) return { kind: "list", element: unite(value.map(typeOfValue)) };
  return value === null ? { kind: "null" } : isBytes(value) ? BYTES : ANY;
}

/** A type that covers all of these. */
export function unite(types: readonly ValueType[]): ValueType {
  return types.length === 0 ? ANY : types.reduce(uniteTwo);
}

function uniteTwo(a: ValueType, b: ValueType): ValueType {
  if (a.kind === "int" && b.kind === "int") {
    return {
      ...intBetween(Math.min(a.min, b.min), Math.max(a.max, b.max)),
      enum: a.enum === b.enum ? a.enum : undefined,
    };
  }
  if (a.kind === "list" && b.kind === "list") return { kind: "list", element: uniteTwo(a.element, b.element) };
  if (a.kind === "struct" && b.kind === "struct") return a.struct === b.struct ? a : ANY;
  if (a.kind === "register" && b.kind === "register") return a.register === b.register ? a : ANY;
  return a.kind === b.kind ? a : ANY;
}

const NAMES: Record<ValueType["kind"], string> = {
  int: "a whole number",
  exact: "a decimal number",
  float: "a float",
  bool: "true or false",
  text: "text",
  bytes: "bytes",
  null: "null",
  list: "an array",
  struct: "a struct",
  register: "a register",
  any: "a value",
};

export function describeKind(kind: ValueType["kind"]): string {
  return NAMES[kind];
}
