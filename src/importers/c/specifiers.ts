// The two halves of a declaration: the specifiers, `const unsigned long`, and the declarator, `*name[4]`.
import { parseAttributes, type Attributes } from "./attributes";
import type { Cursor } from "./cursor";
import { refuseUndefinedMacro, unknownType, type Scope } from "./scope";
import { parseTagged } from "./tagged";
import { refuseAt, type Token } from "./tokens";
import { integer, type CType } from "./types";

const QUALIFIERS =
  /^(__)?(const|volatile|restrict|extension|inline)(__)?$|^(static|extern|register|_Thread_local|__thread)$/;
const BASIC = /^(void|char|short|int|long|float|double|unsigned|(__)?signed(__)?|__int128|_Complex|_Atomic)$/;
export const TAG_WORDS = ["struct", "union", "enum"];

export interface Specifiers {
  type: CType;
  attributes: Attributes;
  isTypedef: boolean;
  /** The struct, union or enum is defined right here. */
  defines: boolean;
}

export function parseSpecifiers(cursor: Cursor, scope: Scope): Specifiers {
  const found = { attributes: {} as Attributes, isTypedef: false, defines: false };
  const words: Token[] = [];
  let type: CType | undefined;
  let unknown: Token | undefined;
  for (;;) {
    parseAttributes(cursor, scope, found.attributes);
    const token = cursor.current;
    const isKeyword = BASIC.test(token.text) || TAG_WORDS.includes(token.text);
    if (
      unknown &&
      (isKeyword || cursor.at("typedef") || (scope.typedefs.has(token.text) && cursor.peek().kind === "name"))
    )
      refuseUndefinedMacro(unknown);
    if (type && isKeyword) refuseAt(cursor.peek(-1), `Expected a name or ';' before '${token.text}'.`);
    if (cursor.accept("typedef")) found.isTypedef = true;
    else if (QUALIFIERS.test(token.text)) cursor.next();
    else if (BASIC.test(token.text)) words.push(cursor.next());
    else if (type || words.length > 0 || token.kind !== "name") break;
    else if (TAG_WORDS.includes(token.text))
      [type, found.defines] = cursor.nested(() => parseTagged(cursor, scope, found.attributes));
    else {
      // In C++, which many headers are also read as, a tag is a type's name.
      type = scope.typedefs.get(cursor.next().text) ?? scope.tags.get(token.text);
      if (type) continue;
      if (cursor.at("(") && cursor.peek().text !== "*") refuseUndefinedMacro(token);
      unknown = token;
      type = unknownType(
        token,
        `The type '${token.text}' is not defined. Define it here, or include the header that does.`,
      );
    }
  }
  return { ...found, type: type ?? (words.length > 0 ? basicType(words, scope) : cursor.expected("a type")) };
}

function basicType(words: Token[], { abi }: Scope): CType {
  const texts = words.map(({ text }) => text.replace(/^__(signed)(__)?$/, "$1"));
  const isSigned = !texts.includes("unsigned");
  const name = texts
    .filter((text) => !["signed", "unsigned", "int"].includes(text))
    .sort()
    .join(" ");
  if (name === "char")
    return texts.length > 1 ? integer(1, isSigned) : { ...integer(1, abi.isCharSigned), isCharacter: true };
  const sizes: Record<string, number> = {
    "": 4,
    short: 2,
    long: abi.word,
    "long long": 8,
    __int128: abi.word === 8 ? 16 : 0,
  };
  if (sizes[name]) return integer(sizes[name], isSigned);
  if (name === "float" || name === "double") return { kind: "float", size: name === "float" ? 4 : 8 };
  if (name === "double long") return { kind: "long double" };
  return name === "void" ? { kind: "void" } : unknownType(words[0], `The type '${texts.join(" ")}' is not supported.`);
}

/** The type in a cast or in `sizeof`, if one starts here. */
export function parseTypeName(cursor: Cursor, scope: Scope): CType | undefined {
  const { text } = cursor.current;
  if (!(QUALIFIERS.test(text) || BASIC.test(text) || TAG_WORDS.includes(text) || scope.typedefs.has(text)))
    return undefined;
  return parseDeclarator(cursor, scope, parseSpecifiers(cursor, scope)).type;
}

export interface Declarator {
  name?: Token;
  type: CType;
  /** With those of the specifiers. */
  attributes: Attributes;
}

export function parseDeclarator(cursor: Cursor, scope: Scope, specifiers: Specifiers): Declarator {
  const attributes = { ...specifiers.attributes };
  let name: Token | undefined;
  /** Gives what makes the declared type from the one to its left. */
  const parse = (): ((type: CType) => CType) => {
    let isPointer = false;
    for (
      parseAttributes(cursor, scope, attributes);
      cursor.at("*") || QUALIFIERS.test(cursor.current.text);
      parseAttributes(cursor, scope, attributes)
    )
      if (cursor.next().text === "*") isPointer = true;
    let inner = (type: CType): CType => type;
    if (cursor.current.kind === "name") name = cursor.next();
    else if (cursor.accept("(")) {
      inner = cursor.nested(parse);
      cursor.expect(")");
    }
    const suffixes: ((type: CType) => CType)[] = [];
    while (cursor.at("(") || (cursor.at("[") && cursor.peek().text !== "[")) suffixes.push(parseSuffix(cursor, scope));
    return (type) =>
      inner(suffixes.reduceRight<CType>((made, suffix) => suffix(made), isPointer ? { kind: "pointer" } : type));
  };
  const type = parse()(specifiers.type);
  parseAttributes(cursor, scope, attributes);
  const { current } = cursor;
  if (name && current.kind === "name" && current.line === cursor.peek(-1).line)
    refuseUndefinedMacro(current.text === current.text.toUpperCase() || current.text.startsWith("_") ? current : name);
  return { name, type, attributes };
}

function parseSuffix(cursor: Cursor, scope: Scope): (type: CType) => CType {
  const open = cursor.current;
  if (!cursor.accept("[")) {
    cursor.skip();
    return () => ({ kind: "function" });
  }
  const count = cursor.at("]") ? undefined : scope.evaluate(cursor);
  if (count && count.value < 0n) refuseAt(open, `An array cannot have ${count.value} elements.`);
  cursor.expect("]");
  return (element) => ({ kind: "array", element, count });
}
