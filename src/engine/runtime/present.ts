// From what an expression gives to what a user gets. A struct or an array is walked again, with its problems muted:
// they were reported at its own place.
import { shortestFloat } from "../../codecs/floats";
import { Ratio } from "../../codecs/ratio";
import { elements, Float, isBytes, isInt, type Value } from "../../language/values/value";
import { ANY, type ValueType } from "../../language/values/value-type";
import { keyOf, type Scalar, type ValueSink } from "../value-sink";
import { plainField, RegisterValue } from "./registers";
import { copyOf } from "./runs";
import { ArrayView, Frame } from "./sites";

export const isSite = (value: unknown): value is Frame | ArrayView =>
  value instanceof Frame || value instanceof ArrayView;

/** Undefined for what is not a scalar. */
export function scalarOf(value: Value, type: ValueType): Scalar | undefined {
  if (isInt(value)) return (type.kind === "int" ? type.enum?.names.get(value) : undefined) ?? value;
  if (value instanceof Ratio) return value.toPlain();
  if (value instanceof Float) return value.value;
  return value === null || typeof value !== "object" ? value : undefined;
}

export function shownFields({ register, stored }: RegisterValue): [string, Scalar][] {
  return register.fields
    .filter(({ member }) => !member.hidden)
    .map((field) => [field.member.name, plainField(field, stored)]);
}

const elementType = (type: ValueType): ValueType => (type.kind === "list" ? type.element : ANY);

export function toPlain(value: Value, type: ValueType): unknown {
  const scalar = scalarOf(value, type);
  if (scalar !== undefined) return scalar;
  if (isBytes(value)) return copyOf(value);
  if (value instanceof RegisterValue) return Object.fromEntries(shownFields(value));
  if (isSite(value)) return value.machine.run({}, () => (value.walk("read"), value.machine.out));
  return Array.from(elements(value), (item) => toPlain(item, elementType(type)));
}

export function writeValue(sink: ValueSink, value: Value, type: ValueType): void {
  const scalar = value instanceof Float ? shortestFloat(value.value, value.format) : scalarOf(value, type);
  if (scalar !== undefined) sink.scalar(scalar);
  else if (isBytes(value)) sink.bytes(value, 0, value.length);
  else if (isSite(value)) value.machine.run({ sink }, () => value.walk("write"));
  else if (value instanceof RegisterValue) {
    sink.openObject();
    for (const [name, field] of shownFields(value)) {
      sink.key(keyOf(name));
      sink.scalar(field);
    }
    sink.closeObject();
  } else {
    sink.openArray();
    for (const item of elements(value)) writeValue(sink, item, elementType(type));
    sink.closeArray();
  }
}

/** An object of the entries that have a value. Any name is an own property, `__proto__` too. */
export function objectOf(names: string[], values: unknown[]): object {
  return Object.fromEntries(names.flatMap((name, i) => (values[i] === undefined ? [] : [[name, values[i]]])));
}
