// A layout's types all stand at its top, so those that Kaitai tells apart by their nesting need names of their own.
import { claimName, typeName } from "../layout-text";
import type { EnumSpec, TypeSpec } from "./spec";

type Declared = TypeSpec | EnumSpec;

export function nameAll(declared: Declared[]): Map<Declared, string> {
  const plain = ({ id }: Declared): string => typeName(id, "Type");
  const counts = new Map<string, number>();
  for (const item of declared) counts.set(plain(item), (counts.get(plain(item)) ?? 0) + 1);
  const taken = new Set<string>();
  const name = (item: Declared): string => {
    const { outer } = item;
    const isAtMainTop = !outer?.outer && outer?.file === undefined;
    const isShared = (counts.get(plain(item)) ?? 0) > 1;
    const wanted = outer && isShared && !isAtMainTop ? plain(outer) + plain(item) : plain(item);
    return claimName(taken.has(wanted) && "members" in item ? `${wanted}Kind` : wanted, taken);
  };
  return new Map(declared.map((item) => [item, name(item)]));
}
