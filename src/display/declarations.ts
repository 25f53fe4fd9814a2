// TypeScript declarations of the values that a layout decodes to.
import { printable } from "../codecs/text";
import { baseOf } from "../engine/generate/numbers";
import {
  YIELD,
  type Enum,
  type Expr,
  type MemberOf,
  type Program,
  type Register,
  type Slot,
  type Struct,
  type Type,
  type TypeOf,
} from "../language/program";
import { unwrap } from "../language/traverse";
import { isInt, type Value } from "../language/values/value";
import { isSafeInt, type ValueType } from "../language/values/value-type";

const RESERVED =
  `Root Uint8Array any await bigint boolean break case catch class const continue debugger default delete do else enum
  export extends false finally for function if implements import in instanceof interface let never new null number object package
  private protected public return static string super switch symbol this throw true try type typeof undefined unknown var void
  while with yield`.split(/\s+/);

const indent = (text: string): string => text.replace(/^(?=.)/gm, "  ");
const union = (types: string[]): string => [...new Set(types)].join(" | ") || "never";
const arrayOf = (element: string): string => (/^\w+(\[\])*$/.test(element) ? `${element}[]` : `(${element})[]`);

function comment(...parts: (string | undefined)[]): string {
  const lines = parts
    .flatMap((part) => part?.split("\n") ?? [])
    .map((line) => printable(line).replaceAll("*/", "*\\/"));
  return lines.length === 0
    ? ""
    : lines.length === 1
      ? `/** ${lines[0]} */\n`
      : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

const objectOf = (properties: string[]): string =>
  properties.length === 0 ? "{}" : `{\n${indent(properties.join("\n"))}\n}`;

/** The root's type is `Root`. */
export function declareTypes(program: Program): string {
  // A struct stands once for each way in which it is used. Those that come out alike share a name, which may in turn
  // tell apart the structs that hold them, so names are refined until they settle.
  let names = new Map<Struct | Enum, string>();
  for (let count = -1; ;) {
    const writer = new TypeWriter(program.root.struct, names);
    const byText = new Map<string, string>();
    const taken = new Set(RESERVED);
    names = new Map([[program.root.struct, "Root"]]);
    const declarations = [`export type Root = ${writer.structBody(program.root.struct)};`];
    for (const [named, doc] of writer.used) {
      const body = "slots" in named ? writer.structBody(named) : writer.enumNames(named);
      const key = `${writer.nameOf(named)} ${body}`;
      if (!byText.has(key)) {
        let { name } = named;
        for (let suffix = 2; taken.has(name); suffix++) name = `${named.name}${suffix}`;
        byText.set(key, name);
        taken.add(name);
        declarations.push(`${comment(doc)}export type ${name} = ${body};`);
      }
      names.set(named, byText.get(key) ?? named.name);
    }
    if (byText.size === count) return `${declarations.join("\n\n")}\n`;
    count = byText.size;
  }
}

class TypeWriter {
  /** The named types that have been referred to, each with its doc comment. */
  readonly used = new Map<Struct | Enum, string | undefined>();
  private readonly inlining = new Set<Struct>();

  constructor(
    private readonly root: Struct,
    private readonly names: Map<Struct | Enum, string>,
  ) {}

  nameOf(named: Struct | Enum): string {
    return this.names.get(named) ?? named.name;
  }

  private refer(named: Struct | Enum, doc?: string): string {
    if (named === this.root) return "Root";
    this.used.set(named, this.used.get(named) ?? doc);
    return this.nameOf(named);
  }

  enumNames({ names }: Enum, without: Value[] = []): string {
    return union([...names].filter(([value]) => !without.includes(value)).map(([, name]) => JSON.stringify(name)));
  }

  structBody(struct: Struct): string {
    const yielded = struct.slots.get(YIELD);
    if (yielded) {
      const standIns = [...struct.slots.values()].flatMap(({ members }) =>
        members.filter((member) => member.kind === "field" && member.yielded),
      );
      return union(
        [...standIns, ...yielded.members.filter((member) => member.kind === "let" && !member.direct)].map((member) =>
          this.member(member),
        ),
      );
    }
    const slots = [...struct.slots.values()].filter(({ members: [first] }) => first && !first.hidden);
    const families = taggedFamilies(slots);
    const varying = [...families].flatMap(([tag, bodies]) => [tag, ...bodies.keys()]);
    const common = slots
      .filter((slot) => !varying.includes(slot))
      .map((slot) => this.property(slot, union(slot.members.map((member) => this.member(member)))));
    const unions = [...families].map(
      ([tag, bodies]) =>
        `(\n${indent(
          this.variants(tag, bodies)
            .map((variant) => `| ${variant.replaceAll("\n", "\n  ")}`)
            .join("\n"),
        )}\n)`,
    );
    return [...(common.length > 0 || unions.length === 0 ? [objectOf(common)] : []), ...unions].join(" & ");
  }

  private property(slot: Slot, type: string): string {
    const [first] = slot.members;
    const unit = first.kind === "field" ? unwrap(first.type).display.unit : first.display.unit;
    const name = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(slot.name) ? slot.name : JSON.stringify(slot.name);
    return `${comment(first.doc, unit && `In ${unit}.`)}${name}${isAlwaysThere(slot) && !first.isView ? "" : "?"}: ${type}${first.isView ? " | null" : ""};`;
  }

  /** One object for each label of the switches on a tag, and one for all other values. */
  private variants(tag: Slot, bodies: Map<Slot, TypeOf<"switch">>): string[] {
    const switches = [...bodies.values()];
    const labels = [
      ...new Set(switches.flatMap(({ arms }) => arms.flatMap(({ test }) => (test && labelsOf(test)) ?? []))),
    ];
    const [member] = tag.members;
    const tagType = this.member(member);
    const { type: subject } = switches[0].subject;
    const names = subject.kind === "int" ? subject.enum : undefined;
    const literal = (label: Value): string => {
      const name = isInt(label) ? names?.names.get(label) : undefined;
      if (!isInt(label) || name !== undefined) return JSON.stringify(name ?? label);
      return typeof label === "bigint" || !/\bnumber\b/.test(tagType) ? `${label}n` : String(label);
    };
    const others = names
      ? tagType.replace(this.nameOf(names), this.enumNames(names, labels)).replace("never | ", "")
      : subject.kind === "bool"
        ? union([true, false].filter((value) => !labels.includes(value)).map(String))
        : tagType;
    const byBodies = new Map<string, { tags: string[]; properties: string[] }>();
    for (const label of [...labels, undefined]) {
      const choices = [...bodies].map(([slot, type]) => ({ slot, arms: armsFor(type, label) }));
      if (choices.some(({ arms }) => arms.length === 0) || (label === undefined && others === "never")) continue;
      const properties = choices.map(({ slot, arms }) => this.property(slot, union(arms.map((arm) => this.type(arm)))));
      const variant = byBodies.get(properties.join()) ?? { tags: [], properties };
      byBodies.set(properties.join(), variant);
      variant.tags.push(label === undefined ? others : literal(label));
    }
    return [...byBodies.values()].map(({ tags, properties }) =>
      objectOf([this.property(tag, union(tags)), ...properties]),
    );
  }

  private member(member: MemberOf<"field" | "let">): string {
    return member.kind === "field" ? this.type(member.type) : this.expression(member.value);
  }

  private expression(expr: Expr): string {
    if (expr.kind !== "conditional" || expr.type.kind !== "any") return this.valueType(expr.type);
    const branches = [expr.then, expr.otherwise].filter(({ kind }) => kind !== "noMatch");
    const types = branches.map((branch) => this.expression(branch));
    return union(types.flatMap((type) => (/[{(]/.test(type) ? [type] : type.split(" | "))));
  }

  private type(wrapped: Type): string {
    const type = unwrap(wrapped);
    switch (type.kind) {
      case "integer":
        return type.stored.width > 53 ? "bigint" : "number";
      case "varint":
        return "number | bigint";
      case "boolean":
        return "boolean";
      case "decimal":
        return type.digits < 15 && type.places >= 0 && type.places <= 22 ? "number" : "number | string";
      case "scaled": {
        const base = baseOf(type);
        return base.kind === "float" || (base.kind === "integer" && base.stored.width <= 53)
          ? "number"
          : "number | string";
      }
      case "enum":
        return `${this.refer(type.enum, type.doc)} | ${this.type(type.base)}`;
      case "register":
        return this.register(type.register);
      case "run":
        return type.encoding ? "string" : "Uint8Array";
      case "converted":
        return this.expression(type.value);
      case "array":
        return arrayOf(this.type(type.element));
      case "struct":
        return this.struct(type.struct, type.doc);
      case "switch":
        return union(type.arms.map((arm) => this.type(arm.type)));
      default:
        return type.kind === "float" ? "number" : "unknown";
    }
  }

  private struct(struct: Struct, doc?: string): string {
    if (!struct.isInline) return this.refer(struct, doc);
    if (this.inlining.has(struct)) return "unknown";
    this.inlining.add(struct);
    const body = this.structBody(struct);
    this.inlining.delete(struct);
    return body;
  }

  private register({ fields }: Register): string {
    const properties = fields
      .filter(({ member }) => !member.hidden)
      .map(({ member, as, width }) => {
        const number = width > 53 ? "bigint" : "number";
        return `${comment(member.doc)}${member.name}: ${as === "flag" ? "boolean" : typeof as === "object" ? `${this.refer(as)} | ${number}` : number};`;
      });
    return objectOf(properties);
  }

  private valueType(type: ValueType): string {
    switch (type.kind) {
      case "int":
        return union([...(type.enum ? [this.refer(type.enum)] : []), isSafeInt(type) ? "number" : "number | bigint"]);
      case "list":
        return arrayOf(this.valueType(type.element));
      case "struct":
        return this.struct(type.struct);
      case "register":
        return this.register(type.register);
      default:
        return {
          exact: "number | string",
          float: "number",
          bool: "boolean",
          text: "string",
          bytes: "Uint8Array",
          null: "null",
          any: "unknown",
        }[type.kind];
    }
  }
}

/** Whether every way through the struct's `if`s declares it. */
function isAlwaysThere({ members }: Slot): boolean {
  const covered = (among: typeof members, depth: number): boolean =>
    among.some(({ guards }) => {
      const branch = (holds: boolean): typeof members =>
        among.filter(
          (other) => other.guards[depth]?.member === guards[depth].member && other.guards[depth].holds === holds,
        );
      return guards.length === depth || (covered(branch(true), depth + 1) && covered(branch(false), depth + 1));
    });
  return covered(members, 0);
}

/** Each field that switches stand beside and switch on, with those switches. */
function taggedFamilies(slots: Slot[]): Map<Slot, Map<Slot, TypeOf<"switch">>> {
  const families = new Map<Slot, Map<Slot, TypeOf<"switch">>>();
  for (const slot of slots) {
    const [member, other] = slot.members;
    const type = member.kind === "field" && !other ? unwrap(member.type) : undefined;
    if (
      type?.kind !== "switch" ||
      type.value.kind !== "read" ||
      type.value.aspect !== "value" ||
      type.value.place.kind !== "slot"
    )
      continue;
    const tag = type.value.place.slot;
    const isBody = [...families.values()].some((bodies) => bodies.has(tag));
    const plain =
      tag.members.length === 1 &&
      tag.members[0].guards.length === 0 &&
      ["int", "text", "bool"].includes(type.value.type.kind);
    if (slots.includes(tag) && plain && !isBody) families.set(tag, (families.get(tag) ?? new Map()).set(slot, type));
  }
  return families;
}

/** The constants that an arm lists; undefined if it has a range, or anything else. */
function labelsOf(test: Expr): Value[] | undefined {
  if (test.kind !== "binary") return undefined;
  if (test.operator === "==")
    return test.right.kind === "constant" && typeof test.right.value !== "object" && test.left.kind === "read"
      ? [test.right.value]
      : undefined;
  const [left, right] = test.operator === "||" ? [labelsOf(test.left), labelsOf(test.right)] : [];
  return left && right && [...left, ...right];
}

/** The arms that may be taken for a label, or for a value that is no label. */
function armsFor({ arms }: TypeOf<"switch">, label: Value | undefined): Type[] {
  const possible: Type[] = [];
  for (const { test, type } of arms) {
    const labels = test && labelsOf(test);
    if (labels && (label === undefined || !labels.includes(label))) continue;
    possible.push(type);
    if (labels || !test) break;
  }
  return possible;
}
