// `as(…)`, backwards: from the value that is given to what the field stores.
import { toInt } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import type { Expr, TypeOf } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { unwrap } from "../../language/traverse";
import { FUNCTIONS } from "../../language/values/functions";
import { exactOf } from "../../language/values/inverses";
import { equals } from "../../language/values/operators";
import { asDouble, describe, fault, Fault, Float, isBytes, isInt, type Value } from "../../language/values/value";
import { Unknown, type Here, type Written } from "./drafts";
import { ZEROS, type Encoder } from "./encoder";
import { unplaced, withLocal } from "./evaluate";
import { byteValue, describeGiven, wrongType } from "./given";
import { Inverter } from "./invert";
import { isNumberType, rawOfGiven, valueOfRaw } from "./leaves";
import { ANY_NUMBER, Guessed } from "./scalars";
import { encodeType } from "./types";

type Converted = TypeOf<"converted">;

/** Gives an expression's value, with `it` standing for `stored`. */
export type EvaluateWith = (expr: Expr, stored?: Value) => Value;

export function encodeConverted(encoder: Encoder, type: Converted, given: unknown, here: Here): Written {
  const place = { ...here };
  const evaluate: EvaluateWith = (expr, stored) =>
    encoder.evaluator.evaluate(expr, stored === undefined ? place : withLocal(place, type.it, unplaced(stored, place)));
  const isGiven = given !== undefined && given !== ZEROS;
  let stored = given;
  if (!new Inverter(type.it, evaluate).namesIt(type.value)) {
    // The value tells nothing of what is stored, so that must follow from the field's own check.
    const value = encoder.attempt(type.value, place);
    if (isGiven && !(value instanceof Unknown) && !isSame(value, targetOf(type, given)))
      fault(`is ${describeGiven(given)}, but should be ${shown(type, value)}`);
    stored = fixedBits(type.source) === 0 || given === ZEROS ? ZEROS : undefined;
  } else if (isGiven) {
    try {
      stored = storedOfGiven(type, given, evaluate);
    } catch (thrown) {
      if (thrown instanceof Unknown) encoder.giveUp(thrown, here, "its conversion");
      throw thrown;
    }
  }
  const written = encodeType(encoder, type.source, stored, here);
  if (written.blank) {
    const { fill } = written.blank;
    written.blank.fill = (value) => fill(storedOfGiven(type, value, evaluate));
  }
  const value = (): Value => evaluate(type.value, written.value());
  const shape = encoder.evaluator.hasLookedAhead
    ? new Guessed((read) => read === given || isSame(value(), targetOf(type, read)))
    : ANY_NUMBER;
  return { ...written, value, shape: isGiven ? shape : undefined };
}

/** What to store, so that the field reads as the given value. Each refusal is a Fault. */
export function storedOfGiven(type: Converted, given: unknown, evaluate: EvaluateWith): Value {
  const target = targetOf(type, given);
  const inverter = new Inverter(type.it, evaluate);
  let nearest: Value | undefined;
  for (const proposal of inverter.proposals(type.value, target)) {
    try {
      for (const stored of storedForms(type, proposal, evaluate)) {
        const value = evaluate(type.value, stored);
        if (isSame(value, target)) return stored;
        nearest ??= value;
      }
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      inverter.faults.push(thrown);
    }
  }
  const is = `is ${describeGiven(given)}`;
  if (nearest !== undefined) fault(`${is}, but would read back as ${shown(type, nearest)}`);
  const reason = inverter.faults[0]?.message;
  if (reason === undefined) return fault(`${is}, which nothing that ${type.label} stores is known to give`);
  return fault(reason.startsWith(is) ? reason : `${is}, which cannot be stored: ${reason.replace(/^is /, "it is ")}`);
}

function shown({ value: { type } }: Converted, value: Value): string {
  const name = type.kind === "int" && isInt(value) ? type.enum?.names.get(value) : undefined;
  return name ?? (typeof value === "string" && value.length < 200 ? JSON.stringify(value) : describe(value));
}

function targetOf({ value: { type } }: Converted, given: unknown): Value {
  if (type.kind === "bytes") return byteValue(given);
  if (typeof given === "string") return (type.kind === "int" ? type.enum?.values.get(given) : undefined) ?? given;
  if (typeof given === "number") return Number.isSafeInteger(given) ? given + 0 : new Float(given);
  if (typeof given === "bigint") return toInt(given);
  const isValue = given === null || typeof given === "boolean" || given instanceof Ratio || given instanceof Float;
  return isValue || isBytes(given) ? given : wrongType(given, "a single value");
}

/** A number may be given as its digits, and digits as a number. */
function isSame(value: Value, target: Value): boolean {
  try {
    if (value instanceof Float) return Object.is(value.value + 0, asDouble(FUNCTIONS.float.run(target)) + 0);
    return equals(value, target) || exactOf(value).compare(exactOf(target)) === 0;
  } catch (thrown) {
    if (thrown instanceof Fault) return false;
    throw thrown;
  }
}

/** A number as the field would hold it. Short text in a field of fixed length is tried with zeros, then with blanks. */
function storedForms({ source }: Converted, proposal: Value, evaluate: EvaluateWith): Value[] {
  const type = unwrap(source);
  if (isNumberType(type)) return [valueOfRaw(type, rawOfGiven(type, proposal, evaluate), evaluate)];
  if (type.kind !== "run" || !type.encoding) return [byteValue(proposal)];
  if (typeof proposal !== "string") return wrongType(proposal, "text");
  const room = type.zeroEnded ? 0 : (fixedBits(type) ?? 0) / 8;
  const missing = (room - (type.encoding.encode(proposal)?.length ?? room)) / type.encoding.unit;
  if (missing <= 0) return [proposal];
  return [proposal.replace(/^-?/, `$&${"0".repeat(missing)}`), proposal + " ".repeat(missing)];
}
