// Kaitai's YAML parsers take a little more than the standard does, and so files in use have it.
import { LineCounter, parseDocument, visit, type Document, type YAMLError } from "yaml";

interface Parsed {
  document: Document;
  lineAt(offset: number): number;
  error?: YAMLError;
}

const MISSING_QUOTE = /^Missing closing ['"]quote/;
/** Each repair parses the file again. */
const MAX_REPAIRED_BYTES = 2 ** 21;
const MAX_REPAIRS = 50;
const REPAIR_INDENT = 200;

function parse(text: string): Parsed {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter });
  const error = document.errors.find(({ message }) => !message.startsWith("Comments must be separated"));
  return { document, lineAt: (offset) => Math.max(1, lineCounter.linePos(offset).line), error };
}

/** A missing quote is noticed where the text ends, but lies where it starts. */
export function offsetOf(error: YAMLError, document: Document): number {
  let [offset] = error.pos;
  if (!MISSING_QUOTE.test(error.message)) return offset;
  visit(document, {
    Scalar(_, { range }) {
      if (range && range[0] < error.pos[0] && range[1] >= error.pos[0]) [offset] = range;
    },
  });
  return offset;
}

/** Text in quotes or brackets may go on in a line that is not indented enough. That line is moved to the right. */
export function parseLeniently(text: string): Parsed {
  const first = parse(text);
  const lines = text.split("\n");
  let parsed = first;
  for (let left = Math.min(MAX_REPAIRS, MAX_REPAIRED_BYTES / text.length); parsed.error; left--) {
    const { message, pos } = parsed.error;
    const isQuote = MISSING_QUOTE.test(message);
    const index = parsed.lineAt(pos[0]) - (isQuote ? 0 : 1);
    if (left < 1 || index >= lines.length || !(isQuote || message.includes("sufficiently indented"))) return first;
    lines[index] = " ".repeat(REPAIR_INDENT) + lines[index].trimStart();
    parsed = parse(lines.join("\n"));
  }
  return parsed;
}
