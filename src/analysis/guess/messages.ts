// Several files, each of which is one message, or a few.
import { headOf, isWhole, type Capture } from "./capture";
import { lengthPlaces, sizeAt, type Framing, type LengthField, type Row } from "./framing";
import { sliceRecords } from "./slices";
import { extremes, range } from "./statistics";
import { startsAt } from "./sync";

const LONGEST_MESSAGE = 65536;
const FEW_RECORDS = 16;
const FURTHEST_LENGTH = 32;

export function asMessages(captures: Capture[]): Framing | undefined {
  const [shortest, longest] = extremes(captures.map(({ size }) => size));
  if (captures.length < 2 || longest > LONGEST_MESSAGE || !captures.every(isWhole)) return undefined;
  const rows = captures.map((capture, i) => ({ bytes: headOf(capture), follows: i > 0 }));
  return {
    kind: "messages",
    rows,
    count: rows.length,
    header: 0,
    ...(shortest === longest ? { size: shortest } : { length: findLength(rows, shortest) }),
  };
}

/** Files that each hold a few records, too few to show their length alone. They start with one sync word, and so does each record. */
export function asShortRuns(captures: Capture[]): Framing | undefined {
  const [shortest, longest] = extremes(captures.map(({ size }) => size));
  if (captures.length < 2 || longest > LONGEST_MESSAGE || !captures.every(isWhole)) return undefined;
  const files = captures.map(headOf);
  const sync = [...files[0].subarray(0, 2)];
  const divides = (size: number): boolean =>
    longest <= FEW_RECORDS * size &&
    files.every(
      (bytes) =>
        bytes.length % size === 0 && range(0, bytes.length / size).every((n) => startsAt(bytes, n * size, sync)),
    );
  const size = sync.every(Boolean) ? range(4, Math.min(shortest, longest / 2) + 1).find(divides) : undefined;
  return size === undefined ? undefined : sliceRecords(captures, 0, size);
}

function findLength(rows: Row[], shortest: number): LengthField | undefined {
  const first = rows[0].bytes;
  return lengthPlaces(0, FURTHEST_LENGTH)
    .filter(({ offset, width }) => offset + width <= shortest && rows.length > 2)
    .map((place) => ({ ...place, extra: first.length - sizeAt(first, 0, place) }))
    .find((length) => length.extra >= 0 && rows.every(({ bytes }) => sizeAt(bytes, 0, length) === bytes.length));
}
