// Finds patterns in bytes that are in memory.
import type { Pattern } from "./patterns";

/** The platform's own search, which is many times faster than a loop. */
export type IndexOf = (bytes: Uint8Array, needle: Uint8Array, from: number) => number;

/** Takes the bit at which a match starts. */
export type OnMatch = (bit: number) => void;

/** Where the needle turns up this often, a call for each costs more than looking at every byte. */
const DENSE = { hits: 64, withinBytes: 4096 };

export class Matcher {
  /** The most bytes that a match touches. */
  readonly length: number;
  private readonly needle: { bytes: Uint8Array; at: number };
  /** For two bytes at `keyAt`, a bit for each pattern that they fit. */
  private candidates?: Uint8Array;
  private readonly keyAt: number;

  /** Takes one pattern to eight. */
  constructor(
    private readonly patterns: Pattern[],
    private readonly indexOf: IndexOf,
  ) {
    const [first] = patterns;
    this.length = Math.max(...patterns.map(({ bytes }) => bytes.length));
    this.needle = patterns.length === 1 ? longestExactRun(first) : { bytes: new Uint8Array(), at: 0 };
    const strengths = Array.from(first.mask, (_, at) =>
      patterns.reduce((sum, { mask }) => sum + ones(mask[at]) + ones(mask[at + 1]), 0),
    );
    this.keyAt = strengths.indexOf(Math.max(...strengths));
  }

  /** Reports, in order, each match that starts before the byte `end`. Matches may overlap. */
  scan(bytes: Uint8Array, end: number, onMatch: OnMatch): void {
    const from = this.needle.bytes.length > 0 ? this.scanByNeedle(bytes, end, onMatch) : 0;
    if (from < end) this.scanEachByte(bytes, from, end, onMatch);
  }

  /** Gives the place at which it left off. */
  private scanByNeedle(bytes: Uint8Array, end: number, onMatch: OnMatch): number {
    const { needle, patterns } = this;
    for (let at = 0, hits = 1, since = 0; ; at++, hits++) {
      at = this.indexOf(bytes, needle.bytes, at + needle.at) - needle.at;
      if (at < 0 || at >= end) return end;
      if (fits(patterns[0], bytes, at)) onMatch(8 * at);
      if (hits % DENSE.hits > 0) continue;
      if (at - since < DENSE.withinBytes) return at + 1;
      since = at;
    }
  }

  private scanEachByte(bytes: Uint8Array, from: number, end: number, onMatch: OnMatch): void {
    const { patterns, keyAt } = this;
    const candidates = (this.candidates ??= candidatesAt(patterns, keyAt));
    const last = Math.min(end, bytes.length - keyAt);
    for (let at = from, key = bytes[from + keyAt]; at < last; at++) {
      key = ((key << 8) | (at + keyAt + 1 < bytes.length ? bytes[at + keyAt + 1] : 0)) & 0xffff;
      for (let fitting = candidates[key], i = 0, shift = -1; fitting !== 0; fitting >>= 1, i++) {
        if (fitting & 1 && patterns[i].shift !== shift && fits(patterns[i], bytes, at))
          onMatch(8 * at + (shift = patterns[i].shift));
      }
    }
  }
}

const ones = (byte = 0): number => byte.toString(2).replaceAll("0", "").length;

function fits(pattern: Pattern, data: Uint8Array, at: number): boolean {
  const { bytes, mask } = pattern;
  if (at + bytes.length > data.length) return false;
  for (let i = 0; i < bytes.length; i++) if ((data[at + i] & mask[i]) !== bytes[i]) return false;
  return !pattern.confirm || pattern.confirm(data, at);
}

function longestExactRun({ bytes, mask }: Pattern): { bytes: Uint8Array; at: number } {
  let best = { start: 0, end: 0 };
  for (let start = 0, end = 0; end < mask.length;) {
    if (mask[end++] !== 255) start = end;
    else if (end - start > best.end - best.start) best = { start, end };
  }
  return { bytes: bytes.subarray(best.start, best.end), at: best.start };
}

function candidatesAt(patterns: Pattern[], at: number): Uint8Array {
  const candidates = new Uint8Array(65536);
  for (const [i, pattern] of patterns.entries()) {
    const [value, mask] = [pattern.bytes, pattern.mask].map((part) => ((part[at] ?? 0) << 8) | (part[at + 1] ?? 0));
    for (let key = 0; key < candidates.length; key++) if ((key & mask) === value) candidates[key] |= 1 << i;
  }
  return candidates;
}
