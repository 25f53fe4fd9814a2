// Records that have a length field but no sync word. Any number leads somewhere, so the records must also look alike, and end with the file.
import { headOf, isText, isWhole, type Capture } from "./capture";
import { savingOfRows } from "./columns";
import { lengthPlaces, sizeAt, type Framing, type LengthField } from "./framing";
import { median, range, shareWhere } from "./statistics";

const LONGEST_HEADER = 64;
const FURTHEST_LENGTH = 12;
const MOST_EXTRA = 32;
const LEAST_RECORDS = 12;
const COMPARED_BYTES = 12;
const MOST_WALKS = 400;
/** The bits that each record must save, over the same bytes cut at other places. */
const LEAST_SAVING = 8;

export function findPrefixed(captures: Capture[]): Framing | undefined {
  const files = captures.map(headOf);
  if (!captures.every(isWhole) || files.every(isText)) return undefined;
  const main = files.reduce((longest, bytes) => (bytes.length > longest.length ? bytes : longest));
  const likely: { header: number; length: LengthField; likeness: number }[] = [];
  for (const place of lengthPlaces(0, FURTHEST_LENGTH).filter(({ scale }) => scale === 1)) {
    for (const length of range(0, MOST_EXTRA + 1).map((extra) => ({ ...place, extra }))) {
      for (let header = 0; header <= LONGEST_HEADER; header++) {
        const likeness = likenessOf(main, header, length);
        if (likeness >= LEAST_RECORDS) likely.push({ header, length, likeness });
      }
    }
  }
  for (const { header: start, length, likeness } of likely
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, MOST_WALKS)) {
    // Which of the first few records is the best start is luck.
    const leadsThere = (earlier: number): boolean => walk(main.subarray(0, start), earlier, length).length > 0;
    const header =
      range(0, start).find((earlier) => leadsThere(earlier) && likenessOf(main, earlier, length) >= likeness - 3) ??
      start;
    const walks = files.map((bytes) => walk(bytes, header, length));
    if (walks.some((records) => records.length === 0) || !standOut(walks.flat())) continue;
    const rows = walks.flatMap((records) => records.map((bytes, i) => ({ bytes, follows: i > 0 })));
    return { kind: "prefixed", rows, count: rows.length, length, header };
  }
  return undefined;
}

/** How many of the first records' first bytes are as in the record before, or one more. Runs of one byte do not count. */
function likenessOf(bytes: Uint8Array, start: number, length: LengthField): number {
  let [alike, varies, before] = [0, false, 0];
  for (let count = 1; count < LEAST_RECORDS; count++) {
    const size = sizeAt(bytes, start, length);
    if (!(size >= length.offset + length.width && start + size < bytes.length) || alike < count - 4) return 0;
    for (let i = start; i < start + Math.min(size, COMPARED_BYTES); i++)
      if (((bytes[i + size] - bytes[i]) & 255) < 2 && bytes[i] !== bytes[i - 1]) alike++;
    varies ||= before > 0 && size !== before;
    before = size;
    start += size;
  }
  return varies ? alike : 0;
}

/** None, unless they end just where the bytes do. */
function walk(bytes: Uint8Array, start: number, length: LengthField): Uint8Array[] {
  const records: Uint8Array[] = [];
  while (start < bytes.length) {
    const size = sizeAt(bytes, start, length);
    if (!(size >= length.offset + length.width && start + size <= bytes.length)) return [];
    records.push(bytes.subarray(start, (start += size)));
  }
  return records;
}

function standOut(all: Uint8Array[]): boolean {
  const records = all.slice(0, 500);
  const usual = median(records.map(({ length }) => length));
  const turned = records.map((bytes, i) => bytes.map((_, at) => bytes[(at + 7 * i) % bytes.length]));
  const isVaried = shareWhere(records, ({ length }) => length === usual) < 0.95;
  return isVaried && savingOfRows(records) - savingOfRows(turned) >= LEAST_SAVING * records.length + 24;
}
