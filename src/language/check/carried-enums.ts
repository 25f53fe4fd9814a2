// What `$previous` and `parent` stand for is known only once all is checked. An enum that is read through them keeps its names.
import type { Expr, Struct } from "../program";
import {
  allMembers,
  exprsOfPlace,
  partsOfExpr,
  partsOfMember,
  partsOfType,
  slotMembers,
  walk,
  type Parts,
} from "../traverse";
import { ANY, unite, type ValueType } from "../values/value-type";
import { slotType, valueTypeOf } from "./members";
import { registerFieldType } from "./registers";
import type { Checker } from "./scope";

export function carryEnums(checker: Checker): void {
  const elements = checker.namesPrevious ? elementsBefore(checker) : new Map<Expr, ValueType>();
  const typeOf = (expr: Expr): ValueType => {
    if (expr.type.kind !== "any") return expr.type;
    if (expr.kind === "previous") return elements.get(expr) ?? ANY;
    if (expr.kind === "conditional")
      return unite([expr.then, expr.otherwise].filter(({ kind }) => kind !== "noMatch").map(typeOf));
    if (expr.kind !== "read" || expr.aspect !== "value") return ANY;
    const { place } = expr;
    if (place.kind === "slot") return slotType(checker, place.slot);
    if (place.kind === "member") return memberType(checker, typeOf(place.object), place.name);
    const array = place.kind === "element" ? typeOf(place.array) : ANY;
    return array.kind === "list" ? array.element : ANY;
  };
  for (const member of checker.structs.flatMap((struct) => slotMembers(struct.members))) {
    if (member.kind !== "let" || member.value.type.kind !== "any") continue;
    const type = typeOf(member.value);
    if (type.kind === "int" && type.enum) member.value.type = type;
  }
}

function memberType(checker: Checker, holder: ValueType, name: string): ValueType {
  const slot = holder.kind === "struct" && holder.struct.slots.get(name);
  if (slot) return slotType(checker, slot);
  const field = holder.kind === "register" && holder.register.fields.find(({ member }) => member.key === name);
  return field ? registerFieldType(field) : ANY;
}

/** For each `$previous`, the elements of the arrays that can be the innermost one there. */
function elementsBefore(checker: Checker): Map<Expr, ValueType> {
  const found = new Map<Expr, ValueType>();
  const mark = (
    { exprs = [], types = [], places = [] }: Partial<Parts>,
    element: ValueType,
    seen: Set<Struct>,
  ): void => {
    for (const expr of [...exprs, ...places.flatMap(exprsOfPlace)]) {
      if (expr.kind === "previous") found.set(expr, unite([found.get(expr) ?? element, element]));
      mark(partsOfExpr(expr), element, seen);
    }
    for (const type of types) {
      if (type.kind === "array") continue;
      mark(partsOfType(type), element, seen);
      if (type.kind !== "struct" || seen.has(type.struct)) continue;
      seen.add(type.struct);
      for (const member of allMembers(type.struct.members)) mark(partsOfMember(member), element, seen);
    }
  };
  for (const member of checker.structs.flatMap((struct) => allMembers(struct.members))) {
    walk(partsOfMember(member), {
      type: (type) =>
        type.kind === "array" && mark({ types: [type.element] }, valueTypeOf(checker, type.element), new Set()),
    });
  }
  return found;
}
