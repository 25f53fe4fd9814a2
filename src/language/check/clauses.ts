// Clauses wrap a type in a fixed order, whatever order they are written in: checks(at(size(via(as(type))))).
import { inputBitsPerBit, TRANSFORMS } from "../../codecs/transforms";
import type { Expr, Type, TypeOf, TypeShape } from "../program";
import { fixedBits } from "../sizes";
import type * as syntax from "../syntax/tree";
import { bindArguments } from "./arguments";
import { checkAttributes } from "./attributes";
import { checkWindowHolder } from "./calls";
import { checkConverted } from "./conversions";
import { checkConstantText } from "./declarations";
import { withSeparator } from "./delimiters";
import { checkEnded, ENDING_PARAMS, hasEndingOptions } from "./endings";
import { checkCondition, checkCount, checkExpr } from "./expressions";
import { valueTypeOf } from "./members";
import { checkPlace } from "./names";
import { requireComparable } from "./operations";
import { constant, makeType, newLocal, readLocal, report, reportUnknown, type Scope } from "./scope";
import { bitOrder } from "./settings";
import { checkType } from "./types";
import { checkView } from "./views";

export function checkDecorated(scope: Scope, node: syntax.TypeOf<"decorated">): Type {
  const clauses = new Map<string, syntax.Clause>();
  for (const clause of node.clauses) {
    if (clauses.has(clause.name.text)) report(scope, clause.name, `There is already a '${clause.name.text}' here.`);
    clauses.set(clause.name.text, clause);
  }
  const [order, resync, via, size, at] = ["order", "resync", "via", "size", "at"].map((name) => clauses.get(name));
  // An attribute on a field outranks one in the alias that it uses.
  const display = { ...checkAttributes(scope, node.attributes), ...scope.display };
  let type = checkType({ ...scope, display, order: order ? checkOrder(scope, order) : scope.order }, node.base);
  const wrap = (shape: TypeShape | undefined): void => {
    if (shape) type = { ...makeType(scope, node, shape), label: type.label, doc: type.doc };
  };
  if (order && !holdsNumbers(type)) report(scope, order, "'order' applies to a number, or to an array of numbers.");
  if (resync) type = withResync(scope, type, resync);
  const [separator, conversion, over] = ["separator", "as", "over"].map((name) => clauses.get(name));
  if (separator) type = withSeparator(scope, type, separator);
  if (conversion) wrap(checkConverted(scope, type, conversion));
  if (via) {
    const steps = checkTransforms(scope, via);
    // A transform that keeps the length takes as much as its type does.
    const bits = !size && steps.every(({ name }) => TRANSFORMS[name].length === "kept") ? fixedBits(type) : undefined;
    wrap({ kind: "via", inner: type, steps, lsb: bitOrder(scope), sized: Boolean(size) || bits !== undefined });
    if (bits !== undefined)
      wrap({ kind: "window", inner: type, size: constant(bits * inputBitsPerBit(steps)), unit: 1 });
  }
  const sizing = size && bindArguments(scope, size, "size", size.args, ["length?", ...ENDING_PARAMS]);
  if (size && sizing?.size === 0) report(scope, size, "An argument is missing: write size(length).");
  if (sizing?.has("until") || (sizing && hasEndingOptions(sizing))) wrap(checkEnded(scope, type, sizing));
  wrap(checkWindow(scope, type, sizing?.get("length")));
  if (at) wrap(checkPointer(scope, type, at));
  if (node.checks.length > 0) wrap(checkChecks(scope, type, node));
  if (over && at) report(scope, at, "'over' already says where this is read.");
  if (over) type = checkView(scope, type, over, node);
  return type;
}

function holdsNumbers(type: Type): boolean {
  if (type.kind === "array") return holdsNumbers(type.element);
  if (type.kind === "switch") return type.arms.some((arm) => holdsNumbers(arm.type));
  if (type.kind === "converted") return holdsNumbers(type.source);
  if ("inner" in type) return holdsNumbers(type.inner);
  return "base" in type ? holdsNumbers(type.base) : "stored" in type || type.kind === "invalid";
}

/** `n`, in bytes, or `n bits`. */
export function checkAmount(scope: Scope, node: syntax.Expr, what: string): { amount: Expr; unit: number } {
  return {
    amount: checkCount(scope, node.kind === "bits" ? node.amount : node, what),
    unit: node.kind === "bits" ? 1 : 8,
  };
}

function checkOrder(scope: Scope, clause: syntax.Clause): Scope["order"] {
  const written = bindArguments(scope, clause, "order", clause.args, ["letters"])?.get("letters");
  const letters = written && checkConstantText(scope, written, "cdab");
  if (!letters) return undefined;
  const ranks = Array.from(letters.text.toLowerCase(), (letter) => letter.charCodeAt(0) - "a".charCodeAt(0));
  if (ranks.length > 0 && ranks.every((_, rank) => ranks.includes(rank))) return { ranks, range: letters };
  return void report(scope, letters, 'An order has one letter for each byte, from a, each once: "cdab".');
}

function withResync(scope: Scope, type: Type, clause: syntax.Clause): Type {
  const [unit, extra] = clause.args.map(({ value }) => value);
  const word = unit?.kind === "name" ? unit.name : undefined;
  if (extra || (unit && word !== "bits" && word !== "bytes"))
    report(scope, clause, "Write 'resync', or 'resync(bits)' to try at every bit.");
  if (type.kind === "array")
    return { ...type, id: scope.checker.newId(scope, clause), resyncStep: word === "bits" ? 1 : 8 };
  if (type.kind !== "invalid") report(scope, clause, "'resync' applies to an array.");
  return type;
}

const KEY_HINT = 'A key is one byte, or bytes such as x"5A A5".';

function checkTransforms(scope: Scope, clause: syntax.Clause): TypeOf<"via">["steps"] {
  if (clause.args.length === 0) report(scope, clause, "'via' needs a transform, as in via(zlib).");
  return clause.args.flatMap(({ value }) => {
    if (value.kind === "error") return [];
    const name =
      value.kind === "call" && !value.from ? value.callee : { ...value, text: scope.module.file.excerpt(value) };
    const names = Object.keys(TRANSFORMS);
    if (!names.includes(name.text)) {
      reportUnknown(scope, name, `'${name.text}' is not one of the transforms: ${names.join(", ")}.`, names);
      return [];
    }
    const { takesKey: param } = TRANSFORMS[name.text];
    const args = bindArguments(scope, value, name.text, value.kind === "call" ? value.args : [], param ? [param] : []);
    const written = param && args?.get(param);
    const key = written && checkExpr(scope, written);
    if (written && key?.kind === "constant" && typeof key.value === "number" && (key.value < 0 || key.value > 255)) {
      const hint = param === "amount" ? "An amount is from 0 to 255." : KEY_HINT;
      report(scope, written, hint);
    }
    return [{ name: name.text, key }];
  });
}

export function checkWindow(scope: Scope, inner: Type, written: syntax.Expr | undefined): TypeShape | undefined {
  if (!written) return undefined;
  const rest: syntax.Expr = { ...written, kind: "bits", amount: { ...written, kind: "name", name: "$bits_remaining" } };
  const { amount, unit } = checkAmount(scope, written.kind === "rest" ? rest : written, "A size");
  return { kind: "window", inner, size: amount, unit };
}

function checkPointer(scope: Scope, inner: Type, clause: syntax.Clause): TypeShape | undefined {
  const args = bindArguments(scope, clause, "at", clause.args, ["offset", "from:", "in:"]);
  const [offset, from, holder] = ["offset", "from", "in"].map((name) => args?.get(name));
  if (!offset) return undefined;
  if (from && holder) report(scope, holder, "'from' already says where the offset counts from.");
  const { amount, unit } = checkAmount(scope, offset, from ? "" : "An offset");
  const within = holder && checkWindowHolder(scope, holder);
  const { isLazy } = scope;
  return { kind: "pointer", inner, offset: amount, unit, from: from && checkPlace(scope, from), within, isLazy };
}

function checkChecks(outer: Scope, inner: Type, node: syntax.TypeOf<"decorated">): TypeShape {
  const it = newLocal(outer, node, valueTypeOf(outer.checker, inner));
  const scope = { ...outer, it, seesLater: true };
  const checks = node.checks.map(({ kind, expr }): TypeOf<"checked">["checks"][number] => {
    const text = scope.module.file.excerpt(expr);
    if (kind === "where") return { kind, condition: checkCondition(scope, expr), text };
    const expected = checkExpr({ ...scope, expects: true }, expr, it.type);
    if (it.type.kind !== "register") requireComparable(scope, expr, readLocal(it), expected);
    return { kind, expected, text };
  });
  return { kind: "checked", inner, it, checks };
}
