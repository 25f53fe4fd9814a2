import { findEncoding, type TextEncoding } from "../codecs/text";

export type Endian = "big" | "little";

export interface CursorOptions {
  /** Big by default. */
  endian?: Endian;
  /** How bits are taken from a byte. By default `msb` for big-endian and `lsb` for little-endian, as in a layout. */
  bitorder?: "msb" | "lsb";
  /** UTF-8 by default. */
  encoding?: string;
}

function oneOf<Word extends string>(what: string, word: Word, words: Word[]): Word {
  if (words.includes(word)) return word;
  throw new RangeError(`${what} is "${words.join('" or "')}", not "${word}"`);
}

export function requireCount(what: string, count: number, least = 0): number {
  if (Number.isSafeInteger(count) && count >= least) return count;
  throw new RangeError(`${what} must be a whole number from ${least} up, not ${count}`);
}

/** What a Reader and a Writer have in common: a position, and the orders and encoding that they go by. */
export abstract class Cursor {
  protected bit = 0;
  protected readonly lsb: boolean;
  readonly #endian: Endian;
  readonly #encoding: string;

  constructor({ endian = "big", bitorder = endian === "little" ? "lsb" : "msb", encoding = "utf-8" }: CursorOptions) {
    this.#endian = oneOf("endian", endian, ["big", "little"]);
    this.lsb = oneOf("bitorder", bitorder, ["msb", "lsb"]) === "lsb";
    this.#encoding = this.encodingNamed(encoding).name;
  }

  /** In bytes. */
  abstract get length(): number;

  /** In whole bytes from the start. */
  get position(): number {
    return Math.floor(this.bit / 8);
  }

  get bitPosition(): number {
    return this.bit;
  }

  /** Moves to a byte, from 0 to `length`, and so many bits into it. */
  seek(position: number, bits = 0): this {
    const target = 8 * requireCount("a position", position) + requireCount("a number of bits", bits);
    if (target > 8 * this.length) throw new RangeError(`cannot seek to ${position}: the length is ${this.length}`);
    this.bit = target;
    return this;
  }

  protected isLittle(endian: Endian = this.#endian): boolean {
    return oneOf("endian", endian, ["big", "little"]) === "little";
  }

  protected encodingNamed(name = this.#encoding): TextEncoding {
    const encoding = findEncoding(name);
    if (!encoding) throw new RangeError(`there is no encoding "${name}"`);
    return encoding;
  }

  protected floatFormat(bits: number): "f16" | "f32" | "f64" {
    if (bits === 16 || bits === 32 || bits === 64) return `f${bits}`;
    throw new RangeError(`a float has 16, 32 or 64 bits, not ${bits}`);
  }
}
