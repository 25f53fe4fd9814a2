import { BitBuffer } from "../codecs/bit-buffer";
import { floatToBits } from "../codecs/floats";
import { rangeOf, toStored, type Int, type Signedness } from "../codecs/integer";
import { booleanValue, byteValue, floatNumber, wholeNumber } from "../engine/encode/given";
import { textBytes } from "../engine/encode/leaves";
import { Cursor, requireCount, type CursorOptions, type Endian } from "./cursor";
import { refusing } from "./refusing";

/** Writes values one after another. A value that does not fit throws a RangeError, and nothing of it is written. */
export class Writer extends Cursor {
  readonly #buffer = new BitBuffer();

  constructor(options: CursorOptions = {}) {
    super(options);
  }

  get length(): number {
    return Math.ceil(this.#buffer.length / 8);
  }

  /** A copy of all that has been written. A last partial byte is filled with zeros. */
  toBytes(): Uint8Array {
    return this.#buffer.bytes.slice();
  }

  uint(bits: number, value: number | bigint | string, endian?: Endian): this {
    return this.#integer(bits, value, "none", endian);
  }

  /** Two's complement. */
  int(bits: number, value: number | bigint | string, endian?: Endian): this {
    return this.#integer(bits, value, "twos", endian);
  }

  /** Rounded as IEEE 754 says, so what is too large becomes an infinity. */
  float(bits: 16 | 32 | 64, value: number, endian?: Endian): this {
    return this.#unsigned(
      bits,
      floatToBits(
        refusing(() => floatNumber(value)),
        this.floatFormat(bits),
      ),
      endian,
    );
  }

  /** 1 or 0. One byte by default. */
  bool(value: boolean, bits = 8): this {
    return this.uint(bits, Number(refusing(() => booleanValue(value))));
  }

  bytes(value: Uint8Array | readonly number[]): this {
    if (typeof value === "string") throw new RangeError("'bytes' takes bytes or numbers; for a string, use 'text'");
    const bytes = refusing(() => byteValue(value));
    this.#buffer.writeGroups(this.bit, bytes, this.lsb);
    this.bit += 8 * bytes.length;
    return this;
  }

  text(value: string, encoding?: string): this {
    return this.bytes(refusing(() => textBytes(value, this.encodingNamed(encoding), false)));
  }

  /** Text and a zero. With a length, the text is filled with zeros up to that, and needs none if it is as long. */
  cstring(value: string, length?: number, encoding?: string): this {
    const found = this.encodingNamed(encoding);
    const text = refusing(() => textBytes(value, found, true));
    const room = requireCount("a length", length ?? text.length + found.unit);
    if (text.length > room) throw new RangeError(`the text takes ${text.length} bytes, and there is room for ${room}`);
    return this.bytes(text).bytes(new Uint8Array(room - text.length));
  }

  #integer(bits: number, value: unknown, sign: Signedness, endian?: Endian): this {
    const [least, greatest] = rangeOf(requireCount("a width", bits, 1), sign);
    const whole = refusing(() => wholeNumber(value));
    if (whole < least || whole > greatest)
      throw new RangeError(`the value is ${whole}, but ${bits} bits hold ${least} to ${greatest}`);
    return this.#unsigned(bits, toStored(whole, bits, sign), endian);
  }

  #unsigned(bits: number, stored: Int, endian?: Endian): this {
    this.#buffer.writeUnsigned(this.bit, bits, stored, this.lsb, this.isLittle(endian));
    this.bit += bits;
    return this;
  }
}
