import type { Aspect, Expr, ExprOf, Place, Slot, Struct, Type } from "../../language/program";
import { FUNCTIONS } from "../../language/values/functions";
import { SEARCHES } from "../../language/values/searches";
import { BINARY_OPERATORS, UNARY_OPERATORS } from "../../language/values/operators";
import { isSafeInt, type ValueType } from "../../language/values/value-type";
import { cellIndex } from "../runtime/sites";
import { here, literal, localVariable, order, slotVariable, spanLiteral, type Env } from "./env";
import { readInteger } from "./numbers";
import { readsThroughFrame } from "./usage";

export function fallible(env: Env, code: string): string {
  env.unit.fallible = true;
  return code;
}

export function expression(env: Env, expr: Expr): string {
  const { unit } = env;
  const emit = (part: Expr): string => expression(env, part);
  switch (expr.kind) {
    case "constant": {
      const { value } = expr;
      return typeof value === "number" || typeof value === "boolean"
        ? `(${value})`
        : typeof value === "string"
          ? literal(value)
          : unit.constant(value);
    }
    case "read":
      return placeCell(env, expr.place, expr.aspect);
    case "frame": {
      if (expr.which === "self") return frameOf(env, expr.struct);
      return fallible(
        env,
        `${frameOf(env, expr.struct)}.${expr.which === "parent" ? "parent()" : `rootFor(${unit.constant(expr.struct)})`}`,
      );
    }
    case "parentOf":
      return fallible(env, `parentOf(${emit(expr.object)})`);
    case "index":
      return fallible(env, `(${env.index} >= 0 ? ${env.index} : fault("$index has no value outside an array"))`);
    case "previous":
      return fallible(env, `(${env.context}.previous?.value ?? lacking("there is no element before this one"))`);
    case "position": {
      const bits = expr.which.endsWith("offset") ? position(env) : `(${env.end} - ${position(env)})`;
      return expr.which.startsWith("$bit") ? bits : `Math.floor(${bits} / 8)`;
    }
    case "window": {
      if (expr.what === "size") return fallible(env, `windowSize(${emit(expr.object)})`);
      const window = spanLiteral(env, `${env.context}.base`, env.end);
      return fallible(env, `windowOffset(${emit(expr.object)}, ${unit.frame()}, ${window}, ${env.position})`);
    }
    case "list":
      return `[${expr.items.map(emit).join(", ")}]`;
    case "unary":
      if (expr.operator === "!") return `!${condition(env, expr.operand)}`;
      if (isSafeInt(expr.type)) return `(${expr.operator === "~" ? -1 : 0} - ${emit(expr.operand)})`;
      return fallible(env, `${unit.constant(UNARY_OPERATORS[expr.operator])}(${emit(expr.operand)})`);
    case "binary":
      return binary(env, expr);
    case "conditional":
      return `(${condition(env, expr.condition)} ? ${emit(expr.then)} : ${emit(expr.otherwise)})`;
    case "call":
      return fallible(
        env,
        `${unit.constant(FUNCTIONS[expr.name].run)}(${expr.args.map((arg) => (arg ? emit(arg) : "undefined")).join(", ")})`,
      );
    case "search": {
      const search = SEARCHES[expr.name];
      const body = search.tests ? condition(env, expr.body) : emit(expr.body);
      const [it, ...others] = (["value", "raw", "span", "decoded"] as const).map((aspect) =>
        localVariable(expr.it, aspect),
      );
      return fallible(
        env,
        `${unit.constant(search.run)}(elements(${emit(expr.array)}), (${it}, ${others.join(", ")}) => ${body})`,
      );
    }
    case "measure":
      if (expr.what === "start") return `${startCell(env, expr.first)}.start`;
      return `(({ start, end }) => end - start)(${spanBetween(env, expr.first, expr.last)})`;
    case "checksum":
      return checksum(env, expr);
    case "peek":
    case "fits":
      return fallible(env, lookAhead(env, expr.kind, expr.target));
    case "has":
      return presence(env, expr.operand);
    case "nameOf":
      return `((value) => ${unit.constant(expr.enum.names)}.get(value) ?? String(value))(${emit(expr.operand)})`;
    case "noMatch":
      return fallible(env, `fault(noArm(${emit(expr.subject)}, ${unit.constant(expr.subject.type)}))`);
  }
}

export function condition(env: Env, expr: Expr): string {
  const code = expression(env, expr);
  return expr.type.kind === "bool"
    ? code
    : expr.type.kind === "int"
      ? `(${code} !== 0)`
      : fallible(env, `truthy(${code})`);
}

/** A number that is not negative. `what` names it in the problem. */
export function count(env: Env, expr: Expr, what: string): string {
  const code = expression(env, expr);
  return isSafeInt(expr.type) && expr.type.min >= 0 ? code : fallible(env, `toCount(${code}, ${literal(what)})`);
}

function position(env: Env): string {
  return env.early ? fallible(env, `placed(${env.position})`) : env.position;
}

const fitsIn31Bits = (type: ValueType): boolean => type.kind === "int" && type.min >= -(2 ** 31) && type.max < 2 ** 31;
const fitsIn32Bits = (type: ValueType): boolean => type.kind === "int" && type.min >= 0 && type.max < 2 ** 32;

function binary(env: Env, expr: ExprOf<"binary">): string {
  const { operator, left, right } = expr;
  if (operator === "&&" || operator === "||") return `(${condition(env, left)} ${operator} ${condition(env, right)})`;
  const [a, b] = [expression(env, left), expression(env, right)];
  return plainBinary(expr, a, b) ?? fallible(env, `${env.unit.constant(BINARY_OPERATORS[operator])}(${a}, ${b})`);
}

/** JavaScript's own operator, where the checker's bounds show that it is exact. */
function plainBinary({ operator, left, right, type }: ExprOf<"binary">, a: string, b: string): string | undefined {
  const primitive = left.type.kind === right.type.kind && ["int", "text", "bool"].includes(left.type.kind);
  if (primitive && (operator === "==" || operator === "!=")) return `(${a} ${operator}= ${b})`;
  if (primitive && /^[<>]=?$/.test(operator)) return `(${a} ${operator} ${b})`;
  if (!isSafeInt(left.type) || !isSafeInt(right.type) || !isSafeInt(type)) return undefined;
  const types = [left.type, right.type];
  const shiftable = right.type.min >= 0 && right.type.max < 1000;
  switch (operator) {
    case "+":
    case "-":
      return `(${a} ${operator} ${b})`;
    case "*":
      // Adding zero turns -0 into 0.
      return types.every(({ min }) => min >= 0) ? `(${a} * ${b})` : `(${a} * ${b} + 0)`;
    case "/":
      return right.type.min > 0 ? `Math.floor(${a} / ${b})` : undefined;
    case "%":
      return right.type.min <= 0 ? undefined : left.type.min >= 0 ? `(${a} % ${b})` : `modulo(${a}, ${b})`;
    case "<<":
      return shiftable ? `(${a} * 2 ** ${b})` : undefined;
    case ">>":
      return shiftable ? `Math.floor(${a} / 2 ** ${b})` : undefined;
    default:
      return types.every(fitsIn31Bits)
        ? `(${a} ${operator} ${b})`
        : types.every(fitsIn32Bits)
          ? `((${a} ${operator} ${b}) >>> 0)`
          : undefined;
  }
}

function frameOf(env: Env, struct: Struct): string {
  const { unit } = env;
  return struct === unit.struct ? unit.frame() : fallible(env, `${unit.frame()}.enclosing(${unit.constant(struct)})`);
}

/** Whether a slot is sure to have been filled by the time that anything after it is read. */
function alwaysFilled({ members }: Slot, aspect: Aspect): boolean {
  const sure = (type: Type): boolean =>
    type.kind === "checked"
      ? sure(type.inner)
      : type.kind === "enum"
        ? sure(type.base)
        : ["integer", "boolean", "varint", "float"].includes(type.kind);
  if (members.length === 0) return aspect === "value";
  const [member] = members;
  return (
    member.kind === "field" && member.guards.length === 0 && !member.isView && aspect !== "decoded" && sure(member.type)
  );
}

const isInVariable = ({ unit }: Env, place: Extract<Place, { kind: "slot" }>): boolean =>
  place.slot.struct === unit.struct && !readsThroughFrame(place);

const cellArguments = ({ unit }: Env, slot: Slot, aspect: Aspect): string =>
  `${unit.constant(slot)}, ${literal(aspect)}, ${cellIndex(slot, aspect)}`;

/** A throw is costly, so a name that is absent is told without one. */
function presence(env: Env, operand: Expr): string {
  if (operand.kind !== "read" || operand.place.kind !== "slot") return `has(r, () => ${expression(env, operand)})`;
  const { place, aspect } = operand;
  const { slot } = place;
  if (!isInVariable(env, place))
    return `has(r, () => ${frameOf(env, slot.struct)}.find(${cellArguments(env, slot, aspect)}))`;
  env.unit.live.add(slotVariable(slot, aspect));
  return `(${slotVariable(slot, aspect)} !== undefined)`;
}

function placeCell(env: Env, place: Place, aspect: Aspect): string {
  const { unit } = env;
  const variable = (name: string, shown: string, sure: boolean): string => {
    unit.live.add(name);
    return sure
      ? name
      : fallible(env, `(${name} !== undefined ? ${name} : absent(${literal(shown)}, ${literal(aspect)}))`);
  };
  switch (place.kind) {
    case "local":
      return variable(localVariable(place.local, aspect), "it", aspect === "value");
    case "slot": {
      const { slot } = place;
      if (isInVariable(env, place)) return variable(slotVariable(slot, aspect), slot.name, alwaysFilled(slot, aspect));
      return fallible(env, `${frameOf(env, slot.struct)}.get(${cellArguments(env, slot, aspect)})`);
    }
    case "member":
      return fallible(env, `memberCell(${expression(env, place.object)}, ${literal(place.name)}, ${literal(aspect)})`);
    case "element":
      return fallible(
        env,
        `elementCell(${expression(env, place.array)}, ${expression(env, place.index)}, ${literal(aspect)})`,
      );
    case "whole":
      return fallible(env, `spanOf(${expression(env, place.object)})`);
  }
}

/** A span of which only the stream and the start are right. */
export function startCell(env: Env, place: Place): string {
  return place.kind === "whole"
    ? fallible(env, `startOf(${expression(env, place.object)})`)
    : placeCell(env, place, "span");
}

function spanBetween(env: Env, first: Place, last: Place): string {
  const from = placeCell(env, first, "span");
  return first === last ? from : fallible(env, `between(${from}, ${placeCell(env, last, "span")})`);
}

function checksum(env: Env, expr: ExprOf<"checksum">): string {
  const algorithm = env.unit.constant(expr.checksum);
  const zeroed = expr.skipOwn ? (env.checked?.() ?? "undefined") : "undefined";
  const state = expr.parts.reduce((before, part) => {
    if (part.kind === "value")
      return fallible(env, `sumValue(${algorithm}, ${before}, ${expression(env, part.value)})`);
    return `sumSpan(r, ${algorithm}, ${literal(algorithm)}, ${before}, ${spanBetween(env, part.first, part.last)}, ${order(env, expr.lsb)}, ${zeroed})`;
  }, `${algorithm}.initial`);
  return `${algorithm}.finish(${state})`;
}

function lookAhead(outer: Env, kind: "peek" | "fits", target: Type): string {
  const env = { ...outer, position: position(outer), fetched: undefined };
  const { unit } = env;
  if (kind === "peek" && target.kind === "integer") {
    return `(${env.end} - ${env.position} >= ${target.stored.width} ? ${readInteger(env, target)} : cannotPeek(${literal(target.label)}))`;
  }
  const frame = unit.compiler.usage.needs({ types: [target] }, "up") ? unit.frame() : "undefined";
  return `${kind}(${here(env, frame).replace("r, ", `r, ${unit.constant(target)}, `)})`;
}
