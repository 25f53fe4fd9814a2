// Kaitai's expressions, as a layout's.
import { closest, didYouMean } from "../../language/suggest";
import { stringLiteral } from "../layout-text";
import { atom, binary, bytesLiteral, call, choice, joined, listOf, step, unary, type Code } from "./code";
import { isName, type Expr, type ExprOf, type Formula } from "./formula";
import { isByteList, type Kind, type Site } from "./kinds";
import { isOwnStream, translateMember, translateName, translateOwnElement, translateSizeof } from "./members";
import type { Plan } from "./plan";
import type { Attribute } from "./spec";
import { refuseAt } from "./yaml";

/** How an expression can tell where its type's stream stands. */
export type Position =
  /** That is where the expression itself stands, or so many bytes on. */
  | { is: "here"; ahead?: () => number }
  /** It stands in a window within that stream. */
  | { is: "inside" }
  /** It must be noted beforehand, under the name that this gives. */
  | { is: "noted"; note(): string };

export interface Scope extends Site {
  plan: Plan;
  position: Position;
  /** What is being read when this is evaluated: an element, or its `until` or check, which see it as `_`. */
  phase?: "element" | "until" | "check";
  /** The text of the whole expression. */
  source: string;
}

export type Surroundings = Omit<Scope, "place" | "source">;

export const scopeOf = (formula: Formula, around: Surroundings): Scope => ({
  ...around,
  place: formula,
  source: formula.text,
});

export const translateFormula = (formula: Formula, around: Surroundings): Code =>
  translate(formula.expr, scopeOf(formula, around));

export const kindOf = (expr: Expr, scope: Scope): Kind => scope.plan.kinds.of(expr, scope);

export function translate(expr: Expr, scope: Scope): Code {
  const of = (part: Expr): Code => translate(part, scope);
  switch (expr.kind) {
    case "int":
      return atom(expr.spelling);
    case "float":
      return floatLiteral(expr.value);
    case "bool":
      return atom(String(expr.value));
    case "string":
      return atom(stringLiteral(expr.value));
    case "template": {
      const asText = (part: Expr): Code => (kindOf(part, scope).is === "text" ? of(part) : call("text", of(part)));
      return expr.parts.length > 0 ? joined("+", expr.parts.map(asText)) : atom('""');
    }
    case "list":
      return isByteList(expr) ? byteList(expr) : listOf(expr.parts.map(of));
    case "name":
      return translateName(expr, scope);
    case "member":
      return translateMember(expr, scope);
    case "label":
      return label(expr, scope, false);
    case "sizeof":
      return translateSizeof(expr, scope);
    case "unary": {
      const [operand] = expr.parts;
      if (expr.operator === "not") return negated(translateCondition(operand, scope));
      // Only a float has a negative zero.
      return unary(expr.operator, operand.kind === "float" && operand.value === 0 ? atom("float(0)") : of(operand));
    }
    case "binary":
      return translateBinary(expr, scope);
    case "choice":
      return choice(translateCondition(expr.parts[0], scope), of(expr.parts[1]), of(expr.parts[2]));
    case "index":
      return translateOwnElement(expr, scope) ?? step(of(expr.parts[0]), `[${of(expr.parts[1]).text}]`);
    case "cast":
      return translateCast(expr, scope);
  }
}

function negated(code: Code): Code {
  const left = /^(\$\w*remaining) == 0$/.exec(code.text)?.[1];
  return left ? binary(atom(left), ">", atom("0")) : unary("!", code);
}

/** A layout's decimals are exact, and show as text beyond 15 digits. */
function floatLiteral(value: number): Code {
  const digits = String(value);
  if (digits.includes("e") || digits.replace(/\D/g, "").length > 15) return atom(`float(${digits})`);
  return atom(Number.isInteger(value) ? `${digits}.0` : digits);
}

function byteList({ parts }: ExprOf<"list">): Code {
  return atom(bytesLiteral(Uint8Array.from(parts, (part) => (part.kind === "int" ? Number(part.value) : 0))));
}

/** A cast only tells Kaitai what is there, unless it makes a list bytes, or keeps it from being bytes. */
function translateCast(expr: ExprOf<"cast">, scope: Scope): Code {
  const [operand] = expr.parts;
  const { is } = kindOf(expr, scope);
  if (is === "list" && operand.kind === "list") return listOf(operand.parts.map((part) => translate(part, scope)));
  const code = translate(operand, scope);
  return is === "bytes" && kindOf(operand, scope).is === "list" ? call("bytes", code) : code;
}

function label(expr: ExprOf<"label">, scope: Scope, mayBeBare: boolean): Code {
  const { plan, type, place } = scope;
  const spec = plan.library.enum(type, { ...place, path: expr.path });
  if (!spec.members.some(({ id }) => id === expr.name)) {
    const meant = closest(
      expr.name,
      spec.members.map(({ id }) => id),
    );
    refuseAt(place, `The enum '${spec.id}' has no member '${expr.name}'.${didYouMean(meant)}`);
  }
  const isBare = mayBeBare && !["true", "false", "null", "it", "switch", "where"].includes(expr.name);
  return atom(isBare ? expr.name : `${plan.nameOf(spec)}.${expr.name}`);
}

/** Whether the layout's checker is sure to know the enum of an expression. It does not follow `parent` or a switch. */
export function hasPlainEnum(expr: Expr, scope: Scope): boolean {
  if (expr.kind === "choice") return expr.parts.slice(1).every((part) => hasPlainEnum(part, scope));
  if (expr.kind !== "name") return expr.kind === "label";
  const attribute = expr.name === "_" ? scope.attribute : scope.type.attributes.get(expr.name);
  return Boolean(
    attribute?.enum &&
    attribute.role !== "param" &&
    !attribute.switchOn &&
    !(expr.name !== "_" && attribute === scope.attribute),
  );
}

/** A value that is compared with `subject`. Beside a value of its enum, a member needs no enum's name. */
export function translateBeside(subject: Expr, expr: Expr, scope: Scope): Code {
  if (expr.kind !== "label") return translate(expr, scope);
  const [a, b] = [kindOf(subject, scope), kindOf(expr, scope)];
  const isSameEnum = a.is === "enum" && b.is === "enum" && a.enum === b.enum;
  return label(expr, scope, isSameEnum && subject.kind === "name" && hasPlainEnum(subject, scope));
}

/** A value that keeps its enum's names wherever it comes from. */
export function translateKept(expr: Expr, scope: Scope, kind = kindOf(expr, scope)): Code {
  const code = translate(expr, scope);
  const isLost = kind.is === "enum" && !hasPlainEnum(expr, scope) && scope.plan.enums.baseOf(kind.enum);
  return isLost ? call(scope.plan.nameOf(kind.enum), code) : code;
}

/** Kaitai has null for a field whose `if` did not hold. This is one that no such condition seems to stand before. */
export function mayBeAbsent(expr: Expr, scope: Scope): boolean {
  const guards = [scope.source, scope.attribute?.condition?.text ?? ""];
  const isUnguarded = ({ condition }: Attribute): boolean =>
    condition !== undefined && !guards.some((guard) => guard.includes(condition.text));
  return scope.plan.kinds.attributesOf(expr, scope).some(isUnguarded);
}

/** Kaitai's JavaScript takes an absent size or count for zero, and formats that were made in its Web IDE rely on that. */
export function translateCount(formula: Formula, around: Surroundings): Code {
  const scope = scopeOf(formula, around);
  const code = translate(formula.expr, scope);
  const isOptional = !scope.attribute?.condition && mayBeAbsent(formula.expr, scope);
  return isOptional ? choice(call("has", code), code, atom("0")) : code;
}

export function translateCondition(expr: Expr, scope: Scope): Code {
  const code = translate(expr, scope);
  return mayBeAbsent(expr, scope) ? binary(call("has", code), "&&", code) : code;
}

function translateBinary(expr: ExprOf<"binary">, scope: Scope): Code {
  const { operator, parts } = expr;
  const [left, right] = parts;
  if (operator === "and" || operator === "or")
    return joined(
      operator === "and" ? "&&" : "||",
      parts.map((part) => translateCondition(part, scope)),
    );
  const asks = (part: Expr, name: string): boolean =>
    part.kind === "member" && part.name === name && isOwnStream(part.parts[0]);
  const { position } = scope;
  if (operator === "-" && asks(left, "size") && asks(right, "pos") && position.is === "here" && !position.ahead)
    return atom("$remaining");

  const codes = [translate(left, scope), translateBeside(left, right, scope)];
  // One float among the operands makes the operation round as Kaitai's does.
  if (kindOf(expr, scope).is === "float" && !parts.some((part) => isSurelyFloat(part, scope))) {
    const converted = left.kind === "float" && right.kind !== "float" ? 1 : 0;
    codes[converted] = call("float", codes[converted]);
  }
  const code = joined(operator, codes);
  if (operator !== "==" && operator !== "!=") return code;
  const present = codes.filter((_, i) => mayBeAbsent(parts[i], scope)).map((operand) => call("has", operand));
  return operator === "=="
    ? joined("&&", [...present, code])
    : joined("||", [...present.map((test) => unary("!", test)), code]);
}

function isSurelyFloat(expr: Expr, scope: Scope): boolean {
  if (expr.kind === "binary") return kindOf(expr, scope).is === "float";
  if (expr.kind === "unary") return isSurelyFloat(expr.parts[0], scope);
  const named = isName(expr, "_") && scope.attribute ? [scope.attribute] : scope.plan.kinds.attributesOf(expr, scope);
  return (
    named.length > 0 && named.every(({ cases }) => cases.length > 0 && cases.every(({ type }) => type.kind === "float"))
  );
}
