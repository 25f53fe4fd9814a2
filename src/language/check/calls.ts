import type { Enum, Expr, Place, Type } from "../program";
import { fixedBits } from "../sizes";
import type * as syntax from "../syntax/tree";
import { unwrap } from "../traverse";
import { FUNCTIONS } from "../values/functions";
import { SEARCHES } from "../values/searches";
import { ANY, BOOL, BYTES, COUNT, describeKind, INT, intBetween, TEXT } from "../values/value-type";
import { bindArguments } from "./arguments";
import { checkChecksum, CHECKSUM_NAMES } from "./checksums";
import { enumOf, findImported } from "./declarations";
import { checkCondition, checkExpr, requireKind } from "./expressions";
import { valueTypeOf } from "./members";
import { checkPlace } from "./names";
import { binary, call } from "./operations";
import { BROKEN, constant, newLocal, report, reportUnknown, type Scope } from "./scope";
import { asTypeName, checkType } from "./types";

type Call = syntax.ExprOf<"call">;

/** Functions of one argument that look at a field, and not just at its value. */
const FIELD_FUNCTIONS: Record<string, (scope: Scope, argument: syntax.Expr) => Expr> = {
  bit_size: (scope, argument) => measure(scope, argument, "size"),
  bit_offset: (scope, argument) => measure(scope, argument, "start"),
  sizeof: (scope, argument) =>
    binary(
      scope,
      argument,
      "/",
      binary(scope, argument, "+", measure(scope, argument, "size"), constant(7)),
      constant(8),
    ),
  offsetof: (scope, argument) => binary(scope, argument, "/", measure(scope, argument, "start"), constant(8)),
  raw: checkRaw,
  decoded(scope, argument) {
    const place = checkPlace(scope, argument);
    if (fieldTypes(place)?.every((type) => !isTransformed(type)))
      return report(scope, argument, "Only a field with 'via' has decoded bytes.");
    return place ? { kind: "read", aspect: "decoded", place, type: BYTES } : BROKEN;
  },
  has(scope, argument) {
    const operand = checkExpr(scope, argument);
    return operand === BROKEN ? BROKEN : { kind: "has", operand, type: BOOL };
  },
  name: (scope, argument) => nameOf(scope, argument, "'name' gives the name of an enum's value"),
  is_named(scope, argument) {
    const name = nameOf(scope, argument, "'is_named' takes an enum's value");
    // A value with no name goes by its digits, which no name can be.
    return name.kind === "nameOf"
      ? binary(scope, argument, "!=", name, call(scope, argument, "text", [name.operand]))
      : BROKEN;
  },
  window_size: (scope, argument) => measureWindow(scope, argument, "size"),
  window_offset: (scope, argument) => measureWindow(scope, argument, "offset"),
};

function nameOf(scope: Scope, argument: syntax.Expr, expected: string): Expr {
  const operand = checkExpr(scope, argument);
  if (operand.type.kind === "int" && operand.type.enum)
    return { kind: "nameOf", operand, enum: operand.type.enum, type: TEXT };
  return operand === BROKEN ? BROKEN : report(scope, argument, `${expected}, but this is not one.`);
}

/** A struct, which stands for the window that it is read in. */
export function checkWindowHolder(scope: Scope, node: syntax.Expr): Expr {
  return requireKind(
    scope,
    node,
    checkExpr(scope, node),
    ["struct"],
    "A window is named by a struct that is read in it",
  );
}

function measureWindow(scope: Scope, argument: syntax.Expr, what: "size" | "offset"): Expr {
  const object = checkWindowHolder(scope, argument);
  return object === BROKEN ? BROKEN : { kind: "window", what, object, type: COUNT };
}

export const FUNCTION_NAMES = [FUNCTIONS, SEARCHES, FIELD_FUNCTIONS]
  .flatMap(Object.keys)
  .concat(CHECKSUM_NAMES, "peek", "fits");

export function checkCall(scope: Scope, node: Call): Expr {
  if (node.from) return checkImportedCall(scope, node, node.from);
  const { text: name } = node.callee;
  const declaration = scope.module.declarations.get(name);
  if (declaration?.kind === "enum") return checkConversion(scope, node, enumOf(scope, declaration));
  if (CHECKSUM_NAMES.includes(name)) return checkChecksum(scope, node);
  if (Object.hasOwn(SEARCHES, name)) return checkSearch(scope, node);
  if (Object.hasOwn(FUNCTIONS, name)) return checkValueFunction(scope, node);
  if (!Object.hasOwn(FIELD_FUNCTIONS, name))
    return reportUnknown(scope, node.callee, `There is no function '${name}'.`, FUNCTION_NAMES);
  const argument = bindArguments(scope, node, name, node.args, ["field"])?.get("field");
  return argument ? FIELD_FUNCTIONS[name](scope, argument) : BROKEN;
}

function checkImportedCall(scope: Scope, node: Call, from: syntax.Name): Expr {
  const { callee } = node;
  if (scope.module.declarations.get(from.text)?.kind !== "import") {
    const hint = FUNCTION_NAMES.includes(callee.text) ? ` Write ${callee.text}(${from.text}).` : "";
    return report(scope, node, `'${from.text}' is not an import, and a value has no functions of its own.${hint}`);
  }
  const found = findImported(scope, from.text, callee);
  if (!found || found.declaration.kind === "error") return BROKEN;
  return found.declaration.kind === "enum"
    ? checkConversion(scope, node, enumOf(found.scope, found.declaration))
    : report(scope, callee, `'${from.text}.${callee.text}' is not an enum, so it cannot convert a number.`);
}

export function checkLookahead(scope: Scope, node: syntax.ExprOf<"lookahead">): Expr {
  const target = checkType({ ...scope, display: {}, order: undefined, it: undefined }, node.type);
  if (target.kind === "invalid") return BROKEN;
  return node.callee.text === "fits"
    ? { kind: "fits", target, type: BOOL }
    : { kind: "peek", target, type: valueTypeOf(scope.checker, target) };
}

/** `Kind(n)`: a computed number as a value of an enum. */
function checkConversion(scope: Scope, node: Call, target: Enum): Expr {
  const written = bindArguments(scope, node, target.name, node.args, ["number"])?.get("number");
  if (!written) return BROKEN;
  const number = requireKind(scope, written, checkExpr(scope, written), ["int"], `'${target.name}' takes an integer`);
  const converted = call(scope, node, "int", [number, undefined]);
  return converted.type.kind === "int" ? { ...converted, type: { ...converted.type, enum: target } } : BROKEN;
}

function checkValueFunction(scope: Scope, node: Call): Expr {
  const { text: name } = node.callee;
  const { params, takes } = FUNCTIONS[name];
  const repeats = params[0].endsWith("…") && node.args.length > 0;
  const bound = repeats
    ? undefined
    : bindArguments(
        scope,
        node,
        name,
        node.args,
        params.map((param) => param.replace("…", "")),
      );
  if (!repeats && !bound) return BROKEN;
  const written = bound
    ? params.map((param) => bound.get(param.replace("?", "")))
    : node.args.map(({ value }) => value);
  const args: (Expr | undefined)[] = [];
  // `contains([reading, hello], kind)` has no enum to go by, but `contains(kinds, hello)` has.
  for (const argument of written)
    args.push(argument && checkExpr(scope, argument, args[0]?.type.kind === "list" ? args[0].type.element : undefined));
  if (written[0] && args[0]) {
    const kinds = takes
      .map(describeKind)
      .join(", ")
      .replace(/, ([^,]*)$/, " or $1");
    args[0] = requireKind(scope, written[0], args[0], takes, `'${name}' takes ${kinds}`);
  }
  return call(scope, node, name, args);
}

function checkSearch(scope: Scope, node: Call): Expr {
  const { text: name } = node.callee;
  const search = SEARCHES[name];
  const second = search.tests ? "condition" : "value";
  const args = bindArguments(scope, node, name, node.args, ["array", second]);
  const [writtenArray, writtenBody] = [args?.get("array"), args?.get(second)];
  if (!writtenArray || !writtenBody) return BROKEN;
  const array = requireKind(
    scope,
    writtenArray,
    checkExpr(scope, writtenArray),
    ["list", "bytes"],
    `'${name}' takes an array`,
  );
  const element =
    array.type.kind === "list" ? array.type.element : array.type.kind === "bytes" ? intBetween(0, 255) : ANY;
  const it = newLocal(scope, node, element);
  const body = (search.tests ? checkCondition : checkExpr)({ ...scope, it }, writtenBody);
  if (array === BROKEN || body === BROKEN) return BROKEN;
  return { kind: "search", name, array, it, body, type: search.result(element, body.type) };
}

export function checkSpan(scope: Scope, node: syntax.Expr): { first: Place; last: Place } | undefined {
  const first = checkPlace(scope, node.kind === "span" ? node.first : node);
  const last = node.kind === "span" ? checkPlace(scope, node.last) : first;
  if (first?.kind === "slot" && last?.kind === "slot" && first.slot.struct === last.slot.struct) {
    const [from, to] = [first, last].map(({ slot }) => scope.checker.pending.get(slot.members[0]));
    if (from && to && from.ordinal > to.ordinal && !from.takesNoBits && !to.takesNoBits) {
      return void report(
        scope,
        node,
        `A span runs forwards, but '${first.slot.name}' comes after '${last.slot.name}'.`,
      );
    }
  }
  return first && last && { first, last };
}

function measure(scope: Scope, node: syntax.Expr, what: "start" | "size"): Expr {
  const named = what === "size" ? asTypeName(scope, node) : undefined;
  if (named) {
    const type = checkType(scope, named);
    const bits = fixedBits(type);
    if (bits !== undefined) return constant(bits);
    return type.kind === "invalid"
      ? BROKEN
      : report(scope, node, `The size of ${type.label} depends on the data. Name a field instead.`);
  }
  const span = checkSpan(scope, node);
  return span ? { kind: "measure", what, ...span, type: COUNT } : BROKEN;
}

/** The types that a place may have, where the checker knows them. */
function fieldTypes(place: Place | undefined): Type[] | undefined {
  if (place?.kind !== "slot" || place.later) return undefined;
  return place.slot.members.flatMap((member) => (member.kind === "field" ? [member.type] : []));
}

function isTransformed(type: Type): boolean {
  if (type.kind === "switch") return type.arms.some((arm) => isTransformed(arm.type));
  return type.kind === "via" || type.kind === "invalid" || ("inner" in type && isTransformed(type.inner));
}

function checkRaw(scope: Scope, argument: syntax.Expr): Expr {
  const place = checkPlace(scope, argument);
  if (!place) return BROKEN;
  const types = fieldTypes(place)?.map(unwrap);
  if (place.kind === "whole" || types?.every(({ kind }) => kind === "struct" || kind === "array" || kind === "run")) {
    return report(scope, argument, "Only a number has a raw value.");
  }
  const integral = (type: Type): boolean =>
    "base" in type ? integral(type.base) : ["integer", "varint", "boolean"].includes(type.kind);
  return { kind: "read", aspect: "raw", place, type: types?.every(integral) ? INT : ANY };
}
