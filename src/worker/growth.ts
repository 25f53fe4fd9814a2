// Telling that a file has only grown, so that what was found in it can be kept.
import type { ByteSource } from "../bytes/byte-source";
import { compareBytes } from "../codecs/byte-arrays";
import type { DataLocation } from "./protocol";

const SAMPLE_BYTES = 4096;

/** A file's first and last bytes. The host takes a large file that gets longer on trust, and these put that to a test. */
export class Ends {
  private readonly size: number;
  private readonly samples: Uint8Array[];

  constructor(source: ByteSource) {
    this.size = source.size;
    this.samples = this.read(source);
  }

  /** How many bytes at the start of `source` are as they were. */
  unchangedIn(source: ByteSource, data: DataLocation): number {
    if (!("pieces" in data)) return 0;
    if (data.grewFrom !== this.size || source.size <= this.size) return data.unchanged ?? 0;
    const isSame = this.read(source).every(
      (bytes, i) => bytes.length > 0 && compareBytes(bytes, this.samples[i]) === 0,
    );
    return isSame ? this.size : 0;
  }

  private read(source: ByteSource): Uint8Array[] {
    const length = Math.min(SAMPLE_BYTES, this.size);
    return [0, this.size - length].map((offset) => {
      try {
        return source.read(offset, length);
      } catch {
        return new Uint8Array(); // It has shrunk, and is about to be loaded again.
      }
    });
  }
}
