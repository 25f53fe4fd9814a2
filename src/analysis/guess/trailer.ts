// A checksum at the end of records, perhaps before a closing mark.
import { bytesToBits, type Bits } from "../bit-text";
import { cataloguedCandidates, NAMED_SUMS, type Candidate } from "../checksum/candidates";
import { matchesIn } from "../checksum/matches";
import type { Match } from "../checksum/report";
import { cut, storedValue } from "../checksum/spans";
import type { Row } from "./framing";
import { countWhere, extremes, range, shareWhere, spread } from "./statistics";

export interface Trailer {
  name: string;
  /** Over a field called `data`. */
  expression: string;
  /** In bytes: where what it covers starts, its own size, and what follows it. */
  start: number;
  width: number;
  tail: number;
  little: boolean;
  holds(row: Row): boolean;
}

const SEARCHED_ROWS = 20;
const MOST_SKIPPED = 16;
const LONGEST_TAIL = 4;
/** Working out a polynomial takes time with the square of a row's length. */
const LONGEST_SOLVED = 300;
/** Rows that leave a polynomial more open than this are too alike to tell it. */
const SLACK = 6;
/** Chance gives such a fit about once in 2^16 searches. */
const LEAST_SCORE = 16;

let catalogue: Map<number, Candidate[]> | undefined;

/** How many bytes at the end are the same in nearly all rows. */
export function steadyTail(rows: Row[], least: number): number {
  const [shortest] = extremes(rows.map(({ bytes }) => bytes.length));
  const model = rows[rows.length >> 1].bytes;
  const isSteady = (back: number): boolean =>
    shareWhere(rows, ({ bytes }) => bytes.at(-back) === model.at(-back)) >= least;
  let tail = 0;
  while (tail < Math.min(LONGEST_TAIL, shortest - 1) && isSteady(tail + 1)) tail++;
  return tail;
}

/** With `isThorough`, CRCs of unusual widths and those that are in no catalogue are looked for too. */
export function findTrailer(rows: Row[], isThorough: boolean): Trailer | undefined {
  const pool = spread(rows, 10 * SEARCHED_ROWS);
  const isLong = pool.some(({ bytes }) => bytes.length > 2048);
  const distinct = new Set(
    spread(pool, isLong ? 8 : pool.length > 40 ? 40 : pool.length).map(({ bytes }) => bytesToBits(bytes)),
  );
  const searched = spread([...distinct], isThorough ? SEARCHED_ROWS : SEARCHED_ROWS / 2);
  if (searched.length < 2) return undefined;
  const tails = range(0, steadyTail(pool, 0.85) + 1);
  const short = searched.filter(({ length }) => length <= 8 * LONGEST_SOLVED);
  const found = (matches: Match[]): Trailer | undefined =>
    matches
      .filter((match) => match.score >= LEAST_SCORE && !match.candidate.overNibbles && coversEnough(match, pool))
      .sort((a, b) => oddness(a) - oddness(b))
      .map(toTrailer)
      .find((trailer) => holdsEnough(trailer, pool));
  const usual = found(search(searched, tails, isLong ? 8 : MOST_SKIPPED, [8, 16, 32], false));
  if (usual || !isThorough) return usual;
  return found(search(short, tails, 6, [8, 16, 32], true)) ?? found(search(short, tails, 6, [24, 64], false));
}

function search(rows: Bits[], tails: number[], mostSkipped: number, widths: number[], solves: boolean): Match[] {
  const named = (catalogue ??= cataloguedCandidates());
  const candidates = (width: number): Candidate[] =>
    solves ? [] : [named.get(width) ?? [], NAMED_SUMS.get(width) ?? []].flat();
  return tails.flatMap((tail) =>
    range(0, mostSkipped + 1).flatMap((start) => {
      const span = { start: 8 * start, tail: 8 * tail, wholeBytes: false, cost: 2 + tail + 1.5 * Math.log2(1 + start) };
      return widths.flatMap((width) => matchesIn(rows, span, width, candidates(width), solves ? SLACK : undefined));
    }),
  );
}

/** A CRC's factors fit its last bytes too, so the widest is meant. A sum can always be widened by a constant, so it gains less. */
function oddness({ cost, width, candidate }: Match): number {
  return cost - (candidate.name.startsWith("CRC") ? 2 * width : Math.min(width, 16) / 2);
}

/** A few damaged records are usual. But a sum that needs a constant may just be that of the same bytes in another order. */
function holdsEnough({ name, holds }: Trailer, rows: Row[]): boolean {
  const sound = rows.filter(holds);
  const isVaried = (): boolean => new Set(sound.map(({ bytes }) => bytes.join())).size > sound.length / 2;
  const least = !name.endsWith("constant") ? 0.75 : isVaried() ? 0.92 : 1;
  return sound.length >= least * rows.length;
}

/** Where only one byte changes, its copy or a second counter would pass for a sum. */
function coversEnough({ span, width, candidate }: Match, rows: Row[]): boolean {
  const model = rows[0].bytes;
  if (candidate.expression.startsWith('crc("') || rows.some(({ bytes }) => bytes.length !== model.length)) return true;
  const covered = range(span.start / 8, model.length - (span.tail + width) / 8);
  return countWhere(covered, (i) => shareWhere(rows, ({ bytes }) => bytes[i] !== model[i]) > 0.1) > 1;
}

function toTrailer({ candidate, span, width, little }: Match): Trailer {
  const { name, expression } = candidate;
  const holds = ({ bytes }: Row): boolean => {
    const sample = cut(bytesToBits(bytes), span, width);
    return sample !== undefined && candidate.compute(sample) === storedValue(sample, little);
  };
  return { name, expression, start: span.start / 8, width: width / 8, tail: span.tail / 8, little, holds };
}
