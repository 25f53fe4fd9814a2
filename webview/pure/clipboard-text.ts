// Bytes to and from the text that the clipboard holds.
import { fromHex } from "../../src/codecs/byte-arrays";
import { UTF8 } from "../../src/codecs/text";

/** Reads `DE AD`, `dead`, `de:ad`, `\xde\xad` and `{ 0xDE, 0xA }`. Undefined if any part is not whole bytes. */
export function parseHex(text: string): Uint8Array | undefined {
  const inside = text.trim().replace(/^(?:[{[(]|[bx]?["'])([^]*)[}\])"'];?$/, "$1");
  const groups = inside.split(/[\s,:-]+|(?=\\x)/i).filter(Boolean);
  const digits = groups.map((group) => group.replace(/^[0\\]x(?=[\da-f]$)/i, "0").replace(/^[0\\]x(?=.)/i, ""));
  return digits.length > 0 && digits.every(({ length }) => length % 2 === 0) ? fromHex(digits.join("")) : undefined;
}

/** The digits alone, if the text is nothing but bits. */
export function parseBits(text: string): string | undefined {
  const digits = text.replace(/\b0b|[\s_]/gi, "");
  return /^[01]+$/.test(digits) ? digits : undefined;
}

/** Undefined unless pasting the text would give these very bytes back. */
export function exactText(bytes: Uint8Array, encoding = UTF8): string | undefined {
  const text = encoding.decode(bytes);
  return encoding.isValid(bytes) && !text.includes("\0") ? text : undefined;
}
