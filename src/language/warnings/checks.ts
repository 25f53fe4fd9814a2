// Checks and comparisons that no data can satisfy.
import { add } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { REPLACEMENT, UTF8 } from "../../codecs/text";
import type { Scope } from "../check/scope";
import type { Expr, Type, TypeOf } from "../program";
import { constantCount } from "../sizes";
import type * as syntax from "../syntax/tree";
import { unwrap } from "../traverse";
import { isInt } from "../values/value";
import { intOfWidth, type ValueType } from "../values/value-type";
import { beyond, boundsOf } from "./bounds";
import type { Warning } from "./warning";

export function impossibleChecks(scope: Scope, node: syntax.TypeOf<"decorated">, type: Type): Warning[] {
  if (type.kind !== "checked" || node.checks.length === 0) return [];
  const inner = unwrap(type);
  const held = inner.kind === "register" ? intOfWidth(inner.base.stored.width, false) : type.it.type;
  return type.checks.flatMap((check, i): Warning[] => {
    const { expr: range } = node.checks[i];
    if (check.kind === "where") {
      const reason = whyFalse(check.condition);
      return reason ? [{ range, message: `This check can never hold: the value is ${reason}.` }] : [];
    }
    const { expected } = check;
    if (inner.kind === "integer" && expected.kind === "checksum" && expected.type.kind === "int") {
      const width = Math.round(Math.log2(expected.type.max + 1));
      // A sum has no width of its own, and may well stay small.
      const isTooWide = width > inner.stored.width && !scope.module.file.text.startsWith("sum", range.start);
      const message = `This checksum has ${width} bits, but ${inner.label} holds only ${inner.stored.width}.`;
      return isTooWide ? [{ range, message }] : [];
    }
    const reason = inner.kind === "run" ? whyOtherLength(inner, expected) : whyOtherNumber(inner, held, expected);
    return reason ? [{ range, message: `This check can never hold: ${reason}.` }] : [];
  });
}

/** `x == 256`, wherever it stands. A named constant may be out of range on purpose, to turn something off. */
export function impossibleComparison(scope: Scope, node: syntax.ExprOf<"binary">, expr: Expr): Warning[] {
  const literal = node.right.kind === "unary" ? node.right.operand : node.right;
  const reason = node.operator === "==" && literal.kind === "literal" && whyFalse(expr);
  if (!reason) return [];
  return [{ range: node, message: `This is never true: '${scope.module.file.excerpt(node.left)}' is ${reason}.` }];
}

function whyOtherNumber({ label }: Type, held: ValueType, expected: Expr): string | undefined {
  const bounds = boundsOf(held);
  if (!bounds || expected.kind !== "constant") return undefined;
  const { value } = expected;
  if (value instanceof Ratio) return Number.isInteger(value.toNumber()) ? undefined : `${label} is a whole number`;
  const limit = isInt(value) && beyond(bounds, value);
  return limit ? `${label} is ${limit}` : undefined;
}

function whyOtherLength(run: TypeOf<"run">, expected: Expr): string | undefined {
  const count = run.extent.kind === "count" ? constantCount(run.extent.count) : undefined;
  if (count === undefined || expected.kind !== "constant") return undefined;
  const { value } = expected;
  if (typeof value === "string" ? value.includes(REPLACEMENT) : run.encoding) return undefined;
  const bytes = typeof value === "string" ? (run.encoding ?? UTF8).encode(value) : value;
  if (!(bytes instanceof Uint8Array) || bytes.length === count) return undefined;
  if (run.zeroEnded && bytes.length < count) return undefined;
  return `this takes ${bytes.length} ${bytes.length === 1 ? "byte" : "bytes"}, and ${run.label} has ${count}`;
}

/** What the left side of a comparison with a constant is, such that the condition never holds. */
function whyFalse(condition: Expr): string | undefined {
  if (condition.kind !== "binary") return undefined;
  const { operator, left, right } = condition;
  if (operator === "&&") return whyFalse(left) ?? whyFalse(right);
  if (operator === "||") return whyFalse(right) && whyFalse(left);
  const bounds = boundsOf(left.type);
  if (!bounds || right.kind !== "constant" || !isInt(right.value)) return undefined;
  const { value } = right;
  if (operator === "==") return beyond(bounds, value);
  if (operator === ">" || operator === ">=") return beyond(bounds, add(value, operator === ">" ? 1 : 0), Infinity);
  if (operator === "<" || operator === "<=") return beyond(bounds, -Infinity, add(value, operator === "<" ? -1 : 0));
  return undefined;
}
