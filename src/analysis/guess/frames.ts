// Frames that start with a sync word: of differing sizes, or with noise between them.
import { headOf, isText, isWhole, lengthWithoutFill, type Capture } from "./capture";
import { savingOfRows } from "./columns";
import { sizeAt, type Framing, type Row } from "./framing";
import { countWhere, median, shareWhere, total } from "./statistics";
import { boundedRules, chainingRules, likelySyncs, occurrencesOf, startsAt, type Rule } from "./sync";
import { findTrailer } from "./trailer";

interface Frame {
  bytes: Uint8Array;
  start: number;
  end: number;
  /** The sync word, or the end of the data, comes right after it. */
  isChained: boolean;
}

interface Reading {
  rule: Rule;
  frames: Frame[];
}

export const WINDOW = 65536;
/** The bits that it takes to say where some noise is, and how long. */
const BREAK_COST = 12;
/** The bits of coincidence that no choice of a rule explains. */
const LEAST_EVIDENCE = 30;

/** Undefined also for frames of one size that follow each other without a break: those are plain records. */
export function findFrames(captures: Capture[]): Framing | undefined {
  const parts = windowsOf(captures);
  // Text has no binary lengths, and its lines would pass for frames.
  if (parts.every(isText)) return undefined;
  const size = total(parts.map(({ length }) => length));
  const readings = likelySyncs(parts).flatMap((sync) => {
    const occurrences = occurrencesOf(sync, parts);
    return chainingRules(sync, occurrences)
      .map((rule) => ({ rule, frames: parts.flatMap((bytes) => walk(bytes, rule)) }))
      .filter((reading) => isSound(reading, occurrences.length, size));
  });
  const distinct = [
    // Of those that agree on where frames start, the first with the fewest breaks stays.
    ...new Map(
      readings
        .map(widened)
        .sort((a, b) => breaksIn(a.frames) - breaksIn(b.frames))
        .toReversed()
        .map((reading) => [reading.frames.map(({ start }) => start).join(), reading]),
    ).values(),
  ];
  const finest = distinct.filter((reading) => !distinct.some((other) => divides(other, reading)));
  const ranked = finest.map((reading) => ({ ...reading, merit: meritOf(reading) })).sort((a, b) => b.merit - a.merit);
  if (ranked.length === 0 || isInStep(ranked[0])) return undefined;
  const best =
    ranked.slice(0, 4).find(({ frames }) => ranked.length === 1 || findTrailer(rowsOf(frames), false)) ?? ranked[0];
  return isInStep(best) ? undefined : toFraming(captures, best.rule);
}

const sizeOf = ({ start, end }: Frame): number => end - start;

const breaksIn = (frames: Frame[]): number => countWhere(frames, ({ isChained }) => !isChained);

const chainedBytes = (frames: Frame[]): number => total(frames.filter(({ isChained }) => isChained).map(sizeOf));

/** Whether its frames lead to each other far more often than chance would have it, and make up most of the `size` bytes. */
function isSound({ rule: { sync, length }, frames }: Reading, occurrences: number, size: number): boolean {
  // Zeros come in crowds, so finding one where it is looked for says little.
  const surprise = Math.log2(size / occurrences) / (sync.includes(0) ? 3 : 1);
  const breaks = breaksIn(frames);
  const usual = median(frames.map(sizeOf));
  // The first and the last may be made of a header or a footer.
  const unusual = frames.slice(1, -1).filter((frame) => sizeOf(frame) !== usual);
  const noise = size - total(frames.map(sizeOf)) - (frames[0]?.start ?? 0);
  return (
    (frames.length - breaks) * surprise - (breaks * BREAK_COST) / 2 >= LEAST_EVIDENCE &&
    (length.width === 0 ||
      countWhere(unusual, ({ isChained }) => isChained) >= Math.max(breaks > 0 ? 2 : 1, unusual.length / 2)) &&
    chainedBytes(frames) >= 0.4 * size &&
    (noise <= size / 8 || sync.length > 1) &&
    occurrences <= 2 * frames.length + (sync.length === 1 ? size / 40 : 0)
  );
}

/** Where a few sources take turns, a round of frames is more regular than one, but it is no frame. */
function divides(fine: Reading, coarse: Reading): boolean {
  if (fine.frames.length < 1.8 * coarse.frames.length || chainedBytes(fine.frames) < 0.9 * chainedBytes(coarse.frames))
    return false;
  return fine.rule.sync.length > 1 || fine.frames.every(({ isChained }) => isChained);
}

function isInStep({ rule: { length }, frames }: Reading): boolean {
  const isOnGrid = ({ bytes, start }: Frame, i: number): boolean =>
    bytes !== frames[i - 1]?.bytes || (start - frames[i - 1].start) % length.extra === 0;
  return length.width === 0 && frames.every(isOnGrid);
}

/** Only a checksum can tell where such a frame ends and the noise starts. */
export function findScatteredFrames(captures: Capture[]): Framing | undefined {
  const parts = windowsOf(captures);
  const size = total(parts.map(({ length }) => length));
  for (const sync of likelySyncs(parts)
    .filter(({ length }) => length === 2)
    .slice(0, 3)) {
    const occurrences = occurrencesOf(sync, parts);
    if (occurrences.length < 6 + size / 2048) continue;
    for (const rule of boundedRules(sync, occurrences)) {
      const frames = parts.flatMap((bytes) => walk(bytes, rule));
      const reading = frames.length >= occurrences.length / 2 ? widened({ rule, frames }) : undefined;
      if (reading && findTrailer(rowsOf(reading.frames), false)) return toFraming(captures, reading.rule);
    }
  }
  return undefined;
}

function windowsOf(captures: Capture[]): Uint8Array[] {
  let left = WINDOW;
  const parts = captures.map((capture) => {
    const head = headOf(capture);
    const part = head.subarray(0, Math.min(left, lengthWithoutFill(head)));
    left -= part.length;
    return part;
  });
  return parts.filter(({ length }) => length > 0);
}

function walk(bytes: Uint8Array, { sync, length, longest }: Rule): Frame[] {
  const least = Math.max(sync.length, length.offset + length.width);
  const frameAt = (start: number): Frame | undefined => {
    if (!startsAt(bytes, start, sync)) return undefined;
    const end = start + sizeAt(bytes, start, length);
    if (!(end - start >= least && end - start <= longest && end <= bytes.length)) return undefined;
    return { bytes, start, end, isChained: end === bytes.length || startsAt(bytes, end, sync) };
  };
  // A sync word in noise, or a frame that broke off, would swallow the frames after it.
  const swallows = ({ start, end, isChained }: Frame, isExpected: boolean): boolean => {
    if (isChained && isExpected) return false;
    for (let at = start + 1; at < end; at++) {
      const inner = frameAt(at);
      if (inner?.isChained && (!isChained || frameAt(inner.end))) return true;
    }
    return false;
  };
  const frames: Frame[] = [];
  for (let at = 0; at < bytes.length;) {
    const frame = frameAt(at);
    const isTaken = frame && !swallows(frame, at === (frames.at(-1)?.end ?? 0));
    if (isTaken) frames.push(frame);
    at = isTaken ? frame.end : at + 1;
  }
  return frames;
}

/** The pair that was found may be the middle of a longer sync word. */
function widened({ rule, frames }: Reading): Reading {
  for (let more = 0; more < 8; more++) {
    const before = frames.map(({ bytes, start }) => bytes[start - 1]);
    const byte = before[before.length >> 1];
    if (!byte || before[0] !== byte || shareWhere(before, (other) => other === byte) < 0.95) break;
    rule = { ...rule, sync: [byte, ...rule.sync], length: { ...rule.length, offset: rule.length.offset + 1 } };
    frames = frames.map((frame) => ({ ...frame, start: frame.start - 1, end: frame.end - 1 }));
  }
  return { rule, frames };
}

/** Any constant in a frame could serve as its sync word. From the true one, noise falls between frames, and their bytes line up best. */
function meritOf({ rule, frames }: Reading): number {
  const breaks = breaksIn(frames);
  const ends = Number(frames[0].start === 0) + Number(frames.at(-1)?.end === frames.at(-1)?.bytes.length);
  const lengthBits = rule.length.width ? 8 : 0;
  const usual = median(frames.map(sizeOf));
  // One stray short frame should not hide the columns of all the others.
  const short = frames.filter((frame) => sizeOf(frame) < usual);
  const weighed = short.length < frames.length / 20 ? frames.filter((frame) => sizeOf(frame) >= usual) : frames;
  return savingOfRows(rowsOf(weighed).map(({ bytes }) => bytes)) - BREAK_COST * breaks - lengthBits + BREAK_COST * ends;
}

function rowsOf(frames: Frame[]): Row[] {
  return frames.map(({ bytes, start, end }, i) => ({
    bytes: bytes.subarray(start, end),
    follows: frames[i - 1]?.bytes === bytes,
  }));
}

/** Undefined if the rule holds only at the start of the data. */
function toFraming(captures: Capture[], rule: Rule): Framing | undefined {
  const walks = captures.map(({ stretches }) => stretches.map(({ bytes }) => walk(bytes, rule)));
  const heads = walks.map(([frames]) => frames);
  const seen = total(captures.flatMap(({ stretches }) => stretches.map(({ bytes }) => lengthWithoutFill(bytes))));
  if (total(walks.flat(2).map(sizeOf)) < 0.3 * seen) return undefined;
  const sizes = new Set(walks.flat(2).map(sizeOf));
  const gaps = heads.flatMap((frames) => frames.slice(1).map(({ start }, i) => start - frames[i].end));
  const headers = new Set(heads.map((frames) => frames[0]?.start ?? 0));
  const rests = captures.map(({ size }, i) => size - (heads[i].at(-1)?.end ?? 0));
  const [[header], noise] = [headers, total(gaps)];
  const isOrderly = noise === 0 && headers.size === 1 && captures.every(isWhole) && new Set(rests).size === 1;
  const isHeader = headers.size === 1 && gaps.every((gap) => gap < header);
  return {
    kind: "frames",
    rows: rowsOf(walks.flat(2)),
    count: captures.every(isWhole) ? walks.flat(2).length : undefined,
    ...(sizes.size > 1 ? { length: rule.length } : { size: [...sizes][0] }),
    header: isHeader ? header : 0,
    ...(isOrderly ? { rest: rests[0] ? { bytes: rests[0] } : undefined } : { noise }),
  };
}
