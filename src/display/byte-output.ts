import type { Bytes } from "../language/values/value";

const CAPACITY = 65536;
const encoder = new TextEncoder();

/** Two characters at a time, the first in the low byte. */
const pairs = (count: number, base: number): Uint16Array =>
  Uint16Array.from({ length: count }, (_, value) => {
    const digits = value.toString(base).padStart(2, "0");
    return digits.charCodeAt(0) | (digits.charCodeAt(1) << 8);
  });
const HEX_PAIRS = pairs(256, 16);
const DECIMAL_PAIRS = pairs(100, 10);

/** Text that is written often, ready to be copied four bytes at a time. */
export class Phrase {
  readonly length: number;
  readonly words: Int32Array;

  constructor(text: string) {
    const bytes = encoder.encode(text);
    const padded = new Uint8Array(4 * Math.ceil(bytes.length / 4));
    padded.set(bytes);
    this.length = bytes.length;
    this.words = new Int32Array(padded.length / 4).map((_, i) => new DataView(padded.buffer).getInt32(4 * i, true));
  }
}

/**
 * Collects UTF-8, and hands it to `take` in large pieces, each valid only during that call. Without `take` it grows.
 * Digits go straight into the buffer: making a string of each number would be most of an export's cost.
 */
export class ByteOutput {
  buffer = new Uint8Array(CAPACITY);
  length = 0;
  private view = new DataView(this.buffer.buffer);

  constructor(private readonly take?: (bytes: Uint8Array) => void) {}

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.take?.(this.buffer.subarray(0, length));
  }

  /** Gives the place at which there is now room for so many bytes. */
  private room(bytes: number): number {
    if (this.length + bytes > this.buffer.length) this.makeRoom(bytes);
    return this.length;
  }

  private makeRoom(bytes: number): void {
    if (this.take) this.flush();
    if (this.length + bytes <= this.buffer.length) return;
    const grown = new Uint8Array(Math.max(2 * this.buffer.length, this.length + bytes));
    grown.set(this.buffer.subarray(0, this.length));
    this.buffer = grown;
    this.view = new DataView(grown.buffer);
  }

  byte(code: number): void {
    const at = this.room(1);
    this.buffer[at] = code;
    this.length = at + 1;
  }

  phrase({ words, length }: Phrase): void {
    const at = this.room(length + 3);
    const { view } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(at + 4 * i, words[i], true);
    this.length = at + length;
  }

  copy(source: Uint8Array, from: number, to: number): void {
    const at = this.room(to - from);
    const { buffer } = this;
    if (to - from > 128) buffer.set(source.subarray(from, to), at);
    else for (let i = from; i < to; i++) buffer[at - from + i] = source[i];
    this.length = at + to - from;
  }

  text(text: string): void {
    if (this.take && 3 * text.length > CAPACITY) return (this.flush(), this.take(encoder.encode(text)));
    let at = this.room(3 * text.length);
    const { buffer } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return void (this.length += encoder.encodeInto(text, buffer.subarray(this.length)).written);
      buffer[at++] = code;
    }
    this.length = at;
  }

  number(value: number): void {
    if (value >>> 0 !== value) return this.text(String(value));
    const start = this.room(10);
    const { view } = this;
    let at = (this.length = start + digitCount(value));
    let rest = value >>> 0;
    while (rest >= 100) {
      const next = (rest / 100) >>> 0;
      view.setUint16((at -= 2), DECIMAL_PAIRS[rest - 100 * next], true);
      rest = next;
    }
    if (rest >= 10) view.setUint16(start, DECIMAL_PAIRS[rest], true);
    else view.setUint8(start, 48 + rest);
  }

  hex(bytes: Bytes, from: number, length: number): void {
    if (!(bytes instanceof Uint8Array) || length > CAPACITY / 2) return this.longHex(bytes, from, length);
    const at = this.room(2 * length);
    const { view } = this;
    for (let i = 0; i < length; i++) view.setUint16(at + 2 * i, HEX_PAIRS[bytes[from + i]], true);
    this.length = at + 2 * length;
  }

  private longHex(bytes: Bytes, from: number, length: number): void {
    for (let done = 0; done < length; done += CAPACITY / 2) {
      const part = bytes.subarray(from + done, from + Math.min(length, done + CAPACITY / 2));
      this.hex(part, 0, part.length);
    }
  }
}

function digitCount(value: number): number {
  if (value < 1e5) return value < 100 ? (value < 10 ? 1 : 2) : value < 1e3 ? 3 : value < 1e4 ? 4 : 5;
  return value < 1e7 ? (value < 1e6 ? 6 : 7) : value < 1e8 ? 8 : value < 1e9 ? 9 : 10;
}
