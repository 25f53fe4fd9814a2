import type { ByteSource } from "../bytes/byte-source";
import { indexOfBytes } from "../codecs/byte-arrays";
import { floatFromBits } from "../codecs/floats";
import { fromTwosComplement, type Int } from "../codecs/integer";
import { shortage } from "../engine/runtime/messages";
import { Space, Stream } from "../engine/runtime/stream";
import { Cursor, requireCount, type CursorOptions, type Endian } from "./cursor";
import { toSource } from "./source";

/** The widths that are sure to give a `number`. Any up to 53 does. */
type Narrow = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 10 | 12 | 16 | 20 | 24 | 32 | 40 | 48;

/** Reads values one after another. A read past the end throws a RangeError, and leaves the position where it was. */
export class Reader extends Cursor {
  readonly #stream: Stream;

  constructor(source: Uint8Array | ArrayBuffer | ByteSource, options: CursorOptions = {}) {
    super(options);
    this.#stream = new Stream(Space.of(toSource(source)));
  }

  get length(): number {
    return this.#stream.size / 8;
  }

  /** The whole bytes that are left. */
  get remaining(): number {
    return Math.floor((this.#stream.size - this.bit) / 8);
  }

  /** A `number` up to 53 bits, and a `bigint` beyond. */
  uint(bits: Narrow, endian?: Endian): number;
  uint(bits: 64 | 128 | 256, endian?: Endian): bigint;
  uint(bits: number, endian?: Endian): number | bigint;
  uint(bits: number, endian?: Endian): number | bigint {
    const value = this.#unsigned(bits, endian);
    return bits > 53 ? BigInt(value) : value;
  }

  /** Two's complement. */
  int(bits: Narrow, endian?: Endian): number;
  int(bits: 64 | 128 | 256, endian?: Endian): bigint;
  int(bits: number, endian?: Endian): number | bigint;
  int(bits: number, endian?: Endian): number | bigint {
    const value = fromTwosComplement(this.#unsigned(bits, endian), bits);
    return bits > 53 ? BigInt(value) : value;
  }

  float(bits: 16 | 32 | 64, endian?: Endian): number {
    const format = this.floatFormat(bits);
    return floatFromBits(this.#unsigned(bits, endian), format);
  }

  /** True unless zero. One byte by default. */
  bool(bits = 8): boolean {
    return this.#unsigned(bits) !== 0;
  }

  /** A copy. All that is left, by default. */
  bytes(length = this.remaining): Uint8Array {
    const start = this.#take(8 * requireCount("a length", length));
    return new Uint8Array(this.#stream.groups(start, length, this.lsb));
  }

  /** Text of so many bytes. What is not valid in the encoding becomes U+FFFD. */
  text(length = this.remaining, encoding?: string): string {
    return this.encodingNamed(encoding).decode(this.bytes(length));
  }

  /** Text up to a zero. With a length, all of those bytes are consumed, and the zero may be missing. */
  cstring(length?: number, encoding?: string): string {
    const { unit, decode } = this.encodingNamed(encoding);
    const zero = new Uint8Array(unit);
    const bytes = this.bytes(length ?? this.#lengthThrough(zero));
    const end = indexOfBytes(bytes, zero, unit);
    return decode(end < 0 ? bytes : bytes.subarray(0, end));
  }

  #lengthThrough(zero: Uint8Array): number {
    for (let reach = 256; ; reach *= 4) {
      const found = indexOfBytes(
        this.#stream.groups(this.bit, Math.min(reach, this.remaining), this.lsb),
        zero,
        zero.length,
      );
      if (found >= 0) return found + zero.length;
      if (reach >= this.remaining) throw new RangeError(`the text at byte ${this.position} has no zero to end it`);
    }
  }

  #unsigned(bits: number, endian?: Endian): Int {
    const little = this.isLittle(endian);
    return this.#stream.unsigned(this.#take(requireCount("a width", bits, 1)), bits, this.lsb, little);
  }

  #take(bits: number): number {
    const left = this.#stream.size - this.bit;
    if (bits > left) throw new RangeError(`the read at byte ${this.position} ${shortage(bits, left, true)}`);
    return (this.bit += bits) - bits;
  }
}
