import { toHex } from "../../codecs/byte-arrays";
import { asBytes, Composite, describe, elements, isBytes, isList, lacking, listOf, type Value } from "./value";
import { BOOL, COUNT, type ValueType } from "./value-type";

export interface Search {
  result(element: ValueType, body: ValueType): ValueType;
  /** Whether the expression on `it` is a condition. */
  tests: boolean;
  run(items: Iterable<Value>, each: (item: Value) => Value): Value;
}

function first(items: Iterable<Value>, test: (item: Value) => Value): Value | undefined {
  return matching(items, test).next().value;
}

function* matching(items: Iterable<Value>, test: (item: Value) => Value): Generator<Value, undefined> {
  for (const item of items) if (test(item)) yield item;
}

/** The same for values that are equal. A struct equals only itself. */
function identityOf(value: Value): unknown {
  if (value instanceof Composite) return value;
  if (isList(value)) {
    const parts = Array.from(elements(value), identityOf);
    return parts.every((part) => typeof part === "string") ? JSON.stringify(parts) : value;
  }
  return typeof value === "string" ? `"${value}` : isBytes(value) ? `x${toHex(asBytes(value))}` : describe(value);
}

/** Functions of an array and an expression, which sees each element as `it`. */
export const SEARCHES: Record<string, Search> = {
  find: {
    tests: true,
    result: (element) => element,
    run: (items, test) => first(items, test) ?? lacking("no element matches"),
  },
  any: { tests: true, result: () => BOOL, run: (items, test) => first(items, test) !== undefined },
  all: { tests: true, result: () => BOOL, run: (items, test) => first(items, (item) => !test(item)) === undefined },
  count: {
    tests: true,
    result: () => COUNT,
    run(items, test) {
      let count = 0;
      for (const item of items) if (test(item)) count++;
      return count;
    },
  },
  filter: {
    tests: true,
    result: (element) => ({ kind: "list", element }),
    run: (items, test) => listOf(matching(items, test)),
  },
  unique: {
    tests: false,
    result: (element) => ({ kind: "list", element }),
    run(items, keyOf) {
      const byKey = new Map<unknown, Value>();
      for (const item of items) byKey.set(identityOf(keyOf(item)), item);
      return [...byKey.values()];
    },
  },
  map: {
    tests: false,
    result: (_, body) => ({ kind: "list", element: body }),
    run: (items, each) => listOf(items).map((item) => each(item)),
  },
};
