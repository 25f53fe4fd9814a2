import { replaceWith } from "../diagnostics";
import { closest, didYouMean } from "../suggest";
import {
  parseArguments,
  parseExpression,
  parseProduct,
  parseSpan,
  parseSwitch,
  parseUnary,
  startsPhrase,
} from "./parse-expression";
import { parseMembers } from "./parse-member";
import type { TokenReader } from "./token-reader";
import type { Check, Clause, Count, Name, RegisterField, Type, TypeOf } from "./tree";

const CLAUSES = ["size", "at", "via", "order", "resync", "as", "over", "separator"];

/** A type with its clauses, checks and attributes. */
export function parseType(reader: TokenReader): Type {
  return reader.nested(() => {
    const base = parseBareType(reader);
    const clauses: Clause[] = [];
    const checks: Check[] = [];
    const attributes: Clause[] = [];
    for (; ; reader.deepen()) {
      const first = reader.current;
      if (atClause(reader)) clauses.push(parseClause(reader));
      else if (reader.at("==") || (reader.at("where") && reader.peek().text !== ":" && reader.peek().text !== "=>")) {
        const kind = reader.next().text === "==" ? "equals" : "where";
        checks.push({ kind, expr: parseExpression(reader), ...reader.since(first) });
      } else if (reader.at("@")) attributes.push(...parseAttributes(reader));
      else break;
    }
    complainOfStrayClause(reader);
    if (clauses.length + checks.length + attributes.length === 0) return base;
    return { kind: "decorated", base, clauses, checks, attributes, ...reader.since(base) };
  });
}

/** A clause may start a line, unless that could be a field, or an arm of a switch such as `size => u8`. */
function atClause(reader: TokenReader): boolean {
  const next = reader.peek();
  if (!CLAUSES.includes(reader.current.text) || next.text.startsWith(":")) return false;
  if (!reader.atLineEnd) return true;
  const endsLine = next.startsLine || next.kind === "end";
  return endsLine ? reader.at("resync") : next.text === "(";
}

function complainOfStrayClause(reader: TokenReader): void {
  const token = reader.current;
  if (reader.atLineEnd) return;
  if (reader.at("=")) reader.fail(token, "A check is written with '=='.", replaceWith(token, "=="));
  if (token.kind !== "name" || reader.peek().text === ":") return;
  const attribute = ["hex", "bin", "unit", "time"].includes(token.text) ? `@${token.text}` : undefined;
  const meant = attribute ?? closest(token.text, [...CLAUSES, "where"]);
  const hint = didYouMean(meant) || " The clauses are size, at, via, order, resync, as, over, separator and where.";
  reader.fail(token, `'${token.text}' is not a clause.${hint}`, meant ? replaceWith(token, meant) : undefined);
}

function parseClause(reader: TokenReader): Clause {
  const name = reader.name("a name");
  const args = reader.continuesWith("(") ? parseArguments(reader) : [];
  return { name, args, ...reader.since(name) };
}

export function parseAttributes(reader: TokenReader): Clause[] {
  const attributes: Clause[] = [];
  while (reader.at("@")) {
    const { start } = reader.next();
    if (reader.atLineEnd) reader.expected("an attribute's name");
    attributes.push({ ...parseClause(reader), start });
  }
  return attributes;
}

/** A type without clauses: a primary, then any counts and scales. */
export function parseBareType(reader: TokenReader): Type {
  let type = parsePrimaryType(reader);
  for (;;) {
    const first = type;
    if (reader.continuesWith("[")) {
      const counts: Count[] = [];
      for (; reader.continuesWith("["); reader.deepen())
        counts.push(reader.enclosed("[", "]", () => parseCount(reader)));
      // As in C, the first count is the outermost.
      for (const count of counts.reverse()) type = { kind: "array", element: type, count, ...reader.since(first) };
    } else if (reader.continuesWith("*", "/", "+", "-")) {
      const steps: TypeOf<"scaled">["steps"] = [];
      for (; reader.continuesWith("*", "/", "+", "-"); reader.deepen()) {
        const operator = reader.next().text;
        steps.push({ operator, operand: "*/".includes(operator) ? parseUnary(reader, false) : parseOffset(reader) });
      }
      type = { kind: "scaled", base: type, steps, ...reader.since(first) };
    } else return type;
  }
}

function parseOffset(reader: TokenReader): TypeOf<"scaled">["steps"][number]["operand"] {
  return reader.peek().text === "[" ? parseUnary(reader, false) : parseProduct(reader);
}

function parseCount(reader: TokenReader): Count {
  if (reader.accept("..")) return { kind: "rest" };
  if (reader.at("]")) reader.fail(reader.current, "An array needs a count. To repeat to the end, write '[..]'.");
  const first = reader.current;
  if (first.kind === "name" && startsPhrase(reader)) {
    const meant = reader.peek().text === "(" ? undefined : closest(first.text, ["until", "while"]);
    const kind = meant ?? first.text;
    if (meant) reader.report(first, `'${first.text}' is not a keyword.${didYouMean(meant)}`, replaceWith(first, meant));
    if (kind === "until" || kind === "while") {
      reader.next();
      return { kind, expr: parseExpression(reader) };
    }
  }
  return { kind: "count", expr: parseExpression(reader) };
}

function parsePrimaryType(reader: TokenReader): Type {
  const first = reader.current;
  if (reader.at("{")) return { kind: "struct", members: parseMembers(reader), ...reader.since(first) };
  if (reader.at("(")) return { ...reader.enclosed("(", ")", () => parseType(reader)), ...reader.since(first) };
  if (first.kind !== "name" || reader.atNextField) reader.expected("a type");
  if (reader.at("switch")) return { kind: "switch", ...parseSwitch(reader, parseType), ...reader.since(first) };
  if (reader.at("bits") && reader.peek().kind === "name") {
    reader.next();
    return { ...parseRegister(reader), start: first.start };
  }
  const followedByName = reader.peek().kind === "name" && !reader.peek().startsLine;
  const keyword = followedByName && !CLAUSES.includes(reader.peek().text) && closest(first.text, ["switch", "bits"]);
  if (keyword)
    reader.fail(first, `'${first.text}' is not a keyword.${didYouMean(keyword)}`, replaceWith(first, keyword));

  const path = parsePath(reader, "a type");
  const typeArgs = reader.continuesWith("<") ? reader.list("<", ">", () => parseType(reader)) : [];
  const args = reader.continuesWith("(") ? parseArguments(reader) : undefined;
  return { kind: "named", path, typeArgs, args, ...reader.since(first) };
}

function parsePath(reader: TokenReader, what: string): Name[] {
  const path = [reader.name(what)];
  while (reader.continuesWith(".") && reader.accept(".")) path.push(reader.name(what));
  return path;
}

/** `u16 { ready: 0, mode: 1..3 as Mode }` */
export function parseRegister(reader: TokenReader): Type {
  const base = reader.nested(() => parsePrimaryType(reader));
  const fields: RegisterField[] = [];
  reader.block(
    () => {
      const first = reader.current;
      const name = reader.name("a name for the bits");
      reader.expect(":");
      const place = parseSpan(reader);
      const as =
        reader.continuesWith("as") && reader.accept("as") ? parsePath(reader, "'signed' or an enum") : undefined;
      const bits = place.kind === "span" ? { first: place.first, last: place.last } : { first: place };
      const attributes = parseAttributes(reader);
      fields.push({ name, ...bits, as, attributes, doc: reader.docOf(first), ...reader.since(first) });
    },
    (name) =>
      fields.push({ name, first: { ...name, kind: "error" }, attributes: [], start: name.start, end: name.end }),
  );
  return { kind: "register", base, fields, ...reader.since(base) };
}
