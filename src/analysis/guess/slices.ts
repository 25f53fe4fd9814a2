// Cuts captures into records of a known length, and sees what follows the last of them.
import { isWhole, type Capture, type Stretch } from "./capture";
import type { Framing, Row } from "./framing";
import { range, shareWhere, spread, total } from "./statistics";

/** Of more records than this in one stretch, only some runs are kept. */
const MOST_ROWS = 50_000;
const RUN = 1000;
const LONGEST_FOOTER = 1024;
/** The widest integer that a layout can peek at, in bytes. */
export const WIDEST_PEEK = 32;

export function rowsOf({ offset, bytes }: Stretch, start: number, size: number): Row[] {
  const first = offset <= start ? start - offset : (size - ((offset - start) % size)) % size;
  const count = Math.floor((bytes.length - first) / size);
  const runs = spread(range(0, Math.ceil(count / RUN)), Math.ceil(MOST_ROWS / RUN));
  return runs.flatMap((run, n) =>
    range(run * RUN, Math.min(count, (run + 1) * RUN)).map((i) => ({
      bytes: bytes.subarray(first + i * size, first + (i + 1) * size),
      follows: i > run * RUN || runs[n - 1] === run - 1,
    })),
  );
}

export function sliceRecords(captures: Capture[], header: number, size: number): Framing {
  const slices = captures.map((capture) => sliceCapture(capture, header, size));
  const rows = slices.flatMap((slice) => slice.rows);
  const count = slices.every((slice) => slice.count !== undefined)
    ? total(slices.map((slice) => slice.count ?? 0))
    : undefined;
  const framing: Framing = { kind: "fixed", rows, count, size, header };
  if (slices.some(({ isBroken }) => isBroken)) return { ...framing, count: undefined, noise: 0 };
  const rests = slices.flatMap(({ rest }) => rest ?? []);
  return { ...framing, rest: rests.find(({ fill }) => fill !== undefined) ?? rests[0] };
}

interface Slice extends Pick<Framing, "rows" | "count" | "rest"> {
  /** Further on, the data is something else, or out of step. */
  isBroken?: boolean;
}

function sliceCapture(capture: Capture, header: number, size: number): Slice {
  const [head, ...further] = capture.stretches.map((stretch) => rowsOf(stretch, header, size));
  const all = [head, ...further].flat();
  const spare = (capture.size - header) % size;
  const count = (capture.size - header - spare) / size;
  const fill = fillOf(all);
  const isUsed = ({ bytes }: Row): boolean => bytes.some((byte) => byte !== fill);
  const used = fill === undefined ? all : all.filter(isUsed);
  const isAlike = likenessTo(head.filter(isUsed));
  if (further.some((rows) => shareWhere(rows, (row) => isUsed(row) && !isAlike(row)) > 0.5))
    return { rows: used.filter(isAlike), isBroken: true };
  if (fill !== undefined)
    return { rows: used, count: all.length === count ? used.length : undefined, rest: { bytes: spare, fill } };

  const footer = isWhole(capture) && all.length === count ? all.length - 1 - all.findLastIndex(isAlike) : 0;
  const starts = new Set(all.slice(all.length - footer).map(({ bytes }) => bytes[0]));
  const goesOn = footer > 1 && starts.size === 1 && !starts.has(0);
  const dropped = !goesOn && footer * size <= LONGEST_FOOTER && footer < count / 4 ? footer : 0;
  const bytes = spare + dropped * size;
  return { rows: all.slice(0, all.length - dropped), count: count - dropped, rest: bytes ? { bytes } : undefined };
}

/** The byte that the last rows are filled with, if the layout can tell those from the others by their start. */
function fillOf(rows: Row[]): number | undefined {
  const fill = rows.at(-1)?.bytes[0];
  if (fill !== 0 && fill !== 255) return undefined;
  const first = rows.findIndex(({ bytes }) => bytes.subarray(0, WIDEST_PEEK).every((byte) => byte === fill));
  const isFilled =
    first > 0 &&
    first < rows.length - 1 &&
    rows.slice(first).every(({ bytes }) => bytes.every((byte) => byte === fill));
  return isFilled ? fill : undefined;
}

/** Whether a row has some of the marks that the first half of these rows all have. */
function likenessTo(rows: Row[]): (row: Row) => boolean {
  const models = rows.slice(0, Math.ceil(rows.length / 2));
  const model = models[0]?.bytes ?? new Uint8Array();
  const marks = range(0, model.length).filter(
    (i) => model[i] !== 0 && shareWhere(models, ({ bytes }) => bytes[i] === model[i]) > 0.95,
  );
  // A lone mark further in may be the slow part of a number.
  const isTelling = marks[0] === 0 || marks.length > 3;
  return ({ bytes }) => !isTelling || shareWhere(marks, (i) => bytes[i] === model[i]) > 0.25;
}
