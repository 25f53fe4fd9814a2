// One search of a source of any size. It keeps a count for each block, and finds a block's matches again when asked.
import { holeFreeParts, readInto, type ByteSource } from "../../bytes/byte-source";
import { Marks } from "../marks";
import { Matcher, type IndexOf, type OnMatch } from "./matcher";
import type { Pattern } from "./patterns";

export interface Match {
  /** In bits. */
  start: number;
  end: number;
}

const BLOCK_BYTES = 2 ** 18;
const BLOCK_BITS = 8 * BLOCK_BYTES;
const UNKNOWN = -1;

export class Search {
  /** Of the blocks that have been searched. */
  count = 0;
  readonly marks: Marks;
  private readonly matcher: Matcher;
  private readonly counts: Int32Array;
  private readonly buffer: Uint8Array;
  private readonly bits: number;
  private searched = 0;
  /** Every block before it has been searched. */
  private next = 0;

  constructor(
    private readonly source: ByteSource,
    patterns: Pattern[],
    indexOf: IndexOf,
  ) {
    this.matcher = new Matcher(patterns, indexOf);
    this.bits = patterns[0].bits;
    this.counts = new Int32Array(Math.ceil(source.size / BLOCK_BYTES)).fill(UNKNOWN);
    this.buffer = new Uint8Array(BLOCK_BYTES + this.matcher.length);
    this.marks = new Marks(8 * source.size);
  }

  /** 0 to 1. */
  get progress(): number {
    return this.counts.length === 0 ? 1 : this.searched / this.counts.length;
  }

  /** Takes over what the same search found in a source whose first bytes were the same. */
  inherit(old: Search, unchanged: number): void {
    const blocks = Math.floor(
      (Math.min(unchanged, old.source.size, this.source.size) - this.matcher.length) / BLOCK_BYTES,
    );
    for (let block = 0; block < blocks; block++)
      if (old.counts[block] !== UNKNOWN) this.record(block, old.counts[block]);
    this.marks.inherit(old.marks, blocks * BLOCK_BITS);
  }

  advance(isOutOfTime: () => boolean): void {
    for (; this.next < this.counts.length; this.next++) {
      if (this.counts[this.next] !== UNKNOWN) continue;
      this.countIn(this.next);
      if (isOutOfTime()) return;
    }
  }

  /** The first match at or after a bit, or the last before it, going round at the end. Null if there is none. */
  find(from: number, direction: 1 | -1, isOutOfTime: () => boolean): Match | null | undefined {
    const { length } = this.counts;
    const first = Math.min(length - 1, Math.floor(from / BLOCK_BITS));
    for (let step = 0; step <= length && length > 0; step++) {
      const block = (first + direction * step + length) % length;
      const isNew = this.counts[block] === UNKNOWN;
      if (this.countIn(block) === 0) {
        if (isNew && isOutOfTime()) return undefined;
        continue;
      }
      let start: number | undefined;
      this.scanBlock(block, (bit) => {
        if (direction === 1 ? start === undefined && (step > 0 || bit >= from) : step > 0 || bit < from) start = bit;
      });
      if (start !== undefined) return { start, end: start + this.bits };
    }
    return null;
  }

  /** From 0. Undefined unless a match starts at this bit, and all before it has been searched. */
  indexOf(start: number): number | undefined {
    const block = Math.floor(start / BLOCK_BITS);
    const before = this.counts.subarray(0, block);
    if (block >= this.counts.length || before.includes(UNKNOWN)) return undefined;
    let [index, isMatch] = [before.reduce((sum, count) => sum + count, 0), false];
    this.scanBlock(block, (bit) => (bit < start ? index++ : (isMatch ||= bit === start)));
    return isMatch ? index : undefined;
  }

  /** The bits that matches take among so many bytes. Matches that overlap become one. */
  within(offset: number, length: number): Match[] {
    const found: Match[] = [];
    const first = Math.max(0, offset - this.matcher.length + 1);
    this.scan(first, Math.min(offset + length, first + BLOCK_BYTES), (start) => {
      const last = found.at(-1);
      if (last && last.end > start) last.end = start + this.bits;
      else found.push({ start, end: start + this.bits });
    });
    return found;
  }

  private countIn(block: number): number {
    if (this.counts[block] !== UNKNOWN) return this.counts[block];
    let count = 0;
    this.scanBlock(block, (bit) => {
      count++;
      this.marks.add(bit);
    });
    this.record(block, count);
    return count;
  }

  private record(block: number, count: number): void {
    this.counts[block] = count;
    this.count += count;
    this.searched++;
  }

  private scanBlock(block: number, onMatch: OnMatch): void {
    this.scan(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES, onMatch);
  }

  /** The matches that start between two offsets. They may end further on, but not in a hole. */
  private scan(from: number, to: number, onMatch: OnMatch): void {
    const { source, matcher } = this;
    for (const { start, end } of holeFreeParts(source, from, Math.min(source.size, to + matcher.length - 1))) {
      const bytes = readInto(source, this.buffer.subarray(0, end - start), start);
      if (start < to) matcher.scan(bytes, Math.min(end, to) - start, (bit) => onMatch(8 * start + bit));
    }
  }
}
