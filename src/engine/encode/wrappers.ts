// The clauses, backwards.
import { BitBuffer } from "../../codecs/bit-buffer";
import { reverseTransform } from "../../codecs/reverse-transforms";
import { inputBitsPerBit, TRANSFORMS, type BitString } from "../../codecs/transforms";
import type { Type, TypeOf } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { unwrap } from "../../language/traverse";
import { asBytes, asInt, isBytes, isInt, type Value } from "../../language/values/value";
import { countOf } from "../runtime/messages";
import { refuse, Unknown, type Blank, type Here, type Written } from "./drafts";
import { ZEROS, type Encoder } from "./encoder";
import { unplaced, withLocal } from "./evaluate";
import { isNumberType, resolveOrder } from "./leaves";
import { asGiven, pad } from "./scalars";
import { encodeType } from "./types";

const amountOf = (bits: number): string => (bits % 8 === 0 ? countOf(bits / 8, "byte") : countOf(bits, "bit"));

export function encodeWindow(encoder: Encoder, type: TypeOf<"window">, given: unknown, here: Here): Written {
  const before = { ...here };
  const { position: start, path } = before;
  const known = encoder.knownCount(type.size, before);
  const inside = { ...here, base: start, limit: known === undefined ? undefined : start + known * type.unit };
  const written = encodeType(encoder, type.inner, given, inside);
  const used = inside.position - start;
  const takes = `takes ${amountOf(used)}`;
  const measure = (): Value => encoder.evaluator.evaluate(type.size, before);
  const size =
    known ??
    Number(encoder.at(path, () => asInt(encoder.settle(measure, Math.ceil(used / type.unit), before, takes, true))));
  if (used > size * type.unit) refuse(path, `is too long: it ${takes}, and its size is ${amountOf(size * type.unit)}`);
  here.position = inside.position;
  pad(here, size * type.unit - used);
  return { ...written, start, end: here.position };
}

/** Content that holds its own terminator, or ends in padding, is found out by the decode that follows. */
export function encodeEnded(encoder: Encoder, type: TypeOf<"ended">, given: unknown, here: Here): Written {
  const { terminator, include, consume, required, pad: filler } = type.ending;
  const { buffer, position: start, limit } = here;
  const inside = { ...here, base: start, limit: undefined };
  const written = encodeType(encoder, type.inner, given, inside);
  here.position = inside.position;
  const fits = ({ length }: Uint8Array): boolean =>
    limit === undefined ? !type.sized : here.position + 8 * length <= limit;
  const append = (bytes: Uint8Array): void => {
    buffer.writeGroups(here.position, bytes, resolveOrder(type.lsb, here.little));
    here.position += 8 * bytes.length;
  };
  if (terminator && !include && consume && (required || fits(terminator))) append(terminator);
  if (terminator && include && !consume) here.position = Math.max(start, here.position - 8 * terminator.length);
  while (filler && fits(filler)) append(filler);
  return { ...written, start, end: here.position };
}

/** A value that is given for an `at` field. It writes nothing, so the other fields must already have put it there. */
export class Overlay {
  constructor(
    readonly given: unknown,
    /** What to say if it is not there, where that is not for want of a way to write it. */
    readonly complaint?: string,
  ) {}
}

export function encodePointer(given: unknown, here: Here): Written {
  const value = (): Value =>
    refuse(here.path, "is read with 'at', which cannot be run backwards, and other fields depend on it");
  return { ...unplaced(null, here), value, shape: new Overlay(given === ZEROS ? undefined : given) };
}

export function encodeVia(encoder: Encoder, type: TypeOf<"via">, given: unknown, here: Here): Written {
  const { buffer, position: start, path } = here;
  const keys = type.steps.map(({ key }) => {
    const value = key ? encoder.require(key, here, "the transform's key") : [];
    return encoder.at(path, () => asBytes(isInt(value) ? [value] : value));
  });
  // Padding is zeros before the transform, so that it reads as zeros after it.
  const keepsLength = type.steps.every(({ name }) => TRANSFORMS[name].length === "kept");
  const limit =
    keepsLength && type.sized && here.limit !== undefined
      ? Math.floor((here.limit - start) / inputBitsPerBit(type.steps))
      : undefined;
  const inside = { ...here, buffer: new BitBuffer(), position: 0, base: 0, limit };
  const waiting = encoder.waiting.length;
  const written = encodeType(encoder, type.inner, given, inside);
  encoder.runWaiting(waiting);
  encoder.requireFilled(inside.buffer);
  if (limit !== undefined && inside.position < limit) pad(inside, limit - inside.position);

  const decoded = inside.buffer.bytes;
  const lsb = resolveOrder(type.lsb, here.little);
  let data: BitString = { bits: inside.position, read: (offset, length) => decoded.subarray(offset, offset + length) };
  for (const [i, { name }] of [...type.steps.entries()].reverse()) {
    data =
      reverseTransform(name, data, keys[i], lsb) ?? refuse(path, `is read via ${name}, which cannot be run backwards`);
  }
  buffer.writeGroups(start, data.read(0, Math.ceil(data.bits / 8)), lsb, data.bits);
  here.position += data.bits;
  return { ...written, buffer, start, end: here.position, decoded, blank: undefined };
}

/** Checks that fill nothing in are left to the decode that follows. */
export function encodeChecked(encoder: Encoder, type: TypeOf<"checked">, given: unknown, here: Here): Written {
  const { inner } = type;
  const check = type.checks.find(({ kind }) => kind === "equals");
  if (check?.kind !== "equals" || (given !== undefined && given !== ZEROS) || inner.kind === "pointer")
    return encodeType(encoder, inner, given, here);
  const { expected } = check;
  const bits = fixedBits(inner);
  const after = { ...here, position: here.position + (bits ?? 0) };
  const value = encoder.attempt(expected, after);
  if (!(value instanceof Unknown))
    return encodeType(
      encoder,
      inner,
      encoder.at(here.path, () => fitTo(inner, value)),
      here,
    );

  const core = unwrap(inner);
  const written =
    bits !== undefined && !isNumberType(core)
      ? encodeBlankOfSize(encoder, inner, bits, here)
      : encodeType(encoder, inner, undefined, here);
  if (written.blank)
    encoder.waiting.push({ blank: written.blank, expected, here: withLocal({ ...here }, type.it, written) });
  return written;
}

/** A check may compare text with bytes, and a flag with a number. */
function fitTo(wrapped: Type, value: Value): unknown {
  const type = unwrap(wrapped);
  if (type.kind === "boolean" && isInt(value)) return value !== 0;
  if (type.kind !== "run") return asGiven(value);
  return !type.encoding ? asBytes(value) : isBytes(value) ? type.encoding.decode(asBytes(value)) : value;
}

function encodeBlankOfSize(encoder: Encoder, type: Type, bits: number, here: Here): Written {
  const place = { ...here };
  const { buffer, position: start, path } = place;
  pad(here, bits);
  let written: Written | undefined;
  const blank: Blank = {
    buffer,
    start,
    end: here.position,
    path,
    isFilled: false,
    fill(value) {
      written = encodeType(encoder, type, fitTo(type, value), { ...place });
      blank.isFilled = true;
    },
  };
  encoder.blanks.push(blank);
  const value = (): Value => {
    if (!written) throw new Unknown(blank);
    return written.value();
  };
  return { buffer, start, end: here.position, blank, value, shape: undefined };
}
