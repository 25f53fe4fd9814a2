import assert from "node:assert/strict";
import type { LayoutNode } from "../../../../src/index";
import type { Loose } from "../support";

/** Asserts that a file's decoded value agrees with the corpus's facts about it. */
export type Agreement = (value: Loose, facts: Loose, file: { root: LayoutNode; corpus: string }) => void;

/** Compares each key of `found` that the facts state. At least one must be stated. */
export function agree(found: Record<string, unknown>, facts: Loose): void {
  const keys = Object.keys(found).filter((key) => key in facts);
  assert.notEqual(keys.length, 0);
  const only = (source: Loose) => Object.fromEntries(keys.map((key) => [key, source[key]]));
  assert.deepEqual(only(found), only(facts));
}

export function agreeEach(found: Record<string, unknown>[], facts: Loose[]): void {
  assert.equal(found.length, facts.length);
  found.forEach((item, i) => agree(item, facts[i]));
}

export function offsetOf(root: LayoutNode, path: string): number {
  return (root.find(path) ?? assert.fail(`there is no ${path}`)).bit / 8;
}

export function tally(keys: (string | number)[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const key of keys) counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}
