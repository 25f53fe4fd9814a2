// `over(field)`: another reading of the bytes of an earlier field.
import type { Expr, MemberOf, Type } from "../program";
import type * as syntax from "../syntax/tree";
import { isPointer } from "../traverse";
import { COUNT } from "../values/value-type";
import { bindArguments } from "./arguments";
import { checkPlace } from "./names";
import { constant, makeType, report, type Scope } from "./scope";

const isInPlace = (member: MemberOf<"field" | "let">): boolean => member.kind === "field" && !isPointer(member.type);

/** A view is a pointer to the field, with a window of the field's size. Both fields are then marked as views. */
export function checkView(scope: Scope, inner: Type, clause: syntax.Clause, type: syntax.Type): Type {
  const written = bindArguments(scope, clause, "over", clause.args, ["field"])?.get("field");
  const from = written && checkPlace(scope, written);
  if (!from) return inner;
  const view = scope.checker.checking.at(-1);
  const members = from.kind === "slot" && !from.later && from.slot.struct === scope.struct ? from.slot.members : [];
  if (!view || scope.fieldType !== type) {
    report(scope, clause, "'over' applies to a whole field.");
    return inner;
  }
  if (members.length === 0 || !members.every(isInPlace)) {
    report(scope, written, "'over' names an earlier field of the same struct, which is read in its place.");
    return inner;
  }
  for (const member of [view, ...members]) member.isView = true;
  const size: Expr = { kind: "measure", what: "size", first: from, last: from, type: COUNT };
  const { label, doc } = inner;
  const window = { ...makeType(scope, clause, { kind: "window", inner, size, unit: 1 }), label, doc };
  return {
    ...makeType(scope, clause, { kind: "pointer", inner: window, offset: constant(0), unit: 8, from }),
    label,
    doc,
  };
}
