import * as int from "../../codecs/integer";
import type { Int } from "../../codecs/integer";
import { compare } from "../../language/values/operators";
import { Fault, type Value } from "../../language/values/value";
import type { Blank } from "./drafts";

export type Solution =
  /** `exact` is false if the least raw number that reaches the target overshoots it. */
  { kind: "found"; raw: Int; exact: boolean } | { kind: "several" | "none" };

/**
 * Finds the raw number for a blank at which `measure` gives `target`. A size or a count rises or falls steadily with
 * the field that it names, so bisection finds it, through any `let`s and arguments in between.
 */
export function solve(blank: Blank, measure: () => Value, target: Value): Solution {
  const [least, greatest] = blank.range ?? [0, 0];
  /** Below zero where the measure falls short. What has no value counts as short. */
  const miss = (raw: Int): number => {
    blank.trial = raw;
    try {
      return Math.sign(compare(measure(), target));
    } catch (thrown) {
      if (thrown instanceof Fault) return -1;
      throw thrown;
    } finally {
      blank.trial = undefined;
    }
  };
  const within = (raw: Int): boolean => raw >= least && raw <= greatest;
  const settle = (raw: Int): Solution => {
    const shared = [int.subtract(raw, 1), int.add(raw, 1)].some(
      (neighbour) => within(neighbour) && miss(neighbour) === 0,
    );
    return shared ? { kind: "several" } : { kind: "found", raw, exact: true };
  };
  if (typeof target === "number" && within(target) && miss(target) === 0) return settle(target);

  const [atLeast, atGreatest] = [miss(least), miss(greatest)];
  if (atLeast < 0 && atGreatest < 0) return { kind: "none" };
  let [short, enough] = atGreatest >= 0 ? [least, greatest] : [greatest, least];
  if (atLeast >= 0 && atGreatest >= 0) [short, enough] = atGreatest === 0 ? [greatest, greatest] : [least, least];
  while (int.absolute(int.subtract(enough, short)) > 1) {
    const middle = int.divide(int.add(short, enough), 2);
    if (miss(middle) < 0) short = middle;
    else enough = middle;
  }
  return miss(enough) === 0 ? settle(enough) : { kind: "found", raw: enough, exact: false };
}
