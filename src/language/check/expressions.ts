import type { Expr } from "../program";
import type * as syntax from "../syntax/tree";
import { describe, truthy } from "../values/value";
import { ANY, describeKind, intBetween, TEXT, unite, type ValueType } from "../values/value-type";
import { checkCall, checkLookahead } from "./calls";
import { checkMember, checkName } from "./names";
import { binary, fold, unary } from "./operations";
import { BROKEN, constant, report, type Scope } from "./scope";
import { index } from "../values/operators";

/** `hint` is what the value will be compared with, so that an enum's member can go without its enum's name. */
export function checkExpr(scope: Scope, node: syntax.Expr, hint?: ValueType): Expr {
  return scope.checker.observed.exprs.record(scope, node, exprOf(scope, node, hint));
}

function exprOf(scope: Scope, node: syntax.Expr, hint?: ValueType): Expr {
  switch (node.kind) {
    case "literal":
      return constant(node.value);
    case "name":
      return checkName(scope, node, hint);
    case "member":
      return checkMember(scope, node);
    case "list": {
      const items = node.items.map((item) => checkExpr(scope, item, hint?.kind === "list" ? hint.element : undefined));
      const list: Expr = { kind: "list", items, type: { kind: "list", element: unite(items.map(({ type }) => type)) } };
      return fold(scope, node, list, items, (...values) => values);
    }
    case "unary":
      return unary(scope, node, node.operator, checkExpr(scope, node.operand));
    case "binary": {
      const left = checkExpr(scope, node.left);
      const compares = /^([=!]=|[<>]=?)$/.test(node.operator);
      return binary(scope, node, node.operator, left, checkExpr(scope, node.right, compares ? left.type : undefined));
    }
    case "conditional":
      return conditional(
        checkCondition(scope, node.condition),
        checkExpr(scope, node.then, hint),
        checkExpr(scope, node.otherwise, hint),
      );
    case "index":
      return checkIndex(scope, node);
    case "call":
      return checkCall(scope, node);
    case "lookahead":
      return checkLookahead(scope, node);
    case "match":
      return checkMatch(scope, node, (body) => checkExpr(scope, body, hint));
    case "span":
      return report(scope, node, "A span 'first..last' belongs in a checksum, in sizeof or in a switch's arm.");
    case "rest":
      return report(scope, node, "'..' stands for the rest only as a length, as in bytes(..).");
    case "bits":
      return report(scope, node, "'bits' is a unit only in size, at and align.");
    case "error":
      return BROKEN;
  }
}

export function requireKind(
  scope: Scope,
  node: syntax.Expr,
  expr: Expr,
  kinds: ValueType["kind"][],
  expected: string,
): Expr {
  if (expr.type.kind === "any" || kinds.includes(expr.type.kind)) return expr;
  return report(scope, node, `${expected}, but this is ${describeKind(expr.type.kind)}.`);
}

/** As in C, a whole number is true unless it is zero. */
export function checkCondition(scope: Scope, node: syntax.Expr): Expr {
  return requireKind(scope, node, checkExpr(scope, node), ["bool", "int"], "A condition must be true or false");
}

export function checkNumber(scope: Scope, node: syntax.Expr, what: string): Expr {
  return requireKind(scope, node, checkExpr(scope, node), ["int", "exact", "float"], `${what} must be a number`);
}

/** With no `what`, it may be negative. */
export function checkCount(scope: Scope, node: syntax.Expr, what: string): Expr {
  let expr = checkExpr(scope, node);
  if (expr.type.kind === "bool") expr = binary(scope, node, "+", expr, constant(0));
  // A scaled field or a product with a decimal may well come out whole.
  const kinds: ValueType["kind"][] = expr.kind === "constant" ? ["int"] : ["int", "exact"];
  expr = requireKind(scope, node, expr, kinds, `${what || "An offset"} must be a whole number`);
  const negative = what && expr.kind === "constant" && Number(expr.value) < 0;
  return negative && expr.kind === "constant"
    ? report(scope, node, `${what} cannot be ${describe(expr.value)}.`)
    : expr;
}

export function conditional(condition: Expr, then: Expr, otherwise: Expr): Expr {
  if ([condition, then, otherwise].includes(BROKEN)) return BROKEN;
  if (condition.kind === "constant") return truthy(condition.value) ? then : otherwise;
  const branches = [then, otherwise].filter(({ kind }) => kind !== "noMatch");
  return { kind: "conditional", condition, then, otherwise, type: unite(branches.map(({ type }) => type)) };
}

function checkIndex(scope: Scope, node: syntax.ExprOf<"index">): Expr {
  const array = requireKind(
    scope,
    node.object,
    checkExpr(scope, node.object),
    ["list", "bytes", "text"],
    "Only an array, bytes or text can be indexed",
  );
  const position = requireKind(
    scope,
    node.index,
    checkExpr(scope, node.index),
    ["int"],
    "An index must be a whole number",
  );
  const { type: of } = array;
  const type =
    of.kind === "list" ? of.element : of.kind === "bytes" ? intBetween(0, 255) : of.kind === "text" ? TEXT : ANY;
  return fold(
    scope,
    node,
    { kind: "read", aspect: "value", place: { kind: "element", array, index: position }, type },
    [array, position],
    index,
  );
}

/** Whether the subject matches one of an arm's patterns; undefined for `_`. */
export function checkPatterns(scope: Scope, subject: Expr, patterns: syntax.Expr[]): Expr | undefined {
  const compare = (operator: string, node: syntax.Expr): Expr => {
    // With no subject to go by, a bare name cannot be told from a slip.
    if (subject === BROKEN) return BROKEN;
    return binary(scope, node, operator, subject, checkExpr(scope, node, subject.type));
  };
  const tests = patterns.map((pattern) =>
    pattern.kind === "span"
      ? binary(scope, pattern, "&&", compare(">=", pattern.first), compare("<=", pattern.last))
      : compare("==", pattern),
  );
  return tests.length === 0 ? undefined : tests.reduce((a, b) => binary(scope, patterns[0], "||", a, b));
}

export function checkMatch(scope: Scope, node: syntax.ExprOf<"match">, checkBody: (body: syntax.Expr) => Expr): Expr {
  const subject = checkExpr(scope, node.subject);
  const arms = node.arms.map((arm) => ({
    test: checkPatterns(scope, subject, arm.patterns),
    value: checkBody(arm.body),
  }));
  const none: Expr = { kind: "noMatch", subject, type: ANY };
  return arms.reduceRight<Expr>((rest, { test, value }) => (test ? conditional(test, value, rest) : value), none);
}
