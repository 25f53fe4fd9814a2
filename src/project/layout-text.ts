import { findEncoding, UTF8 } from "../codecs/text";

const MAX_LAYOUT_BYTES = 16 * 2 ** 20;

/** A layout's text, however an editor saved it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeLayoutText(bytes: Uint8Array): string {
  refuseOversizedLayout(bytes.length);
  const encoding = findEncoding(detectEncoding(bytes)) ?? UTF8;
  const text = encoding.decode(bytes).replace(/^\ufeff/, "");
  // eslint-disable-next-line no-control-regex
  if (/[\x00-\x08\x0e-\x19]/.test(text)) throw new Error("this is a binary file, not a layout");
  if (encoding.isValid(bytes)) return text;
  const line = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length;
  throw new Error(`line ${line} is not valid ${encoding.name.toUpperCase()}; save the layout as UTF-8`);
}

export function refuseOversizedLayout(size: number): void {
  if (size > MAX_LAYOUT_BYTES)
    throw new Error(`this is larger than ${MAX_LAYOUT_BYTES / 2 ** 20} MiB, so it is not a layout`);
}

/** A layout starts with ASCII, so where the zeros fall shows UTF-16 that has no mark. */
function detectEncoding([first, second, third, fourth]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? "utf-32le" : "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0 && second === 0 && third === 0xfe) return "utf-32be";
  if (first > 0 && second === 0 && fourth === 0) return "utf-16le";
  return first === 0 && second > 0 && third === 0 ? "utf-16be" : "utf-8";
}
