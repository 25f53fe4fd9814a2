// A record may have a lazy member for each thing that it could be, such as `as_directory`, with nothing to say which applies.
import type { Member, NamedMember, Program, Struct } from "../../language/program";
import { allMembers, partsOfMember, slotMembers, unwrap, walk, type Parts } from "../../language/traverse";

/** The members that stand directly in a `lazy` block of a struct that some array holds, and that are no switch. */
export function findTentative({ structs }: Program): Set<NamedMember> {
  const repeated = new Set<Struct>();
  const addStructs = (parts: Partial<Parts>): void =>
    walk(parts, { type: (type) => type.kind === "struct" && repeated.add(type.struct) });
  const partsOf = ({ members }: Struct): Partial<Parts>[] => allMembers(members).map(partsOfMember);
  for (const parts of structs.flatMap(partsOf))
    walk(parts, { type: (type) => type.kind === "array" && addStructs({ types: [type.element] }) });
  for (const struct of repeated) partsOf(struct).forEach(addStructs);
  const members = [...repeated].flatMap((struct) => slotMembers(struct.members));
  return new Set(members.filter((member) => member.guards.at(-1)?.member.isLazy && !isSwitch(member)));
}

const isSwitch = (member: Member): boolean => member.kind === "field" && unwrap(member.type).kind === "switch";
