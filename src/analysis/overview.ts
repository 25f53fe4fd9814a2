// What kind of bytes each slice of a source holds. A sample of each comes first, so a huge file has a picture at once.
import { holeFreeParts, readInto, type ByteSource } from "../bytes/byte-source";
import type { TextEncoding } from "../codecs/text";
import { sliceSize } from "./marks";

/** The rest are "other". */
export const BYTE_CLASSES = ["zero", "text", "ones"] as const;

export interface OverviewPicture {
  bytesPerSlice: number;
  /** For each slice, 0 to 255 for 0 to 8 bits a byte. */
  entropy: Uint8Array;
  /** For each slice four shares, 0 to 255: those of `BYTE_CLASSES`, then the other bytes'. All 0 for a hole. */
  classes: Uint8Array;
}

const SAMPLE_BYTES = 4096;
/** Fewer bytes say nothing of entropy, so a smaller slice is judged with its neighbours. */
const LEAST_WINDOW = 256;
const CHUNK_BYTES = 2 ** 18;

export class Overview {
  readonly picture: OverviewPicture;
  private readonly classOf: Uint8Array;
  private readonly buffer = new Uint8Array(CHUNK_BYTES);
  private readonly histogram = new Float64Array(256);
  private sampled = 0;
  /** How many bytes have been counted in full. */
  private position = 0;

  constructor(
    private readonly source: ByteSource,
    encoding: TextEncoding,
  ) {
    const bytesPerSlice = sliceSize(source.size);
    const slices = Math.ceil(source.size / bytesPerSlice);
    this.picture = { bytesPerSlice, entropy: new Uint8Array(slices), classes: new Uint8Array(4 * slices) };
    this.classOf = new Uint8Array(256).map((_, byte) =>
      byte === 0 ? 0 : byte === 255 ? 2 : /^[ -~\t\r\n]$/.test(encoding.decode(Uint8Array.of(byte))) ? 1 : 3,
    );
    if (bytesPerSlice <= SAMPLE_BYTES) this.sampled = slices;
  }

  /** 0 to 1. */
  get progress(): number {
    return this.source.size === 0 ? 1 : this.position / this.source.size;
  }

  /** Takes over the slices of a source whose first bytes were the same. */
  inherit(old: Overview, unchanged: number): void {
    const { bytesPerSlice, entropy, classes } = this.picture;
    if (old.picture.bytesPerSlice !== bytesPerSlice || bytesPerSlice < LEAST_WINDOW) return;
    const slices = Math.floor(Math.min(unchanged, old.position, this.source.size) / bytesPerSlice);
    entropy.set(old.picture.entropy.subarray(0, slices));
    classes.set(old.picture.classes.subarray(0, 4 * slices));
    this.position = slices * bytesPerSlice;
    this.sampled = Math.max(this.sampled, slices);
  }

  advance(isOutOfTime: () => boolean): void {
    const { source, picture } = this;
    const { bytesPerSlice } = picture;
    while (this.sampled < picture.entropy.length) {
      const start = this.sampled * bytesPerSlice;
      this.count(start, start + SAMPLE_BYTES);
      this.finish(this.sampled++);
      if (isOutOfTime()) return;
    }
    while (this.position < source.size) {
      const slice = Math.floor(this.position / bytesPerSlice);
      const sliceEnd = Math.min(source.size, (slice + 1) * bytesPerSlice);
      const end = Math.min(sliceEnd, this.position + CHUNK_BYTES);
      this.count(this.position, end);
      this.position = end;
      if (end === sliceEnd) this.finish(slice);
      if (isOutOfTime()) return;
    }
  }

  private count(from: number, to: number): void {
    const { source, histogram } = this;
    for (const { start, end } of holeFreeParts(source, from, Math.min(to, source.size))) {
      const counts = countBytes(readInto(source, this.buffer.subarray(0, end - start), start));
      for (let i = 0; i < counts.length; i++) histogram[i & 255] += counts[i];
    }
  }

  private finish(slice: number): void {
    const { histogram, picture, classOf, source } = this;
    const totals = [0, 0, 0, 0];
    histogram.forEach((count, byte) => (totals[classOf[byte]] += count));
    const total = totals.reduce((sum, count) => sum + count);
    picture.classes.set(
      totals.map((count) => Math.round((255 * count) / Math.max(1, total))),
      4 * slice,
    );
    if (total > 0 && picture.bytesPerSlice < LEAST_WINDOW) {
      const middle = (slice + 0.5) * picture.bytesPerSlice;
      const start = Math.max(0, Math.min(Math.floor(middle - LEAST_WINDOW / 2), source.size - LEAST_WINDOW));
      histogram.fill(0);
      this.count(start, start + LEAST_WINDOW);
    }
    picture.entropy[slice] = Math.round((255 * entropyOf(histogram)) / 8);
    histogram.fill(0);
  }
}

const COUNTS = new Int32Array(4 * 256);

/** In four tables, since a run of one byte would make each addition wait for the one before. */
function countBytes(bytes: Uint8Array): Int32Array {
  const counts = COUNTS.fill(0);
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    counts[bytes[at]]++;
    counts[256 + bytes[at + 1]]++;
    counts[512 + bytes[at + 2]]++;
    counts[768 + bytes[at + 3]]++;
  }
  for (; at < bytes.length; at++) counts[bytes[at]]++;
  return counts;
}

/** Shannon's, in bits a byte. */
function entropyOf(histogram: Float64Array): number {
  const total = histogram.reduce((sum, count) => sum + count);
  return histogram.reduce((sum, count) => (count > 0 ? sum - (count / total) * Math.log2(count / total) : sum), 0);
}
