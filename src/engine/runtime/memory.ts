import type { Int } from "../../codecs/integer";
import { MAX_TRANSFORMED_BYTES } from "../../codecs/transforms";
import { ArrayIndex, type Checkpoint } from "./array-index";
import type { Stream } from "./stream";

/** How far a long scan or checksum has come. */
export interface Progress {
  position: number;
  state: Int;
}

export interface Unpacked {
  stream: Stream;
  /** How many bits of the input it took, unless that depends on the type inside. */
  consumed?: number;
  error?: string;
  /** What is wrong with the first so many bits, where the type inside decides how many are taken. */
  verify?(bits: number): string | undefined;
  /** Bytes held in memory. */
  weight: number;
}

/** A check that has one as its job's `keeper` keeps its place in the root's array. */
export interface PlaceKeeper {
  /** The array's. */
  type: object;
  /** Where an earlier pass left off, if this one goes on from there. */
  resume(): Checkpoint | undefined;
  reach(checkpoint: Checkpoint): void;
}

const MAX_ENTRIES = 50_000;
const MAX_UNPACKED = 64;

/** What long work has found out so far. Work that was paused starts again, and finds here what it had done. */
export class Memory {
  /** How far into the file anything has read. Only a caller that will `inherit` from this keeps count. */
  reach = Infinity;
  private readonly indexes = new Map<string, ArrayIndex>();
  private readonly scans = new Map<string, Progress>();
  private readonly unpacked = new Map<string, Unpacked>();

  findIndex(key: string): ArrayIndex | undefined {
    return this.indexes.get(key);
  }

  index(key: string): ArrayIndex {
    let index = this.indexes.get(key);
    if (index) return index;
    // Short indexes are cheap to make again.
    if (this.indexes.size >= MAX_ENTRIES)
      for (const [old, { length }] of this.indexes) if (length < 16) this.indexes.delete(old);
    this.indexes.set(key, (index = new ArrayIndex(this)));
    return index;
  }

  /** For a file of the same size, whose bytes before `offset` are the same. Another layout's detours may not be. */
  inherit(old: Memory, offset: number, sameLayout: boolean): void {
    for (const [key, index] of old.indexes)
      if (index.length >= 16 && (sameLayout || key.startsWith(" "))) this.index(key).inherit(index, offset);
  }

  scan(key: string, start: Progress): Progress {
    if (this.scans.size >= MAX_ENTRIES) this.scans.clear();
    const progress = this.scans.get(key) ?? start;
    this.scans.set(key, progress);
    return progress;
  }

  /** Keeps the most recently used. */
  unpack(key: string, work: () => Unpacked): Unpacked {
    const result = this.unpacked.get(key) ?? work();
    this.unpacked.delete(key);
    let weight = result.weight;
    for (const kept of this.unpacked.values()) weight += kept.weight;
    for (const [old, kept] of this.unpacked) {
      if (weight <= MAX_TRANSFORMED_BYTES / 4 && this.unpacked.size < MAX_UNPACKED) break;
      weight -= kept.weight;
      this.unpacked.delete(old);
    }
    this.unpacked.set(key, result);
    return result;
  }
}
