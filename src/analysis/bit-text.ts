/** Bits as the characters 0 and 1, the first bit first. Captures are short, and a string can be cut and searched. */
export type Bits = string;

/** Anything that would make a row longer is refused, so that a slip of the finger cannot fill the memory. */
export const MAX_ROW_BITS = 2 ** 20;

const BYTE_BITS = Array.from({ length: 256 }, (_, byte) => byte.toString(2).padStart(8, "0"));

export const bitAt = (bits: Bits, index: number): number => bits.charCodeAt(index) & 1;

export function makeBits(length: number, bit: (index: number) => number): Bits {
  let bits = "";
  for (let at = 0; at < length; at += 8) {
    const count = Math.min(8, length - at);
    let byte = 0;
    for (let i = 0; i < count; i++) byte |= bit(at + i) << (7 - i);
    bits += count === 8 ? BYTE_BITS[byte] : BYTE_BITS[byte].slice(0, count);
  }
  return bits;
}

export const invert = (bits: Bits): Bits => makeBits(bits.length, (i) => bitAt(bits, i) ^ 1);

export const reverse = (bits: Bits): Bits => makeBits(bits.length, (i) => bitAt(bits, bits.length - 1 - i));

/** From the left, so the last group may be short. */
export function groups(bits: Bits, size: number): Bits[] {
  return Array.from({ length: Math.ceil(bits.length / size) }, (_, i) => bits.slice(i * size, (i + 1) * size));
}

/** From the right, as digits are, so the first group may be short. */
export function digitGroups(bits: Bits, size: number): Bits[] {
  const odd = bits.length % size;
  return odd === 0 ? groups(bits, size) : [bits.slice(0, odd), ...groups(bits.slice(odd), size)];
}

export const swapBytes = (bits: Bits): Bits => groups(bits, 8).reverse().join("");

/** A partial last byte is first filled with zeros. */
export function reflectBytes(bits: Bits): Bits {
  return makeBits(8 * Math.ceil(bits.length / 8), (i) => ((i ^ 7) < bits.length ? bitAt(bits, i ^ 7) : 0));
}

export const unsignedOf = (bits: Bits): bigint => BigInt(`0b0${bits}`);

export const signedOf = (bits: Bits): bigint => BigInt.asIntN(bits.length, unsignedOf(bits));

export const countOnes = (bits: Bits): number => bits.replaceAll("0", "").length;

/** From the left; the last digit is filled with zeros. */
export function bitsToHex(bits: Bits): string {
  return groups(bits, 4)
    .map((digit) => parseInt(digit.padEnd(4, "0"), 2).toString(16))
    .join("");
}

/** From the left; the last byte is filled with zeros. */
export function bitsToBytes(bits: Bits): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) bytes[i >> 3] |= bitAt(bits, i) << (7 - (i & 7));
  return bytes;
}

export const bytesToBits = (bytes: Uint8Array): Bits => Array.from(bytes, (byte) => BYTE_BITS[byte]).join("");

/** A 1 wherever two rows that reach so far disagree. */
export function differingBits(rows: readonly Bits[]): Bits {
  const seen = new Uint8Array(rows.reduce((longest, row) => Math.max(longest, row.length), 0));
  for (const row of rows) for (let i = 0; i < row.length; i++) seen[i] |= 1 << bitAt(row, i);
  return makeBits(seen.length, (i) => (seen[i] === 3 ? 1 : 0));
}
