const MOST_SLICES = 2048;

/** The power of two by which a size falls into 2,048 slices at most. It seldom changes as a file grows. */
export function sliceSize(size: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(Math.max(1, size) / MOST_SLICES)));
}

/** Which slices of a file hold something. */
export interface MarkedSlices {
  bitsPerSlice: number;
  /** 1 or 0 for each. */
  marked: Uint8Array;
}

export class Marks implements MarkedSlices {
  readonly bitsPerSlice: number;
  readonly marked: Uint8Array;

  constructor(bits: number) {
    this.bitsPerSlice = sliceSize(bits);
    this.marked = new Uint8Array(Math.ceil(bits / this.bitsPerSlice));
  }

  add(bit: number): void {
    this.marked[Math.min(this.marked.length - 1, Math.floor(bit / this.bitsPerSlice))] = 1;
  }

  addRange(start: number, end: number): void {
    if (end > start) this.marked.fill(1, Math.floor(start / this.bitsPerSlice), Math.ceil(end / this.bitsPerSlice));
  }

  /** Takes the marks of another that start before a bit. */
  inherit({ bitsPerSlice, marked }: MarkedSlices, before: number): void {
    for (let slice = 0; slice < marked.length && slice * bitsPerSlice < before; slice++)
      if (marked[slice]) this.addRange(slice * bitsPerSlice, Math.min(before, (slice + 1) * bitsPerSlice));
  }
}
