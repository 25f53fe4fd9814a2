// From a field and a value to the bytes of the file that must change. Each refusal is a Fault.
import type { Patch } from "../../bytes/piece-source";
import { BitBuffer } from "../../codecs/bit-buffer";
import { concatBytes, indexOfBytes } from "../../codecs/byte-arrays";
import type { Int } from "../../codecs/integer";
import { reverseTransform } from "../../codecs/reverse-transforms";
import { inMemory, inputBitsPerBit, TRANSFORMS } from "../../codecs/transforms";
import {
  bytesOfGiven,
  isNumberType,
  rawOfGiven,
  rawOfRegisterField,
  withRegisterField,
  writeRaw,
  type Evaluate,
} from "../../engine/encode/leaves";
import type { Content, Node } from "../../engine/nodes/node";
import { countOf } from "../../engine/runtime/messages";
import type { Space, Span } from "../../engine/runtime/stream";
import { fault } from "../../language/values/value";
import { conversionObstacle, storedFor } from "./conversions";

type Stored<Kind> = Extract<Content, { kind: Kind }>;

/** A longer run is edited in the grid. */
const MAX_RUN_BYTES = 65536;
const KEEPS_SIZE = "A field keeps its size here; insert or delete bytes in the grid to change that";

export const scaleOf =
  (node: Node): Evaluate =>
  (expr) =>
    expr.kind === "constant" ? expr.value : (node.scale?.get(expr) ?? fault("has a scale with no value"));

/** Why the field can be given no value at all, reading on from its name. */
export function obstacleTo(node: Node): string | undefined {
  const { content } = node;
  if (node.isComputed) return "is computed. Edit the fields that it comes from";
  if (!content) return "could not be read. Edit its bytes in the grid";
  if (!("lsb" in content)) return "holds other fields. Edit those";
  if (content.kind === "run" && content.bytes.length > MAX_RUN_BYTES) return "is too long to edit here. Use the grid";
  const { stream } = content.kind === "bits" ? content.pieces[0] : content.span;
  for (let made = stream.space.madeFrom; made; made = made.stream.space.madeFrom) {
    // One bit of differential Manchester decides the level of all that follow.
    const step = made.steps.find(({ name }) => TRANSFORMS[name].length !== "kept" || name.endsWith("_differential"));
    if (step) return `lies inside via(${step.name}), which cannot be changed in place`;
  }
  return node.conversion && conversionObstacle(node.conversion.type);
}

/** None if the field has that value already. */
export function patchesFor(node: Node, value: unknown): Patch[] {
  const obstacle = obstacleTo(node);
  if (obstacle) fault(obstacle);
  const given = node.conversion ? storedFor(node.conversion.type, value) : value;
  const [own, register] = [node.content, node.parent?.content];
  if (own?.kind === "run") return writeRun(own, given);
  if (own?.kind === "number" && isNumberType(own.type))
    return writeNumber(own, rawOfGiven(own.type, given, scaleOf(node)));
  if (own?.kind !== "bits" || register?.kind !== "number") return fault("cannot be written");
  return writeNumber(register, withRegisterField(register.raw ?? 0, own.field, rawOfRegisterField(own.field, given)));
}

function writeNumber({ type, span, little, raw: old }: Stored<"number">, raw: Int): Patch[] {
  // The same number may be stored in more than one way, as a packed decimal's sign is.
  if (raw === old) return [];
  const room = span.end - span.start;
  return rewrite(span, (buffer, position) => {
    const bits = writeRaw(type, raw, { buffer, position, little }, room / 8);
    if (bits !== room) fault(`would take ${countOf(bits / 8, "byte")}, but has ${room / 8}. ${KEEPS_SIZE}`);
  });
}

/** Text may be given as its bytes. */
function writeRun({ type, span, lsb, bytes: old }: Stored<"run">, given: unknown): Patch[] {
  const { extent, encoding, zeroEnded } = type;
  const bytes = given instanceof Uint8Array ? given : bytesOfGiven(type, given);
  const mayBePadded = zeroEnded && extent.kind !== "terminator";
  if (bytes.length > old.length || (bytes.length < old.length && !mayBePadded))
    fault(`would take ${countOf(bytes.length, "byte")}, but has ${old.length}. ${KEEPS_SIZE}`);
  const start = extent.kind === "prefix" ? span.end - 8 * old.length : span.start;
  const end = start + 8 * old.length;
  if (extent.kind === "terminator") {
    const terminator = span.stream.groups(end, (span.end - end) / 8, lsb);
    if (indexOfBytes(concatBytes([bytes, terminator]), terminator, encoding?.unit ?? 1) < bytes.length)
      fault("would have its terminator in it, which would end it early");
  }
  const padded = concatBytes([bytes, new Uint8Array(old.length - bytes.length)]);
  return rewrite({ stream: span.stream, start, end }, (buffer, position) => buffer.writeGroups(position, padded, lsb));
}

const xor = (a: Uint8Array, b: Uint8Array): Uint8Array => a.map((byte, i) => byte ^ b[i]);

/** Lets `write` work on a copy of the bytes that the span touches. */
function rewrite({ stream, start, end }: Span, write: (buffer: BitBuffer, position: number) => void): Patch[] {
  const offset = Math.floor(start / 8);
  const before = stream.space.read(offset, Math.ceil(end / 8) - offset);
  const buffer = new BitBuffer();
  buffer.writeGroups(0, before, false);
  write(buffer, start % 8);
  return flipInFile(stream.space, offset, xor(before, buffer.bytes));
}

/** Flips the bits that are set in `mask`. Flips pass back through a transform whatever its key, and touch no others. */
function flipInFile(space: Space, offset: number, mask: Uint8Array): Patch[] {
  const first = mask.findIndex(Boolean);
  if (first < 0) return [];
  let flips = mask.subarray(first, mask.findLastIndex(Boolean) + 1);
  if (!space.madeFrom) return [{ offset: offset + first, bytes: xor(flips, space.read(offset + first, flips.length)) }];

  const { stream, start, lsb, steps } = space.madeFrom;
  for (const { name, key } of steps.toReversed()) {
    const [flipped, unflipped] = [flips, new Uint8Array(flips.length)].map((bytes) => {
      const stored = reverseTransform(name, inMemory(bytes), key, lsb) ?? fault(`lies inside via(${name})`);
      return stored.read(0, stored.bits / 8);
    });
    flips = xor(flipped, unflipped);
  }
  const position = start + 8 * (offset + first) * inputBitsPerBit(steps);
  const outer = new BitBuffer();
  outer.writeGroups(position % 8, flips, lsb);
  return flipInFile(stream.space, Math.floor(position / 8), outer.bytes);
}
