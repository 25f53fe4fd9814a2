// A field's tint is its place among the leaves of the layout, so it is the same in every record.
import type { Node } from "../engine/nodes/node";
import type { Member, NamedMember, Struct, Type } from "../language/program";
import { unwrap } from "../language/traverse";

interface Numbering {
  leaves: number;
  first: Map<NamedMember, number>;
}

/** Only the remainder by the palette's size matters. This keeps the sums small without changing that. */
const CYCLE = 840;
const numberings = new WeakMap<Struct, Numbering>();

function leafCount(wrapped: Type): number {
  const type = unwrap(wrapped);
  if (type.kind === "struct") return numbering(type.struct).leaves;
  if (type.kind === "register") return type.register.fields.length;
  if (type.kind === "switch") return type.arms.reduce((most, arm) => Math.max(most, leafCount(arm.type)), 1);
  // Elements that are single leaves take two tints in turn.
  return type.kind === "array" ? Math.max(2, leafCount(type.element)) : 1;
}

function numbering(struct: Struct): Numbering {
  let known = numberings.get(struct);
  if (known) return known;
  numberings.set(struct, (known = { leaves: 1, first: new Map() }));
  const { first } = known;
  const number = (members: Member[], start: number): number =>
    members.reduce((next, member) => {
      if (member.kind === "if") return Math.max(number(member.then, next), number(member.otherwise, next));
      if (member.kind !== "field") return next;
      first.set(member, next);
      return next + leafCount(member.type);
    }, start);
  known.leaves = number(struct.members, 0) % CYCLE;
  return known;
}

export function tintOf({ parent, step }: Node): number {
  if (!parent || step === undefined) return 0;
  const { array, site, type } = parent;
  let offset = 0;
  if (typeof step === "number") offset = array && leafCount(array.type.element) === 1 ? step % 2 : 0;
  else if (site && "struct" in site) offset = numbering(site.struct).first.get(step) ?? 0;
  else if (type?.kind === "register") offset = type.register.fields.findIndex(({ member }) => member === step);
  return (tintOf(parent) + offset) % CYCLE;
}
