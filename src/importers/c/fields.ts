// A struct's members as fields, with its padding written out and its unions as views.
import { printable } from "../../codecs/text";
import { claimName, fieldName, indent, render, type Line } from "../layout-text";
import type { Abi } from "./abi";
import { withoutSpareBlanks } from "./comments";
import { isPlainName, type Names } from "./names";
import type { Comments } from "./tokens";
import {
  isAggregate,
  resolved,
  storedInteger,
  type Aggregate,
  type CType,
  type Integer,
  type PlacedMember,
} from "./types";

export interface Writing {
  abi: Abi;
  names: Names;
  /** The name of the struct that reads a long double, which is declared once this is called. */
  longDouble(): string;
}

type Leaf = PlacedMember & { name: string };

export const integerType = ({ isSigned, size, order }: Integer, width = 8 * size): string =>
  `${isSigned ? "i" : "u"}${width}${order ?? ""}`;

export const docLines = (lines: string[]): string[] =>
  withoutSpareBlanks(lines).map((line) => `/// ${printable(line)}`.trimEnd());

/** A comment of one line stays beside what it describes; all else goes above. */
export function placeComments(
  { apart = [], above = [], beside = [] }: Comments,
  canStayBeside = true,
): { lines: string[]; doc?: string } {
  if (canStayBeside && beside.length === 1 && apart.length + above.length === 0) return { lines: [], doc: beside[0] };
  return { lines: docLines([...apart, "", ...above, ...beside]) };
}

export function typeText(type: CType, writing: Writing, count?: string): string {
  return writing.names.types.get(type) ?? definitionText(type, writing, count);
}

/** What the type is, whatever its name. `flexible` is the length of an array that has none. */
export function definitionText(type: CType, writing: Writing, flexible = ".."): string {
  const { abi, names } = writing;
  if (isAggregate(type)) return ["{", ...indent(fieldsOf(type, writing)), "}"].join("\n");
  switch (type.kind) {
    case "typedef":
      return typeText(type.type, writing, flexible);
    case "integer":
      return integerType(type);
    case "float":
      return `f${8 * type.size}`;
    case "boolean":
      return "bool";
    case "pointer":
      return `u${8 * abi.word} @hex`;
    case "long double":
      return abi.longDouble === "double" ? "f64" : writing.longDouble();
    case "array": {
      const counts: string[] = [];
      let element: CType = type;
      for (; element.kind === "array"; element = element.element)
        counts.push(element.count ? names.amount(element.count) : flexible);
      const inner = resolved(element);
      const text =
        inner.kind === "integer" && inner.isCharacter
          ? stringType(inner.size, counts.pop() ?? "", abi)
          : typeText(element, writing);
      const [, bare, attribute = ""] = /^([^]*?)( @hex)?$/.exec(text) ?? [];
      return bare + counts.map((length) => `[${length}]`).join("") + attribute;
    }
    default:
      throw new Error(`A ${type.kind} was not refused, yet has no layout.`);
  }
}

function stringType(unit: number, count: string, { isLittle }: Abi): string {
  if (unit === 1) return `cstring(${count})`;
  const bytes = count === ".." ? count : `${unit} * ${count.includes(" ") ? `(${count})` : count}`;
  return `cstring(${bytes}, encoding: "utf-${8 * unit}${isLittle ? "le" : "be"}")`;
}

function bitFieldType(type: CType, width: number, { names }: Writing): string {
  const [inner, stored] = [resolved(type), storedInteger(type)];
  if (inner.kind === "boolean" || !stored) return "flag";
  const name = names.types.get(inner);
  if (name === undefined) return integerType(stored, width);
  return `${integerType(stored, width)} as(${name}(it))`;
}

export function fieldsOf(record: Aggregate, writing: Writing): string[] {
  const { members = [], size = 0, isOpenEnded } = record.body ?? {};
  const fields = new Fields(writing, new Set(leavesOf(members, 0).map(({ name }) => name)));
  fields.addAll(record, 0);
  if (!isOpenEnded) fields.padTo(8 * size);
  return render(fields.lines).flatMap((line) => line.split("\n"));
}

/** The members that have names. Those of anonymous structs and unions count as their parent's, as they do in C. */
function leavesOf(members: PlacedMember[], start: number): Leaf[] {
  return members.flatMap((member) => {
    const { name, type } = member;
    const offset = start + member.offset;
    if (name !== undefined) return [{ ...member, name, offset }];
    const [first, ...rest] = isAggregate(type) ? leavesOf(type.body?.members ?? [], offset) : [];
    return first ? [withCommentsOf(member, first), ...rest] : [];
  });
}

/** An anonymous struct has no line of its own, so its comments go to its first member. */
function withCommentsOf<Inner extends PlacedMember>(outer: PlacedMember, leaf: Inner): Inner {
  const said = [
    outer.apart,
    outer.above,
    "beside" in outer.type ? outer.type.beside : [],
    outer.beside,
    leaf.apart,
  ].flatMap((lines) => lines ?? []);
  return { ...leaf, apart: said };
}

function hasText(written: CType, seen = new Set<CType>()): boolean {
  const type = resolved(written);
  if (seen.has(type)) return false;
  seen.add(type);
  if (type.kind !== "array")
    return isAggregate(type) && (type.body?.members ?? []).some((member) => hasText(member.type, seen));
  const element = resolved(type.element);
  return element.kind === "integer" ? element.isCharacter === true : hasText(element, seen);
}

class Fields {
  readonly lines: Line[] = [];
  /** In bits. */
  private position = 0;

  constructor(
    private readonly writing: Writing,
    private readonly taken: Set<string>,
  ) {}

  addAll({ kind, body }: Aggregate, start: number, outer?: PlacedMember): void {
    const members = (body?.members ?? []).map((member, index) => {
      return index === 0 && outer ? withCommentsOf(outer, member) : member;
    });
    if (kind === "union")
      return this.addUnion(
        members.map((member) => leavesOf([member], start)),
        start,
      );
    for (const member of members) {
      const { name, type, width, above, beside } = member;
      const offset = start + member.offset;
      if (name !== undefined) this.addInPlace({ ...member, name, offset });
      else if (isAggregate(type)) this.addAll(type, offset, member);
      else if (width)
        this.addInPlace({ ...member, name: "", offset, beside: beside ?? (above ? undefined : ["unused"]) });
    }
  }

  padTo(end: number): void {
    const odd = Math.min(end - this.position, (8 - (this.position % 8)) % 8);
    const rest = end - this.position - odd;
    const types = [odd > 0 && `u${odd}`, rest >= 8 && `bytes(${Math.floor(rest / 8)})`, rest % 8 > 0 && `u${rest % 8}`];
    for (const type of types) if (type) this.lines.push({ name: "_", type, doc: "padding" });
    this.position = end;
  }

  private addInPlace(leaf: Leaf): void {
    this.padTo(leaf.offset);
    this.add(leaf, (type) => type);
    this.position += leaf.bits;
  }

  /** The longest member is read in its place, and the others over it. */
  private addUnion(choices: Leaf[][], start: number): void {
    const endOf = (leaves: Leaf[]): number =>
      leaves.reduce((end, { offset, bits }) => Math.max(end, offset + bits), start);
    const leaves = choices.flat();
    const end = endOf(leaves);
    const canAnchor = (leaf?: Leaf): boolean => leaf?.offset === start && isPlainName(leaf.name);
    const whole = leaves.find((leaf) => canAnchor(leaf) && leaf.bits === end - start && leaf.bits % 8 === 0);
    const longest = choices.find((choice) => canAnchor(choice[0]) && endOf(choice) === end);
    if (leaves.length === 0) return;
    // Text that is not valid is a problem, except in a view or under one; and a view needs one field to lie over.
    const inPlace = whole ? [whole] : longest && !leaves.some(({ type }) => hasText(type)) ? longest : [];
    const base = inPlace.length > 0 ? inPlace[0].name : this.addStorage(start, end);
    const isCovered = whole !== undefined || inPlace.length === 0;
    const alone = new Set(choices.filter(({ length }) => length === 1).flat());
    const placed = new Set<Leaf>();
    for (const leaf of inPlace) {
      if (leaf.offset < this.position) continue;
      this.addInPlace(leaf);
      placed.add(leaf);
    }
    for (const leaf of leaves.filter((other) => !placed.has(other))) {
      const bits = leaf.offset - start;
      const at = `at(${bits % 8 === 0 ? bits / 8 : `${bits} bits`}, from: ${base})`;
      if (isCovered && bits === 0 && alone.has(leaf)) this.add(leaf, (type) => `${type} over(${base})`);
      else this.add(leaf, (type) => (hasText(leaf.type) ? `(${type} ${at}) over(${base})` : `${type} ${at}`));
    }
  }

  private addStorage(start: number, end: number): string {
    const [name, size] = [claimName("raw", this.taken, "_"), Math.ceil((end - start) / 8)];
    this.padTo(start);
    this.lines.push({ name, type: `bytes(${size})`, doc: "the bytes of a union" });
    this.position += 8 * size;
    return name;
  }

  private add(leaf: Leaf, withClauses: (type: string) => string): void {
    const { name, type, width, countedBy } = leaf;
    const text =
      width === undefined
        ? typeText(type, this.writing, countedBy)
        : name
          ? bitFieldType(type, width, this.writing)
          : `u${width}`;
    const bare = text.replace(/ @hex$/, "");
    const isBlock = text.includes("\n");
    const inner = isBlock && "beside" in type ? type.beside : undefined;
    const { lines, doc } = placeComments({ ...leaf, beside: leaf.beside ?? inner }, !isBlock);
    for (const line of lines) this.lines.push(line);
    this.lines.push({ name: name ? fieldName(name) : "_", type: withClauses(bare) + text.slice(bare.length), doc });
  }
}
