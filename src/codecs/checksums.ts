import type { Int } from "./integer";

/** A fold over bytes. The state is a plain value, so a long sum can be put aside and taken up again. */
export interface Checksum {
  initial: Int;
  update(state: Int, bytes: Uint8Array, from: number, to: number): Int;
  /** Takes a last group of fewer than 8 bits. Without this, the group is filled up with zeros. */
  updateBits?(state: Int, group: number, count: number): Int;
  finish(state: Int): Int;
}

export const SUM: Checksum = {
  initial: 0,
  update(state, bytes, from, to) {
    let sum = Number(state);
    for (let i = from; i < to; i++) sum += bytes[i];
    return sum;
  },
  finish: (state) => state,
};

export const XOR: Checksum = {
  initial: 0,
  update(state, bytes, from, to) {
    let parity = Number(state);
    for (let i = from; i < to; i++) parity ^= bytes[i];
    return parity;
  },
  finish: (state) => state,
};

/** RFC 1950. */
export const ADLER32: Checksum = {
  initial: 1,
  update(state, bytes, from, to) {
    let low = Number(state) % 0x10000;
    let high = Math.floor(Number(state) / 0x10000);
    for (let i = from; i < to; i++) {
      low = (low + bytes[i]) % 65521;
      high = (high + low) % 65521;
    }
    return high * 0x10000 + low;
  },
  finish: (state) => state,
};

/** RFC 1071. The state's lowest bit says that the next byte is the low half of a word. */
export const INET: Checksum = {
  initial: 0,
  update(state, bytes, from, to) {
    let odd = Number(state) & 1;
    let sum = Number(state) >>> 1;
    for (let i = from; i < to; i++, odd ^= 1) {
      sum += odd ? bytes[i] : bytes[i] << 8;
      if (sum > 0xffff) sum -= 0xffff;
    }
    return sum * 2 + odd;
  },
  finish: (state) => 0xffff - (Number(state) >>> 1),
};
