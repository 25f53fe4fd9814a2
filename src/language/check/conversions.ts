// `as(…)`: a field whose value is worked out from what it stores.
import type { Type, TypeShape } from "../program";
import type * as syntax from "../syntax/tree";
import { FUNCTIONS } from "../values/functions";
import { bindArguments } from "./arguments";
import { checkExpr, requireKind } from "./expressions";
import { valueTypeOf } from "./members";
import { findSlot } from "./names";
import { newLocal, report, type Scope } from "./scope";

export function checkConverted(scope: Scope, source: Type, clause: syntax.Clause): TypeShape | undefined {
  const written = bindArguments(scope, clause, "as", clause.args, ["value"])?.get("value");
  if (!written || source.kind === "invalid") return undefined;
  if (!isSingleValue(source)) {
    const hint = source.kind === "array" ? " To convert each element, write (T as(…))[n]." : " A struct has 'yield'.";
    return void report(scope, clause, `'as' converts a number, text or bytes.${hint}`);
  }
  const it = newLocal(scope, clause, valueTypeOf(scope.checker, source));
  const value = requireKind(
    scope,
    written,
    checkExpr({ ...scope, it, seesLater: false }, spelledOut(scope, written)),
    ["int", "exact", "float", "bool", "text", "bytes", "null"],
    "'as' gives a single value",
  );
  return { kind: "converted", source, it, value };
}

function isSingleValue(type: Type): boolean {
  if (type.kind === "checked" || type.kind === "window" || type.kind === "ended") return isSingleValue(type.inner);
  return ["integer", "float", "boolean", "varint", "decimal", "enum", "scaled", "run"].includes(type.kind);
}

/** `as(decimal)` is short for `as(decimal(it))`, and `as(Kind)` for `as(Kind(it))`. */
function spelledOut(scope: Scope, node: syntax.Expr): syntax.Expr {
  if (node.kind !== "name" || findSlot(scope, node.name)) return node;
  if (!Object.hasOwn(FUNCTIONS, node.name) && scope.module.declarations.get(node.name)?.kind !== "enum") return node;
  const { name: text, start, end } = node;
  return { kind: "call", callee: { text, start, end }, args: [{ value: { ...node, name: "it" } }], start, end };
}
