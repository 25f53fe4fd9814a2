// Structs, unions and enums.
import { ImportError } from "../importer";
import { holds, INT } from "./arithmetic";
import { parseAttributes, type Attributes } from "./attributes";
import type { Cursor } from "./cursor";
import { isPlainName } from "./names";
import { placeMembers } from "./placement";
import { looksLikeLayoutMacro, refuseUndefinedMacro, type Scope } from "./scope";
import { parseDeclarator, parseSpecifiers, parseTypeName } from "./specifiers";
import { refuseAt, type Comments, type Token } from "./tokens";
import {
  integer,
  isAggregate,
  resolved,
  storedInteger,
  type Aggregate,
  type Enumeration,
  type Enumerator,
  type Integer,
  type Member,
} from "./types";

/** From its keyword on. `outer` are the attributes before that. Also tells whether it is defined here. */
export function parseTagged(cursor: Cursor, scope: Scope, outer: Attributes): [Aggregate | Enumeration, boolean] {
  const { text, line, file } = cursor.next();
  const kind = text as "struct" | "union" | "enum";
  const attributes = parseAttributes(cursor, scope);
  const tag = cursor.current.kind === "name" ? cursor.next() : undefined;
  const isMacro = cursor.at("{")
    ? tag && looksLikeLayoutMacro(tag)
    : cursor.peek().text === "{" || (cursor.at("(") && cursor.peek().text !== "*");
  if (tag && isMacro) refuseUndefinedMacro(tag);
  const base = kind === "enum" ? parseEnumBase(cursor, scope) : undefined;
  if (!tag && !cursor.at("{")) cursor.expected("a name or '{'");
  const type: Aggregate | Enumeration = (tag && scope.tags.get(tag.text)) ?? {
    kind,
    tag: tag?.text,
    name: tag?.text,
    line,
    file,
  };
  if (tag && type.kind !== kind)
    refuseAt(tag, `'${tag.text}' is already declared as a ${type.kind}, on line ${type.line}.`);
  if (tag) scope.tags.set(tag.text, type);
  if (!cursor.at("{")) return [type, false];
  if (tag && type.body) refuseAt(tag, `'${kind} ${tag.text}' is already defined, on line ${type.line}.`);
  if (outer.packed?.text === "__packed") attributes.packed = outer.packed;
  Object.assign(type, { line, file, beside: cursor.next().beside ?? tag?.beside });
  try {
    if (type.kind === "enum") defineEnum(type, base, cursor, scope, attributes);
    else defineAggregate(type, cursor, scope, attributes);
  } catch (error) {
    if (error instanceof ImportError) type.failure = error;
    throw error;
  }
  scope.definitions.push(type);
  return [type, true];
}

/** The comments of a declaration, but for those within its braces. */
export function commentsOf(tokens: Token[]): Comments {
  const [{ above, apart }] = tokens;
  const last = [...tokens].reverse().find(({ beside, text }) => beside || text === "}");
  return { above, apart, beside: last?.beside };
}

function defineAggregate(type: Aggregate, cursor: Cursor, scope: Scope, attributes: Attributes): void {
  const members: Member[] = [];
  while (!cursor.at("}"))
    if (!cursor.accept(";") && !passAssertion(cursor, scope)) parseMembers(cursor, scope, members);
  const { pack } = cursor.next();
  const { packed, aligned } = parseAttributes(cursor, scope, attributes);
  const body = placeMembers(members, {
    abi: scope.abi,
    isUnion: type.kind === "union",
    isPacked: Boolean(packed),
    aligned,
    pack,
  });
  requireDistinctNames(members, new Set());
  for (const member of members) {
    const { countedBy } = member;
    if (countedBy === undefined) continue;
    const isCounter = ({ name, type }: Member): boolean => name === countedBy && resolved(type).kind === "integer";
    if (!members.some(isCounter) || !isPlainName(countedBy))
      refuseAt(member, `'${countedBy}' is not an integer member of this struct.`);
  }
  type.body = body;
}

function requireDistinctNames(members: Member[], seen: Set<string>): void {
  for (const member of members) {
    const { name, type } = member;
    if (name !== undefined && seen.has(name)) refuseAt(member, `There is already a member '${name}'.`);
    if (name !== undefined) seen.add(name);
    else if (isAggregate(type)) requireDistinctNames(type.body?.members ?? [], seen);
  }
}

/** One declaration, which may have several names. */
function parseMembers(cursor: Cursor, scope: Scope, members: Member[]): void {
  const [first, start] = [cursor.current, cursor.index];
  const specifiers = parseSpecifiers(cursor, scope);
  const declared: Member[] = [];
  do {
    const from = declared.length === 0 ? start : cursor.index;
    const { name, type, attributes } = parseDeclarator(cursor, scope, specifiers);
    const width = cursor.accept(":") ? Number(scope.evaluate(cursor).value) : undefined;
    const { packed, aligned, countedBy } = parseAttributes(cursor, scope, attributes);
    if (!cursor.accept(",", ";")) refuseAt(cursor.peek(-1), `Expected ';' after '${cursor.peek(-1).text}'.`);
    if (name && specifiers.defines && looksLikeLayoutMacro(name)) refuseUndefinedMacro(name);
    const { line, file } = name ?? first;
    const member = { name: name?.text, type, width, isPacked: Boolean(packed), aligned, countedBy, line, file };
    if (name || width !== undefined || isAnonymous(member, specifiers.defines, scope))
      declared.push({ ...member, ...commentsOf(cursor.since(from)) });
  } while (cursor.peek(-1).text === ",");
  if (specifiers.defines) warnOfIdlePacking(specifiers.attributes, scope);
  for (const member of declared) {
    // `int x, y; // position` speaks of both.
    members.push({ ...member, beside: member.beside ?? declared.at(-1)?.beside });
  }
}

/** Of a member with no name: whether it is a struct or a union whose members count as those of the one around it. */
function isAnonymous(member: Member, defines: boolean, scope: Scope): boolean {
  const { type } = member;
  if (defines && isAggregate(type) && !type.tag) return true;
  scope.measure(type, member);
  if (defines && type.kind === "enum") return false;
  if (!isAggregate(resolved(type))) refuseAt(member, "This member has no name.");
  return refuseAt(
    member,
    "This member has no name, so GCC leaves it out, but with -fms-extensions takes it in. Name it, or move it out.",
  );
}

export function warnOfIdlePacking({ packed }: Attributes, scope: Scope): void {
  if (packed && packed.text !== "__packed")
    scope.warn(
      packed,
      "GCC does not pack the struct with 'packed' here, so neither does the layout. It belongs after 'struct' or after '}'.",
    );
}

/** A `_Static_assert` that fails shows that the layout is not what its author had. One that cannot be worked out says nothing. */
export function passAssertion(cursor: Cursor, scope: Scope): boolean {
  const keyword = cursor.accept("_Static_assert", "static_assert");
  if (!keyword) return false;
  const start = cursor.index;
  let fails = false;
  try {
    cursor.expect("(");
    fails = scope.evaluate(cursor).value === 0n && cursor.at(",", ")");
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
  }
  if (fails) refuseAt(keyword, `This assertion fails on ${scope.abi.name}. Is the header meant for another ABI?`);
  cursor.index = start;
  cursor.skip();
  return true;
}

/** C23's `enum name : uint8_t`. */
function parseEnumBase(cursor: Cursor, scope: Scope): Integer | undefined {
  const start = cursor.index;
  const type = cursor.accept(":") && parseTypeName(cursor, scope);
  if (type) return storedInteger(type) ?? refuseAt(cursor.peek(-1), "An enum is stored as an integer type.");
  cursor.index = start;
  return undefined;
}

function defineEnum(
  type: Enumeration,
  stated: Integer | undefined,
  cursor: Cursor,
  scope: Scope,
  attributes: Attributes,
): void {
  const members: Enumerator[] = [];
  const names = new Set<string>();
  do {
    const start = cursor.index;
    const token = cursor.current.kind === "name" ? cursor.next() : cursor.expected("the name of a constant");
    const { text: name, line, file } = token;
    if (names.has(name)) refuseAt(token, `There is already a constant '${name}'.`);
    names.add(name);
    parseAttributes(cursor, scope);
    const previous = members.at(-1)?.constant;
    const given = cursor.accept("=")
      ? scope.evaluate(cursor)
      : { value: (previous?.value ?? -1n) + 1n, type: previous?.type ?? INT };
    const constant = holds(INT, given.value) ? { ...given, type: INT } : given;
    if (!holds(stated ?? constant.type, constant.value))
      refuseAt(token, `${constant.value} is too large for this enum.`);
    scope.enumerators.set(name, constant);
    if (!cursor.accept(",") && !cursor.at("}")) cursor.expected("',' or '}'");
    members.push({ name, constant, line, file, ...commentsOf(cursor.since(start)) });
  } while (!cursor.accept("}"));
  const { packed, aligned } = parseAttributes(cursor, scope, attributes);
  if (aligned) refuseAt(type, "An enum with an alignment of its own is not supported.");
  const isSigned = members.some(({ constant }) => constant.value < 0n);
  const fitting = [1, 2, 4, 8]
    .map((size) => integer(size, isSigned))
    .find((base) => members.every(({ constant }) => holds(base, constant.value)));
  if (!fitting) refuseAt(type, "No integer type holds all the values of this enum.");
  const base = stated ?? (packed || scope.abi.hasShortEnums || fitting.size > 4 ? fitting : integer(4, isSigned));
  type.body = { members, base, couldShrink: !stated && fitting.size < base.size };
}
