// Finds a checksum at the end of rows, and weighs each fit against chance.
import type { Bits } from "../bit-text";
import { cataloguedCandidates } from "./candidates";
import { matchesIn, ROWS_TO_SOLVE } from "./matches";
import { describeFit, summarize, type ChecksumReport, type Match } from "./report";
import { endOf, likelySpans } from "./spans";

/** The search runs on this many rows, and what it finds is then checked on all. */
const SEARCHED_ROWS = 30;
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
      if (complete)
        matches.push(...matchesIn(searched, span, width, named, width === 8 || width === 16 ? Infinity : undefined));
    }
  }

  const needed = rows.length < ROWS_TO_SOLVE ? 2 * CERTAIN_SCORE : CERTAIN_SCORE;
  const certain = matches.filter(({ score }) => score >= needed);
  // Among many rows, what fits only weakly is noise.
  const best = bestOf(certain.length > 0 ? certain : matches.filter(({ misses }) => misses === 0), searched[0]);
  const fits = best.map((match) => describeFit(match, rows, certain.length > 0));
  return { rows: rows.length, fits, ...summarize(rows.length, fits, complete) };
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
