// Walks over a checked layout.
import type { Expr, Guard, Member, MemberOf, Place, Type } from "./program";

export interface Parts {
  exprs: Expr[];
  types: Type[];
  places: Place[];
}

const parts = (exprs: (Expr | undefined)[], types: Type[] = [], places: Place[] = []): Parts => ({
  exprs: exprs.filter((expr) => expr !== undefined),
  types,
  places,
});

/** What stands directly inside a type. A struct's members do not: they belong to the struct. */
export function partsOfType(type: Type): Parts {
  switch (type.kind) {
    case "enum":
    case "register":
      return parts([], [type.base]);
    case "scaled":
      return parts([type.factor, type.offset], [type.base]);
    case "run":
    case "array": {
      const { extent } = type;
      const types = type.kind === "array" ? [type.element] : [];
      if (extent.kind === "prefix") return parts([], [extent.prefix, ...types]);
      if (extent.kind === "repeat") return parts([], [extent.array]);
      if (extent.kind === "rest" || extent.kind === "delimited") return parts([], types);
      return parts(
        [extent.kind === "count" ? extent.count : extent.kind === "terminator" ? extent.terminator : extent.condition],
        types,
      );
    }
    case "struct":
      return parts(type.args);
    case "switch":
      return parts(
        [type.value, ...type.arms.map((arm) => arm.test)],
        type.arms.map((arm) => arm.type),
      );
    case "converted":
      return parts([type.value], [type.source]);
    case "window":
      return parts([type.size], [type.inner]);
    case "ended":
      return parts([], [type.inner]);
    case "pointer":
      return parts([type.offset, type.within], [type.inner], type.from ? [type.from] : []);
    case "via":
      return parts(
        type.steps.map((step) => step.key),
        [type.inner],
      );
    case "checked":
      return parts(
        type.checks.map((check) => (check.kind === "equals" ? check.expected : check.condition)),
        [type.inner],
      );
    default:
      return parts([]);
  }
}

export function partsOfExpr(expr: Expr): Parts {
  switch (expr.kind) {
    case "read":
      return parts([], [], [expr.place]);
    case "parentOf":
    case "window":
      return parts([expr.object]);
    case "list":
      return parts(expr.items);
    case "unary":
    case "has":
    case "nameOf":
      return parts([expr.operand]);
    case "noMatch":
      return parts([expr.subject]);
    case "binary":
      return parts([expr.left, expr.right]);
    case "conditional":
      return parts([expr.condition, expr.then, expr.otherwise]);
    case "call":
      return parts(expr.args);
    case "search":
      return parts([expr.array, expr.body]);
    case "measure":
      return parts([], [], [expr.first, expr.last]);
    case "checksum":
      return parts(
        expr.parts.map((part) => (part.kind === "value" ? part.value : undefined)),
        [],
        expr.parts.flatMap((part) => (part.kind === "span" ? [part.first, part.last] : [])),
      );
    case "peek":
    case "fits":
      return parts([], [expr.target]);
    default:
      return parts([]);
  }
}

export function exprsOfPlace(place: Place): Expr[] {
  if (place.kind === "slot" || place.kind === "local") return [];
  return place.kind === "element" ? [place.array, place.index] : [place.object];
}

export function partsOfMember(member: Member): Parts {
  switch (member.kind) {
    case "field":
      return parts([], [member.type]);
    case "let":
      return parts([member.value]);
    case "if":
      return parts([member.condition]);
    case "align":
      return parts([member.amount]);
    case "endian":
      return parts([member.little]);
    case "boundary":
      return parts([]);
  }
}

export interface Visitor {
  expr?(expr: Expr): void;
  type?(type: Type): void;
  place?(place: Place): void;
  /** What to go on to within a type, if not all of it. */
  partsOfType?(type: Type): Partial<Parts>;
}

/** Visits these parts and all that is inside them, short of the members of the structs that they use. */
export function walk({ exprs = [], types = [], places = [] }: Partial<Parts>, visitor: Visitor): void {
  for (const expr of exprs) {
    visitor.expr?.(expr);
    walk(partsOfExpr(expr), visitor);
  }
  for (const type of types) {
    visitor.type?.(type);
    walk((visitor.partsOfType ?? partsOfType)(type), visitor);
  }
  for (const place of places) {
    visitor.place?.(place);
    walk({ exprs: exprsOfPlace(place) }, visitor);
  }
}

/** The members of a block, and of the `if`s in it. */
export function allMembers(members: readonly Member[]): Member[] {
  return members.flatMap((member) =>
    member.kind === "if" ? [member, ...allMembers(member.then), ...allMembers(member.otherwise)] : [member],
  );
}

export function slotMembers(members: readonly Member[]): MemberOf<"field" | "let">[] {
  return allMembers(members).filter((member) => member.kind === "field" || member.kind === "let");
}

/** The `lazy` block that a member stands in. */
export function lazyBlockOf({ guards }: { guards: Guard[] }): MemberOf<"if"> | undefined {
  return guards.find(({ member }) => member.isLazy)?.member;
}

/** A lazy `let` that may stand for a struct or an array, and so may lead back to what holds it. */
export function isLink(member: Member): boolean {
  return (
    member.kind === "let" && Boolean(lazyBlockOf(member)) && ["struct", "list", "any"].includes(member.value.type.kind)
  );
}

/** The type without its clauses and checks. */
export function unwrap(type: Type): Type {
  return "inner" in type ? unwrap(type.inner) : type;
}

/** Whether a field is read elsewhere, and so takes no bits where it stands. */
export function isPointer(type: Type): boolean {
  return type.kind === "pointer" || (type.kind === "checked" && isPointer(type.inner));
}
