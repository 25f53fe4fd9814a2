import type { Scope } from "../check/scope";
import type { RegisterField, Type } from "../program";
import type * as syntax from "../syntax/tree";
import { lineOf, type Warning } from "./warning";

/** Fields that share bits, and fields that are too narrow for their enums. */
export function registerSlips(scope: Scope, node: syntax.TypeOf<"register">, type: Type): Warning[] {
  if (type.kind !== "register") return [];
  const owners = new Map<number, number>();
  return type.register.fields.flatMap((field, i): Warning[] => {
    const { first, last = first } = node.fields[i];
    const range = { start: first.start, end: last.end };
    const bits = Array.from({ length: field.width }, (_, bit) => field.low + bit);
    const owner = bits.map((bit) => owners.get(bit)).find((found) => found !== undefined);
    const shared = bits.filter((bit) => owners.get(bit) === owner);
    for (const bit of bits) if (!owners.has(bit)) owners.set(bit, i);
    if (owner === undefined) return tooNarrow(field).map((message) => ({ range, message }));
    const { name } = node.fields[owner];
    const which = shared.length === 1 ? `Bit ${shared[0]} belongs` : `Bits ${shared[0]} to ${shared.at(-1)} belong`;
    return [{ range, message: `${which} to '${name.text}' too, on line ${lineOf(scope, name)}, so these overlap.` }];
  });
}

function tooNarrow({ as, width }: RegisterField): string[] {
  if (typeof as !== "object") return [];
  const [name, value] = [...as.values].find(([, each]) => each >= 2 ** width) ?? [];
  const bits = width === 1 ? "one bit" : `${width} bits`;
  return name === undefined ? [] : [`${value} does not fit in ${bits}, so '${as.name}.${name}' is never read here.`];
}
