// What a name refers to.
import { POSITIONS, YIELD, type Enum, type Expr, type ExprOf, type MemberOf, type Place, type Slot } from "../program";
import type * as syntax from "../syntax/tree";
import { ANY, COUNT, describeKind, intBetween, type ValueType } from "../values/value-type";
import { constantValue, enumOf, findImported, visibleEnums, type Declared } from "./declarations";
import { checkExpr, requireKind } from "./expressions";
import { ensureChecked, slotType } from "./members";
import { registerFieldType } from "./registers";
import { BROKEN, constant, readLocal, report, reportUnknown, type Scope } from "./scope";

const FRAMES = ["self", "parent", "root"] as const;

interface Found {
  slot: Slot;
  /** The scope, at or around the use, whose struct has it. */
  owner: Scope;
  later: boolean;
  /** Whether the use may name later fields. */
  seesLater: boolean;
}

/** An earlier member comes first, even of an enclosing struct. Then one that may be named before its place. */
export function findSlot(scope: Scope, name: string): Found | undefined {
  let early: Found | undefined;
  let seesLater = false;
  for (let owner: Scope | undefined = scope; owner; owner = owner.outer) {
    seesLater ||= Boolean(owner.seesLater);
    const slot = owner.struct?.slots.get(name);
    if (!slot) continue;
    const { ordinal } = owner;
    const members = slot.members.flatMap((member) => scope.checker.pending.get(member) ?? []);
    if (members.length === 0 || members.some((member) => member.ordinal < ordinal))
      return { slot, owner, later: false, seesLater };
    const found = { slot, owner, later: true, seesLater };
    const named = members.some((member) => member.ordinal > ordinal && (member.takesNoBits || seesLater));
    if (named && owner === scope) return found;
    if (named || (seesLater && members.some((member) => member.ordinal === ordinal))) early ??= found;
  }
  return early;
}

function enclosingSlots(scope: Scope | undefined): Slot[] {
  return scope ? [...(scope.struct?.slots.values() ?? []), ...enclosingSlots(scope.outer)] : [];
}

export function checkName(scope: Scope, node: syntax.ExprOf<"name">, hint?: ValueType): Expr {
  const name = { text: node.name, start: node.start, end: node.end };
  if (name.text.startsWith("$")) return checkSpecial(scope, name);
  if (name.text === "it" && scope.it) return readLocal(scope.it);
  const hinted = hint?.kind === "int" ? hint.enum : undefined;
  if (hinted?.values.has(name.text)) return enumMember(scope, hinted, name);
  const found = findSlot(scope, name.text);
  if (found) return readSlot(scope, name, found);
  const declaration = scope.module.declarations.get(name.text);
  if (declaration) return declaredValue(scope, name, { scope, declaration });
  const frame = FRAMES.find((word) => word === name.text);
  if (frame) return checkFrame(scope, name, frame);
  const owners = visibleEnums(scope).filter(({ values }) => values.has(name.text));
  const unread = enclosingSlots(scope).find((slot) => slot.name === name.text);
  if (owners.length === 1 && hint && !hinted && !unread) return enumMember(scope, owners[0], name);
  return reportMissing(scope, name, { hinted, owners, unread, compared: hint?.kind === "any" });
}

function reportMissing(
  scope: Scope,
  name: syntax.Name,
  clues: { hinted?: Enum; owners: Enum[]; unread?: Slot; compared: boolean },
): Expr {
  const { hinted, owners, unread } = clues;
  const { checker, module } = scope;
  if (unread) {
    const [member] = unread.members;
    if (member.kind === "let") return report(scope, name, `'${name.text}' depends on itself.`);
    const { line } = member.file.position(member.offset);
    return report(
      scope,
      name,
      `'${name.text}' has not been read yet: it is on line ${line}. Only a check or an 'at' field may name a later field.`,
    );
  }
  // What it is compared with has an error of its own, so its enum is not known.
  if (clues.compared && checker.diagnostics.hasErrors) return BROKEN;
  if (name.text === "it") return report(scope, name, "'it' has a meaning only after 'where' or 'until'.");
  if (owners.length > 0 && !hinted)
    return report(scope, name, `'${name.text}' is a member of an enum: write '${owners[0].name}.${name.text}'.`);
  if (module.isEntry && checker.root?.slots.has(name.text) && scope.struct) {
    return report(
      scope,
      name,
      `A named struct does not see the root's fields. Write 'root.${name.text}', or pass it as an argument.`,
    );
  }
  if (!scope.struct && checker.root?.slots.has(name.text))
    return report(scope, name, `'${name.text}' is a field, and only constants can be named here.`);
  const constants = [...module.declarations.values()]
    .filter(({ kind }) => kind !== "struct" && kind !== "alias")
    .map((found) => found.name.text);
  const candidates = [
    ...(hinted?.values.keys() ?? []),
    ...enclosingSlots(scope).map((slot) => slot.name),
    ...constants,
    "parent",
    "root",
    "self",
    "true",
    "false",
  ];
  const message = hinted
    ? `${hinted.name} has no member '${name.text}'.`
    : `There is no field or constant '${name.text}' here.`;
  return reportUnknown(
    scope,
    name,
    message,
    candidates.filter((candidate) => !/[#(]/.test(candidate)),
  );
}

function readSlot(scope: Scope, name: syntax.Name, { slot, owner, later, seesLater }: Found): Expr {
  const { checker } = scope;
  const ordinalOf = (member?: MemberOf<"field" | "let">): number =>
    (member && checker.pending.get(member)?.ordinal) ?? -1;
  const user = checker.checking.at(-1);
  for (const member of slot.members) {
    if ((later || member.kind === "let") && !ensureChecked(checker, member)) {
      const ring = checker.checking.slice(checker.checking.indexOf(member));
      // A ring through a yield only asks for the type of a struct that holds itself.
      if (ring.every((link) => link.kind === "let" && link.slot.name !== YIELD))
        return report(scope, name, `'${name.text}' depends on itself.`);
    }
    const pending = checker.pending.get(member);
    const needed = pending?.takesNoBits ? pending.lastNeeded : member;
    if (later && !seesLater && needed && ordinalOf(needed) >= owner.ordinal) {
      if (needed === member) {
        const { line } = member.file.position(member.offset);
        const reason = `on line ${line} it is a field with no 'at', which cannot be named before its place`;
        return report(scope, name, `'${name.text}' has not been read yet: ${reason}.`);
      }
      return report(scope, name, `'${name.text}' needs '${needed.name}', which has not been read yet.`);
    }
    const using =
      user?.kind === "let" && !scope.isLazy && user.slot.struct === slot.struct && slot.members.length === 1
        ? checker.pending.get(user)
        : undefined;
    if (using && ordinalOf(needed) > ordinalOf(using.lastNeeded)) using.lastNeeded = needed;
  }
  return { kind: "read", aspect: "value", place: { kind: "slot", slot, later }, type: slotType(checker, slot) };
}

function checkSpecial(scope: Scope, name: syntax.Name): Expr {
  const which = POSITIONS.find((position) => position === name.text);
  if (which) return { kind: "position", which, type: COUNT };
  if (name.text === "$index") return { kind: "index", type: COUNT };
  if (name.text === "$previous") {
    scope.checker.namesPrevious = true;
    return { kind: "previous", type: ANY };
  }
  const frame = FRAMES.find((word) => `$${word}` === name.text);
  if (frame) return checkFrame(scope, name, frame);
  return reportUnknown(scope, name, `There is no '${name.text}'.`, [...POSITIONS, "$index", "$previous"]);
}

function checkFrame(scope: Scope, name: syntax.Name, which: (typeof FRAMES)[number]): Expr {
  const { checker, module } = scope;
  const struct = scope.struct ?? (which === "root" ? scope.aliasUser : undefined);
  if (!struct) return report(scope, name, `'${which}' has a meaning only inside a struct.`);
  // The root's members have a parent where they are read as a type.
  if (name.text === "parent" && struct === checker.root) return report(scope, name, "The root has no parent.");
  // A file of declarations alone is there to be imported, so its root is someone else's.
  const ownRoot = module.isEntry && checker.root?.slots.size ? checker.root : undefined;
  const known = which === "self" ? struct : which === "root" ? ownRoot : undefined;
  return { kind: "frame", which, struct, type: known ? { kind: "struct", struct: known } : ANY };
}

function enumMember(scope: Scope, owner: Enum, name: syntax.Name): Expr {
  const value = owner.values.get(name.text);
  if (value === undefined)
    return reportUnknown(scope, name, `${owner.name} has no member '${name.text}'.`, owner.values.keys());
  return constant(value, { ...intBetween(Number(value), Number(value)), enum: owner });
}

function declaredValue(use: Scope, name: syntax.Name, { scope, declaration }: Declared): Expr {
  if (declaration.kind === "const") return constantValue(scope, declaration);
  if (declaration.kind === "error") return BROKEN;
  return report(use, name, `'${name.text}' is ${declaration.kind === "import" ? "an import" : "a type"}, not a value.`);
}

/** The declaration that `Kind` or `net.Kind` names; null if that has an error, undefined if it is something else. */
function findDeclared(scope: Scope, node: syntax.Expr): Declared | null | undefined {
  if (node.kind === "name") {
    const declaration = findSlot(scope, node.name) ? undefined : scope.module.declarations.get(node.name);
    return declaration && { scope, declaration };
  }
  if (node.kind !== "member" || node.object.kind !== "name") return undefined;
  return findDeclared(scope, node.object)?.declaration.kind === "import"
    ? (findImported(scope, node.object.name, node.name) ?? null)
    : undefined;
}

/** After `parent`, the word leads further up. After `$parent`, it is a field's name. */
function isPlainParent(node: syntax.Expr, expr: Expr): boolean {
  const word = node.kind === "name" ? node.name : node.kind === "member" && node.name.text;
  return word === "parent" && (expr.kind === "parentOf" || expr.kind === "frame");
}

export function checkMember(scope: Scope, node: syntax.ExprOf<"member">): Expr {
  const { name } = node;
  const [imported, qualifier] = [findDeclared(scope, node), findDeclared(scope, node.object)];
  if (imported === null || qualifier === null) return BROKEN;
  if (imported) return declaredValue(scope, name, imported);
  if (qualifier?.declaration.kind === "enum")
    return enumMember(scope, enumOf(qualifier.scope, qualifier.declaration), name);

  const object = checkExpr(scope, node.object);
  const { type: of } = object;
  if (object === BROKEN) return BROKEN;
  if (name.text === "$parent" || (name.text === "parent" && isPlainParent(node.object, object))) {
    const holder = requireKind(scope, node.object, object, ["struct"], "Only a struct has a parent");
    return holder === BROKEN ? BROKEN : { kind: "parentOf", object, type: ANY };
  }
  const read: ExprOf<"read"> = {
    kind: "read",
    aspect: "value",
    place: { kind: "member", object, name: name.text },
    type: ANY,
  };
  if (object.kind === "frame" && object.which === "parent")
    scope.checker.parentUses.push({ expr: read, struct: object.struct, name, scope });
  if (of.kind === "any") return read;
  const missing = `'${scope.module.file.excerpt(node.object)}' has no field '${name.text}'.`;
  if (of.kind === "struct") {
    const slot = of.struct.slots.get(name.text);
    if (slot) return { ...read, type: slotType(scope.checker, slot) };
    return reportUnknown(
      scope,
      name,
      missing,
      [...of.struct.slots.keys()].filter((key) => key !== YIELD),
    );
  }
  if (of.kind === "register") {
    const field = of.register.fields.find(({ member }) => member.key === name.text);
    if (field) return { ...read, type: registerFieldType(field) };
    return reportUnknown(
      scope,
      name,
      missing,
      of.register.fields.map(({ member }) => member.name),
    );
  }
  const hint = ["length", "len", "size", "count"].includes(name.text)
    ? ` Write len(${scope.module.file.excerpt(node.object)}).`
    : "";
  return report(
    scope,
    name,
    `'${scope.module.file.excerpt(node.object)}' is ${describeKind(of.kind)}, which has no fields.${hint}`,
  );
}

/** The place in the data that an expression names, if it names one. */
export function placeOf(expr: Expr): Place | undefined {
  const whole: Place | undefined =
    ["struct", "list", "any"].includes(expr.type.kind) && expr.kind !== "constant" && expr.kind !== "list"
      ? { kind: "whole", object: expr }
      : undefined;
  if (expr.kind !== "read" || expr.aspect !== "value") return whole;
  const { place } = expr;
  if (place.kind === "element" && place.array.type.kind !== "list" && place.array.type.kind !== "any") return undefined;
  const owner = place.kind === "member" && place.object.type.kind === "struct" ? place.object.type.struct : undefined;
  const slot = place.kind === "slot" ? place.slot : place.kind === "member" ? owner?.slots.get(place.name) : undefined;
  return !slot || slot.members.some(({ kind }) => kind === "field") ? place : whole;
}

export function checkPlace(scope: Scope, node: syntax.Expr): Place | undefined {
  const expr = checkExpr(scope, node);
  if (expr === BROKEN) return undefined;
  return (
    placeOf(expr) ??
    void report(scope, node, "Expected a field. This is a computed value, which lies nowhere in the data.")
  );
}
