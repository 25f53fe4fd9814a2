// A .ksy file as it is written, in Kaitai's own terms. Names are not resolved here.
import type { Formula, TypeName } from "./formula";
import type { Place } from "./yaml";

export type Order = "le" | "be";

export interface Named extends Place {
  path: string[];
}

export interface EndianSwitch {
  owner: TypeSpec;
  on: Formula;
  cases: { key?: Formula; order: Order }[];
}

/** What `meta` states for a type and for those that are declared inside it. */
export interface Defaults {
  endian?: Order | EndianSwitch;
  bitEndian: Order;
  encoding?: Place & { name: string };
}

export interface TypeSpec extends Place, Defaults {
  id: string;
  /** Absent for the type at the top of a file. */
  outer?: TypeSpec;
  doc: string[];
  params: Attribute[];
  seq: Attribute[];
  instances: Attribute[];
  /** All three, by id. */
  attributes: Map<string, Attribute>;
  types: Map<string, TypeSpec>;
  enums: Map<string, EnumSpec>;
}

export interface FileSpec {
  top: TypeSpec;
  title?: string;
  license?: string;
  extensions: string[];
  imports: (Place & { name: string })[];
}

export interface EnumSpec extends Place {
  id: string;
  outer: TypeSpec;
  members: (Place & { id: string; value: bigint; spelling: string; doc: string[] })[];
}

export type DataType =
  | { kind: "int" | "float"; letter: string; width: number; order?: Order }
  | { kind: "bits"; width: number; order: Order }
  | { kind: "bytes" }
  | { kind: "text"; isZeroEnded: boolean }
  | (Named & { kind: "user"; args: Formula[] });

export interface Case {
  /** Absent for `_`, and where there is no switch. */
  key?: Formula;
  type: DataType;
}

export type Validity =
  | { kind: "eq" | "expr"; formula: Formula }
  | { kind: "range"; min?: Formula; max?: Formula }
  | { kind: "any-of"; formulas: Formula[] }
  | { kind: "in-enum" };

/** A parameter, a field of `seq`, or an instance. */
export interface Attribute extends Place {
  role: "param" | "field" | "instance";
  id?: string;
  owner: TypeSpec;
  doc: string[];
  condition?: Formula;
  enum?: Named;
  /** A parameter's type. */
  declared?: TypeName;
  /** What a value instance is. All that follows is for what is read. */
  value?: Formula;
  switchOn?: Formula;
  cases: Case[];
  contents?: Uint8Array;
  size?: Formula | "rest";
  terminator?: number;
  include?: boolean;
  consume?: boolean;
  eosError?: boolean;
  pad?: number;
  encoding?: Defaults["encoding"];
  process?: { name: string; key?: Formula };
  repeat?: { kind: "eos" } | { kind: "expr" | "until"; formula: Formula };
  valid?: Validity;
  pos?: Formula;
  io?: Formula;
  parent?: Formula | false;
}

export const topOf = (type: TypeSpec): TypeSpec => (type.outer ? topOf(type.outer) : type);

export const isNumber = ({ kind }: DataType): boolean => kind === "int" || kind === "float" || kind === "bits";

/** Whether a size or a terminator says where it ends, which gives a user type a stream of its own. */
export const isBounded = ({ size, terminator }: Attribute): boolean => size !== undefined || terminator !== undefined;

/** Whether it takes bytes that are not in that stream. */
export const isTrimmed = ({ terminator, pad }: Attribute): boolean => terminator !== undefined || pad !== undefined;

/** A type, and those that are declared inside it. */
export function familyOf(type: TypeSpec): TypeSpec[] {
  return [type, ...[...type.types.values()].flatMap(familyOf)];
}

export function formulasOf(attribute: Attribute): Formula[] {
  const { condition, value, switchOn, cases, size, process, repeat, valid, pos, io, parent } = attribute;
  return [
    ...[condition, value, io, pos, size, switchOn, process?.key, parent],
    ...cases.flatMap(({ key, type }) => [key, ...(type.kind === "user" ? type.args : [])]),
    ...[repeat, valid].map((holder) => holder && "formula" in holder && holder.formula),
    ...(valid?.kind === "range" ? [valid.min, valid.max] : valid?.kind === "any-of" ? valid.formulas : []),
  ].filter((formula) => typeof formula === "object");
}
