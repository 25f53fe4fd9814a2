import { YIELD, type MemberOf, type Struct, type Type } from "../language/program";
import { slotMembers, unwrap } from "../language/traverse";

/** The element type of an array, or of a struct that yields one of its fields which is an array. */
export function elementTypeOf(type: Type, seen = new Set<Struct>()): Type | undefined {
  const inner = unwrap(type);
  if (inner.kind === "array") return inner.element;
  if (inner.kind === "switch")
    return inner.arms.every((arm) => elementTypeOf(arm.type, seen))
      ? inner.arms.map((arm) => elementTypeOf(arm.type))[0]
      : undefined;
  if (inner.kind !== "struct" || seen.has(inner.struct)) return undefined;
  const yielded = slotMembers(inner.struct.members).find((member) => member.kind === "field" && member.yielded);
  return yielded?.kind === "field" ? elementTypeOf(yielded.type, new Set(seen).add(inner.struct)) : undefined;
}

/** The fields of a struct's value that are arrays, one for each name. */
export function arrayFields(struct: Struct): MemberOf<"field">[] {
  if (struct.slots.has(YIELD)) return [];
  return [...struct.slots.values()].flatMap(({ members: [first] }) =>
    first?.kind === "field" && !first.hidden && elementTypeOf(first.type) ? [first] : [],
  );
}
