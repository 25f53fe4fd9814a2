import * as int from "./integer";
import type { Int } from "./integer";

export const VARINT_FORMATS = ["uleb128", "sleb128", "zigzag", "vlq"] as const;
export type VarintFormat = (typeof VARINT_FORMATS)[number];

/** Room for 256 bits, and for the padding that some writers add. */
export const MAX_VARINT_BYTES = 64;

/** The value of the `length` bytes at `offset`, each of which carries seven bits. */
export function decodeVarint(bytes: Uint8Array, offset: number, length: number, format: VarintFormat): Int {
  let value: Int = 0;
  for (let i = 0; i < length; i++) {
    const byte = bytes[offset + (format === "vlq" ? i : length - 1 - i)];
    value = int.add(int.multiply(value, 128), byte & 127);
  }
  if (format === "sleb128") return int.fromTwosComplement(value, 7 * length);
  if (format !== "zigzag") return value;
  const half = int.divide(value, 2);
  return int.modulo(value, 2) === 0 ? half : int.subtract(-1, half);
}
