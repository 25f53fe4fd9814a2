// `bit` counts within the array that is passed, which is never more than a page, so 32-bit operators are safe here.
import { toInt, type Int } from "./integer";

/** Up to 53 bits. With `lsb` they are taken from the bottom of each byte, and the first is the lowest. */
export function readBits(bytes: Uint8Array, bit: number, width: number, lsb: boolean): number {
  let value = 0;
  let weight = 1;
  while (width > 0) {
    const used = bit & 7;
    const count = Math.min(8 - used, width);
    const part = (bytes[bit >>> 3] >> (lsb ? used : 8 - used - count)) & ((1 << count) - 1);
    if (lsb) {
      value += part * weight;
      weight *= 1 << count;
    } else {
      value = value * (1 << count) + part;
    }
    bit += count;
    width -= count;
  }
  return value;
}

/** An unsigned number of any width. Byte order combines its 8-bit groups, and plays no part at other widths. */
export function readUnsigned(bytes: Uint8Array, bit: number, width: number, lsb: boolean, little: boolean): Int {
  const lowFirst = width % 8 === 0 ? little : lsb;
  if (width <= 53 && lowFirst === lsb) return readBits(bytes, bit, width, lsb);
  if (width <= 48) {
    let value = 0;
    for (let done = 0; done < width; done += 8) {
      value = value * 256 + readBits(bytes, bit + (lowFirst ? width - 8 - done : done), 8, lsb);
    }
    return value;
  }
  let value = 0n;
  for (let done = 0; done < width; done += 8) {
    const count = Math.min(8, width - done);
    const group = BigInt(readBits(bytes, bit + done, count, lsb));
    value = lowFirst ? value | (group << BigInt(done)) : (value << BigInt(count)) | group;
  }
  return toInt(value);
}

/** Undoes a stated byte order. `ranks[i]` says how high the i-th stored byte is, 0 being the highest. */
export function reorderBytes(bigEndian: Int, ranks: readonly number[]): Int {
  const stored = BigInt(bigEndian);
  const shift = (rank: number): bigint => BigInt(8 * (ranks.length - 1 - rank));
  return toInt(ranks.reduce((sum, rank, i) => sum | (((stored >> shift(i)) & 255n) << shift(rank)), 0n));
}

/** The `count` 8-bit groups that start `skip` bits into `bytes`. Bits past the end are zeros. */
export function realign(bytes: Uint8Array, skip: number, count: number, lsb: boolean): Uint8Array {
  const groups = new Uint8Array(count);
  for (let i = 0; i < count; i++) {
    const next = bytes[i + 1] ?? 0;
    groups[i] = lsb ? (bytes[i] >> skip) | (next << (8 - skip)) : (bytes[i] << skip) | (next >> (8 - skip));
  }
  return groups;
}

export function reverseBits(value: bigint, width: number): bigint {
  let reversed = 0n;
  for (let i = 0; i < width; i++, value >>= 1n) reversed = (reversed << 1n) | (value & 1n);
  return reversed;
}

export function reflectByte(byte: number): number {
  const nibbles = ((byte & 0x0f) << 4) | (byte >> 4);
  const pairs = ((nibbles & 0x33) << 2) | ((nibbles & 0xcc) >> 2);
  return ((pairs & 0x55) << 1) | ((pairs & 0xaa) >> 1);
}

/** The inverse of `reorderBytes`. */
export function scatterBytes(value: Int, ranks: readonly number[]): Int {
  return reorderBytes(
    value,
    ranks.map((_, rank) => ranks.indexOf(rank)),
  );
}
