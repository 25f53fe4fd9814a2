// Dumps with offsets: xxd, hexdump -C, od -t x1, Wireshark and tcpdump. The offsets check what is read.
import { fromHex } from "../../codecs/byte-arrays";
import { printable } from "../../codecs/text";
import { buildImage, CaptureError, formatAddress, type Image, type Piece } from "./image";
import { isRemark } from "./records";

interface DumpLine {
  line: number;
  offset: string;
  bytes: Uint8Array;
  /** A `*` comes before it: the line before repeats up to here. */
  afterStar: boolean;
}

const MOST_REPEATED_BYTES = 256 * 2 ** 20;
const OFFSET = /^\s*(?:0x)?([0-9a-f]{4,16})(:\s+|:$|\s+|$)(.*)$/i;
/** Groups one space apart, or two after eight single bytes. The text column is further off. */
const BYTES = /^(?:(?:[0-9a-f]{2} ){8} (?=[0-9a-f]{2}(?:\s|$)))?(?:(?:[0-9a-f]{2})+(?:\s|$))+/i;
/** The command that made the dump, or Wireshark's heading. */
const TITLE = /^\s*(\$ .*|[A-Z].*\(\d+ bytes?\):)\s*$/;
const WORDS = "these are words whose byte order is not stated. Dump single bytes, with hexdump -C, od -t x1 or xxd";

/** Undefined if the lines have no offsets. */
export function readDump(lines: string[]): Image | undefined {
  const first = lines.findIndex((line) => !isRemark(line) && !TITLE.test(line));
  const [, offset, gap, rest] = OFFSET.exec(lines[first] ?? "") ?? [];
  const groups = BYTES.exec(rest ?? "")?.[0]
    .trim()
    .split(/\s+/);
  if (!groups)
    return offset?.length === 7 && !rest && Number(offset) === 0 ? buildImage("hex dump", [], []) : undefined;

  const startsAtZero = /^0+$/.test(offset);
  if (!gap.includes(":") && groups[0].length > 2) {
    const hasOffsets =
      offset.length % 2 === 1 || (startsAtZero && offset.length > 4 && offset.length !== groups[0].length);
    if (hasOffsets) throw new CaptureError(WORDS, first + 1);
    return undefined;
  }
  const read = (): Image => assemble(parseLines(lines, first));
  const isAlone = lines.slice(first + 1).every(isRemark);
  const standsApart = gap !== " " || offset.length % 2 === 1;
  const hasText = /[^\s0-9a-f]/i.test(rest) && !/#|\/[/*]/.test(rest);
  if (
    gap.includes(":") ||
    hasText ||
    (standsApart && (startsAtZero || !isAlone)) ||
    (startsAtZero && offset.length > 4)
  )
    return read();

  // Only further lines can show that the first group is an offset.
  try {
    if (!isAlone) return read();
  } catch (error) {
    if (startsAtZero || !(error instanceof CaptureError)) throw error;
  }
  if (startsAtZero || standsApart)
    throw new CaptureError(`${offset} may be an offset or data. If it is an offset, put a colon after it`, first + 1);
  return undefined;
}

function parseLines(lines: string[], first: number): DumpLine[] {
  const parsed: DumpLine[] = [];
  let star: number | undefined;
  for (let line = first + 1; line <= lines.length; line++) {
    const text = lines[line - 1];
    if (isRemark(text) || /^\s*\$\s*$/.test(text)) continue;
    if (text.trim() === "*") {
      star = line;
      continue;
    }
    const [, offset, , rest] = OFFSET.exec(text) ?? [];
    if (offset === undefined) throw new CaptureError("this line of the dump does not start with an offset", line);
    parsed.push({ line, offset, bytes: bytesOf(rest, line, text.length - rest.length), afterStar: star !== undefined });
    star = undefined;
  }
  if (star !== undefined) throw new CaptureError("no offset follows this '*', so its length is unknown", star);
  return parsed;
}

const asText = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => (byte > 0x20 && byte < 0x7f ? String.fromCharCode(byte) : byte === 0x20 ? "" : ".")).join(
    "",
  );

function bytesOf(text: string, line: number, indent: number): Uint8Array {
  const digits = BYTES.exec(text)?.[0] ?? "";
  const bytes = fromHex(digits) ?? new Uint8Array();
  const rest = text.slice(digits.length);
  const shown = rest.replace(/\s/g, "");
  if (shown === "" || shown === asText(bytes) || (digits && /^\s*(\|.*\||>.*<)\s*$/.test(rest))) return bytes;

  // xxd -e turns each group round, and pads the last one on the left. Only its text column gives it away.
  const turned = text.split(/ {2,}/).slice(0, -1).join(" ").split(" ");
  const unturned = turned.map((group) => asText(fromHex(group)?.reverse() ?? new Uint8Array())).join("");
  if (turned[0].length > 2 && unturned && shown.endsWith(unturned)) throw new CaptureError(WORDS, line);
  // Another code page, or another sign for what cannot be printed, still gives a character for each byte.
  const visible = bytes.filter((byte) => ![0x20, 0x40, 0xa0].includes(byte)).length;
  if (/^\s/.test(rest) && shown.length >= visible && shown.length <= bytes.length) return bytes;
  const word = rest.trim().split(/\s/)[0];
  const column = indent + digits.length + rest.search(/\S/) + 1;
  throw new CaptureError(`'${printable(word)}' is neither hex bytes nor their text`, line, column);
}

/** od counts in octal unless told otherwise, and shows that by seven digits. */
function assemble(lines: DumpLine[]): Image {
  let firstError: unknown;
  for (const radix of lines[0].offset.length === 7 ? [8, 10, 16] : [16, 10, 8]) {
    try {
      return buildImage("hex dump", piecesOf(lines, radix), []);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
}

function piecesOf(lines: DumpLine[], radix: number): Piece[] {
  const pieces: Piece[] = [];
  let repeated = 0;
  for (const { line, offset, bytes, afterStar } of lines) {
    const address = parseInt(offset, radix);
    if (address.toString(radix).padStart(offset.length, "0") !== offset.toLowerCase() || address > 2 ** 52)
      throw new CaptureError(`the offset ${offset} cannot be read`, line);
    const before = pieces.at(-1);
    const expected = before ? before.address + before.bytes.length : address;
    const skipped = address - expected;
    if (before && afterStar && skipped > 0 && skipped % before.bytes.length === 0) {
      if ((repeated += skipped) > MOST_REPEATED_BYTES)
        throw new CaptureError(`the '*' lines stand for more than ${MOST_REPEATED_BYTES / 2 ** 20} MiB`, line);
      const copies = new Uint8Array(skipped).map((_, i) => before.bytes[i % before.bytes.length]);
      pieces.push({ address: expected, bytes: copies, line });
    } else if (skipped !== 0) {
      const message = `the offset is ${formatAddress(address)}, but the lines before it end at ${formatAddress(expected)}`;
      throw new CaptureError(address === 0 ? "a second dump starts here. Keep one in a file" : message, line);
    }
    pieces.push({ address, bytes, line });
  }
  return pieces;
}
