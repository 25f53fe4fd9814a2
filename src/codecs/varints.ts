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

/** The shortest form, or one padded to `atLeast` bytes. The value is not negative unless the format is signed. */
export function encodeVarint(value: Int, format: VarintFormat, atLeast = 1): Uint8Array {
  let rest =
    format !== "zigzag" ? value : value < 0 ? int.subtract(-1, int.multiply(value, 2)) : int.multiply(value, 2);
  const groups: number[] = [];
  for (let done = false; !done;) {
    const group = Number(int.modulo(rest, 128));
    groups.push(group);
    rest = int.divide(rest, 128);
    done = rest === (format === "sleb128" && group >= 64 ? -1 : 0) && groups.length >= atLeast;
  }
  if (format === "vlq") groups.reverse();
  return Uint8Array.from(groups, (group, i) => (i < groups.length - 1 ? group | 128 : group));
}
