// Delimited text: `text(before: …)`, and an array's `separator`.
import type { Delimiting } from "../../codecs/delimited";
import type { TextEncoding } from "../../codecs/text";
import type { Type } from "../program";
import type * as syntax from "../syntax/tree";
import { describe, type Value } from "../values/value";
import { bindArguments } from "./arguments";
import { checkConstant } from "./declarations";
import { report, type Scope } from "./scope";

/** A constant, or a list of them, as bytes. A number is one byte, and text is written in the encoding at hand. */
export function checkMarks(scope: Scope, node: syntax.Expr | undefined, encoding: TextEncoding): Uint8Array[] {
  const value = node && checkConstant(scope, node);
  if (!node || value === undefined) return [];
  return (Array.isArray(value) ? value : [value]).flatMap((item: Value) => {
    const isByte = typeof item === "number" && item >= 0 && item <= 255;
    const bytes = typeof item === "string" ? encoding.encode(item) : isByte ? Uint8Array.of(item) : item;
    if (bytes instanceof Uint8Array && bytes.length > 0) return [bytes];
    report(scope, node, `Expected ${encoding.name} text such as ",", or a byte, not ${describe(item)}.`);
    return [];
  });
}

export function checkDelimiting(scope: Scope, args: Map<string, syntax.Expr>, encoding: TextEncoding): Delimiting {
  const [before, outside, escape] = ["before", "outside", "escape"].map((name) => args.get(name));
  const [delimiters, pairs, escapes] = [before, outside, escape].map((node) => checkMarks(scope, node, encoding));
  if (before && encoding.unit > 1) report(scope, before, `'before' cannot search ${encoding.name} text. Use 'until'.`);
  if (outside && pairs.some(({ length }) => length > 2))
    report(scope, outside, `'outside' lists quotes and pairs of brackets, such as ["'", "[]"].`);
  if (escape && (escapes.length > 1 || escapes[0]?.length > 1)) report(scope, escape, "An escape is one byte.");
  return {
    delimiters,
    quotes: pairs.filter((pair) => pair[0] === pair.at(-1)).map(([quote]) => quote),
    brackets: new Map(pairs.filter((pair) => pair[0] !== pair.at(-1)).map(([open, close]) => [open, close])),
    escape: escapes[0]?.[0],
  };
}

export function withSeparator(scope: Scope, type: Type, clause: syntax.Clause): Type {
  const written = bindArguments(scope, clause, "separator", clause.args, ["text"])?.get("text");
  const [separator, another] = checkMarks(scope, written, scope.settings.encoding);
  if (another) report(scope, clause, "An array has one separator.");
  if (type.kind === "array" && !type.resyncStep) return { ...type, id: scope.checker.newId(scope, clause), separator };
  if (type.kind !== "invalid") report(scope, clause, "'separator' applies to an array that has no 'resync'.");
  return type;
}
