// What a record is made of: fields at fixed places, a payload if its size varies, and what closes it.
import { divide, type Field } from "./fields";
import type { Framing, LengthField, Row } from "./framing";
import { extremes } from "./statistics";
import { findTrailer, steadyTail, type Trailer } from "./trailer";

export interface RecordGuess {
  /** Those that the checksum does not show to be damaged. */
  rows: Row[];
  fields: Field[];
  little: boolean;
  /** Where the fields end. */
  fixedBytes: number;
  trailer?: Trailer;
  /** The constant bytes at the very end, where they are not among the fields. */
  tail: number;
}

const MOST_DIVIDED = 4096;

export function guessRecord({ rows: all, size, length }: Framing): RecordGuess {
  const found = findTrailer(all, true);
  const trailer = found && fitsBeside(found, length, all) ? found : undefined;
  const rows = trailer ? all.filter(trailer.holds) : all;
  const tail = trailer?.tail ?? (size === undefined ? steadyTail(rows, 1) : 0);
  const [shortest] = extremes(rows.map(({ bytes }) => bytes.length));
  const lengthEnd = length ? length.offset + length.width : 0;
  const closing = Math.min(tail, Math.max(0, shortest - lengthEnd));
  const room = Math.max(lengthEnd, Math.min(MOST_DIVIDED, shortest - closing - (trailer?.width ?? 0)));
  // If the length counts just the payload, what it leaves over is the header.
  const counted = length ? length.extra - closing - (trailer?.width ?? 0) : 0;
  const cuts = [trailer?.start ?? 0, length?.offset ?? 0, lengthEnd, counted].filter((cut) => cut < room);
  const order = length && length.width > 1 ? length.little : trailer && trailer.width > 1 ? trailer.little : undefined;
  const { fields, little } = divide(rows, [...cuts, room], order);
  if (size !== undefined) return { rows, fields, little, fixedBytes: room, trailer, tail: closing };

  const isOwn = ({ kind }: Field): boolean => (counted >= lengthEnd && length ? /counter|ti(me|cks)/ : /counter|ti(me|cks)|integer|float|constant/).test(kind);
  const last = fields.findLast(isOwn);
  const fixedBytes = Math.min(room, Math.max(...cuts, lengthEnd, last ? last.offset + last.width : 0));
  return { rows, fields: fields.filter(({ offset }) => offset < fixedBytes), little, fixedBytes, trailer, tail: closing };
}

/** A checksum lies after the length field, and covers all of that or none. */
function fitsBeside({ start, width, tail, holds }: Trailer, length: LengthField | undefined, rows: Row[]): boolean {
  if (!length) return true;
  const end = length.offset + length.width;
  return (start <= length.offset || start >= end) && rows.every((row) => row.bytes.length >= end + width + tail || !holds(row));
}

/** Whether there is more to it than chance would give a few files of noise. */
export function isTelling({ rows, fields, trailer }: RecordGuess): boolean {
  const further = rows.length - 1;
  const bitsOf = ({ kind, width }: Field): number => (kind === "constant" ? 8 * width * further : kind === "text" ? 1.5 * width * further : kind === "unknown" ? 0 : kind === "integer" ? further / 2 : 5 * (further - 1));
  const size = fields.reduce((sum, { width }) => sum + width, 1);
  return trailer !== undefined || fields.some((field) => bitsOf(field) >= 10 + Math.log2(size));
}
