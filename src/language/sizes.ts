// What is known of a type's size before any data is read.
import type { Expr, Member, Struct, Type } from "./program";
import { walk } from "./traverse";
import { isInt } from "./values/value";

/** The value of a constant that can be a count or a size. */
export function constantCount(expr: Expr): number | undefined {
  return expr.kind === "constant" && typeof expr.value === "number" && expr.value >= 0 ? expr.value : undefined;
}

/** Whether an expression may divide by zero, which ends its window. */
export function mayDivideByZero(expr: Expr): boolean {
  let found = false;
  walk(
    { exprs: [expr] },
    {
      expr(part) {
        if (part.kind === "call" && part.name === "pow") found = true;
        if (part.kind !== "binary" || (part.operator !== "/" && part.operator !== "%")) return;
        found ||= part.right.kind !== "constant" || !isInt(part.right.value) || part.right.value === 0;
      },
    },
  );
  return found;
}

/** Structs that the checker has not finished with. They have no size yet. */
export const unfinished = new WeakSet<Struct>();
const structBits = new WeakMap<Struct, number | undefined>();

/** The bits that a type takes whatever the data, if, given that many, it cannot fail to take them. */
export function fixedBits(type: Type): number | undefined {
  const times = (count: number | undefined, each: number | undefined): number | undefined =>
    count !== undefined && each !== undefined && Number.isSafeInteger(count * each) ? count * each : undefined;
  switch (type.kind) {
    case "integer":
    case "float":
    case "boolean":
    case "decimal":
      return type.stored.width;
    case "enum":
    case "register":
    case "scaled":
      return fixedBits(type.base);
    case "run":
      return type.extent.kind === "count" ? times(constantCount(type.extent.count), 8) : undefined;
    case "array":
      if (type.extent.kind !== "count" || type.resyncStep || type.separator) return undefined;
      // Elements that take no bits are counted one by one, against the limit on work.
      return times(constantCount(type.extent.count), fixedBits(type.element) || undefined);
    case "struct":
      return type.args.every((arg) => arg.kind === "constant") ? fixedStructBits(type.struct) : undefined;
    case "window":
      return times(constantCount(type.size), type.unit);
    case "pointer":
      return 0;
    case "converted":
      return fixedBits(type.source);
    case "checked":
      return fixedBits(type.inner);
    default:
      return undefined;
  }
}

function fixedStructBits(struct: Struct): number | undefined {
  if (unfinished.has(struct)) return undefined;
  if (structBits.has(struct)) return structBits.get(struct);
  // A struct that holds itself finds this entry.
  structBits.set(struct, undefined);
  let total = 0;
  for (const member of struct.members) {
    const bits = fixedMemberBits(member);
    if (bits === undefined) return undefined;
    total += bits;
  }
  structBits.set(struct, total);
  return total;
}

export function fixedMemberBits(member: Member): number | undefined {
  if (member.kind === "field") return fixedBits(member.type);
  if (member.kind === "if" && member.isLazy) return 0;
  return member.kind === "let" && !mayDivideByZero(member.value) ? 0 : undefined;
}

/** For when members have been added, or a struct was measured while one inside it was unfinished. */
export function forgetSizes(structs: Struct[]): void {
  for (const struct of structs) structBits.delete(struct);
}
