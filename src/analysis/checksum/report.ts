// What a checksum search says.
import type { Bits } from "../bit-text";
import type { Candidate } from "./candidates";
import { cut, endOf, storedValue, type Span } from "./spans";

export interface Match {
  candidate: Candidate;
  span: Span;
  width: number;
  little: boolean;
  misses: number;
  /** What it took to pick the span and the candidate, in bits. */
  cost: number;
  /** The evidence less the cost: chance gives such a fit about once in 2^score searches. */
  score: number;
}

export interface Fit {
  /** "CRC-8/MAXIM-DOW over bytes 2 to 6" */
  description: string;
  /** Members to paste into a layout. Alone, they are a layout for a row. */
  line: string;
  /** How many of the distinct rows it fits. */
  rows: number;
  /** False if chance could well have given it. */
  certain: boolean;
}

export interface ChecksumReport {
  /** How many distinct rows there are. */
  rows: number;
  /** The likeliest first. */
  fits: Fit[];
  tooFewRows: boolean;
  summary: string;
}

/** With this many, any checksum of 8 bits or more that the search covers stands out from chance. */
const ENOUGH_ROWS = 6;

export function describeFit({ candidate, span, width, little }: Match, rows: Bits[], certain: boolean): Fit {
  const fitting = rows.filter((row) => {
    const sample = cut(row, span, width);
    return sample && candidate.compute(sample) === storedValue(sample, little);
  });
  const { start, tail } = span;
  const lengths = [...new Set(fitting.map((row) => endOf(row, span) - width - start))];
  const inBytes = lengths.every((length) => length % 8 === 0);
  const word = candidate.overNibbles ? 4 : inBytes ? 8 : 1;
  const left = `$bits_remaining - ${width + tail}`;
  let count = word === 1 ? left : `(${left}) / ${word}`;
  if (lengths.length === 1) count = String(lengths[0] / word);
  else if (word === 8 && (width + tail) % 8 === 0) count = `$remaining - ${(width + tail) / 8}`;
  else if (span.wholeBytes && word < 8) count = `(${left} - (${start} + $bits_remaining) % 8) / ${word}`;

  const order = width % 8 === 0 && width > 8 ? (little ? "le" : "be") : "";
  const members = [
    ...(start === 0 ? [] : [`header: ${start % 8 === 0 ? `bytes(${start / 8})` : `u${start}`}`]),
    `data: ${word === 8 ? `bytes(${count})` : `u${word}[${count}]`}`,
    `checksum: u${width}${order} == ${candidate.expression}`,
  ];
  const [unit, size] = inBytes && start % 8 === 0 ? ["byte", 8] : ["bit", 1];
  const last = lengths.length === 1 ? (start + lengths[0]) / size - 1 : "the checksum";
  const description = `${candidate.name} over ${unit}s ${start / size} to ${last}${little ? ", low byte first" : ""}`;
  return {
    description: description[0].toUpperCase() + description.slice(1),
    line: members.join(", "),
    rows: fitting.length,
    certain,
  };
}

export function summarize(
  rows: number,
  fits: Fit[],
  complete: boolean,
): Pick<ChecksumReport, "summary" | "tooFewRows"> {
  const counted = `${rows.toLocaleString("en-US")} distinct ${rows === 1 ? "row" : "rows"}`;
  const tooFewRows = fits.length > 0 ? !fits[0].certain : rows < ENOUGH_ROWS;
  const tooFew = `Too few rows to tell a fit from chance: ${counted}. Add captures that differ.`;
  let summary = `${fits.length === 1 ? "1 fit" : `${fits.length} fits`} in ${counted}.`;
  if (fits.length > 1) summary += " More captures may rule some out.";
  if (rows === 0) summary = "There are no rows to search.";
  else if (tooFewRows) summary = fits.length > 0 ? tooFew : `No checksum found. ${tooFew}`;
  else if (fits.length === 0) summary = `No sum, XOR or CRC fits the ${counted}. Check their alignment and coding.`;
  return {
    tooFewRows,
    summary: complete ? summary : `${summary} The rows are long, so only the likelier spans were tried.`,
  };
}
