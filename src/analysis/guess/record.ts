// What a record is made of: fields at fixed places, a payload if its size varies, and what closes it.
import { divide, type Division, type Field } from "./fields";
import type { Framing, LengthField, Row } from "./framing";
import { extremes, range } from "./statistics";
import { findTrailer, steadyTail, type Trailer } from "./trailer";

export interface RecordGuess extends Division {
  /** Those that the checksum does not show to be damaged. */
  rows: Row[];

  /** Where the fields end. */
  fixedBytes: number;
  /** It is among the fields too. */
  length?: LengthField;
  trailer?: Trailer;
  /** The constant bytes at the very end, where they are not among the fields. */
  tail: number;
}

const MOST_DIVIDED = 4096;
const LEAST_SAVING = 18;

export function guessRecord({ kind, rows: all, size, length }: Framing): RecordGuess {
  const found = findTrailer(all, true);
  const trailer = found && fitsBeside(found, length, all) ? found : undefined;
  const isSound = all.map((row) => trailer?.holds(row) ?? true);
  const rows = all.flatMap((row, i) => (isSound[i] ? [{ ...row, follows: row.follows && isSound[i - 1] }] : []));
  const [shortest] = extremes(rows.map(({ bytes }) => bytes.length));
  const lengthEnd = length ? length.offset + length.width : 0;
  const tail = trailer?.tail ?? (size === undefined ? Math.min(steadyTail(rows, 1), shortest - lengthEnd) : 0);
  const closing = tail + (trailer?.width ?? 0);
  const room = Math.max(lengthEnd, Math.min(MOST_DIVIDED, shortest - closing));
  // If the length counts just the payload, what it leaves over is the header.
  const counted = length ? Math.min(room, length.extra - closing) : 0;
  const cuts = [trailer?.start ?? 0, length?.offset ?? 0, lengthEnd, counted].filter((cut) => cut <= room);
  const order = [length, trailer].find((number) => number && number.width > 1)?.little;
  const { fields, little, saving } = divide(rows, { cuts: [...cuts, room], order, hasSync: kind === "frames" });
  if (size !== undefined) return { rows, fields, little, saving, fixedBytes: room, trailer, tail };

  // The payload's first bytes are fields too, if they are plainly so.
  const kinds =
    length && counted >= lengthEnd
      ? ["counter", "ticks", "time"]
      : ["counter", "ticks", "time", "integer", "float", "constant", "text"];
  const last = fields.findLast(
    (field) => kinds.includes(field.kind) && !(field.kind === "text" && runsOn(field, room, rows)),
  );
  const fixedBytes = Math.max(...cuts, last ? last.offset + last.width : 0);
  const record = {
    rows,
    fields: fields.filter(({ offset }) => offset < fixedBytes),
    little,
    saving,
    fixedBytes,
    trailer,
    tail,
  };
  return length ? withLength(record, length) : record;
}

/** Text that reaches the end of the shortest record, with no zero to end it, goes on in the longer ones. */
const runsOn = ({ offset, width }: Field, room: number, rows: Row[]): boolean =>
  offset + width === room && rows.every(({ bytes }) => bytes[room - 1] !== 0);

/** Zeros beside a length that nothing else claims are its high bytes. */
function widened({ rows, fields, little, trailer }: RecordGuess, found: LengthField): LengthField {
  const isZero = (at: number): boolean =>
    rows[0].bytes[at] === 0 &&
    fields.some(({ kind, offset, width }) => kind === "constant" && offset <= at && at < offset + width);
  const isOrderKnown = fields.some((field) => "little" in field && field.width > 1);
  const orders = found.width > 1 ? [found.little] : isOrderKnown ? [little] : [little, !little];
  const wider = [4, 2].flatMap((width) =>
    orders.map((order) => ({
      ...found,
      width,
      little: order,
      offset: order ? found.offset : found.offset + found.width - width,
    })),
  );
  const fits = ({ offset, width }: LengthField): boolean =>
    range(offset, offset + width).every(
      (at) =>
        (isZero(at) || (at >= found.offset && at < found.offset + found.width)) &&
        (at === offset || at !== trailer?.start),
    );
  return wider.find(fits) ?? found;
}

/** Puts the length in the place of what its bytes were taken for. */
function withLength(record: RecordGuess, found: LengthField): RecordGuess {
  const length = widened(record, found);
  const end = length.offset + length.width;
  const before = record.fields
    .filter((field) => field.offset < length.offset)
    .map((field) => ({ ...field, width: Math.min(field.width, length.offset - field.offset) }));
  const after = record.fields
    .filter((field) => field.offset + field.width > end)
    .map((field) => {
      const start = Math.max(field.offset, end);
      return { ...field, offset: start, width: field.offset + field.width - start };
    });
  return { ...record, length, fields: [...before, { kind: "integer", ...length }, ...after] };
}

/** A checksum lies after the length field, and covers all of that or none. */
function fitsBeside({ start, width, tail, holds }: Trailer, length: LengthField | undefined, rows: Row[]): boolean {
  if (!length) return true;
  const end = length.offset + length.width;
  return (
    (start <= length.offset || start >= end) &&
    rows.every((row) => row.bytes.length >= end + width + tail || !holds(row))
  );
}

/** Whether there is more to it than chance would give a few files of noise. */
export const isTelling = ({ saving, trailer }: RecordGuess): boolean => trailer !== undefined || saving >= LEAST_SAVING;
