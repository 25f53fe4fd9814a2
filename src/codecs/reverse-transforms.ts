import { base64 } from "@scure/base";
import { deflate, deflateRaw, gzip } from "pako/lib/deflate.js";
import { BitBuffer } from "./bit-buffer";
import { readBits } from "./bits";
import { decodePair, type LineCode } from "./line-codes";
import { inMemory, TRANSFORMS, type BitString } from "./transforms";

type Reversal = (bytes: Uint8Array, bits: number, lsb: boolean) => BitString;

const onBytes =
  (change: (bytes: Uint8Array) => Uint8Array): Reversal =>
  (bytes) =>
    inMemory(change(bytes));

/** Differential Manchester may start at either level. This starts high. */
function toPairs(code: LineCode): Reversal {
  return (bytes, bits, lsb) => {
    const pairs = new BitBuffer();
    for (let i = 0, second = 0; i < bits; i++) {
      const bit = readBits(bytes, i, 1, lsb);
      const first = code === "dmc" ? 1 - second : Number(decodePair(code, 1, 0) === bit);
      second = code === "dmc" && bit === 1 ? first : 1 - first;
      pairs.writeUnsigned(2 * i, 2, lsb ? first + 2 * second : 2 * first + second, lsb, false);
    }
    return { ...inMemory(pairs.bytes), bits: 2 * bits };
  };
}

/** The transforms that do not undo themselves. */
const REVERSALS: Record<string, Reversal> = {
  zlib: onBytes(deflate),
  deflate: onBytes(deflateRaw),
  gzip: onBytes(gzip),
  base64: onBytes((bytes) => new TextEncoder().encode(base64.encode(bytes))),
  manchester: toPairs("mc"),
  manchester_ieee: toPairs("mci"),
  manchester_differential: toPairs("dmc"),
};

const OPPOSITES: Record<string, string> = { rotate_left: "rotate_right", rotate_right: "rotate_left" };

/** What a transform turns into `plain`; undefined if there is no way back. */
export function reverseTransform(name: string, plain: BitString, key: Uint8Array, lsb: boolean): BitString | undefined {
  if (name in REVERSALS) return REVERSALS[name](plain.read(0, Math.ceil(plain.bits / 8)), plain.bits, lsb);
  return TRANSFORMS[name].length === "kept"
    ? TRANSFORMS[OPPOSITES[name] ?? name].apply(plain, key, { lsb, bounded: true }).output
    : undefined;
}
