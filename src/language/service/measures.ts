// What the checker knows of a declaration before any data is read: sizes, offsets and values.
import type { Checker, Module, Scope } from "../check/scope";
import type { Member, MemberOf, NamedMember, Struct, Type } from "../program";
import { constantCount, fixedBits } from "../sizes";
import { slotMembers, unwrap } from "../traverse";
import { describe, isInt, type Value } from "../values/value";
import { describeKind } from "../values/value-type";
import type { Declaration, Definition } from "./names/model";

type Field = MemberOf<"field" | "let">;

const count = (amount: number, unit: string): string => `${amount} ${unit}${amount === 1 ? "" : "s"}`;

function inWords(bits: number): string {
  return bits % 8 === 0 ? count(bits / 8, "byte") : count(bits, "bit");
}

/** A struct stands once for each way in which it is used, and a fact is told only if it holds for all. */
function agreed(facts: (string | undefined)[]): string[] {
  return facts[0] !== undefined && facts.every((fact) => fact === facts[0]) ? [facts[0]] : [];
}

export function factsOf(top: Scope, { kind, name, file, owner }: Definition, declaration: Declaration): string[] {
  const { checker } = top;
  const isHere = (at: NamedMember): boolean => at.file.id === file.source.id && at.offset === declaration.name.start;
  if (kind === "field" || kind === "let") {
    const fields = checker.structs.flatMap((struct) => slotMembers(struct.members)).filter(isHere);
    return [...agreed(fields.map(sizeOrKind)), ...agreed(fields.map((field) => whereIs(checker, field)))];
  }
  if (kind === "bits") {
    const types = [...checker.observed.types.values()].flat().map(({ checked }) => checked);
    const fields = types.flatMap((type) => (type.kind === "register" ? type.register.fields : []));
    return agreed(fields.filter(({ member }) => isHere(member)).map(({ width }) => `Size: ${count(width, "bit")}`));
  }
  // The checker parses for itself, so it knows a declaration by a node of its own.
  const node = findModule(top.module, file.source.id)?.declarations.get(owner?.name ?? name);
  if (kind === "enumMember" || node?.kind === "const") {
    const constant = node && checker.constants.get(node);
    const value = constant?.kind === "constant" ? constant.value : node && checker.enums.get(node)?.values.get(name);
    return value === undefined ? [] : [valueInWords(value)];
  }
  if (node?.kind === "struct") {
    const structs = [...(checker.instances.get(node)?.values() ?? [])];
    return agreed(structs.map(({ members }) => describeSize(advance(members, 0, false).end)));
  }
  const type = node?.kind === "alias" ? node.type : node?.kind === "enum" ? node.base : undefined;
  return agreed((type && checker.observed.types.get(type))?.map(({ checked }) => sizeInWords(checked)) ?? []);
}

function findModule(entry: Module, id: string): Module | undefined {
  const modules = new Set([entry]);
  for (const module of modules) for (const imported of module.imports.values()) modules.add(imported);
  return [...modules].find(({ file }) => file.id === id);
}

function describeSize(bits: number | undefined): string {
  return `Size: ${bits === undefined ? "not fixed" : inWords(bits)}`;
}

function valueInWords(value: Value): string {
  const hex = isInt(value) && value > 9 ? ` (0x${value.toString(16).toUpperCase()})` : "";
  return `Value: ${describe(value)}${hex}`;
}

function sizeInWords(type: Type): string | undefined {
  if (type.kind === "checked" || type.kind === "pointer") return sizeInWords(type.inner);
  return unwrap(type).kind === "invalid" ? undefined : describeSize(bitsOf(type));
}

function sizeOrKind(field: Field): string | undefined {
  if (field.kind === "field") return sizeInWords(field.type);
  const { kind } = field.value.type;
  return kind === "any" ? "Computed" : `Computed: ${describeKind(kind)}`;
}

const structBits = new WeakMap<Struct, number | undefined>();

/** More than `fixedBits` can promise, since it matters little here that reading may fail. */
function bitsOf(type: Type): number | undefined {
  if (type.kind === "checked") return bitsOf(type.inner);
  if (type.kind === "switch") {
    const [first, ...others] = type.arms.map((arm) => bitsOf(arm.type));
    return others.every((bits) => bits === first) ? first : undefined;
  }
  if (type.kind === "array" && type.extent.kind === "count" && !type.resyncStep && !type.separator) {
    const bits = (constantCount(type.extent.count) ?? NaN) * (bitsOf(type.element) ?? NaN);
    return Number.isSafeInteger(bits) ? bits : undefined;
  }
  if (type.kind !== "struct") return fixedBits(type);
  if (!structBits.has(type.struct)) {
    // A struct that holds itself finds this entry.
    structBits.set(type.struct, undefined);
    structBits.set(type.struct, advance(type.struct.members, 0, false).end);
  }
  return structBits.get(type.struct);
}

/** Where a block ends, and where `wanted` starts if it is in it. Only in the root is it known what `align` counts from. */
function advance(
  members: Member[],
  start: number | undefined,
  isRoot: boolean,
  wanted?: Field,
): { end?: number; found?: number } {
  let at = start;
  for (const member of members) {
    if (member === wanted) return { found: at };
    if (member.kind === "if") {
      const [then, otherwise] = [member.then, member.otherwise].map((block) => advance(block, at, isRoot, wanted));
      if ("found" in then || "found" in otherwise) return { found: then.found ?? otherwise.found };
      at = then.end === otherwise.end ? then.end : undefined;
    } else if (member.kind === "align") {
      const step = (constantCount(member.amount) ?? 0) * member.unit;
      at = isRoot && step && at !== undefined ? Math.ceil(at / step) * step : undefined;
    } else if (member.kind === "field") {
      const bits = bitsOf(member.type);
      at = at === undefined || bits === undefined ? undefined : at + bits;
    }
  }
  return { end: at };
}

function whereIs(checker: Checker, field: Field): string | undefined {
  const found = field.kind === "field" ? offsetOf(checker, field) : undefined;
  if (!found) return undefined;
  const [bytes, bits] = [Math.floor(found.bits / 8), found.bits % 8];
  const hex = bytes > 9 ? ` (0x${bytes.toString(16).toUpperCase()})` : "";
  return `Offset: ${count(bytes, "byte")}${hex}${bits ? ` and ${count(bits, "bit")}` : ""} into ${found.within}`;
}

/** From the start of the nearest named struct, array element or file. */
function offsetOf(checker: Checker, field: MemberOf<"field">): { bits: number; within: string } | undefined {
  const type = field.type.kind === "checked" ? field.type.inner : field.type;
  if (type.kind === "pointer") {
    const offset = type.from ? undefined : constantCount(type.offset);
    return offset === undefined ? undefined : { bits: offset * type.unit, within: "the file" };
  }
  const { struct } = field.slot;
  const { found: bits } = advance(struct.members, 0, struct.isRoot, field);
  if (bits === undefined) return undefined;
  if (!struct.isInline) return { bits, within: struct === checker.root ? "the file" : struct.name };
  for (const holder of checker.structs.flatMap(({ members }) => slotMembers(members))) {
    const how = holder.kind === "field" ? holding(holder.type, struct) : undefined;
    if (holder.kind !== "field" || !how) continue;
    const outer = how === "in place" ? offsetOf(checker, holder) : undefined;
    const part = { "in place": "", element: "an element of ", transformed: "the decoded " }[how];
    return outer ? { bits: outer.bits + bits, within: outer.within } : { bits, within: part + holder.name };
  }
  return { bits, within: "its struct" };
}

/** How a type holds an inline struct, if it does. */
function holding(type: Type, struct: Struct): "in place" | "element" | "transformed" | undefined {
  if (type.kind === "struct") return type.struct === struct ? "in place" : undefined;
  if (type.kind === "switch") return type.arms.map((arm) => holding(arm.type, struct)).find(Boolean);
  if (type.kind === "array") return holding(type.element, struct) && "element";
  const how = "inner" in type ? holding(type.inner, struct) : undefined;
  return type.kind === "via" && how === "in place" ? "transformed" : how;
}
