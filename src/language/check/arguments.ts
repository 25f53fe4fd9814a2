import type { Range } from "../diagnostics";
import type * as syntax from "../syntax/tree";
import { report, reportUnknown, type Scope } from "./scope";

/**
 * Matches arguments to parameters. `name?` may be left out; `name:` may too, and is only given with its label.
 * Undefined, with a message, if they do not match.
 */
export function bindArguments(
  scope: Scope,
  range: Range,
  callee: string,
  args: syntax.Argument[],
  params: string[],
): Map<string, syntax.Expr> | undefined {
  const names = params.map((param) => param.replace(/[?:]$/, ""));
  const positional = names.filter((_, i) => !params[i].endsWith(":"));
  const required = names.filter((name, i) => params[i] === name);
  const bound = new Map<string, syntax.Expr>();
  for (const { label, value } of args) {
    if (label && !names.includes(label.text)) {
      return void reportUnknown(scope, label, `'${callee}' has no argument '${label.text}'.`, names);
    }
    const name = label?.text ?? positional.find((candidate) => !bound.has(candidate));
    if (name === undefined) {
      const takes = positional.length === 0 ? "no arguments" : `only ${callee}(${positional.join(", ")})`;
      return void report(scope, value, `This argument is one too many: '${callee}' takes ${takes}.`);
    }
    if (bound.has(name)) return void report(scope, label ?? value, `'${name}' is given twice.`);
    bound.set(name, value);
  }
  const missing = required.find((name) => !bound.has(name));
  if (missing === undefined) return bound;
  return void report(scope, range, `An argument is missing: write ${callee}(${required.join(", ")}).`);
}
