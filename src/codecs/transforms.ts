import { base64nopad } from "@scure/base";
import { inflate, inflateInit2, inflateReset } from "pako/lib/zlib/inflate.js";
import ZStream from "pako/lib/zlib/zstream.js";
import { reflectByte } from "./bits";
import { concatBytes, toHex } from "./byte-arrays";
import { PN9_PERIOD, whiteningKey } from "./line-codes";
import { manchester } from "./line-transforms";
import { UTF8 } from "./text";

/** Bits that are read a byte range at a time. The last byte may be partial. */
export interface BitString {
  bits: number;
  read(offset: number, length: number): Uint8Array;
}

export interface Transformed {
  output: BitString;
  /** How many bits of the input a stream took, if it marks its own end. */
  consumed?: number;
  /** Why the output stops early. */
  error?: string;
  /** Where the input is not bounded: what is wrong with the first so many bits of the output. */
  verify?(bits: number): string | undefined;
}

export interface Transform {
  /** `kept`: bit for bit. `marked`: the stream says where it ends. `all`: it takes what it is given. */
  length: "kept" | "marked" | "all";
  /** For a `kept` transform whose output is shorter by a fixed factor. */
  inputBitsPerBit?: number;
  /** The name of its argument, which it is given as bytes. */
  takesKey?: "key" | "amount";
  /** `lsb` is the layout's bit order. Input that is not `bounded` runs on past what the field will take. */
  apply(input: BitString, key: Uint8Array, place: { lsb: boolean; bounded: boolean }): Transformed;
}

/** How many bits of their input these steps take for each that they give, if they are all `kept`. */
export function inputBitsPerBit(steps: readonly { name: string }[]): number {
  return steps.reduce((factor, { name }) => factor * (TRANSFORMS[name].inputBitsPerBit ?? 1), 1);
}

const [Z_NO_FLUSH, Z_OK, Z_STREAM_END, Z_BUF_ERROR] = [0, 0, 1, -5];

export const MAX_TRANSFORMED_BYTES = 128 * 2 ** 20;
const TOO_LARGE = `the transformed bytes would pass the limit of ${MAX_TRANSFORMED_BYTES / 2 ** 20} MiB`;

export const TRANSFORMS: Record<string, Transform> = {
  zlib: inflating("zlib", 15),
  deflate: inflating("deflate", -15),
  gzip: inflating("gzip", 31),
  xor: { ...bytewise((byte, offset, key) => byte ^ key[offset % key.length]), takesKey: "key" },
  rotate_left: rotating(1),
  rotate_right: rotating(-1),
  invert: bytewise((byte) => ~byte),
  reflect: bytewise(reflectByte),
  manchester: manchester("mc"),
  manchester_ieee: manchester("mci"),
  manchester_differential: manchester("dmc"),
  whiten_ibm: bytewise((byte, offset) => byte ^ whiteningKey("ibm")[offset % PN9_PERIOD]),
  whiten_ccitt: bytewise((byte, offset) => byte ^ whiteningKey("ccitt")[offset % PN9_PERIOD]),
  base64: { length: "all", apply: decodeBase64 },
};

export function inMemory(bytes: Uint8Array): BitString {
  return { bits: 8 * bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Works on demand, so it costs nothing on the part of a large file that nobody looks at. */
function bytewise(change: (byte: number, offset: number, key: Uint8Array) => number): Transform {
  return {
    length: "kept",
    apply: (input, key) => ({
      output: {
        bits: input.bits,
        read: (offset, length) => input.read(offset, length).map((byte, i) => change(byte, offset + i, key)),
      },
    }),
  };
}

function rotating(direction: number): Transform {
  const rotate = (byte: number, _: number, [amount]: Uint8Array): number => {
    const left = (direction * amount) & 7;
    return (byte << left) | (byte >> (8 - left));
  };
  return { ...bytewise(rotate), takesKey: "amount" };
}

function inflating(name: string, windowBits: number): Transform {
  return {
    length: "marked",
    apply(input) {
      const stream = new ZStream();
      inflateInit2(stream, windowBits);
      const size = Math.floor(input.bits / 8);
      const chunks: Uint8Array[] = [];
      let consumed = 0;
      let produced = 0;
      for (let step = 4096; ; step = Math.min(2 * step, 65536)) {
        const source = input.read(consumed, Math.min(step, size - consumed));
        const target = new Uint8Array(step);
        Object.assign(stream, { input: source, next_in: 0, avail_in: source.length });
        Object.assign(stream, { output: target, next_out: 0, avail_out: step });
        const status = inflate(stream, Z_NO_FLUSH);
        chunks.push(target.subarray(0, stream.next_out));
        consumed += stream.next_in;
        produced += stream.next_out;
        if (produced > MAX_TRANSFORMED_BYTES) return { output: inMemory(new Uint8Array()), error: TOO_LARGE };
        if (status === Z_OK) continue;
        // A gzip stream is a series of members.
        if (status === Z_STREAM_END && name === "gzip" && startsGzipMember(input, consumed)) {
          inflateReset(stream);
          continue;
        }
        const output = inMemory(concatBytes(chunks));
        if (status === Z_STREAM_END) return { output, consumed: 8 * consumed };
        const fault = status === Z_BUF_ERROR ? "is cut short" : `is damaged (${stream.msg || "it needs a dictionary"})`;
        return { output, error: `the ${name} stream ${fault}` };
      }
    },
  };
}

function startsGzipMember(input: BitString, offset: number): boolean {
  return 8 * (offset + 3) <= input.bits && toHex(input.read(offset, 3)) === "1f8b08";
}

/** Either alphabet of RFC 4648, with or without padding and line breaks. */
function decodeBase64(input: BitString): Transformed {
  const size = Math.floor(input.bits / 8);
  if (size > MAX_TRANSFORMED_BYTES) return { output: inMemory(new Uint8Array()), error: TOO_LARGE };
  const text = UTF8.decode(input.read(0, size))
    .replace(/\s/g, "")
    .replace(/={1,2}$/, "");
  const stray = text.search(/[^\w+/-]/);
  const digits = (stray < 0 ? text : text.slice(0, stray)).replaceAll("-", "+").replaceAll("_", "/");
  // Filling the last group lets through the spare bits that some writers leave set.
  const whole = base64nopad.decode(digits.padEnd(4 * Math.ceil(digits.length / 4), "A"));
  const output = inMemory(whole.subarray(0, Math.floor((6 * digits.length) / 8)));
  if (stray >= 0) return { output, error: `character ${stray + 1} of the Base64 text is not one of its digits` };
  return digits.length % 4 === 1 ? { output, error: "the Base64 text is cut short" } : { output };
}
