// The state that the parts of the checker share.
import { UTF8, type TextEncoding } from "../../codecs/text";
import { DiagnosticList, replaceWith, type Fix, type Range, type SourceFile } from "../diagnostics";
import type {
  Display,
  Enum,
  Expr,
  ExprOf,
  Local,
  MemberOf,
  NamedMember,
  Order,
  Slot,
  Struct,
  Type,
  TypeInfo,
  TypeShape,
} from "../program";
import { closest, didYouMean } from "../suggest";
import type * as syntax from "../syntax/tree";
import type { Value } from "../values/value";
import { ANY, typeOfValue, type ValueType } from "../values/value-type";
import { Observations } from "../warnings/observations";

export interface Module {
  file: SourceFile;
  tree: syntax.LayoutTree;
  isEntry: boolean;
  declarations: Map<string, syntax.Declaration>;
  /** By alias. One that could not be loaded is absent. */
  imports: Map<string, Module>;
}

/** What `endian`, `bitorder` and `encoding` have stated so far. */
export interface Settings {
  little?: Order;
  lsb?: Order;
  encoding: TextEncoding;
}

export const DEFAULT_SETTINGS: Settings = { encoding: UTF8 };

export interface TypeArgument {
  type: syntax.Type;
  scope: Scope;
}

/** A place in the text, with all that a name or a type there can see. */
export interface Scope {
  checker: Checker;
  module: Module;
  /** Absent in a constant, an enum or a type alias. */
  struct?: Struct;
  /** In a type alias: the struct that uses it, through which it reaches `root`. */
  aliasUser?: Struct;
  /** The place of the member that is being checked, among those of its struct. */
  ordinal: number;
  /** Where an inline struct stands. */
  outer?: Scope;
  settings: Settings;
  typeArgs: ReadonlyMap<string, TypeArgument>;
  /** The whole type of the field that is being checked. */
  fieldType?: syntax.Type;
  it?: Local;
  /** In a check or an `at` member, which may name later fields. */
  seesLater?: boolean;
  /** In a `lazy` block. */
  isLazy?: boolean;
  /** In an `==` check. */
  expects?: boolean;
  /** The attributes and the `order` clause around this type, which reach its numbers. */
  display: Display;
  order?: { ranks: number[]; range: Range };
}

/** A field or `let`, which is checked at its place or when something needs its type, whichever comes first. */
export interface PendingMember {
  ordinal: number;
  /** A `let` or an `at` field, which may be named before its place. */
  takesNoBits: boolean;
  state: "waiting" | "checking" | "done";
  check(): void;
  /** The last field that a `let` needs to have been read. */
  lastNeeded?: MemberOf<"field" | "let">;
}

/** The layout expands without end, or beyond all use. */
export class TooComplex {
  constructor(
    readonly file: SourceFile,
    readonly range: Range,
  ) {}
}

const MAX_TYPES = 200_000;

export class Checker {
  readonly diagnostics = new DiagnosticList();
  readonly observed = new Observations();
  readonly structs: Struct[] = [];
  readonly members: NamedMember[] = [];
  readonly instances = new Map<syntax.Declaration | Module, Map<string, Struct>>();
  readonly pending = new Map<NamedMember, PendingMember>();
  readonly paramTypes = new Map<Slot, ValueType>();
  readonly enums = new Map<syntax.Declaration, Enum>();
  /** Undefined while it is being worked out. */
  readonly constants = new Map<syntax.Declaration, Expr | undefined>();
  readonly expandingAliases = new Set<syntax.Declaration>();
  /** The members that are being checked, outermost first. */
  readonly checking: MemberOf<"field" | "let">[] = [];
  /** Each `parent.x`, to be checked once it is known who uses whom. */
  readonly parentUses: { expr: ExprOf<"read">; struct: Struct; name: syntax.Name; scope: Scope }[] = [];
  /** The first field that depends on a byte order that nothing states. */
  unstatedOrder?: { module: Module; range: Range };
  namesPrevious = false;
  root?: Struct;
  firstEncoding?: string;
  private readonly unknownNames = new Set<string>();
  private nextId = 0;

  /** `overrides` gives constants other values, by name. */
  constructor(readonly overrides: ReadonlyMap<string, string>) {}

  newId(scope: Scope, range: Range): number {
    if (this.nextId > MAX_TYPES) throw new TooComplex(scope.module.file, range);
    return this.nextId++;
  }

  newMember(scope: Scope, name: syntax.Name, details: Partial<NamedMember> = {}): NamedMember {
    const { file } = scope.module;
    const member = {
      name: name.text,
      key: name.text,
      hidden: false,
      file,
      offset: name.start,
      ...details,
      id: this.members.length,
    };
    this.members.push(member);
    return member;
  }

  /** Whether this is the first time that a name is found to be unknown: one slip in a declaration gives one message. */
  firstMiss(module: Module, message: string): boolean {
    const key = `${module.file.id} ${message}`;
    return !this.unknownNames.has(key) && Boolean(this.unknownNames.add(key));
  }
}

export function fileScope(checker: Checker, module: Module, settings = DEFAULT_SETTINGS): Scope {
  return { checker, module, ordinal: 0, settings, typeArgs: new Map(), display: {} };
}

/** Stands for an expression that has an error. */
export const BROKEN: Expr = { kind: "list", items: [], type: ANY };

export function report({ checker, module }: Scope, range: Range, message: string, fix?: Fix): Expr {
  const { file, tree } = module;
  if (tree.wellNested && !tree.slipLines.has(file.position(range.start).line))
    checker.diagnostics.add("error", file, range, message, fix);
  return BROKEN;
}

export function reportUnknown(scope: Scope, name: syntax.Name, message: string, candidates: Iterable<string>): Expr {
  if (scope.module.tree.unread.some((text) => text.includes(name.text))) return BROKEN;
  if (!scope.checker.firstMiss(scope.module, message)) return BROKEN;
  const meant = closest(name.text, candidates);
  const quoted = scope.module.file.text[name.start] === '"';
  const fix = meant === undefined ? undefined : replaceWith(name, quoted ? `"${meant}"` : meant);
  return report(scope, name, message + didYouMean(meant), fix);
}

export function constant(value: Value, type = typeOfValue(value)): Expr {
  return { kind: "constant", value, type };
}

export function makeType<Shape extends TypeShape>(scope: Scope, range: Range, shape: Shape): TypeInfo & Shape {
  const id = scope.checker.newId(scope, range);
  return { id, label: scope.module.file.excerpt(range), display: scope.display, ...shape };
}

export function invalidType(scope: Scope, range: Range, message?: string, fix?: Fix): Type {
  if (message) report(scope, range, message, fix);
  return makeType(scope, range, { kind: "invalid" });
}

export function newLocal(scope: Scope, range: Range, type: ValueType): Local {
  return { id: scope.checker.newId(scope, range), type };
}

export function readLocal(local: Local): Expr {
  return { kind: "read", aspect: "value", place: { kind: "local", local }, type: local.type };
}
