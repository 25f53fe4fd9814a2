// A checked layout. Names are resolved, and each struct stands once for every way in which it is used (its settings,
// its type arguments, the kinds of its arguments), so the engine has nothing left to look up.
import type { Checksum } from "../codecs/checksums";
import type { DecimalForm } from "../codecs/decimals";
import type { Delimiting } from "../codecs/delimited";
import type { FloatFormat } from "../codecs/floats";
import type { Int, Signedness } from "../codecs/integer";
import type { TextEncoding } from "../codecs/text";
import type { VarintFormat } from "../codecs/varints";
import type { SourceFile } from "./diagnostics";
import type { Value } from "./values/value";
import type { ValueType } from "./values/value-type";

export interface Program {
  root: TypeOf<"struct">;
  structs: Struct[];
  /** By id. */
  members: NamedMember[];
  /** The name of the first text encoding that the layout states. */
  encoding?: string;
}

/** `"data"` is decided when the layout runs, by the last `endian cond ? big : little`. */
export type Order = boolean | "data";

export interface Packing {
  little: Order;
  lsb: Order;
}

export interface Stored extends Packing {
  width: number;
  /** From `order("cdab")`: how high each stored byte is, 0 being the highest. */
  ranks?: number[];
}

export const TIME_FORMATS = [
  "unix",
  "unix_ms",
  "unix_us",
  "unix_ns",
  "dos",
  "dos_date",
  "dos_time",
  "filetime",
  "mac",
  "ntp",
] as const;
export type TimeFormat = (typeof TIME_FORMATS)[number];

/** How to show a value. */
export interface Display {
  base?: 2 | 8 | 16;
  unit?: string;
  time?: TimeFormat;
  form?: "ip" | "mac" | "uuid" | "guid" | "color";
}

export interface Enum {
  name: string;
  values: Map<string, Int>;
  /** The first member with each value. */
  names: Map<Int, string>;
  docs: Map<string, string>;
}

export interface RegisterField {
  member: NamedMember;
  low: number;
  width: number;
  as: "flag" | "unsigned" | "signed" | Enum;
  display: Display;
}

export interface Register {
  fields: RegisterField[];
}

/** How many elements or bytes there are. */
export type Extent =
  | { kind: "rest" }
  | { kind: "count"; count: Expr }
  | { kind: "prefix"; prefix: Type }
  | { kind: "until"; it: Local; condition: Expr }
  | { kind: "while"; condition: Expr };

/** The length of a run of bytes. `repeat` is an array of bytes that says where the run stops. */
export type RunExtent =
  | Extract<Extent, { kind: "rest" | "count" | "prefix" }>
  | { kind: "terminator"; terminator: Expr }
  | { kind: "delimited"; delimiting: Delimiting }
  | { kind: "repeat"; array: TypeOf<"array"> };

/** Where the content of a window stops, short of the window's end. */
export interface Ending {
  terminator?: Uint8Array;
  /** A terminator counts only at a multiple of so many bytes. */
  unit: number;
  /** Whether the terminator is part of the content, whether reading goes on after it, and whether it must come. */
  include: boolean;
  consume: boolean;
  required: boolean;
  /** Taken off the end, where no terminator comes. */
  pad?: Uint8Array;
}

export interface Arm {
  /** On the switch's `subject` local; absent for `_`. */
  test?: Expr;
  type: Type;
}

export type Check = { kind: "equals"; expected: Expr } | { kind: "where"; condition: Expr };

export interface TypeInfo {
  id: number;
  /** As the layout writes it. */
  label: string;
  display: Display;
  doc?: string;
}

export type TypeShape =
  | { kind: "integer"; stored: Stored; sign: Signedness }
  | { kind: "float"; stored: Stored; format: FloatFormat }
  | { kind: "boolean"; stored: Stored }
  | { kind: "varint"; format: VarintFormat; lsb: Order }
  | ({ kind: "decimal"; stored: Stored; places: number } & DecimalForm)
  | { kind: "enum"; base: Type; enum: Enum }
  | { kind: "register"; base: TypeOf<"integer">; register: Register }
  /** The value is `raw * factor + offset`. */
  | { kind: "scaled"; base: Type; factor: Expr; offset: Expr }
  /** Text if it has an encoding. `zeroEnded` cuts the value, but not the field, at the first zero code unit. */
  | { kind: "run"; extent: RunExtent; lsb: Order; encoding?: TextEncoding; zeroEnded?: boolean }
  | { kind: "array"; element: Type; extent: Extent; resyncStep?: number; separator?: Uint8Array }
  | { kind: "struct"; struct: Struct; args: Expr[] }
  | { kind: "switch"; value: Expr; subject: Local; arms: Arm[] }
  | { kind: "window"; inner: Type; size: Expr; unit: number }
  /** A window that a terminator or padding ends. `sized` means that it lies in one of its own, which has a size. */
  | { kind: "ended"; inner: Type; ending: Ending; lsb: Order; sized: boolean }
  /** `within` gives the struct in whose window it reads. */
  | { kind: "pointer"; inner: Type; offset: Expr; unit: number; from?: Place; within?: Expr; isLazy?: boolean }
  /** `sized` means that a window around it says how much there is to transform. */
  | { kind: "via"; inner: Type; steps: { name: string; key?: Expr }[]; lsb: Order; sized: boolean }
  | { kind: "checked"; inner: Type; it: Local; checks: (Check & { text: string })[] }
  /** `as(…)`: `value` is worked out from `it`, which `source` stores. */
  | { kind: "converted"; source: Type; it: Local; value: Expr }
  | { kind: "invalid" };

export type Type = TypeInfo & TypeShape;
export type TypeOf<Kind extends Type["kind"]> = Extract<Type, { kind: Kind }>;

export interface Struct {
  id: number;
  name: string;
  /** The members at the top of a file. */
  isRoot: boolean;
  /** Written in the place of a type, with no name. */
  isInline: boolean;
  file: SourceFile;
  params: Slot[];
  members: Member[];
  slots: Map<string, Slot>;
}

/** The slot that holds what a struct yields. No field can have this name. */
export const YIELD = "(yield)";

/** A name in a struct. It has several members where the branches of an `if` each declare it. */
export interface Slot {
  index: number;
  name: string;
  struct: Struct;
  members: MemberOf<"field" | "let">[];
}

/** What a path is made of: a field, a `let`, a `yield`, or a register's bits. */
export interface NamedMember {
  id: number;
  name: string;
  /** Tells apart the `_` fields of one struct. */
  key: string;
  /** Left out of the value. */
  hidden: boolean;
  /** It is `over` another field, or another is over it. It may not apply to the data, so its problems do not count. */
  isView?: boolean;
  doc?: string;
  file: SourceFile;
  offset: number;
}

interface SlotMember extends NamedMember {
  slot: Slot;
  /** The conditions of the `if`s around it. */
  guards: Guard[];
}

export interface Guard {
  member: MemberOf<"if">;
  holds: boolean;
}

export type Member =
  /** A `yielded` field's value is the struct's. */
  | (SlotMember & { kind: "field"; type: Type; yielded?: boolean })
  /** Also a `yield`, whose slot is YIELD. `direct` means that it yields a `yielded` field. */
  | (SlotMember & { kind: "let"; value: Expr; display: Display; label: string; direct?: boolean })
  /** `lazy { … }` is one too, whose condition is `true`. */
  | { kind: "if"; condition: Expr; then: Member[]; otherwise: Member[]; origin: NamedMember; isLazy?: boolean }
  | { kind: "align"; amount: Expr; unit: number; origin: NamedMember }
  /** Byte order that the data chooses, to the end of the block. */
  | { kind: "endian"; little: Expr; origin: NamedMember }
  /** The bit order changes here, so the position must be at the start of a byte. */
  | { kind: "boundary"; from: Order; to: Order; origin: NamedMember };

export type MemberOf<Kind extends Member["kind"]> = Extract<Member, { kind: Kind }>;

/** `it`, or the subject of a switch. */
export interface Local {
  id: number;
  type: ValueType;
}

/** Something that lies somewhere in the data. */
export type Place =
  /** `later` means that it has not been read when this is evaluated. */
  | { kind: "slot"; slot: Slot; later: boolean }
  | { kind: "local"; local: Local }
  | { kind: "member"; object: Expr; name: string }
  | { kind: "element"; array: Expr; index: Expr }
  /** The struct or array that the expression gives. */
  | { kind: "whole"; object: Expr };

/** What can be asked of a place: `raw` is the number that it stores, `decoded` the bytes that came out of its `via`. */
export const ASPECTS = ["value", "raw", "span", "decoded"] as const;
export type Aspect = (typeof ASPECTS)[number];

export type ChecksumPart = { kind: "span"; first: Place; last: Place } | { kind: "value"; value: Expr };

export const POSITIONS = ["$offset", "$remaining", "$bit_offset", "$bits_remaining"] as const;
export type Position = (typeof POSITIONS)[number];

export type ExprShape =
  | { kind: "constant"; value: Value }
  | { kind: "read"; place: Place; aspect: Exclude<Aspect, "span"> }
  /** `self` is the struct itself, `parent` the one that uses it, `root` its file's root or else the outermost. */
  | { kind: "frame"; which: "self" | "parent" | "root"; struct: Struct }
  | { kind: "parentOf"; object: Expr }
  | { kind: "index" | "previous" }
  | { kind: "position"; which: Position }
  /** Of the window that a struct is read in, in bytes: its size, or how far reading has come in it. */
  | { kind: "window"; what: "size" | "offset"; object: Expr }
  | { kind: "list"; items: Expr[] }
  | { kind: "unary"; operator: string; operand: Expr }
  | { kind: "binary"; operator: string; left: Expr; right: Expr }
  | { kind: "conditional"; condition: Expr; then: Expr; otherwise: Expr }
  /** An argument that was left out is undefined. */
  | { kind: "call"; name: string; args: (Expr | undefined)[] }
  | { kind: "search"; name: string; array: Expr; it: Local; body: Expr }
  /** In bits. */
  | { kind: "measure"; what: "start" | "size"; first: Place; last: Place }
  /** With `skipOwn`, the bits of the field that is being checked count as zeros. */
  | { kind: "checksum"; checksum: Checksum; parts: ChecksumPart[]; lsb: Order; skipOwn: boolean }
  | { kind: "peek" | "fits"; target: Type }
  | { kind: "has"; operand: Expr }
  | { kind: "nameOf"; operand: Expr; enum: Enum }
  | { kind: "noMatch"; subject: Expr };

export type Expr = ExprShape & { type: ValueType };
export type ExprOf<Kind extends Expr["kind"]> = Expr & { kind: Kind };
