// Makes one checked struct for each way in which a declaration is used.
import type { Range } from "../diagnostics";
import type { Struct } from "../program";
import type * as syntax from "../syntax/tree";
import { ANY, INT, intBetween, isSafeInt, type ValueType } from "../values/value-type";
import { checkMembers, declareSlot } from "./members";
import { fileScope, report, type Module, type Scope, type Settings, type TypeArgument } from "./scope";
import { withFileSettings } from "./settings";

function newStruct(scope: Scope, range: Range, name: string, kind?: "root" | "inline"): Struct {
  const id = scope.checker.newId(scope, range);
  const struct: Struct = {
    id,
    name,
    isRoot: kind === "root",
    isInline: kind === "inline",
    file: scope.module.file,
    params: [],
    members: [],
    slots: new Map(),
  };
  scope.checker.structs.push(struct);
  return struct;
}

/** The struct is registered before its members are checked, so that it can hold itself. */
function memoized(
  scope: Scope,
  source: syntax.Declaration | Module,
  key: string,
  create: () => Struct,
  fill: (struct: Struct) => void,
): Struct {
  const { instances } = scope.checker;
  const known = instances.get(source) ?? new Map<string, Struct>();
  instances.set(source, known);
  let struct = known.get(key);
  if (!struct) {
    known.set(key, (struct = create()));
    fill(struct);
  }
  return struct;
}

function settingsKey({ little, lsb, encoding }: Settings): string {
  return `${little} ${lsb} ${encoding.name}`;
}

export function instantiateRoot(user: Scope, module: Module, name = "the layout"): Struct {
  const scope = fileScope(user.checker, module, user.settings);
  const create = (): Struct => newStruct(scope, { start: 0, end: 0 }, name, "root");
  return memoized(scope, module, settingsKey(scope.settings), create, (struct) => {
    scope.checker.root ??= struct;
    checkMembers({ ...scope, struct }, struct, module.tree.members);
  });
}

/** `root` as a type: the members at the top of the file, as a struct like any other. */
export function instantiateNestedRoot(user: Scope): Struct {
  const scope = fileScope(user.checker, user.module, user.settings);
  const create = (): Struct => newStruct(scope, { start: 0, end: 0 }, "root");
  return memoized(scope, scope.module, `nested ${settingsKey(scope.settings)}`, create, (struct) => {
    checkMembers({ ...scope, struct }, struct, scope.module.tree.members);
  });
}

export function instantiate(
  user: Scope,
  module: Module,
  declaration: syntax.DeclarationOf<"struct">,
  argTypes: ValueType[],
  typeArgs: TypeArgument[],
): Struct {
  const scope = withFileSettings(fileScope(user.checker, module, user.settings));
  const params = argTypes.map(widen);
  const key = [settingsKey(scope.settings), ...params.map(valueTypeKey), ...typeArgs.map(typeArgumentKey)].join("|");
  const create = (): Struct => newStruct(scope, declaration.name, declaration.name.text);
  return memoized(scope, declaration, key, create, (struct) => {
    for (const [i, name] of declaration.params.entries()) {
      if (struct.params.some((param) => param.name === name.text))
        report(scope, name, `There is already a parameter '${name.text}'.`);
      const slot = Object.assign(declareSlot(struct, name.isLet ? argumentKey(name) : name.text), { name: name.text });
      struct.params.push(slot);
      scope.checker.paramTypes.set(slot, params[i]);
    }
    const bound = new Map(declaration.typeParams.map((name, i) => [name.text, typeArgs[i]]));
    const isSole = ({ text }: syntax.Name): boolean => struct.params.filter(({ name }) => name === text).length === 1;
    const lets = declaration.params.flatMap((name, i) =>
      name.isLet && isSole(name) ? [letOfParameter(name, params[i])] : [],
    );
    checkMembers({ ...scope, struct, typeArgs: bound }, struct, [...lets, ...declaration.members]);
  });
}

/** A `let` parameter leaves its name to the `let`, and goes by one that no layout can write. */
const argumentKey = ({ text }: syntax.Name): string => `(${text} argument)`;

/** An argument that is a struct may be one that holds this one, so its `let` is lazy. */
function letOfParameter(name: syntax.Name, { kind }: ValueType): syntax.Member {
  const range = { start: name.start, end: name.end };
  const value: syntax.Expr = { kind: "name", name: argumentKey(name), ...range };
  const member: syntax.Member = { kind: "let", name, value, attributes: [], ...range };
  if (kind !== "struct" && kind !== "list" && kind !== "any") return member;
  const condition: syntax.Expr = { kind: "literal", value: true, ...range };
  return { kind: "if", isLazy: true, condition, then: [member], otherwise: [], ...range };
}

export function checkInlineStruct(outer: Scope, node: syntax.TypeOf<"struct">): Struct {
  const struct = newStruct(outer, node, "this struct", "inline");
  const scope = { ...fileScope(outer.checker, outer.module, outer.settings), typeArgs: outer.typeArgs, outer, struct };
  checkMembers(scope, struct, node.members);
  return struct;
}

/** An alias that holds itself cannot be written out, so it becomes a struct that yields its one field. */
export function instantiateRecursiveAlias(scope: Scope, declaration: syntax.DeclarationOf<"alias">): Struct {
  const { start, end } = declaration.name;
  const members: syntax.Member[] = [
    { kind: "field", name: { text: "value", start, end }, type: declaration.type, start, end },
    { kind: "yield", value: { kind: "name", name: "value", start, end }, start, end },
  ];
  const create = (): Struct => newStruct(scope, declaration.name, declaration.name.text);
  return memoized(scope, declaration, settingsKey(scope.settings), create, (struct) => {
    checkMembers({ ...fileScope(scope.checker, scope.module, scope.settings), struct }, struct, members);
  });
}

/** Forgets enough about an argument that a struct which calls itself settles on one instance. */
function widen(type: ValueType): ValueType {
  if (type.kind === "list") return { kind: "list", element: type.element.kind === "list" ? ANY : widen(type.element) };
  if (type.kind === "struct") return type.struct.params.length === 0 && !type.struct.isInline ? type : ANY;
  if (type.kind !== "int") return type;
  if (!isSafeInt(type) || Math.max(-type.min, type.max) > 2 ** 32) return { ...INT, enum: type.enum };
  return { ...intBetween(type.min < 0 ? -(2 ** 32) : 0, 2 ** 32), enum: type.enum };
}

const identities = new WeakMap<object, number>();
let nextIdentity = 0;

function identity(thing: object | undefined): number | string {
  if (!thing) return "";
  if (!identities.has(thing)) identities.set(thing, nextIdentity++);
  return identities.get(thing) ?? "";
}

function valueTypeKey(type: ValueType): string {
  if (type.kind === "int") return `${type.min}..${type.max} ${identity(type.enum)}`;
  if (type.kind === "list") return `[${valueTypeKey(type.element)}]`;
  return `${type.kind} ${identity(type.kind === "struct" ? type.struct : type.kind === "register" ? type.register : undefined)}`;
}

function typeArgumentKey({ type, scope }: TypeArgument): string {
  const selfContained = type.kind === "named" && !type.args && type.typeArgs.length === 0;
  return `${identity(type)} ${settingsKey(scope.settings)} ${selfContained ? "" : scope.struct?.id}`;
}
