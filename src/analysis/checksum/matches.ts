// The checksums that fit at one place in some rows, each weighed against chance.
import { countOnes, differingBits, type Bits } from "../bit-text";
import { plainCandidates, solvedCandidates, type Candidate } from "./candidates";
import type { Match } from "./report";
import { cut, storedValue, type Sample, type Span } from "./spans";

/** With fewer rows, some polynomial always fits. */
export const ROWS_TO_SOLVE = 3;

/** Captures off the air are sometimes damaged, so with enough rows a few may fail. */
const allowedMisses = (rows: number): number => (rows < 8 ? 0 : Math.floor(rows / 5));

/** With a `slack`, as `divisorsOf` takes it, a CRC of any polynomial is looked for too. */
export function matchesIn(rows: Bits[], span: Span, width: number, named: Candidate[], slack?: number): Match[] {
  const samples = rows.flatMap((row) => cut(row, span, width) ?? []);
  const spareMisses = allowedMisses(rows.length) - (rows.length - samples.length);
  // Rows that differ only outside the span are one piece of evidence, and bits that never change are hardly any.
  const distinct = [...new Map(samples.map((sample) => [sample.message + sample.stored, sample])).values()];
  const changing = countOnes(differingBits(distinct.map(({ stored }) => stored)));
  if (samples.length === 0 || spareMisses < 0 || (rows.length > 1 && changing === 0)) return [];

  return (width % 8 === 0 && width > 8 ? [false, true] : [false]).flatMap((little) => {
    const guessed = subsetsOf(distinct).flatMap((subset) => [
      ...plainCandidates(subset[0], width, little),
      ...(slack && subset.length >= ROWS_TO_SOLVE ? solvedCandidates(subset, width, little, slack) : []),
    ]);
    const candidates = new Map([...named, ...guessed].map((candidate) => [candidate.expression, candidate]));
    const stored = distinct.map((sample) => storedValue(sample, little));
    return [...candidates.values()].flatMap((candidate): Match[] => {
      let misses = 0;
      for (let i = 0; i < distinct.length; i++)
        if (candidate.compute(distinct[i]) !== stored[i] && ++misses > spareMisses) return [];
      const evidence = width + (distinct.length - misses - 1) * surprise(stored, changing);
      const cost = span.cost + candidate.cost + (little ? 1 : 0) + misses * Math.log2(2 * distinct.length);
      return [{ candidate, span, width, little, misses, cost, score: evidence - cost }];
    });
  });
}

/** The bits that each row's checksum is worth. A field that mostly holds one value is easy to hit. */
function surprise(values: bigint[], changingBits: number): number {
  const counts = new Map<bigint, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const commonest = Math.max(...counts.values());
  return commonest > Math.max(2, values.length / 2) ? Math.log2(values.length / commonest) : changingBits;
}

/** What parameters are worked out from. Where rows may be damaged there are several, so that one is likely sound. */
function subsetsOf(samples: Sample[]): Sample[][] {
  if (allowedMisses(samples.length) === 0) return [samples];
  const count = Math.min(5, Math.floor(samples.length / 4));
  return Array.from({ length: count }, (_, subset) => samples.filter((_, i) => i % count === subset).slice(0, 4));
}
