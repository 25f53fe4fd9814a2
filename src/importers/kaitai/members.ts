// Names in expressions, and what follows a dot: fields, the ways up the tree, streams, and Kaitai's methods.
import { closest, didYouMean } from "../../language/suggest";
import { fieldName, stringLiteral } from "../layout-text";
import { atom, binary, call, choice, step, type Code } from "./code";
import { kindOf, translate, type Scope } from "./expressions";
import { isName, type Expr, type ExprOf } from "./formula";
import type { Kind } from "./kinds";
import { numberType } from "./read-attribute";
import { encodingNamed } from "./settings";
import { isBounded, topOf, type Attribute, type TypeSpec } from "./spec";
import { booleanIn, refuseAt } from "./yaml";

/** The layout's word for a struct, marked where a field has taken it. */
export function frameWord(type: TypeSpec, word: "self" | "parent" | "root"): Code {
  return atom(type.attributes.has(word) ? `$${word}` : word);
}

/** The `_root` of a file that is not the layout's root is passed down as an argument. */
export function rootOf({ type, plan: { uses } }: Pick<Scope, "type" | "plan">): Code {
  if (topOf(type) === uses.root) return frameWord(type, "root");
  return uses.takesRoot(type) ? atom("_root") : frameWord(type, "self");
}

export const isOwnStream = (expr: Expr): boolean => isName(expr, "_io");

export function translateName(expr: ExprOf<"name">, scope: Scope): Code {
  const { type, plan, place, phase } = scope;
  const { name } = expr;
  const self = frameWord(type, "self");
  switch (name) {
    case "_":
      return phase === "until" || phase === "check"
        ? atom("it")
        : refuseAt(place, "'_' has a value only in 'repeat-until' and 'valid'.");
    case "_index":
      return phase && scope.attribute?.repeat
        ? atom("$index")
        : refuseAt(place, "'_index' has a value only in a field with 'repeat'.");
    case "_io":
      return self;
    case "_root":
      return rootOf(scope);
    case "_parent":
      if (plan.uses.takesParent(type)) return atom("_parent");
      return type === plan.uses.root ? atom("$parent") : frameWord(type, "parent");
    case "_sizeof":
      return sizeLiteral(plan.sizes.ofType(type), false, `'${type.id}'`, scope);
  }
  const attribute = type.attributes.get(name);
  if (!attribute) {
    const word = name === scope.source ? booleanIn(name) : undefined;
    return word === undefined ? refuseMissing([type], name, scope) : atom(String(word));
  }
  if (attribute === scope.attribute && phase === "check" && !attribute.repeat) return atom("it");
  const kind = plan.kinds.ofAttribute(attribute);
  const isAmbiguous =
    name === "it" ||
    fieldName(name) !== name ||
    (kind.is === "enum" && kind.enum.members.some(({ id }) => id === name));
  return isAmbiguous || attribute === scope.attribute ? step(self, `.${name}`) : atom(name);
}

function refuseMissing(types: TypeSpec[], name: string, { place }: Scope): never {
  const meant = closest(
    name,
    types.flatMap(({ attributes }) => [...attributes.keys()]),
  );
  return refuseAt(
    place,
    `There is no '${name}' in ${types.map(({ id }) => `'${id}'`).join(" or ")}.${didYouMean(meant)}`,
  );
}

/** Within an array's own definition, Kaitai sees the elements that have been read so far. */
function isOwnArray(expr: Expr, { attribute, phase }: Scope): boolean {
  return Boolean(phase && attribute?.repeat && attribute.id !== undefined && isName(expr, attribute.id));
}

export function translateOwnElement({ parts: [array, index] }: ExprOf<"index">, scope: Scope): Code | undefined {
  if (!isOwnArray(array, scope)) return undefined;
  if (isName(index, "_index") && scope.phase !== "element") return atom("it");
  const isOneBack =
    index.kind === "binary" &&
    index.operator === "-" &&
    isName(index.parts[0], "_index") &&
    index.parts[1].kind === "int" &&
    index.parts[1].value === 1n;
  return isOneBack ? atom("$previous") : undefined;
}

/** So does a field of one of its elements, through `_parent` or `_root`. */
function isEnclosingArray(expr: Expr, scope: Scope): boolean {
  const { plan, type, attribute, phase } = scope;
  if (expr.kind !== "member" || attribute?.role !== "field" || (phase && attribute.repeat)) return false;
  const [reader, another] = plan.uses.readersOf(type);
  const [holder] = expr.parts;
  const isAbove = isName(holder, "_parent") || (isName(holder, "_root") && reader?.owner === topOf(type));
  return isAbove && !another && Boolean(reader?.repeat) && !reader.parent && reader.id === expr.name;
}

function ownArrayProperty(name: string, phase: Scope["phase"]): Code | undefined {
  if (name === "last") return atom(phase === "element" ? "$previous" : "it");
  if (name !== "size") return undefined;
  return phase === "element" ? atom("$index") : binary(atom("$index"), "+", atom("1"));
}

export function translateMember(expr: ExprOf<"member">, scope: Scope): Code {
  const { name } = expr;
  const [object] = expr.parts;
  if (name === "_sizeof") return sizeOfValue(object, scope);
  const phase = isOwnArray(object, scope) ? scope.phase : isEnclosingArray(object, scope) ? "element" : undefined;
  const own = phase && ownArrayProperty(name, phase);
  if (own) return own;
  const kind = kindOf(object, scope);
  if (kind.is === "stream") return streamProperty(object, name, scope);
  const code = translate(object, scope);
  const method = kind.is === "struct" ? undefined : translateMethod(code, kind, expr, scope);
  if (method) return method;
  if (expr.parts.length > 1 || (kind.is !== "struct" && kind.is !== "unknown"))
    refuseAt(scope.place, `There is no '.${name}' for this kind of value, with these arguments.`);

  const types = kind.is === "struct" ? kind.types : [];
  if (name === "_io") return code;
  if (name === "_parent") return parentOf(code, object, types, scope);
  if (name === "_root") {
    if (types.every((type) => topOf(type) === topOf(scope.type))) return rootOf(scope);
    refuseAt(scope.place, "The '_root' of a type from another file cannot be named from here.");
  }
  if (types.length > 0 && !types.some(({ attributes }) => attributes.has(name))) refuseMissing(types, name, scope);
  const isShadowed = name === "parent" && climbs(code, object);
  return step(isShadowed ? atom(code.text.replaceAll("parent", "$parent")) : code, `.${name}`);
}

/** Whether this is `parent`, or `parent.parent`, after which that word leads further up. */
function climbs(code: Code, expr: Expr): boolean {
  if (expr.kind === "cast") return climbs(code, expr.parts[0]);
  return /^parent(\.parent)*$/.test(code.text) && "name" in expr && expr.name === "_parent";
}

function parentOf(code: Code, object: Expr, types: TypeSpec[], { plan }: Scope): Code {
  const [given, reader] = [step(code, "._parent"), step(code, climbs(code, object) ? ".parent" : ".$parent")];
  const takers = types.filter((type) => plan.uses.takesParent(type)).length;
  return takers === 0 ? reader : takers === types.length ? given : choice(call("has", given), given, reader);
}

function translateMethod(code: Code, kind: Kind, expr: ExprOf<"member">, scope: Scope): Code | undefined {
  const [, ...written] = expr.parts;
  const args = written.map((arg) => translate(arg, scope));
  const encoding = (): Code =>
    written[0].kind === "string" ? atom(stringLiteral(encodingNamed(written[0].value, scope.place).name)) : args[0];
  switch (`${expr.name}/${args.length}`) {
    case "size/0":
    case "length/0":
      return call("len", code);
    case "first/0":
      return step(code, "[0]");
    case "last/0":
      return step(code, "[-1]");
    case "min/0":
    case "max/0":
    case "reverse/0":
      return call(expr.name, code);
    case "substring/2":
      return call("slice", code, ...args);
    case "to_i/0":
    case "to_i/1":
      return call("int", code, ...args);
    case "to_s/0":
      return kind.is === "bytes" ? undefined : call(kind.is === "enum" ? "name" : "text", code);
    case "to_s/1":
      return call("text", code, encoding());
    case "to_b/1":
      return call("bytes", code, encoding());
    default:
      return undefined;
  }
}

/** A stream is written as a struct that is read in it. */
function streamProperty(stream: Expr, name: string, scope: Scope): Code {
  const { plan, position, attribute, type } = scope;
  const holder = translate(stream, scope);
  const size = call("window_size", holder);
  if (name === "size") return size;
  if (name !== "pos" && name !== "eof")
    refuseAt(scope.place, `A stream has 'size', 'pos' and 'eof', but no '${name}'.`);
  if (!isOwnStream(stream) && plan.uses.trimmed.has(type))
    refuseAt(scope.place, "An outer stream's position cannot be asked for within a terminated or padded field.");
  const isHere = isOwnStream(stream) && position.is === "here";
  const isAligned = attribute !== undefined && !plan.alignment.nearBits.has(attribute);
  const ahead = isHere ? position.ahead?.() : undefined;
  if (name === "eof" && isHere)
    return binary(
      atom(isAligned ? "$remaining" : "$bits_remaining"),
      ahead ? "<=" : "==",
      atom(String(ahead ? ahead * (isAligned ? 1 : 8) : 0)),
    );

  let offset = call("window_offset", holder);
  if (isOwnStream(stream) && position.is === "noted") offset = atom(position.note());
  else if (isHere && isAligned && !plan.uses.windowed.has(type)) offset = atom("$offset");
  if (ahead) offset = binary(offset, "+", atom(String(ahead)));
  return name === "pos" ? offset : binary(offset, ">=", size);
}

function sizeLiteral(bits: number | undefined, inBits: boolean, what: string, { place }: Scope): Code {
  if (bits === undefined) refuseAt(place, `The size of ${what} depends on the data, so Kaitai gives it none.`);
  return atom(String(inBits ? bits : Math.ceil(bits / 8)));
}

function sizeOfValue(object: Expr, scope: Scope): Code {
  const { kinds, sizes } = scope.plan;
  const read = kinds.attributesOf(object, scope).filter(({ cases }) => cases.length > 0);
  const kind = kindOf(object, scope);
  if (read.length === 1) return sizeOfAttribute(read[0], scope);
  const bits = kind.is === "struct" && kind.types.length === 1 ? sizes.ofType(kind.types[0]) : undefined;
  return sizeLiteral(bits, false, "this value", scope);
}

function sizeOfAttribute(attribute: Attribute, scope: Scope): Code {
  const { uses, sizes } = scope.plan;
  const [type] = attribute.repeat || attribute.switchOn || isBounded(attribute) ? [] : uses.targetsOf(attribute);
  return type
    ? sizeOfType(type, false, scope)
    : sizeLiteral(sizes.ofAttribute({ ...attribute, condition: undefined }), false, `'${attribute.id}'`, scope);
}

export function translateSizeof({ type: { path }, inBits }: ExprOf<"sizeof">, scope: Scope): Code {
  const number = numberType(path.join("::"), "be");
  if (number) return sizeLiteral(number.width, inBits, "it", scope);
  return sizeOfType(scope.plan.library.type(scope.type, { ...scope.place, path }), inBits, scope);
}

/** The layout names the type where it can measure that by itself: one that is just numbers and bytes. */
function sizeOfType(type: TypeSpec, inBits: boolean, scope: Scope): Code {
  const { uses, sizes, nameOf, alignment } = scope.plan;
  const literal = sizeLiteral(sizes.ofType(type), inBits, `'${type.id}'`, scope);
  const isPlain =
    uses.types.has(type) &&
    ![uses.root, scope.type].includes(type) &&
    type.params.length + type.instances.length === 0 &&
    typeof type.endian !== "object" &&
    !uses.takesParent(type) &&
    !uses.takesRoot(type) &&
    type.seq.every(
      (field) =>
        uses.targetsOf(field).length === 0 &&
        !field.switchOn &&
        !alignment.nearBits.has(field) &&
        sizes.ofElement(field),
    );
  return isPlain ? atom(`${inBits ? "bit_size" : "sizeof"}(${nameOf(type)})`) : literal;
}
