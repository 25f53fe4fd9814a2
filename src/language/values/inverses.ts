// For each function that runs backwards: the first argument that would give a result.
// These only propose. The caller runs the function forwards again, and keeps what gives the result.
import { bech32m } from "@scure/base";
import { fromHex } from "../../codecs/byte-arrays";
import { writeDate } from "../../codecs/dates";
import { parseInteger } from "../../codecs/integer";
import { writePicture } from "../../codecs/pictures";
import { Ratio } from "../../codecs/ratio";
import { dateForm, pictureOf } from "./conversions";
import { FUNCTIONS } from "./functions";
import { asInt, asRatio, asText, describe, elements, fault, Float, isInt, type Value } from "./value";
import type { ValueType } from "./value-type";

export interface Call {
  /** The kind of the first argument. */
  kind: ValueType["kind"];
  /** The value of a later argument; undefined if it is left out. */
  argument(index: number): Value | undefined;
}

/** A number, or its digits, since JSON carries long numbers as text. */
export function exactOf(value: Value): Ratio {
  if (typeof value !== "string" && !(value instanceof Float)) return asRatio(value);
  return (
    Ratio.parse(value instanceof Float ? String(value.value) : value) ?? fault(`${describe(value)} is not a number`)
  );
}

function numberAs(kind: Call["kind"], number: Value): Value {
  if (kind === "float") return FUNCTIONS.float.run(number);
  const exact = exactOf(number);
  if (kind === "text" || kind === "bytes") return textAs(kind, exact.toDigits() ?? String(exact.toNumber()));
  return exact.denominator === 1 ? exact.numerator : exact;
}

const textAs = (kind: Call["kind"], text: string): Value => (kind === "bytes" ? FUNCTIONS.bytes.run(text) : text);
const same = (result: Value): Value => result;

export const INVERSES: Record<string, (result: Value, call: Call) => Value> = {
  trim: same,
  upper: same,
  lower: same,
  leading_number: same,
  reverse: (result) => FUNCTIONS.reverse.run(result),
  int(result, { kind, argument }) {
    const whole = asInt(exactOf(result));
    if (kind === "bool") return whole !== 0;
    if (kind !== "text" && kind !== "bytes") return whole;
    return textAs(kind, asText(FUNCTIONS.digits.run(whole, argument(1) ?? 10)).toUpperCase());
  },
  decimal(result, { kind, argument }) {
    const picture = argument(1);
    if (picture === undefined) return numberAs(kind, result);
    const text = writePicture(exactOf(result), pictureOf(picture));
    return textAs(kind, text ?? fault(`it does not fit the picture ${describe(picture)}`));
  },
  float: (result, { kind }) => (kind === "text" ? describe(FUNCTIONS.float.run(result)) : numberAs(kind, result)),
  text(result, { kind, argument }) {
    if (kind === "bytes") return FUNCTIONS.bytes.run(asText(result), argument(1) ?? "utf-8");
    return kind === "text" ? result : kind === "bool" ? result === "true" : numberAs(kind, result);
  },
  hex(result, { kind }) {
    if (kind === "int") return FUNCTIONS.int.run(asText(result), 16);
    return fromHex(asText(result)) ?? fault(`${describe(result)} is not pairs of hex digits`);
  },
  digits: (result, { argument }) => FUNCTIONS.int.run(result, argument(1) ?? 10),
  date(result, { kind, argument }) {
    const form = dateForm(argument(1) ?? null);
    const digits = writeDate(isInt(result) ? "" : asText(result), form) ?? fault("a date is written as 2024-02-29");
    return kind === "text" ? digits : (parseInteger(digits, 10) ?? fault(`it does not fit the form ${form}`));
  },
  bech32m(result) {
    const words = bech32m.decodeUnsafe(asText(result), false)?.words;
    return (words && bech32m.fromWordsUnsafe(words)) ?? fault("it is not Bech32m text, or its checksum is wrong");
  },
  unquote(result, { argument }) {
    const quote = asText(argument(1) ?? '"');
    return quote + asText(result) + quote;
  },
  join: (result, { argument }) => FUNCTIONS.split.run(asText(result), argument(1) ?? ""),
  chunks: (result) => Array.from(elements(result), asText).join(""),
};
