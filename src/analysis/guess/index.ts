// A first draft of a layout, from the data alone.
import { inLikelyOrder, type Capture } from "./capture";
import { findFixed } from "./fixed";
import { findFrames, findScatteredFrames } from "./frames";
import type { Framing } from "./framing";
import { asMessages } from "./messages";
import { guessRecord, isTelling, type RecordGuess } from "./record";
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
  const why = captures.length === 0 ? "there are no bytes" : "no repeated records, sync word or checksum. The data may be compressed, encrypted, or too short";
  const summary = `Found nothing in ${sourceOf(given)}: ${why}.`;
  return { text: `//! ${summary}\ndata: bytes(..)\n`, isFound: false, summary };
}

function bestGuess(captures: Capture[]): Guess | undefined {
  const complete = (framing: Framing | undefined): Guess | undefined =>
    framing && framing.rows.length > 1 ? { framing, record: guessRecord(framing) } : undefined;
  const tried = complete(asMessages(captures));
  const messages = tried && (tried.framing.length || isTelling(tried.record)) ? tried : undefined;
  if (messages?.record.trailer || messages?.framing.length) return messages;
  const records = complete(findFrames(captures) ?? findFixed(captures) ?? findScatteredFrames(captures));
  const isShort = captures.length > 2 && captures.every(({ size }) => size <= USUAL_MESSAGE);
  const isSure = records?.record.trailer !== undefined || (records?.framing.length && records.framing.rows.length > captures.length);
  return isShort && !isSure ? (messages ?? records) : (records ?? messages);
}
