// Finds a checksum at the end of rows, and weighs each fit against chance.
import { countOnes, differingBits, type Bits } from "../bit-text";
import { cataloguedCandidates, plainCandidates, solvedCandidates, type Candidate } from "./candidates";
import { describeFit, summarize, type ChecksumReport, type Match } from "./report";
import { cut, endOf, likelySpans, storedValue, type Sample, type Span } from "./spans";

/** The search runs on this many rows, and what it finds is then checked on all. */
const SEARCHED_ROWS = 30;
/** With fewer rows, some polynomial always fits. */
const ROWS_TO_SOLVE = 3;
/** A fit is believed if chance would give it less than once in 2^10 searches. */
const CERTAIN_SCORE = 10;
/** Another fit on the same bits is shown if it is at most 2^4 times less likely. */
const RIVAL_MARGIN = 4;
const MOST_FITS = 8;
const BUDGET_MS = 4000;

export function findChecksums(allRows: readonly Bits[]): ChecksumReport {
  const rows = [...new Set(allRows)].filter((row) => row.length > 0);
  const count = Math.min(rows.length, SEARCHED_ROWS);
  const searched = Array.from({ length: count }, (_, i) => rows[Math.floor((i * rows.length) / count)]);
  const catalogue = cataloguedCandidates();
  const deadline = performance.now() + BUDGET_MS;
  const matches: Match[] = [];
  let complete = true;
  for (const span of count > 0 ? likelySpans(searched) : []) {
    for (const [width, named] of catalogue) {
      complete &&= performance.now() < deadline;
      if (complete) matches.push(...matchesIn(searched, span, width, named));
    }
  }

  const needed = rows.length < ROWS_TO_SOLVE ? 2 * CERTAIN_SCORE : CERTAIN_SCORE;
  const certain = matches.filter(({ score }) => score >= needed);
  // Among many rows, what fits only weakly is noise.
  const best = bestOf(certain.length > 0 ? certain : matches.filter(({ misses }) => misses === 0), searched[0]);
  const fits = best.map((match) => describeFit(match, rows, certain.length > 0));
  return { rows: rows.length, fits, ...summarize(rows.length, fits, complete) };
}

/** Captures off the air are sometimes damaged, so with enough rows a few may fail. */
const allowedMisses = (rows: number): number => (rows < 8 ? 0 : Math.floor(rows / 5));

function matchesIn(rows: Bits[], span: Span, width: number, named: Candidate[]): Match[] {
  const samples = rows.flatMap((row) => cut(row, span, width) ?? []);
  const spareMisses = allowedMisses(rows.length) - (rows.length - samples.length);
  // Rows that differ only outside the span are one piece of evidence, and bits that never change are hardly any.
  const distinct = [...new Map(samples.map((sample) => [sample.message + sample.stored, sample])).values()];
  const changing = countOnes(differingBits(distinct.map(({ stored }) => stored)));
  if (spareMisses < 0 || (rows.length > 1 && changing === 0)) return [];

  return (width % 8 === 0 && width > 8 ? [false, true] : [false]).flatMap((little) => {
    const guessed = subsetsOf(distinct).flatMap((subset) => [
      ...plainCandidates(subset[0], width, little),
      ...((width === 8 || width === 16) && subset.length >= ROWS_TO_SOLVE
        ? solvedCandidates(subset, width, little)
        : []),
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

/** A real checksum brings weaker fits with it, on the same bits. They are left out. */
function bestOf(matches: Match[], row: Bits): Match[] {
  const overlap = (a: Match, b: Match): boolean =>
    endOf(row, a.span) - a.width < endOf(row, b.span) && endOf(row, b.span) - b.width < endOf(row, a.span);
  const kept: Match[] = [];
  for (const match of matches.toSorted((a, b) => b.score - a.score)) {
    const { width, cost, score, candidate } = match;
    // At one width, which bits happen to change is luck, so the simpler account wins.
    const hasSimpler = matches.some(
      (other) => other.width === width && other.cost < cost - RIVAL_MARGIN && overlap(match, other),
    );
    const hasBetter = kept.some(
      (other) =>
        overlap(match, other) && (score < other.score - RIVAL_MARGIN || candidate.family === other.candidate.family),
    );
    if (!hasSimpler && !hasBetter && kept.push(match) === MOST_FITS) break;
  }
  return kept;
}
