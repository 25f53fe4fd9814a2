// The type of each operation, and its value where the operands are constants.
import type { Range } from "../diagnostics";
import type { Expr } from "../program";
import { FUNCTIONS } from "../values/functions";
import { BINARY_OPERATORS, UNARY_OPERATORS } from "../values/operators";
import { Fault, isInt, type Value } from "../values/value";
import {
  ANY,
  BOOL,
  describeKind,
  EXACT,
  FLOAT,
  INT,
  intBetween,
  typeOfValue,
  unite,
  type IntValueType,
  type ValueType,
} from "../values/value-type";
import { BROKEN, constant, report, type Scope } from "./scope";

const NUMBERS = ["int", "exact", "float"];

export function fold(
  scope: Scope,
  range: Range,
  expr: Expr,
  operands: (Expr | undefined)[],
  run: (...values: Value[]) => Value,
): Expr {
  if (operands.includes(BROKEN)) return BROKEN;
  if (operands.some((operand) => operand && operand.kind !== "constant")) return expr;
  try {
    // An argument that was left out stays undefined, and so takes its default.
    const value = run(
      ...(operands.map((operand) => (operand?.kind === "constant" ? operand.value : undefined)) as Value[]),
    );
    const type = typeOfValue(value);
    if (type.kind === "int" && expr.type.kind === "int") type.enum = expr.type.enum;
    return constant(value, expr.kind === "list" ? expr.type : type);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (scope.isLazy) return expr;
    return report(scope, range, `${error.message[0].toUpperCase()}${error.message.slice(1)}.`);
  }
}

export function call(scope: Scope, range: Range, name: string, args: (Expr | undefined)[]): Expr {
  const { result, run, checkSecond } = FUNCTIONS[name];
  const [, second] = args;
  if (checkSecond && second && fold(scope, range, second, [second], (value) => (checkSecond(value), value)) === BROKEN)
    return BROKEN;
  const type = typeof result === "function" ? result(args.map((arg) => arg?.type ?? ANY)) : result;
  const expr: Expr = { kind: "call", name, args, type };
  // `error` is for the data that reaches it.
  return name === "error" && !args.includes(BROKEN) ? expr : fold(scope, range, expr, args, run);
}

/** As in C, true is 1 in arithmetic. */
function boolAsInt(scope: Scope, range: Range, expr: Expr): Expr {
  if (expr.type.kind !== "bool") return expr;
  const converted = call(scope, range, "int", [expr]);
  return converted.kind === "call" ? { ...converted, type: intBetween(0, 1) } : converted;
}

export function unary(scope: Scope, range: Range, operator: string, written: Expr): Expr {
  const operand = operator === "!" ? written : boolAsInt(scope, range, written);
  const { type: of } = operand;
  const takes = operator === "-" ? NUMBERS : ["int", "bool"];
  if (of.kind !== "any" && !takes.includes(of.kind))
    return report(scope, range, `'${operator}' does not apply to ${describeKind(of.kind)}.`);
  const step = operator === "~" ? 1 : 0;
  const type = operator === "!" ? BOOL : of.kind === "int" ? intBetween(-of.max - step, -of.min - step) : of;
  return fold(scope, range, { kind: "unary", operator, operand, type }, [operand], UNARY_OPERATORS[operator]);
}

export function binary(scope: Scope, range: Range, operator: string, left: Expr, right: Expr): Expr {
  if (left === BROKEN || right === BROKEN) return BROKEN;
  const logical = operator === "&&" || operator === "||";
  const onBools =
    ["==", "!=", "&", "|", "^"].includes(operator) &&
    [left, right].every(({ type }) => type.kind === "bool" || type.kind === "any");
  if (!logical && !onBools) [left, right] = [boolAsInt(scope, range, left), boolAsInt(scope, range, right)];
  if (operator === "==" || operator === "!=") {
    if (!requireComparable(scope, range, left, right)) return BROKEN;
  }
  const type = resultType(operator, left.type, right.type);
  if (!type) {
    return report(
      scope,
      range,
      `'${operator}' does not apply to ${describeKind(left.type.kind)} and ${describeKind(right.type.kind)}.`,
    );
  }
  return fold(scope, range, { kind: "binary", operator, left, right, type }, [left, right], BINARY_OPERATORS[operator]);
}

export function requireComparable(scope: Scope, range: Range, left: Expr, right: Expr): boolean {
  const kinds: string[] = [left.type.kind, right.type.kind];
  const families = [
    [...NUMBERS, "bool"],
    ["text", "bytes"],
    ["bytes", "list"],
  ];
  if (
    kinds.includes("any") ||
    kinds.includes("null") ||
    families.some((family) => kinds.every((kind) => family.includes(kind)))
  )
    return true;
  const { type } = left;
  const hint =
    type.kind === "int" && type.enum && right.type.kind === "text"
      ? " An enum's member goes without quotes."
      : type.kind === "bytes" && right.kind === "constant" && isInt(right.value)
        ? ' Bytes are written as x"89 50".'
        : "";
  report(scope, range, `This compares ${describeKind(type.kind)} with ${describeKind(right.type.kind)}.${hint}`);
  return false;
}

function resultType(operator: string, left: ValueType, right: ValueType): ValueType | undefined {
  const kinds = [left.kind, right.kind];
  const all = (...allowed: string[]): boolean => kinds.every((kind) => kind === "any" || allowed.includes(kind));
  const known = !kinds.includes("any");
  if (operator === "==" || operator === "!=") return BOOL;
  if (operator === "&&" || operator === "||") return all("bool", "int") ? BOOL : undefined;
  if (["<", "<=", ">", ">="].includes(operator))
    return all(...NUMBERS) || all("text") || all("bytes") ? BOOL : undefined;
  if (left.kind === "int" && right.kind === "int") return intResult(operator, left, right);
  if (operator === "<<" || operator === ">>") return all("int") ? INT : undefined;
  if ("&|^".includes(operator)) {
    if (!kinds.includes("int")) return all("bool") ? (known ? BOOL : ANY) : undefined;
    const [a, b] = [left, right].map((type) => (type.kind === "int" ? type : INT));
    return all("int") ? intResult(operator, a, b) : undefined;
  }
  if (all(...NUMBERS)) return !known ? ANY : kinds.includes("float") ? FLOAT : EXACT;
  return operator === "+" && (all("text") || all("bytes") || all("list")) ? unite([left, right]) : undefined;
}

/** Bounds on the result. They may be wider than the truth, never narrower. */
function intResult(operator: string, a: IntValueType, b: IntValueType): IntValueType {
  const corners = (combine: (x: number, y: number) => number): IntValueType => {
    const values = [a.min, a.max].flatMap((x) => [combine(x, b.min), combine(x, b.max)]);
    return intBetween(Math.min(...values), Math.max(...values));
  };
  const magnitude = ({ min, max }: IntValueType): number => Math.max(-min, max);
  switch (operator) {
    case "+":
      return corners((x, y) => x + y);
    case "-":
      return corners((x, y) => x - y);
    case "*":
      return corners((x, y) => x * y);
    case "<<":
      return corners((x, y) => x * 2 ** Math.max(0, y));
    case ">>":
      return b.min === b.max && magnitude(a) < 2 ** 53
        ? corners((x, y) => Math.floor(x / 2 ** Math.min(64, Math.max(0, y))))
        : intBetween(Math.min(a.min, 0), Math.max(a.max, 0));
    case "/":
      return intBetween(a.min >= 0 && b.min >= 0 ? 0 : -magnitude(a), magnitude(a));
    case "%":
      return intBetween(Math.min(b.min, 0), Math.max(b.max, 0));
  }
  const masks = [a, b].filter(({ min }) => min >= 0);
  if (operator === "&" && masks.length > 0) return intBetween(0, Math.min(...masks.map(({ max }) => max)));
  let power = 1;
  while (power <= Math.max(magnitude(a), magnitude(b)) && power < Infinity) power *= 2;
  return intBetween(masks.length === 2 ? 0 : -power, power - 1);
}
