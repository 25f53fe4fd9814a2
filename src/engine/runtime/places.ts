// What expressions ask of places whose kind is known only when the layout runs.
import { ASPECTS, type Aspect, type Type } from "../../language/program";
import { index as indexInto } from "../../language/values/operators";
import { asInt, describe, fault, lacking, type Value } from "../../language/values/value";
import type { Context, Machine } from "./machine";
import { isSite } from "./present";
import { fieldBits, RegisterValue } from "./registers";
import { absent, ArrayView, Frame, type Cell } from "./sites";
import type { Span, Stream } from "./stream";

export function memberCell(object: Value, name: string, aspect: Aspect): Cell {
  if (object instanceof Frame) {
    // A `let` that stands for a struct or an array lies where that does.
    const computed = aspect === "span" && object.struct.slots.get(name)?.members.every(({ kind }) => kind === "let");
    return computed ? spanOf(object.member(name)) : object.named(name, aspect);
  }
  if (!(object instanceof RegisterValue)) return lacking(`${describe(object)} has no field '${name}'`);
  if (aspect === "raw") return fieldBits(object.field(name), object.stored);
  return aspect === "value" ? object.member(name) : absent(name, aspect);
}

export function elementCell(array: Value, index: Value, aspect: Aspect): Cell {
  if (aspect === "value") return indexInto(array, index);
  const cell = array instanceof ArrayView ? array.cell(Number(asInt(index)), aspect) : undefined;
  return cell ?? (aspect === "span" ? spanOf(indexInto(array, index)) : absent(`[${describe(index)}]`, aspect));
}

export function spanOf(value: Value): Span {
  return isSite(value) ? value.span() : fault(`${describe(value)} lies nowhere in the data`);
}

/** Like `spanOf`, without looking for the end. */
export function startOf(value: Value): Span {
  return isSite(value) ? { stream: value.stream, start: value.start, end: value.start } : spanOf(value);
}

export function parentOf(value: Value): Frame {
  return value instanceof Frame ? value.parent() : lacking(`${describe(value)} has no parent`);
}

type Here = [
  stream: Stream,
  frame: Frame | undefined,
  context: Context,
  position: number,
  end: number,
  depth: number,
  index: number,
];

export function peek(machine: Machine, type: Type, ...here: Here): Value {
  machine.compiler.element(type, "probe")(machine, ...here);
  const value = machine.failed ? undefined : ((machine.out as Cell[])[ASPECTS.indexOf("value")] as Value | undefined);
  machine.recover();
  return value === undefined ? cannotPeek(type.label) : value;
}

export function cannotPeek(label: string): never {
  return fault(`there is no ${label} here to peek at`);
}

export function fits(machine: Machine, type: Type, ...here: Here): boolean {
  machine.compiler.element(type, "test")(machine, ...here);
  const { failed } = machine;
  machine.recover();
  return !failed;
}

export function has(machine: Machine, evaluate: () => Cell): boolean {
  try {
    return evaluate() !== undefined;
  } catch (thrown) {
    machine.asFault(thrown);
    return false;
  }
}
