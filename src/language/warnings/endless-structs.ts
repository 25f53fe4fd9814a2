import type { Checker } from "../check/scope";
import type { Struct, Type } from "../program";
import { constantCount } from "../sizes";
import { warnOfMember } from "./warning";

/** `struct A { a: A }`: a struct that holds itself whatever the data, directly or through others. */
export function warnOfEndlessStructs(checker: Checker): void {
  const states = new Map<Struct, "open" | "done">();
  const visit = (struct: Struct): void => {
    if (states.has(struct)) return;
    states.set(struct, "open");
    for (const member of struct.members) {
      // A view, like an `at` field, is read only on demand.
      const held = member.kind === "field" && alwaysHeld(member.type);
      if (!held) continue;
      if (states.get(held) !== "open") visit(held);
      else {
        const advice = "Put this field in an 'if', a switch, or an array that can be empty.";
        const name = held.isRoot ? "The layout" : `'${held.name}'`;
        warnOfMember(checker, member, `${name} always holds itself, so it never ends. ${advice}`);
      }
    }
    states.set(struct, "done");
  };
  checker.structs.forEach(visit);
}

function alwaysHeld(type: Type): Struct | undefined {
  if (type.kind === "struct") return type.struct;
  if (type.kind === "checked" || type.kind === "window" || type.kind === "via") return alwaysHeld(type.inner);
  if (type.kind !== "array" || type.resyncStep || type.extent.kind !== "count") return undefined;
  return constantCount(type.extent.count) ? alwaysHeld(type.element) : undefined;
}
