import type { Bytes } from "../language/values/value";

const CAPACITY = 65536;
const HEX_DIGITS = new TextEncoder().encode("0123456789abcdef");
const encoder = new TextEncoder();

/** Collects UTF-8 and hands it on in large pieces. A piece is valid only during the call that gets it. */
export class ByteOutput {
  private readonly buffer = new Uint8Array(CAPACITY);
  private length = 0;

  constructor(private readonly take: (bytes: Uint8Array) => void) {}

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.take(this.buffer.subarray(0, length));
  }

  byte(code: number): void {
    if (this.length === CAPACITY) this.flush();
    this.buffer[this.length++] = code;
  }

  text(text: string): void {
    if (3 * text.length > CAPACITY - this.length) this.flush();
    if (3 * text.length > CAPACITY) return this.take(encoder.encode(text));
    const { buffer } = this;
    let { length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return void (this.length += encoder.encodeInto(text, buffer.subarray(this.length)).written);
      buffer[length++] = code;
    }
    this.length = length;
  }

  /** Small whole numbers are most of what is exported, and making a string of each would be most of the cost. */
  number(value: number): void {
    if (value !== (value & 0x7fffffff)) return this.text(String(value));
    if (CAPACITY - this.length < 10) this.flush();
    let digits = 1;
    for (let power = 10; power <= value; power *= 10) digits++;
    this.length += digits;
    for (let at = this.length - 1, rest = value; digits-- > 0; rest = (rest / 10) | 0)
      this.buffer[at--] = 48 + (rest % 10);
  }

  hex(bytes: Bytes): void {
    for (let offset = 0; offset < bytes.length; offset += CAPACITY / 2) {
      const part =
        bytes.length <= CAPACITY / 2 && bytes instanceof Uint8Array
          ? bytes
          : bytes.subarray(offset, Math.min(bytes.length, offset + CAPACITY / 2));
      if (2 * part.length > CAPACITY - this.length) this.flush();
      for (let i = 0; i < part.length; i++) {
        this.buffer[this.length++] = HEX_DIGITS[part[i] >> 4];
        this.buffer[this.length++] = HEX_DIGITS[part[i] & 15];
      }
    }
  }
}
