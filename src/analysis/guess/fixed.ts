// Records of one length: how long they are, and where the first starts.
import { headOf, lengthWithoutFill, type Capture } from "./capture";
import { fitOfBytes } from "./columns";
import type { Framing } from "./framing";
import { findPeriod, LEAST_RECORDS, savingOf } from "./period";
import { rowsOf, sliceRecords } from "./slices";
import { largest, range, shareWhere, total } from "./statistics";
import { findTrailer } from "./trailer";

const LONGEST_HEADER = 65536;
/** ETX and a line feed. */
const CLOSING_MARKS = [0x03, 0x0a];

export function findFixed(captures: Capture[]): Framing | undefined {
  const main = captures.reduce((best, capture) => (capture.size > best.size ? capture : best));
  const head = headOf(main);
  const used = lengthWithoutFill(head);
  // A long header would hide the records, so the search starts further in.
  for (const skipped of used > 2048 ? [used >> 2] : [0, used >> 1]) {
    const size = findPeriod(head.subarray(skipped, used));
    if (size === undefined) continue;
    const isFilled = head.length - used >= 2 * size;
    const bytes = isFilled ? head.subarray(0, used) : head;
    const header = findStart(bytes, size, isFilled ? undefined : main.size);
    const isMostlyHeader = header > Math.min(used / 2, 1024) && used - header < 12 * size;
    if (isMostlyHeader || captures.some((capture) => capture.size < header) || !isRegular(bytes.subarray(header), size))
      continue;
    return sliceRecords(captures, header, size);
  }
  return findByChecksum(main);
}

/** Weighs, in bits, how well the bytes fit from each offset on, and what is usual: no header, no cut-off record, a sync word, a checksum. */
function findStart(bytes: Uint8Array, size: number, end: number | undefined): number {
  const count = Math.max(1, Math.min(LONGEST_HEADER, bytes.length - (LEAST_RECORDS - 1) * size));
  const learnt = bytes.subarray(0, count + Math.max(LONGEST_HEADER, 16 * size));
  const middle = Math.floor(learnt.length / 2 / size) * size;
  const marks = range(0, size).map((column) => {
    const cells = range(0, Math.min(64, Math.floor((learnt.length - middle) / size))).map(
      (row) => learnt[middle + row * size + column],
    );
    return shareWhere(cells, (cell) => cell === cells[0]) > 0.9 ? cells[0] : 0;
  });
  const usual = (start: number): number => {
    const [column, before] = [start % size, (start + size - 1) % size];
    const isClosed = CLOSING_MARKS.includes(marks[before]);
    const isAligned = end !== undefined && (end - start) % size === 0;
    const position = start === 0 ? 3 : -Math.log2(start) - (start % 4 === 0 ? 0 : start % 2 === 0 ? 1 : 2);
    return position + (isAligned ? Math.log2(size) + 4 : 0) + (isClosed ? 4 : marks[column] && !marks[before] ? 3 : 0);
  };
  let scores: number[] = [];
  let best = Math.min(count, bytes.length >> 2);
  for (let round = 0; round < 2; round++) {
    let lost = 0;
    scores = Array.from(
      fitOfBytes(learnt, size, best, count),
      (saving, start) => usual(start) - ((lost += saving) - saving),
    );
    best = scores.reduce((top, score, start) => (score > scores[top] ? start : top), 0);
  }
  // Records of another kind may come first. They fit badly, but they have the sync word.
  const isMarked = (start: number): boolean => marks[start % size] !== 0 && bytes[start] === marks[start % size];
  const earliest = (start: number): number => {
    while (start >= size && isMarked(start - size)) start -= size;
    return start;
  };
  if (
    best > 0 &&
    isMarked(0) &&
    (best >= 2 * size || (end !== undefined && end % size === 0 && !marks[size - 1])) &&
    earliest(best - (best % size)) === 0
  )
    return 0;
  const near = Math.max(0, best - size + 1);
  const rivals = largest(scores.slice(near, best + size), size > 512 ? 3 : 12, scores[best] - 40).map(
    (index) => near + index,
  );
  // A capture may start in the middle of a record. Then only a checksum can tell, and it would end just before a mark.
  const marked = range(best, Math.min(count, best + size)).filter(
    (start) => marks[start % size] && !marks[(start + size - 1) % size],
  );
  rivals.push(...marked.filter((start) => !rivals.includes(start)).slice(0, size > 512 ? 1 : 4));
  for (const isThorough of [false, true]) {
    const weighed = rivals.slice(0, isThorough ? Math.min(6, 160 / size) : undefined).flatMap((start) => {
      const trailer = findTrailer(rowsOf({ offset: 0, bytes: learnt }, start, size), isThorough);
      return trailer ? [{ start, score: scores[start] - 2 * trailer.tail }] : [];
    });
    if (weighed.length > 0) return weighed.sort((a, b) => b.score - a.score)[0].start;
  }
  return earliest(best);
}

/** A table somewhere in a file does not make it a file of records: the period must hold throughout. */
function isRegular(bytes: Uint8Array, size: number): boolean {
  const count = Math.floor(bytes.length / size);
  const parts = Math.max(1, Math.min(8, Math.floor(count / 24)));
  const rows = Math.min(Math.floor(count / parts), Math.max(32, Math.floor(8192 / size)));
  const savings = range(0, parts).map((part) => {
    const start = Math.floor((part * count) / parts) * size;
    return savingOf(bytes.subarray(start, start + rows * size), size);
  });
  const mean = total(savings) / parts;
  return count >= LEAST_RECORDS && mean >= rows && shareWhere(savings, (saving) => saving > mean / 4) > 0.8;
}

/** Records of nothing but noise still show by their checksums. */
function findByChecksum(capture: Capture): Framing | undefined {
  for (const size of range(3, 65).filter((size) => capture.size % size === 0 && capture.size >= 8 * size)) {
    const rows = rowsOf({ offset: 0, bytes: headOf(capture).subarray(0, 4096) }, 0, size);
    if (findTrailer(rows, false)) return sliceRecords([capture], 0, size);
  }
  return undefined;
}
