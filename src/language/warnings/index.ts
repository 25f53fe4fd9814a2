// Mistakes in layouts that do run. Each warning errs on the side of silence.
import type { Checker } from "../check/scope";
import { unreachableArms } from "./arms";
import { impossibleChecks, impossibleComparison } from "./checks";
import { warnOfEndlessStructs } from "./endless-structs";
import { warnOfMidByteFields } from "./mid-byte";
import type { Observations } from "./observations";
import { registerSlips } from "./registers";
import { warnIfAlways } from "./warning";

/** An error leaves holes in what is known, so the warnings wait until there is none. */
export function findWarnings(checker: Checker, { types, exprs }: Observations): void {
  if (checker.diagnostics.hasErrors) return;
  for (const [node, uses] of types) {
    if (node.kind === "switch") warnIfAlways(uses, (scope) => unreachableArms(scope, node, exprs));
    else if (node.kind === "register") warnIfAlways(uses, (scope, type) => registerSlips(scope, node, type));
    else if (node.kind === "decorated") warnIfAlways(uses, (scope, type) => impossibleChecks(scope, node, type));
  }
  for (const [node, uses] of exprs) {
    if (node.kind === "match") warnIfAlways(uses, (scope) => unreachableArms(scope, node, exprs));
    else if (node.kind === "binary") warnIfAlways(uses, (scope, expr) => impossibleComparison(scope, node, expr));
  }
  try {
    warnOfEndlessStructs(checker);
    warnOfMidByteFields(checker);
  } catch (error) {
    // Structs that nest too deep to be followed still run, so that must not become an error.
    if (!(error instanceof RangeError)) throw error;
  }
}
