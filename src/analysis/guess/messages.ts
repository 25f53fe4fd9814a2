// Several files, each of which is one message.
import { headOf, isWhole, type Capture } from "./capture";
import { lengthPlaces, sizeAt, type Framing, type LengthField, type Row } from "./framing";
import { extremes } from "./statistics";

const LONGEST_MESSAGE = 65536;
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

function findLength(rows: Row[], shortest: number): LengthField | undefined {
  const first = rows[0].bytes;
  return lengthPlaces(0, FURTHEST_LENGTH)
    .filter(({ offset, width }) => offset + width <= shortest && rows.length > 2)
    .map((place) => ({ ...place, extra: first.length - sizeAt(first, 0, place) }))
    .find((length) => length.extra >= 0 && rows.every(({ bytes }) => sizeAt(bytes, 0, length) === bytes.length));
}
