// Hex as people paste it.
import { fromHex } from "../../codecs/byte-arrays";
import { printable } from "../../codecs/text";
import { readDump } from "./dump";
import { plainImage, type Image } from "./image";
import { blank, errorAt, readSourceText, withoutComments } from "./source-text";

export function readHex(lines: string[]): Image {
  const dump = readDump(lines);
  if (dump) return dump;
  const text = withoutComments(lines.join("\n"));
  return plainImage("hex", readSourceText(text) ?? readDigits(text));
}

/** Groups of digits between spaces, colons, commas or hyphens, each with or without `0x` or `\x`. */
function readDigits(source: string): Uint8Array {
  const text = source
    .replace(/0x(?=[0-9a-f])|\\x/gi, (prefix) => ` ${prefix[1].toLowerCase()}`)
    .replace(/["';]/g, blank);
  const stray = /[^\s0-9a-f:,x-]|(?<! )x|x(?![0-9a-f])/iu.exec(text);
  if (stray?.[0] === "*") throw errorAt(text, stray.index, "without offsets, the length of this '*' is unknown");
  if (stray) throw errorAt(text, stray.index, `'${printable(stray[0])}' is not a hex digit`);

  const groups = [...text.matchAll(/(x?)([0-9a-f]+)/gi)];
  const wide = groups.length > 1 && groups.find(([, prefix, digits]) => prefix && digits.length > 2);
  if (wide) throw errorAt(text, wide.index - 1, `0x${wide[2]} is more than a byte, and its byte order is not stated`);
  const isWrapped =
    !/[:,x-]|\S[^\S\n]+\S/i.test(text) &&
    groups.slice(0, -1).every(([digits]) => digits.length === groups[0][0].length && digits.length > 16);
  const parts = groups.map(({ 1: prefix, 2: digits, index }) => {
    if (digits.length % 2 === 0 || isWrapped) return digits;
    // 0xA and the 0 in 0:1b:63 are bytes. A lone digit between spaces may be a byte or half of one.
    if (digits.length === 1 && (prefix || text[index - 1] === ":" || text[index + 1] === ":")) return `0${digits}`;
    throw errorAt(text, index, oddDigits(digits));
  });
  const bytes = fromHex(parts.join(""));
  if (!bytes) throw errorAt(text, text.trimEnd().length - 1, "the last byte has only one of its two digits");
  return bytes;
}

const oddDigits = (digits: string): string =>
  `${digits.length > 20 ? "this run" : `'${digits}'`} has an odd number of hex digits, so it is not whole bytes`;
