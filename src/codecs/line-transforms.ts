// Manchester codes as transforms.
import { decodePair, findViolation, type LineCode } from "./line-codes";
import type { BitString, Transform } from "./transforms";

const CHUNK_BYTES = 4096;

/** Pairs are taken, and the bits that they give are packed, in the layout's bit order. */
export function manchester(code: LineCode): Transform {
  return {
    length: "kept",
    inputBitsPerBit: 2,
    apply(input, _, { lsb, bounded }) {
      const check = (bits: number): number | undefined => findViolation(code, bitReader(input, lsb), bits);
      const explain = (pairs?: number): string | undefined =>
        pairs === undefined ? undefined : `the Manchester code is broken ${2 * pairs} bits in`;
      // With no end in sight, what follows the field need not be Manchester at all.
      const violation = bounded ? check(input.bits) : undefined;
      const bits = violation ?? Math.floor(input.bits / 2);
      const read = (offset: number, length: number): Uint8Array => {
        const bitAt = bitReader(input, lsb, Math.min(CHUNK_BYTES, 2 * length));
        const bytes = new Uint8Array(length);
        for (let i = 0, at = 8 * offset; i < 8 * length && at < bits; i++, at++)
          bytes[i >> 3] |= decodePair(code, bitAt(2 * at), bitAt(2 * at + 1)) << (lsb ? i & 7 : 7 - (i & 7));
        return bytes;
      };
      return { output: { bits, read }, error: explain(violation), verify: (taken) => explain(check(2 * taken)) };
    },
  };
}

/** For reading forwards. */
function bitReader(input: BitString, lsb: boolean, chunkBytes = CHUNK_BYTES): (index: number) => number {
  let first = 0;
  let chunk: Uint8Array = new Uint8Array();
  return (index) => {
    const byte = Math.floor(index / 8);
    if (byte >= first + chunk.length) {
      first = byte;
      chunk = input.read(byte, Math.min(chunkBytes, Math.ceil(input.bits / 8) - byte));
    }
    return (chunk[byte - first] >> (lsb ? index % 8 : 7 - (index % 8))) & 1;
  };
}
