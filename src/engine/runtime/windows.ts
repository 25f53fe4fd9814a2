// Where windows end, and what expressions ask of the window that a struct is read in.
import { compareBytes } from "../../codecs/byte-arrays";
import type { Ending } from "../../language/program";
import { describe, fault, lacking, type Value } from "../../language/values/value";
import type { Machine } from "./machine";
import { findTerminator } from "./runs";
import { Frame } from "./sites";
import type { Span } from "./stream";

const PAD_CHUNK = 256;

/** Where the content stops, and where reading goes on. Undefined if a terminator that must come does not. */
export function findEnding(
  machine: Machine,
  span: Span,
  { terminator, unit, include, consume, required, pad }: Ending,
  lsb: boolean,
): { limit: number; after: number } | undefined {
  const length = terminator ? findTerminator(machine, span, terminator, unit, lsb) : -1;
  if (terminator && length >= 0) {
    const [before, past] = [length, length + terminator.length].map((bytes) => span.start + 8 * bytes);
    return { limit: include ? past : before, after: consume ? past : before };
  }
  if (terminator && required) return undefined;
  return { limit: pad ? startOfPadding(machine, span, pad, lsb) : span.end, after: span.end };
}

function startOfPadding(machine: Machine, { stream, start, end }: Span, pad: Uint8Array, lsb: boolean): number {
  for (let length = Math.floor((end - start) / 8); ;) {
    const size = pad.length * Math.min(PAD_CHUNK, Math.floor(length / pad.length));
    const chunk = stream.groups(start + 8 * (length - size), size, lsb);
    let kept = size;
    while (kept > 0 && compareBytes(chunk.subarray(kept - pad.length, kept), pad) === 0) kept -= pad.length;
    length -= size - kept;
    if (kept > 0 || size === 0) return start + 8 * length;
    machine.spendOnBytes(size);
  }
}

function asFrame(value: Value): Frame {
  return value instanceof Frame ? value : lacking(`${describe(value)} is not a struct, so it names no window`);
}

export function windowOf(value: Value): Span {
  const { stream, context, limit } = asFrame(value);
  return { stream, start: context.base, end: limit };
}

export function windowSize(value: Value): number {
  const { start, end } = windowOf(value);
  return Math.floor((end - start) / 8);
}

export function placed(position: number): number {
  return Number.isNaN(position) ? fault("its position is needed before its place is reached") : position;
}

const inSameBytes = (a: Span, b: Span): boolean => a.stream.space.key === b.stream.space.key;
const isSame = (a: Span, b: Span): boolean => a.start === b.start && a.end === b.end && inSameBytes(a, b);

/** `reader` is the struct that asks, at `position` in the window `here`. A byte that is begun counts. */
export function windowOffset(value: Value, reader: Frame | undefined, here: Span, position: number): number {
  const window = windowOf(value);
  const bytesTo = (reached: number): number =>
    Math.ceil((Math.max(window.start, Math.min(window.end, reached)) - window.start) / 8);
  if (isSame(here, window)) return bytesTo(placed(position));
  for (let inner = here, frame = reader; frame; inner = windowOf(frame), frame = frame.up) {
    if (isSame(windowOf(frame), window))
      return bytesTo(inSameBytes(inner, window) ? inner.end : (inner.stream.space.madeFrom?.end ?? window.end));
  }
  return bytesTo(asFrame(value).span().end);
}
