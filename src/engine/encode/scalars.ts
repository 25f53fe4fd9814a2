// Numbers, registers and runs of bytes, any of which may be left as a blank.
import { concatBytes, indexOfBytes } from "../../codecs/byte-arrays";
import type { Int } from "../../codecs/integer";
import { printable } from "../../codecs/text";
import { encodeVarint } from "../../codecs/varints";
import type { Expr, TypeOf } from "../../language/program";
import { closest, didYouMean } from "../../language/suggest";
import { asBytes, describe, elements, fault, Fault, isBytes, isList, type Value } from "../../language/values/value";
import { baseOf, type NumberType } from "../generate/numbers";
import { countOf } from "../runtime/messages";
import { fieldBits, RegisterValue } from "../runtime/registers";
import { terminatorBytes } from "../runtime/runs";
import { DraftRegister, pathText, refuse, Unknown, type Blank, type Here, type Path, type Written } from "./drafts";
import { Outgrown, ZEROS, type Encoder } from "./encoder";
import { memberOf, objectValue } from "./given";
import {
  bytesOfGiven,
  rawOfGiven,
  rawOfRegisterField,
  rawRange,
  registerFieldRange,
  resolveOrder,
  valueOfRaw,
  withBlanks,
  withRegisterField,
  writeRaw,
} from "./leaves";
import { encodePrefix } from "./types";

/** A number is exact by construction, so a decode need only find one in its place. */
export const ANY_NUMBER = Symbol("number");

/** After a guess, a value may be read back as another type, or from other bits. So it is compared with what is read. */
export class Guessed {
  constructor(private readonly isSame: (read: unknown) => boolean) {}

  agreesWith(read: unknown): boolean {
    try {
      return this.isSame(read);
    } catch (thrown) {
      if (thrown instanceof Fault) return false;
      throw thrown;
    }
  }
}

/** The value of a check, as if it had been given. */
export function asGiven(value: Value): unknown {
  return isBytes(value) ? asBytes(value) : isList(value) ? Array.from(elements(value), asGiven) : value;
}

function current(blank: Blank | undefined, raw: Int): Int {
  if (!blank || blank.isFilled) return raw;
  if (blank.trial === undefined) throw new Unknown(blank);
  return blank.trial;
}

export function encodeNumber(encoder: Encoder, type: NumberType, given: unknown, here: Here): Written {
  const { buffer, position: start, path } = here;
  const place = { ...here };
  const evaluate = (expr: Expr): Value => encoder.require(expr, place, "its scale");
  if (type.kind === "register" && typeof given === "object")
    return encodeRegister(encoder, type, objectValue(given), here);
  const convert = (value: unknown): Int =>
    rawOfGiven(
      type,
      type.kind === "boolean" && (value === 0 || value === 1) && value !== given ? value === 1 : value,
      evaluate,
    );
  let raw = given === undefined || given === ZEROS ? 0 : convert(given);
  const room =
    given === undefined && encoder.varintLengths.size > 0 ? encoder.varintLengths.get(pathText(path)) : undefined;
  const end = (here.position += writeRaw(type, raw, place, room));
  const fillRaw = (found: Int): void => {
    const [bits, held] = [rawBits(type, found, room), end - start];
    if (!blank) return;
    if (bits > held) {
      encoder.varintLengths.set(pathText(path), bits / 8);
      throw new Outgrown(blank);
    }
    writeRaw(type, (raw = found), place, room);
    blank.isFilled = true;
  };
  const blank: Blank | undefined =
    given === undefined
      ? {
          buffer,
          start,
          end,
          path,
          range: rawRange(type),
          isFilled: false,
          fillRaw,
          fill: (value) => fillRaw(convert(value)),
        }
      : undefined;
  if (blank) encoder.blanks.push(blank);
  return {
    buffer,
    start,
    end,
    blank,
    shape:
      encoder.evaluator.hasLookedAhead && type.kind !== "register"
        ? new Guessed((read) => BigInt(convert(read)) === BigInt(raw))
        : ANY_NUMBER,
    raw: () => current(blank, raw),
    value: () => valueOfRaw(type, current(blank, raw), evaluate),
  };
}

function rawBits(type: NumberType, raw: Int, atLeast: number | undefined): number {
  const base = baseOf(type);
  return base.kind === "varint" ? 8 * encodeVarint(raw, base.format, atLeast).length : 0;
}

export function refuseUnknown(
  encoder: Encoder,
  object: object,
  known: (name: string) => boolean,
  names: () => string[],
  path: Path,
): void {
  if (encoder.options.ignoreUnknown) return;
  for (const [name, value] of Object.entries(object)) {
    if (value === undefined || known(name)) continue;
    const declared = names().includes(name);
    const reason = declared
      ? "is given, but the condition for it does not hold"
      : `is not in the layout.${didYouMean(closest(name, names()))}`;
    refuse({ parent: path, step: printable(name) }, reason);
  }
}

function encodeRegister(
  encoder: Encoder,
  type: TypeOf<"register">,
  object: Record<string, unknown>,
  here: Here,
): Written {
  const { buffer, position: start, path } = here;
  const place = { ...here };
  const fields = type.register.fields.filter(({ member }) => !member.hidden);
  const names = fields.map(({ member }) => member.name);
  refuseUnknown(
    encoder,
    object,
    (name) => names.includes(name),
    () => names,
    path,
  );
  const end = (here.position += type.base.stored.width);
  let stored: Int = 0;
  const given = fields.map((field) => {
    const [below, value] = [{ parent: path, step: field.member.name }, memberOf(object, field.member.name)];
    const raw = value === undefined ? undefined : encoder.at(below, () => rawOfRegisterField(field, value));
    if (raw !== undefined) stored = withRegisterField(stored, field, raw);
    return { field, below, raw };
  });
  const blanks = new Map<string, Blank>();
  for (const { field, below, raw } of given) {
    const overlaps = given.some(
      (other) =>
        other.raw !== undefined &&
        other.field.low <= field.low &&
        other.field.low + other.field.width >= field.low + field.width,
    );
    if (raw !== undefined && fieldBits(field, stored) !== raw)
      refuse(below, "is at odds with another field that has the same bits");
    if (overlaps) continue;
    const fillRaw = (found: Int): void => {
      writeRaw(type, (stored = withRegisterField(stored, field, found)), place);
      blank.isFilled = true;
    };
    const blank: Blank = {
      buffer,
      start,
      end,
      path: below,
      range: registerFieldRange(field),
      isFilled: false,
      fillRaw,
      fill: (value) => fillRaw(rawOfRegisterField(field, value)),
    };
    blanks.set(field.member.name, blank);
    encoder.blanks.push(blank);
  }
  writeRaw(type, stored, place);
  const register = new DraftRegister((name) => {
    const field = new RegisterValue(type.register, stored).field(name);
    return new RegisterValue(
      type.register,
      withRegisterField(stored, field, current(blanks.get(name), fieldBits(field, stored))),
    ).member(name);
  });
  const raw = (): Int =>
    [...blanks.values()].reduce((value, blank) => (blank.isFilled ? value : current(blank, value)), stored);
  const shapeOf = (field: (typeof fields)[number]): [string, Guessed] => [
    field.member.name,
    new Guessed((read) => BigInt(rawOfRegisterField(field, read)) === BigInt(fieldBits(field, stored))),
  ];
  const shape = encoder.evaluator.hasLookedAhead ? new Map(fields.map(shapeOf)) : ANY_NUMBER;
  return { buffer, start, end, shape, raw, value: () => register };
}

const MAX_PADDING_BYTES = 2 ** 30;

export function pad(here: Here, bits: number): void {
  if (bits > 8 * MAX_PADDING_BYTES)
    refuse(here.path, `would take more than ${MAX_PADDING_BYTES / 2 ** 30} GiB of padding`);
  here.buffer.reserve((here.position += bits));
}

export function encodeRun(encoder: Encoder, type: TypeOf<"run">, bare: unknown, here: Here): Written {
  const given = bare === ZEROS ? withBlanks(type, "") || ZEROS : withBlanks(type, bare);
  const { extent, encoding } = type;
  const { buffer, position: start, path } = here;
  const count = extent.kind === "count" ? encoder.knownCount(extent.count, here) : undefined;
  if (given === undefined) refuse(path, "is missing");
  // Nothing compares a `_` with what is read back, and the bytes ahead may make it longer.
  if (given === ZEROS && (extent.kind === "delimited" || extent.kind === "repeat"))
    encoder.evaluator.hasLookedAhead = true;
  const content = given === ZEROS ? new Uint8Array() : bytesOfGiven(type, given);
  const takes = `${encoding ? "takes" : "has"} ${countOf(content.length, "byte")}`;
  const padded = count !== undefined && (given === ZEROS || type.zeroEnded);
  let trailer: Uint8Array = new Uint8Array();
  if (extent.kind === "prefix") encodePrefix(encoder, extent.prefix, content.length, here, takes);
  else if (count !== undefined && content.length > count)
    fault(`is too long: it ${takes}, and there is room for ${count}`);
  else if (extent.kind === "count" && !padded) encoder.matchCount(extent.count, { ...here }, content.length, takes);
  else if (extent.kind === "terminator") {
    trailer = terminatorBytes(encoder.require(extent.terminator, here, "its terminator"));
    const ends = indexOfBytes(concatBytes([content, trailer]), trailer, encoding?.unit ?? 1);
    if (ends !== content.length) fault(`has its terminator, ${describe(trailer)}, in it, which would end it early`);
  }
  const lsb = resolveOrder(type.lsb, here.little);
  for (const part of [content, trailer]) {
    buffer.writeGroups(here.position, part, lsb);
    here.position += 8 * part.length;
  }
  if (padded) pad(here, 8 * (count - content.length));
  const value = given === ZEROS ? (encoding ? "" : new Uint8Array(count ?? 0)) : encoding ? String(given) : content;
  return { buffer, start, end: here.position, value: () => value, shape: given === ZEROS ? undefined : value };
}
