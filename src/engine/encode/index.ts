// Runs a layout backwards. The bytes are then decoded, so nothing is given out that would read as another value.
import { memorySource } from "../../bytes/byte-source";
import { BitBuffer } from "../../codecs/bit-buffer";
import { compareBytes, toHex } from "../../codecs/byte-arrays";
import { roundFloat } from "../../codecs/floats";
import type { Program } from "../../language/program";
import { isPointer } from "../../language/traverse";
import { startDecoding } from "../decoding";
import { readNode } from "../nodes/values";
import { formatPath, valuePath } from "../path";
import type { Finding } from "../runtime/machine";
import { countOf } from "../runtime/messages";
import { EncodeError, refuse, startOf, type Path } from "./drafts";
import { Encoder, type EncodeOptions } from "./encoder";
import { describeGiven, memberOf } from "./given";
import { Guessed } from "./scalars";
import { encodeType } from "./types";
import { Overlay } from "./wrappers";

export { EncodeError, type EncodeOptions };

export function encode(program: Program, value: unknown, options: EncodeOptions = {}): Uint8Array {
  const encoder = new Encoder(program, options);
  const buffer = new BitBuffer();
  const here = startOf(buffer);
  const { shape } = encodeType(encoder, program.root, value, here);
  encoder.requireFilled(buffer);

  const bytes = buffer.bytes.slice();
  const { root, machine } = startDecoding(program, memorySource(bytes));
  requireSame(shape, readNode(root, machine, refuseProblem), undefined);
  return bytes;
}

function refuseProblem({ steps, message }: Finding): never {
  const pointer = steps.findIndex(
    (step) => typeof step === "object" && "type" in step && isPointer(step.type as Program["root"]),
  );
  if (pointer >= 0) throw new EncodeError(formatPath(steps.slice(0, pointer + 1)), AT_WRITES_NOTHING);
  const filled = /^is .*, but /.test(message) ? "; leave it out to have it filled in" : "";
  throw new EncodeError(
    valuePath(steps),
    /^(is|fails) /.test(message) ? message + filled : `would not read back: ${message}`,
  );
}

const AT_WRITES_NOTHING =
  "is read with 'at', which cannot be run backwards, and the other fields do not put this value there";

function requireSame(shape: unknown, read: unknown, path: Path): void {
  if (shape === undefined) return;
  if (shape instanceof Overlay) {
    if (shape.given !== undefined && !looksSame(shape.given, read)) refuse(path, shape.complaint ?? AT_WRITES_NOTHING);
  } else if (read === undefined) refuse(path, "would not be read back: the condition for it would not hold");
  else if (shape instanceof Guessed) {
    if (!shape.agreesWith(read)) refuse(path, `would read back as ${describeGiven(read)}`);
  } else if (shape instanceof Map) {
    for (const [name, inner] of shape) requireSame(inner, memberOf(Object(read), name), { parent: path, step: name });
  } else if (Array.isArray(shape)) {
    const { length } = Array.isArray(read) ? read : [];
    if (length !== shape.length)
      refuse(path, `has ${countOf(shape.length, "element")}, but would read back with ${length}`);
    shape.forEach((inner, step) => requireSame(inner, (read as unknown[])[step], { parent: path, step }));
  } else if (shape instanceof Uint8Array) {
    if (!(read instanceof Uint8Array)) refuse(path, `would read back as ${describeGiven(read)}`);
    if (compareBytes(shape, read) !== 0)
      refuse(path, `has ${countOf(shape.length, "byte")}, but would read back with ${read.length}`);
  } else if (typeof shape === "string" && shape !== read) refuse(path, `would read back as ${describeGiven(read)}`);
}

/** Whether a decoded value is the given one, in any of the forms in which that may be given. */
function looksSame(given: unknown, read: unknown): boolean {
  if (read instanceof Uint8Array)
    return toHex(read) === (given instanceof Uint8Array ? toHex(given) : String(given).toLowerCase());
  if (typeof read === "number" && typeof given === "number")
    return [given, roundFloat(given, "f32"), roundFloat(given, "ibm32")].includes(read);
  // What a view leaves to the others may be anything, and its text may have been filled up with blanks.
  if (given === null || given === undefined) return true;
  if (typeof read === "string") return String(given).padEnd(read.length) === read;
  if (typeof read === "number") return Number(given) === read || String(given) === String(read);
  if (typeof read !== "object" || read === null) return String(given) === String(read);
  if (Array.isArray(read) && (!Array.isArray(given) || given.length !== read.length)) return false;
  return Object.entries(Object(given)).every(([name, member]) => looksSame(member, memberOf(Object(read), name)));
}
