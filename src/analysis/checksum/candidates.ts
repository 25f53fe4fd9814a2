// The checksums that are worth trying on some rows.
import { ADLER32, INET, SUM, XOR, type Checksum } from "../../codecs/checksums";
import { createCrc, type CrcModel } from "../../codecs/crc";
import { crcCatalogue } from "../../codecs/crc-catalogue";
import { reflectBytes, reverse, swapBytes, unsignedOf } from "../bit-text";
import { divisorsOf, greatestCommonDivisor, solveInit } from "./polynomials";
import { storedValue, type Sample } from "./spans";

export interface Candidate {
  name: string;
  /** In the layout language, over a field called `data`. */
  expression: string;
  /** `data` must be an array of nibbles. */
  overNibbles?: boolean;
  /** What it took to pick this one from its kind, in bits. The rows must outweigh it. */
  cost: number;
  /** The same for candidates that differ only in a constant, which a constant header can make up for. */
  family: string;
  /** Undefined where it does not apply. */
  compute(sample: Sample): bigint | undefined;
}

const hex = (value: number | bigint, width: number): string =>
  `0x${value
    .toString(16)
    .toUpperCase()
    .padStart(width / 4, "0")}`;

/** As the layout language does it, for a last group of fewer than 8 bits too. */
function run(checksum: Checksum, { message, bytes }: Sample): bigint {
  const [whole, rest] = [message.length >> 3, message.length & 7];
  let state = checksum.update(checksum.initial, bytes, 0, whole);
  if (rest > 0)
    state =
      checksum.updateBits?.(state, bytes[whole] >> (8 - rest), rest) ?? checksum.update(state, bytes, whole, whole + 1);
  return BigInt(checksum.finish(state));
}

interface Fold {
  name: string;
  expression: string;
  widths: number[];
  /** The bits in each of the words that it takes. */
  word: 4 | 8;
  isXor?: boolean;
  of(sample: Sample): bigint;
}

const FOLDS: Fold[] = [
  { name: "sum of bytes", expression: "sum(data)", widths: [8, 16, 32], word: 8, of: (sample) => run(SUM, sample) },
  {
    name: "XOR of bytes",
    expression: "xor(data)",
    widths: [8],
    word: 8,
    isXor: true,
    of: (sample) => run(XOR, sample),
  },
  {
    name: "sum of nibbles",
    expression: "total(data)",
    widths: [4, 8],
    word: 4,
    of: ({ bytes }) => BigInt(bytes.reduce((sum, byte) => sum + (byte >> 4) + (byte & 15), 0)),
  },
  {
    name: "XOR of nibbles",
    expression: "(xor(data) >> 4 ^ xor(data)) & 0xF",
    widths: [4],
    word: 4,
    isXor: true,
    of: (sample) => ((run(XOR, sample) >> 4n) ^ run(XOR, sample)) & 15n,
  },
];

/** Sums and XORs, each with the constant that makes it fit this sample. */
export function plainCandidates(sample: Sample, width: number, little: boolean): Candidate[] {
  const stored = storedValue(sample, little);
  const mask = (1n << BigInt(width)) - 1n;
  return FOLDS.filter(({ widths, word }) => widths.includes(width) && sample.message.length % word === 0).flatMap(
    (fold) =>
      (fold.isXor ? ["^"] : ["+", "-"]).map((operator): Candidate => {
        const combine = (constant: bigint, folded: bigint): bigint =>
          (operator === "^" ? constant ^ folded : operator === "+" ? constant + folded : constant - folded) & mask;
        const constant = (operator === "^" ? stored ^ fold.of(sample) : stored - combine(0n, fold.of(sample))) & mask;
        const isBare = constant === 0n && operator !== "-";
        const term =
          operator === "-"
            ? `${hex(constant, width)} - ${fold.expression}`
            : `${fold.expression} ${operator} ${hex(constant, width)}`;
        const reduced = `${isBare ? fold.expression : `(${term})`} & ${hex(mask, width)}`;
        return {
          name: `${operator === "-" ? "negated " : ""}${fold.name}${constant === 0n ? "" : ", with a constant"}`,
          expression: fold.isXor ? (isBare ? fold.expression : term) : reduced,
          overNibbles: fold.word === 4,
          cost: (fold.word === 4 ? 5 : 3) + (isBare ? 0 : constant === 0n || constant === mask ? 2 : width + 1),
          family: `${fold.name} ${operator}`,
          compute: (other) => (other.message.length % fold.word === 0 ? combine(constant, fold.of(other)) : undefined),
        };
      }),
  );
}

function crcCandidate(model: CrcModel, name: string, expression: string, cost: number): Candidate {
  const crc = createCrc(model);
  return {
    name,
    expression,
    cost,
    family: `crc ${model.poly} ${model.reflectIn}`,
    compute: (sample) => (model.reflectIn && sample.message.length % 8 !== 0 ? undefined : run(crc, sample)),
  };
}

/** The checksums other than CRCs that the layout language has names for, by width. */
export const NAMED_SUMS = new Map([
  [16, namedSum("Internet checksum", "inet", INET)],
  [32, namedSum("Adler-32", "adler32", ADLER32)],
]);

function namedSum(name: string, callee: string, checksum: Checksum): Candidate {
  return { name, expression: `${callee}(data)`, cost: 7, family: callee, compute: (sample) => run(checksum, sample) };
}

/** By width. */
export function cataloguedCandidates(): Map<number, Candidate[]> {
  const byWidth = new Map<number, Candidate[]>();
  for (const crc of crcCatalogue()) {
    const cost = crc.width % 8 === 0 ? 7 : 10;
    const candidate = crcCandidate(crc, crc.name, `crc("${crc.name}", data)`, cost);
    byWidth.set(crc.width, [...(byWidth.get(crc.width) ?? []), candidate]);
  }
  return byWidth;
}

/**
 * The CRCs of any polynomial and initial value that fit all these samples. A message of n bits followed by its CRC
 * leaves the remainder init * x^n, so two of them, with the shorter moved up to the longer, differ by a multiple of
 * the polynomial.
 */
export function solvedCandidates(samples: Sample[], width: number, little: boolean, slack: number): Candidate[] {
  const inBytes = samples.every(({ message }) => message.length % 8 === 0);
  const ones = 2 ** width - 1;
  const sorted = samples.toSorted((a, b) => a.message.length - b.message.length);
  const lengths = sorted.map(({ message }) => message.length);
  return (inBytes ? [false, true] : [false]).flatMap((reflect) => {
    const words = sorted.map(({ message, stored }) => {
      const value = little ? swapBytes(stored) : stored;
      return unsignedOf(reflect ? reflectBytes(message) + reverse(value) : message + value);
    });
    let polys: number[] | undefined;
    return [0, ones].flatMap((xorOut) => {
      const codewords = words.map((word) => word ^ BigInt(xorOut));
      // Between messages of one length, the final XOR cancels out.
      if (!polys || lengths[0] !== lengths.at(-1))
        polys = divisorsOf(commonDivisor(codewords, lengths, width), width, slack);
      return polys.flatMap((poly) => {
        const init = solveInit(codewords[0], lengths[0], poly, width);
        if (init === undefined) return [];
        const parameters = [`width: ${width}`, `poly: ${hex(poly, width)}`, `init: ${hex(init, width)}`];
        if (reflect) parameters.push("reflect: true");
        if (xorOut) parameters.push(`xorout: ${hex(xorOut, width)}`);
        const [reflectIn, reflectOut] = [reflect, reflect];
        const model = { width, poly: BigInt(poly), init: BigInt(init), xorOut: BigInt(xorOut), reflectIn, reflectOut };
        const cost = 4 + width + (poly % 2 ? 0 : 3) + (init === 0 || init === ones ? 2 : width) + (xorOut ? 1 : 0);
        return crcCandidate(model, `CRC-${width}`, `crc(data, ${parameters.join(", ")})`, cost);
      });
    });
  });
}

/** It stops as soon as no divisor of this width is left. */
function commonDivisor(codewords: bigint[], lengths: number[], width: number): bigint {
  let common = 0n;
  for (let i = 1; i < codewords.length; i++) {
    common = greatestCommonDivisor(codewords[i] ^ (codewords[i - 1] << BigInt(lengths[i] - lengths[i - 1])), common);
    if (common !== 0n && common >> BigInt(width) === 0n) break;
  }
  return common;
}
