import { add, type Int } from "../../codecs/integer";
import { toHex } from "../../codecs/byte-arrays";
import type { Scope } from "../check/scope";
import type { Range } from "../diagnostics";
import { removal } from "../format/edits";
import type * as syntax from "../syntax/tree";
import { isInt, type Value } from "../values/value";
import { beyond, boundsOf } from "./bounds";
import type { Observations } from "./observations";
import { lineOf, type Warning } from "./warning";

type Switch = { subject: syntax.Expr; arms: syntax.Arm<unknown>[] };

interface Interval {
  low: Int;
  high: Int;
  pattern: Range;
}

/** Patterns that an earlier one takes, or that the subject cannot have, and arms after `_`. */
export function unreachableArms(scope: Scope, node: Switch, exprs: Observations["exprs"]): Warning[] {
  const { file } = scope.module;
  const subject = exprs.at(scope, node.subject);
  // A constant may be given another value when the layout runs.
  const bounds = subject && subject.kind !== "constant" ? boundsOf(subject.type) : undefined;
  const singles = new Map<string, Range>();
  const spans: Interval[] = [];
  const numbers: Interval[] = [];

  const valueOf = (pattern: syntax.Expr): Value | undefined => {
    const expr = exprs.at(scope, pattern);
    return expr?.kind === "constant" ? expr.value : undefined;
  };
  const takenBy = (earlier: Range | undefined): string | undefined =>
    earlier && `'${file.excerpt(earlier)}', on line ${lineOf(scope, earlier)}, matches first`;

  const whyNever = (pattern: syntax.Expr): string | undefined => {
    const isSpan = pattern.kind === "span";
    const [low, high] = (isSpan ? [pattern.first, pattern.last] : [pattern, pattern]).map(valueOf);
    const key = isSpan ? undefined : keyOf(low);
    if (key && singles.has(key)) return takenBy(singles.get(key));
    if (key) singles.set(key, pattern);
    if (!isInt(low) || !isInt(high)) return undefined;
    if (low > high) return "a range runs from its lowest value to its highest";
    const limit = bounds && beyond(bounds, low, high);
    if (limit) return `'${file.excerpt(node.subject)}' is ${limit}`;
    const covering = coveringOf(isSpan ? numbers : spans, low, high);
    if (covering) return covering.length > 1 ? "the arms before it match all of its values" : takenBy(covering[0]);
    numbers.push({ low, high, pattern });
    if (isSpan) spans.push({ low, high, pattern });
    return undefined;
  };

  let wildcard: Range | undefined;
  return node.arms.flatMap((arm): Warning[] => {
    const fix = { ...removal(file.text, arm), title: "Remove this arm" };
    if (wildcard) {
      const range = { start: arm.start, end: arm.patterns.at(-1)?.end ?? arm.start + 1 };
      const message = `This arm is never reached: '_', on line ${lineOf(scope, wildcard)}, matches everything.`;
      return [{ range, message, fix }];
    }
    if (arm.patterns.length === 0) wildcard = arm;
    return arm.patterns.flatMap((range) => {
      const reason = whyNever(range);
      if (!reason) return [];
      if (arm.patterns.length === 1) return [{ range, message: `This arm is never reached: ${reason}.`, fix }];
      return [{ range, message: `This pattern is never reached: ${reason}.` }];
    });
  });
}

function keyOf(value: Value | undefined): string | undefined {
  if (value instanceof Uint8Array) return `bytes ${toHex(value)}`;
  if (isInt(value)) return `number ${value}`;
  return typeof value === "string" || typeof value === "boolean" ? `${typeof value} ${value}` : undefined;
}

/** The patterns that, between them, match every value from `low` to `high`. */
function coveringOf(earlier: Interval[], low: Int, high: Int): Range[] | undefined {
  const touching = earlier.filter((other) => other.low <= high && other.high >= low);
  const used: Range[] = [];
  let next = low;
  for (const other of touching.sort((a, b) => (a.low < b.low ? -1 : 1))) {
    if (other.low > next) return undefined;
    if (other.high < next) continue;
    used.push(other.pattern);
    next = add(other.high, 1);
  }
  return next > high ? used : undefined;
}
