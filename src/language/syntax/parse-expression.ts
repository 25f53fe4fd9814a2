import { parseType } from "./parse-type";
import type { TokenReader } from "./token-reader";
import type { Argument, Arm, Expr, Name } from "./tree";

/** Loosest first. Unlike C's, the bitwise operators bind tighter than comparisons. */
const PRECEDENCE = [
  ["||"],
  ["&&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];
const PRODUCT_LEVEL = PRECEDENCE.length - 1;
/** No member starts with these, so a line that does continues the one before. */
const CONTINUING = ["||", "&&", "|", "^", "&", "+", "*"];
const CONSTANTS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const LOOKAHEADS = ["peek", "fits"];

export function parseExpression(reader: TokenReader): Expr {
  return reader.nested(() => {
    const condition = parseBinary(reader, 0);
    if (!reader.accept("?")) return condition;
    const then = parseExpression(reader);
    reader.expect(":", "and the other value");
    const otherwise = parseExpression(reader);
    return { kind: "conditional", condition, then, otherwise, ...reader.since(condition) };
  });
}

/** `a * b / c`: the operand of a scale's `+` or `-`. */
export function parseProduct(reader: TokenReader): Expr {
  return parseBinary(reader, PRODUCT_LEVEL);
}

function parseBinary(reader: TokenReader, lowest: number): Expr {
  return reader.nested(() => {
    let left = parseUnary(reader);
    for (;;) {
      const operator = reader.current.text;
      const level = PRECEDENCE.findIndex((operators) => operators.includes(operator));
      if (level < lowest || (reader.atLineEnd && !CONTINUING.includes(operator))) return left;
      reader.next();
      reader.deepen();
      const right = parseBinary(reader, level + 1);
      left = { kind: "binary", operator, left, right, ...reader.since(left) };
    }
  });
}

/** In a scale, `[` belongs to the type, so `indexes` is off there. */
export function parseUnary(reader: TokenReader, indexes = true): Expr {
  return reader.nested(() => {
    const first = reader.current;
    if (["-", "!", "~"].includes(first.text)) {
      const operator = reader.next().text;
      return { kind: "unary", operator, operand: parseUnary(reader, indexes), ...reader.since(first) };
    }
    let object = parsePrimary(reader);
    for (; ; reader.deepen()) {
      if (reader.continuesWith(".")) {
        reader.next();
        const name = reader.at("$parent") ? parentStep(reader) : reader.name("a field's name");
        if (object.kind === "name" && reader.continuesWith("(")) {
          const from = { text: object.name, start: object.start, end: object.end };
          object = { kind: "call", callee: name, from, args: parseArguments(reader), ...reader.since(first) };
        } else object = { kind: "member", object, name, ...reader.since(first) };
      } else if (indexes && reader.continuesWith("[")) {
        const index = reader.enclosed("[", "]", () => parseExpression(reader));
        object = { kind: "index", object, index, ...reader.since(first) };
      } else return object;
    }
  });
}

function parentStep(reader: TokenReader): Name {
  const { text, start, end } = reader.next();
  return { text, start, end };
}

function parsePrimary(reader: TokenReader): Expr {
  const first = reader.current;
  const { start, end, text } = first;
  if (first.value !== undefined) {
    reader.next();
    return { kind: "literal", value: first.value, start, end };
  }
  if (reader.at("(")) return { ...reader.enclosed("(", ")", () => parseExpression(reader)), ...reader.since(first) };
  if (reader.at("[")) {
    return { kind: "list", items: reader.list("[", "]", () => parseExpression(reader)), ...reader.since(first) };
  }
  if (first.kind !== "name" || reader.atNextField) reader.expected("a value");
  if (startsSwitch(reader)) return { kind: "match", ...parseSwitch(reader, parseExpression), ...reader.since(first) };
  reader.next();
  const constant = CONSTANTS.get(text);
  if (constant !== undefined) return { kind: "literal", value: constant, start, end };
  if (!reader.continuesWith("(")) return { kind: "name", name: text, start, end };
  const callee = { text, start, end };
  if (!LOOKAHEADS.includes(text)) return { kind: "call", callee, args: parseArguments(reader), ...reader.since(first) };
  return {
    kind: "lookahead",
    callee,
    type: reader.enclosed("(", ")", () => parseType(reader)),
    ...reader.since(first),
  };
}

/** Whether the current word is followed by something that starts a value, and so is a keyword and not a field. */
export function startsPhrase(reader: TokenReader): boolean {
  const next = reader.peek();
  return !next.startsLine && (next.kind === "name" || next.kind === "literal" || ["(", "!", "~"].includes(next.text));
}

function startsSwitch(reader: TokenReader): boolean {
  return reader.at("switch") && startsPhrase(reader);
}

export function parseSwitch<Body>(
  reader: TokenReader,
  parseBody: (reader: TokenReader) => Body,
): { subject: Expr; arms: Arm<Body>[] } {
  reader.expect("switch");
  const subject = parseExpression(reader);
  const arms: Arm<Body>[] = [];
  reader.block(() => {
    const first = reader.current;
    const patterns: Expr[] = [];
    if (!reader.accept("_")) {
      do patterns.push(parseSpan(reader));
      while (reader.accept(","));
    }
    reader.expect("=>");
    const body = parseBody(reader);
    arms.push({ patterns, body, doc: reader.docOf(first), ...reader.since(first) });
  });
  return { subject, arms };
}

/** An expression, or `first..last`. */
export function parseSpan(reader: TokenReader): Expr {
  const first = parseExpression(reader);
  if (!reader.accept("..")) return first;
  return { kind: "span", first, last: parseExpression(reader), ...reader.since(first) };
}

/** An argument, which may be `..`, a span, or an amount followed by its unit. */
export function parseAmount(reader: TokenReader): Expr {
  const first = reader.current;
  if (reader.accept("..")) return { kind: "rest", ...reader.since(first) };
  const amount = parseSpan(reader);
  if (!reader.continuesWith("bits", "bit", "bytes", "byte")) return amount;
  return reader.next().text.startsWith("bit") ? { kind: "bits", amount, ...reader.since(first) } : amount;
}

export function parseArguments(reader: TokenReader): Argument[] {
  return reader.list("(", ")", () => {
    if (reader.current.kind !== "name" || reader.peek().text !== ":") return { value: parseAmount(reader) };
    const label = reader.name("a label");
    reader.expect(":");
    return { label, value: parseAmount(reader) };
  });
}
