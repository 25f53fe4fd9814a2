import { findEncoding, UTF8 } from "./text";

export interface TextFile {
  text: string;
  /** It holds control characters that no text does. */
  isBinary: boolean;
  /** Where it is not valid in its encoding: "line 3 is not valid UTF-8". */
  flaw?: string;
}

/** Text however an editor saved it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeTextFile(bytes: Uint8Array): TextFile {
  const encoding = findEncoding(detectEncoding(bytes)) ?? UTF8;
  const text = encoding.decode(bytes).replace(/^\ufeff/, "");
  // eslint-disable-next-line no-control-regex
  const isBinary = /[\x00-\x08\x0e-\x19]/.test(text);
  if (isBinary || encoding.isValid(bytes)) return { text, isBinary };
  const line = splitLines(text.slice(0, text.indexOf("\ufffd"))).length;
  return { text, isBinary, flaw: `line ${line} is not valid ${encoding.name.toUpperCase()}` };
}

/** For a tool's output that was captured from a terminal. */
// eslint-disable-next-line no-control-regex
export const withoutColours = (text: string): string => text.replace(/\x1b\[[\d;]*m/g, "");

export const splitLines = (text: string): string[] => text.split(/\r\n?|\n/);

/** Our kinds of text start with ASCII, so where the zeros fall shows UTF-16 that has no mark. */
function detectEncoding([first, second, third, fourth]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? "utf-32le" : "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0 && second === 0 && third === 0xfe) return "utf-32be";
  if (first > 0 && second === 0 && fourth === 0) return "utf-16le";
  return first === 0 && second > 0 && third === 0 ? "utf-16be" : "utf-8";
}
