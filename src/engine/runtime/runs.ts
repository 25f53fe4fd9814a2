// Runs of bytes: their ends, their text, and their checksums.
import { indexOfBytes } from "../../codecs/byte-arrays";
import type { Checksum } from "../../codecs/checksums";
import type { Int } from "../../codecs/integer";
import { REPLACEMENT, type TextEncoding } from "../../codecs/text";
import { decodeVarint, MAX_VARINT_BYTES, type VarintFormat } from "../../codecs/varints";
import { asBytes, fault, LazyBytes, limited, type Bytes, type Value } from "../../language/values/value";
import type { ValueSink } from "../value-sink";
import type { Machine } from "./machine";
import type { Progress } from "./memory";
import { PAGE_BYTES, type Span, type Stream } from "./stream";

/** A scan longer than this keeps its progress in memory, so that it can be paused. */
const LONG_SCAN_BITS = 8 * 4 * PAGE_BYTES;

class Region extends LazyBytes {
  constructor(
    private readonly stream: Stream,
    private readonly start: number,
    readonly length: number,
    private readonly lsb: boolean,
  ) {
    super();
  }

  subarray(from: number, to: number): Uint8Array {
    return this.stream.groups(this.start + 8 * from, to - from, this.lsb);
  }
}

export function bytesAt(stream: Stream, start: number, length: number, lsb: boolean): Bytes {
  return length <= 4096 ? stream.groups(start, length, lsb) : new Region(stream, start, length, lsb);
}

/** Shares nothing with the input. Short runs are views of one copy of their page, as small Buffers share a pool. */
export function copyAt(stream: Stream, start: number, length: number, lsb: boolean): Uint8Array {
  if (!isWithinPage(start, length)) return copyOf(bytesAt(stream, start, length, lsb));
  const offset = stream.locate(start, 8 * length) >>> 3;
  return new Uint8Array(stream.copyOfPage(), offset, length);
}

export function writeAt(sink: ValueSink, stream: Stream, start: number, length: number, lsb: boolean): void {
  if (!isWithinPage(start, length)) return sink.bytes(bytesAt(stream, start, length, lsb), 0, length);
  const offset = stream.locate(start, 8 * length) >>> 3;
  sink.bytes(stream.bytes, offset, length);
}

/** Whether `locate` can bring the run into one page as it is stored. */
const isWithinPage = (start: number, length: number): boolean => start % 8 === 0 && length <= 4096;

/** A plain array that shares nothing with the input. */
export function copyOf(bytes: Bytes): Uint8Array {
  return new Uint8Array(bytes instanceof Uint8Array ? bytes : bytes.subarray(0, bytes.length));
}

/** Sets `machine.invalidText`. */
export function decodeText(machine: Machine, stored: Bytes, encoding: TextEncoding, zeroEnded: boolean): string {
  let bytes = stored instanceof Uint8Array ? stored : stored.subarray(0, limited(stored.length));

  if (zeroEnded) {
    const zero = indexOfBytes(bytes, new Uint8Array(encoding.unit), encoding.unit);
    if (zero >= 0) bytes = bytes.subarray(0, zero);
  }
  machine.spendOnBytes(bytes.length);
  const text = encoding.decode(bytes);
  machine.invalidText = text.includes(REPLACEMENT) && !encoding.isValid(bytes);
  return text;
}

export function terminatorBytes(value: Value): Uint8Array {
  const bytes = asBytes(value);
  return bytes.length > 0 ? bytes : fault("the terminator is empty");
}

/** How many bytes come before the terminator, or -1. It counts only at a multiple of `unit`. */
export function findTerminator(
  machine: Machine,
  { stream, start, end }: Span,
  terminator: Uint8Array,
  unit: number,
  lsb: boolean,
): number {
  let progress: Progress | undefined;
  for (
    let position = start, step = 64;
    end - position >= 8 * terminator.length;
    step = Math.min(4 * step, PAGE_BYTES)
  ) {
    const length = Math.min(step + terminator.length, Math.floor((end - position) / 8));
    const found = indexOfBytes(stream.groups(position, length, lsb), terminator, unit);
    if (found >= 0) return (position - start) / 8 + found;
    position += 8 * step;
    machine.spendOnBytes(step);
    if (position - start < LONG_SCAN_BITS) continue;
    progress ??= machine.memory.scan(`${stream.key} ${start} ${end} ${terminator} ${unit} ${lsb}`, {
      position: start,
      state: 0,
    });
    if (position <= progress.position) position = progress.position;
    else {
      progress.position = position;
      machine.pace(stream, position);
    }
  }
  return -1;
}

/** Its length in bytes: 0 if the window ends first, and -1 if it goes on too long. */
export function varintLength(stream: Stream, start: number, end: number, lsb: boolean): number {
  for (let length = 1; length <= MAX_VARINT_BYTES; length++) {
    if (start + 8 * length > end) return 0;
    if (stream.u8(start + 8 * (length - 1), lsb) < 128) return length;
  }
  return -1;
}

export function readVarint(stream: Stream, start: number, length: number, format: VarintFormat, lsb: boolean): Int {
  if (start % 8 !== 0) return decodeVarint(stream.groups(start, length, lsb), 0, length, format);
  const offset = stream.locate(start, 8 * length) >>> 3;
  return decodeVarint(stream.bytes, offset, length, format);
}

export function between(first: Span, last: Span): Span {
  if (first.stream.space !== last.stream.space) fault("the span starts and ends in different data");
  return last.end >= first.start
    ? { stream: first.stream, start: first.start, end: last.end }
    : fault("the span ends before it starts");
}

export function sumValue(checksum: Checksum, state: Int, value: Value): Int {
  if (!(value instanceof LazyBytes)) {
    const bytes = asBytes(value);
    return checksum.update(state, bytes, 0, bytes.length);
  }
  for (let offset = 0; offset < value.length; offset += PAGE_BYTES) {
    state = sumValue(checksum, state, value.subarray(offset, Math.min(value.length, offset + PAGE_BYTES)));
  }
  return state;
}

/** The bits of `zeroed` count as zeros. `id` names the checksum, for the machine's memory. */
export function sumSpan(
  machine: Machine | undefined,
  checksum: Checksum,
  id: string,
  state: Int,
  span: Span,
  lsb: boolean,
  zeroed?: Span,
): Int {
  const { stream, start, end } = span;
  const missing = stream.space.holeIn(start, end);
  if (missing) fault(`its span ${missing.message}`);
  const hole =
    zeroed && zeroed.stream.space === stream.space && zeroed.start < end && zeroed.end > start ? zeroed : undefined;
  if (!hole && start % 8 === 0 && end % 8 === 0 && end > start && end - start <= 8 * 4096) {
    const offset = stream.locate(start, end - start) >>> 3;
    return checksum.update(state, stream.bytes, offset, offset + (end - start) / 8);
  }
  const fresh = { position: start, state };
  const long = machine && end - start > LONG_SCAN_BITS;
  const progress = long
    ? machine.memory.scan(`${stream.key} sum ${id} ${start} ${end} ${state} ${hole?.start}`, fresh)
    : fresh;
  while (progress.position < end) {
    const bits = Math.min(end - progress.position, 8 * PAGE_BYTES);
    machine?.spendOnBytes(bits / 8);
    const groups = maskedGroups({ stream, start: progress.position, end: progress.position + bits }, lsb, hole);
    const [whole, rest] = [Math.floor(bits / 8), bits % 8];
    let next = checksum.update(progress.state, groups, 0, whole);
    if (rest > 0) {
      next =
        checksum.updateBits?.(next, lsb ? groups[whole] : groups[whole] >> (8 - rest), rest) ??
        checksum.update(next, groups, whole, whole + 1);
    }
    Object.assign(progress, { position: progress.position + bits, state: next });
    if (long) machine.pace(stream, progress.position);
  }
  return progress.state;
}

/** The span in 8-bit groups, with zeros for the hole and for what fills the last group. */
function maskedGroups({ stream, start, end }: Span, lsb: boolean, hole?: Span): Uint8Array {
  const bits = end - start;
  const stored = stream.groups(start, Math.ceil(bits / 8), lsb);
  if (!hole && bits % 8 === 0) return stored;
  const groups = new Uint8Array(stored);
  const clear = (from: number, to: number): void => {
    for (let bit = from; bit < to; bit++) groups[bit >> 3] &= ~(lsb ? 1 << (bit & 7) : 128 >> (bit & 7));
  };
  clear(bits, 8 * groups.length);
  if (hole) clear(Math.max(0, hole.start - start), Math.min(bits, hole.end - start));
  return groups;
}
