import { base64 } from "@scure/base";
import { deflate, deflateRaw, gzip } from "pako/lib/deflate.js";
import { TRANSFORMS, type BitString } from "./transforms";

type Reversal = (bytes: Uint8Array) => Uint8Array;

const REVERSALS: Record<string, Reversal> = {
  zlib: deflate,
  deflate: deflateRaw,
  gzip,
  base64: (bytes) => new TextEncoder().encode(base64.encode(bytes)),
};

/** What a transform turns into `plain`. Those that keep the length undo themselves. */
export function reverseTransform(name: string, plain: BitString, key: Uint8Array): BitString | undefined {
  if (TRANSFORMS[name].length === "kept") return TRANSFORMS[name].apply(plain, key).output;
  const bytes = REVERSALS[name]?.(plain.read(0, Math.ceil(plain.bits / 8)));
  return bytes && { bits: 8 * bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}
