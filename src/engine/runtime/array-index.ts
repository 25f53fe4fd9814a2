import type { Value } from "../../language/values/value";

/** A long walk puts down a checkpoint, and lets other work in, each time it has gone this many bits. */
export const STRIDE = 8 * 65536;

/** All that an array's loop needs to go on from an element. */
export interface Checkpoint {
  index: number;
  position: number;
  previous: Value | undefined;
}

/** The checkpoints of one variable-size array, in order. */
export class ArrayIndex {
  private readonly indexes: number[] = [];
  private readonly positions: number[] = [];
  private readonly previous: (Value | undefined)[] = [];
  /** For each checkpoint, how far into the file anything had read when it was put down. */
  private readonly reaches: number[] = [];

  constructor(private readonly reader: { reach: number }) {}

  get length(): number {
    return this.indexes.length;
  }

  /** False if this part of the array has been walked before. */
  record(index: number, position: number, previous: Value | undefined): boolean {
    if (this.length > 0 && position < this.positions[this.length - 1] + STRIDE) return false;
    if (previous !== undefined) this.previous[this.length] = previous;
    this.indexes.push(index);
    this.positions.push(position);
    this.reaches.push(this.reader.reach);
    return true;
  }

  /** Takes the checkpoints of another that nothing from this byte on can have decided. */
  inherit(old: ArrayIndex, offset: number, most = old.length): void {
    // An element before is a value of the old decoding.
    for (let i = 0; i < most && old.reaches[i] <= offset && old.previous[i] === undefined; i++) {
      this.indexes.push(old.indexes[i]);
      this.positions.push(old.positions[i]);
      this.reaches.push(old.reaches[i]);
      this.reader.reach = Math.max(this.reader.reach, old.reaches[i]);
    }
  }

  /** The last one that passes neither limit. */
  before(index: number, position: number): Checkpoint | undefined {
    let low = -1;
    for (let high = this.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.indexes[middle] <= index && this.positions[middle] <= position) low = middle;
      else high = middle;
    }
    return low < 0
      ? undefined
      : { index: this.indexes[low], position: this.positions[low], previous: this.previous[low] };
  }
}
