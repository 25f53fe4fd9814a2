// A first draft of a layout, from the data alone.
import { headOf, inLikelyOrder, type Capture } from "./capture";
import { savingOfRows } from "./columns";
import { findFixed } from "./fixed";
import { findFrames, findScatteredFrames, WINDOW } from "./frames";
import type { Framing, Row } from "./framing";
import { asMessages, asShortRuns } from "./messages";
import { findPrefixed } from "./prefixed";
import { guessRecord, isTelling, type RecordGuess } from "./record";
import { findTrailer } from "./trailer";
import { sourceOf, writeDraft } from "./write";

export interface Draft {
  /** A layout, even where nothing was found. */
  text: string;
  isFound: boolean;
  /** A sentence. */
  summary: string;
}

interface Guess {
  framing: Framing;
  record: RecordGuess;
}

/** Files of up to this size are more likely one message each than captures of several. */
const USUAL_MESSAGE = 256;

export function guessLayout(given: Capture[]): Draft {
  const captures = inLikelyOrder(given.filter(({ size }) => size > 0));
  const guess = captures.length > 0 ? bestGuess(captures) : undefined;
  if (guess) {
    const { text, summary } = writeDraft(captures, guess.framing, guess.record);
    return { text, isFound: true, summary: `Found ${summary}.` };
  }
  const why =
    captures.length === 0
      ? "there are no bytes"
      : "no repeated records, sync word or checksum. The data may be compressed, encrypted, or too short";
  const summary = `Found nothing in ${sourceOf(given)}: ${why}.`;
  return { text: `//! ${summary}\ndata: bytes(..)\n`, isFound: false, summary };
}

function bestGuess(captures: Capture[]): Guess | undefined {
  const complete = (framing: Framing | undefined): Guess | undefined =>
    framing && framing.rows.length > 1 ? { framing, record: guessRecord(framing) } : undefined;
  const runs = complete(asShortRuns(captures));
  if (runs) return runs;
  const tried = complete(asMessages(captures));
  const messages = tried && (tried.framing.length || isTelling(tried.record)) ? tried : undefined;
  if (messages?.record.trailer || messages?.framing.length) return messages;
  const records = complete(findRecords(captures));
  const isShort = captures.length > 2 && captures.every(({ size }) => size <= USUAL_MESSAGE);
  const isSure =
    records?.record.trailer !== undefined || (records?.framing.length && records.framing.rows.length > captures.length);
  return isShort && !isSure ? (messages ?? records) : (records ?? messages);
}

function findRecords(captures: Capture[]): Framing | undefined {
  const frames = findFrames(captures);
  if (frames?.length && !frames.noise) return frames;
  const fixed = findFixed(captures);
  if (!fixed) {
    const prefixed = frames && findTrailer(frames.rows, false) ? undefined : findPrefixed(captures);
    const isFiner = prefixed && prefixed.rows.length >= (frames?.rows.length ?? 0);
    return isFiner ? prefixed : (frames ?? findScatteredFrames(captures));
  }
  // A byte that is mostly the same can pass for a sync word, with the other records as noise.
  return frames && savingAtStart(frames, captures[0]) > 1.05 * savingAtStart(fixed, captures[0]) ? frames : fixed;
}

function savingAtStart({ rows }: Framing, capture: Capture): number {
  const { buffer, byteOffset, length } = headOf(capture);
  const isEarly = ({ bytes }: Row): boolean =>
    bytes.buffer === buffer &&
    bytes.byteOffset >= byteOffset &&
    bytes.byteOffset < byteOffset + Math.min(length, WINDOW);
  return savingOfRows(rows.filter(isEarly).map(({ bytes }) => bytes));
}
