// Bytes that are a period apart form a column. If the period is a record's length, columns are easier to predict than the whole.

import { concatBytes } from "../../codecs/byte-arrays";
import { extremes, range, total } from "./statistics";

interface Predictor {
  /** What is learnt of a byte, given the one a period later. */
  symbol(byte: number, next: number): number;
  symbols: number;
  /** How often each symbol counts as seen beforehand. */
  prior: number;
  /** The bits that it takes to tell the byte, once its symbol is known. */
  detail(symbol: number): number;
}

const signedStep = (byte: number, next: number): number => ((next - byte) << 24) >> 24;

/** By its value, by its step, and by the size of its step. */
const PREDICTORS: Predictor[] = [
  { symbol: (byte) => byte, symbols: 256, prior: 0.01, detail: () => 0 },
  { symbol: (byte, next) => (next - byte) & 255, symbols: 256, prior: 0.01, detail: () => 0 },
  {
    symbol: (byte, next) => 32 - Math.clz32(Math.abs(signedStep(byte, next))),
    symbols: 9,
    prior: 0.3,
    detail: (size) => size % 8,
  },
  { symbol: (byte) => byte >> 4, symbols: 16, prior: 0.2, detail: () => 4 },
];
/** The bits that it takes to say that a column has a predictor, and which. */
const CHOICE_COST = 7;
/** What holds in every other record is very unlikely to fail in the first. */
const FOREIGN_COST = 6;
const MOST_COLUMNS = 1024;

interface Fit {
  predictor: Predictor;
  counts: Uint32Array;
  seen: number;
  bits: number;
}

const logarithms = new Map<number, number[]>();

/** log2(base) + log2(base + 1) + …, of `terms` terms. */
function risingLog(base: number, terms: number): number {
  const sums = logarithms.get(base) ?? [0];
  logarithms.set(base, sums);
  while (sums.length <= terms) sums.push(sums[sums.length - 1] + Math.log2(base + sums.length - 1));
  return sums[terms];
}

/** The predictor that codes a column in the fewest bits, learning as it goes. The last byte has nothing to be predicted from. */
function bestFit(bytes: Uint8Array, column: number, period: number): Fit {
  let best: Fit | undefined;
  for (const predictor of PREDICTORS) {
    const { symbol, symbols, prior, detail } = predictor;
    const counts = new Uint32Array(symbols);
    const found: number[] = [];
    let seen = 0;
    for (let i = column; i + period < bytes.length; i += period, seen++) {
      const next = symbol(bytes[i], bytes[i + period]);
      if (counts[next]++ === 0) found.push(next);
    }
    let bits = CHOICE_COST + risingLog(symbols * prior, seen);
    for (const each of found) bits += counts[each] * detail(each) - risingLog(prior, counts[each]);
    if (!best || bits < best.bits) best = { predictor, counts, seen, bits };
  }
  return best as Fit;
}

/** The bits of each byte value, if nothing is known but how often it occurs. */
function plainCosts(bytes: Uint8Array): Float64Array {
  const counts = new Float64Array(256);
  for (const byte of bytes) counts[byte]++;
  return counts.map((count) => Math.log2((bytes.length + 255) / Math.max(1, count)));
}

/** The bits that each column saves. */
export function columnSavings(bytes: Uint8Array, period: number): number[] {
  const costs = plainCosts(bytes);
  return Array.from({ length: period }, (_, column) => {
    let plain = 0;
    for (let i = column; i + period < bytes.length; i += period) plain += costs[bytes[i]];
    return Math.max(0, plain - bestFit(bytes, column, period).bits);
  });
}

/** The bits that are saved by predicting the columns that all these rows have. */
export function savingOfRows(rows: Uint8Array[]): number {
  const width = Math.min(MOST_COLUMNS, extremes(rows.map(({ length }) => length))[0]);
  if (rows.length === 0) return 0;
  // Rows of differing lengths may still end alike.
  const tail = rows.every(({ length }) => length === rows[0].length) ? 0 : Math.min(2, width);
  const table = concatBytes(rows.flatMap((row) => [row.subarray(0, width), row.subarray(row.length - tail)]));
  return total(
    range(0, width + tail).map((column) =>
      Math.max(0, 8 * (rows.length - 1) - bestFit(table, column, width + tail).bits),
    ),
  );
}

/** Headers are often padded. */
const costInHeader = (byte: number, previous: number): number => (byte === previous ? 1 : byte === 0 ? 4 : 8);

/**
 * For each of the first `count` bytes, the bits that are saved by taking it for part of a record and not of a header.
 * The columns are learnt from `start` on.
 */
export function fitOfBytes(bytes: Uint8Array, period: number, start: number, count: number): Float64Array {
  const learnt = bytes.subarray(start);
  const savings = new Float64Array(count);
  for (let column = 0; column < period; column++) {
    const { predictor, counts, seen, bits } = bestFit(learnt, column, period);
    if (bits > 7.5 * seen) continue;
    for (let i = (start + column) % period; i < count && i + period < bytes.length; i += period) {
      const symbol = predictor.symbol(bytes[i], bytes[i + period]);
      // A byte is no evidence for itself.
      const others = counts[symbol] - Number(i >= start);
      const cost =
        Math.log2((seen + predictor.symbols * predictor.prior) / (others + predictor.prior)) + predictor.detail(symbol);
      const isForeign = others === 0 && bits < 30 + seen / 2;
      savings[i] = costInHeader(bytes[i], bytes[i - 1]) - cost - (isForeign ? FOREIGN_COST : 0);
    }
  }
  return savings;
}
