// The text of the draft.
import { printable } from "../../codecs/text";
import { formatLayout } from "../../language/format";
import type { Capture } from "./capture";
import {
  counted,
  describeConstant,
  describeFields,
  inHowMany,
  number,
  numberType,
  textType,
  type Line,
  type Wording,
} from "./describe";
import { isPrintable, type Field } from "./fields";
import { readUnsigned, type Framing, type LengthField } from "./framing";
import { describeHeader } from "./header";
import type { RecordGuess } from "./record";
import { WIDEST_PEEK } from "./slices";
import { extremes, total } from "./statistics";

export const sourceOf = (captures: Capture[]): string =>
  captures.length === 1 ? printable(captures[0].name) : counted(captures.length, "file");

export function writeDraft(
  captures: Capture[],
  framing: Framing,
  record: RecordGuess,
): { text: string; summary: string } {
  const wording: Wording = {
    rows: record.rows,
    little: record.little,
    isComplete: framing.count === framing.rows.length,
  };
  const { size, header, rows } = framing;
  const [shortest, longest] = extremes(rows.map(({ bytes }) => bytes.length));
  const sizes = size === undefined ? `${number(shortest)} to ${counted(longest, "byte")}` : counted(size, "byte");
  const records = framing.count === undefined ? "records" : counted(framing.count, "record");
  const summary = `${records} of ${sizes}${header > 0 ? `, after a header of ${counted(header, "byte")}` : ""}${record.trailer ? `, with a checksum (${record.trailer.name})` : ""}`;
  const headerLines = header > 0 ? describeHeader(captures, framing, wording) : [];
  const lines = [
    `//! A draft from ${sourceOf(captures)}: ${summary}.`,
    `//! Each comment gives the evidence for a guess${wording.isComplete ? "" : `, from a sample of ${counted(rows.length, "record")}`}.`,
    ...filesLine(captures),
    `endian ${record.little ? "little" : "big"}`,
    "",
    ...(headerLines.length > 0 ? structText("Header", headerLines) : []),
    ...structText("Record", recordLines(framing, record, wording)),
    ...(header > 0
      ? [
          "/// These bytes do not fit the pattern of the records.",
          `header: ${headerLines.length > 0 ? "Header" : `bytes(${header})`}`,
        ]
      : []),
    ...rootLines(framing),
  ];
  return { text: formatLayout(`${lines.join("\n")}\n`).text, summary };
}

/** What the names of several files have in common. */
function filesLine(captures: Capture[]): string[] {
  const names = captures.map(({ name }) => name);
  let [start] = /^[\w .-]*/.exec(names[0]) ?? [""];
  while (!names.every((name) => name.startsWith(start))) start = start.slice(0, -1);
  const [ending = ""] = /\.\w+$/.exec(names[0]) ?? [];
  const pattern = `${start.replace(/\d+$|\..*/, "")}*${names.every((name) => name.endsWith(ending)) ? ending : ""}`;
  return new Set(names).size > 1 && pattern !== "*" ? [`files "${pattern}"`] : [];
}

/** Evidence beside a longer type would push that of all the others out of sight. */
const LONGEST_BESIDE = 24;

function structText(name: string, lines: Line[]): string[] {
  const fieldText = ({ name, type, evidence }: Line): string =>
    type.length > LONGEST_BESIDE
      ? `/// ${evidence}\n${name}: ${type}`
      : `${name}: ${type}${evidence && ` /// ${evidence}`}`;
  return [`struct ${name} {`, ...lines.map(fieldText), "}", ""];
}

function rootLines({ kind, size, length, rest, noise }: Framing): string[] {
  const evidence = {
    fixed: `The pattern repeats every ${size} bytes.`,
    frames: length
      ? "Each starts with the sync word, and its length leads to the next."
      : `Each starts with the sync word, most often ${size} bytes after the last.`,
    prefixed: "Each length leads to a record like the last, and the last to the end of the file.",
    messages: "Each file is one record.",
  }[kind];
  if (noise !== undefined) {
    const seen = noise > 0 ? `Between them ${noise === 1 ? "lies" : "lie"} ${counted(noise, "byte")} of noise. ` : "";
    return [
      `/// ${evidence}`,
      `/// ${seen}'resync' passes over noise, and over any record that fails a check.`,
      "records: Record[..] resync",
    ];
  }
  if (!rest) return [`/// ${evidence}`, "records: Record[..]"];
  const [count, why] = restParts(rest, size);
  return [`/// ${evidence}`, `records: Record[${count}]`, `/// ${why}`, "rest: bytes(..)"];
}

/** Where the records end, and what is said of the bytes after them. */
function restParts(
  { bytes, fill }: NonNullable<Framing["rest"]>,
  size: number | undefined,
): [count: string, why: string] {
  if (fill !== undefined && size !== undefined) {
    const isUsed = `peek(i${8 * Math.min(size, WIDEST_PEEK)}) != ${fill === 0 ? 0 : -1}`;
    return [`while $remaining >= ${size} && ${isUsed}`, `Filling: nothing but ${fill === 0 ? "zeros" : "0xFF"}.`];
  }
  const why = `${counted(bytes, "byte")} after the last whole record: one that was cut off, or a footer.`;
  if (size === undefined) return [`while $remaining > ${bytes}`, why];
  return [`${bytes < size ? "$remaining" : `($remaining - ${bytes})`} / ${size}`, why];
}

function recordLines(framing: Framing, record: RecordGuess, wording: Wording): Line[] {
  const { rows, fields, length, trailer, tail, fixedBytes } = record;
  const ownLine = ({ offset }: Field): Line | undefined =>
    offset === length?.offset ? lengthLine(length, framing, wording) : undefined;
  const described = describeFields(fields, wording, ownLine, trailer?.start ?? 0);
  const lines = described.map(([, line]) => line);
  const overhead = fixedBytes + (trailer?.width ?? 0) + tail;
  if (framing.size === undefined || framing.size > overhead)
    lines.push(payloadLine(framing, record, overhead, wording));
  numberRepeats(lines);
  if (trailer) {
    const first = lines[described.findIndex(([{ offset }]) => offset === trailer.start)] ?? lines[lines.length - 1];
    const span = [...new Set([first.name, lines[lines.length - 1].name])].join("..");
    lines.push({
      name: trailer.name.startsWith("CRC") ? "crc" : "checksum",
      type: `${numberType("u", trailer, wording)} == ${trailer.expression.replace(/\bdata\b/g, span)} @hex`,
      evidence: `Holds ${inHowMany(rows.length, framing.rows.length)}`,
    });
  }
  if (tail > 0) {
    const mark = rows[0].bytes.subarray(-tail);
    const isConstant = rows.every(({ bytes }) => mark.every((byte, i) => bytes.at(i - tail) === byte));
    lines.push(
      isConstant
        ? describeConstant("end", mark, wording, false)
        : { name: "end", type: `bytes(${tail})`, evidence: "Nearly always the same" },
    );
  }
  return lines;
}

function numberRepeats(lines: Line[]): void {
  const seen = new Map<string, number>();
  for (const line of lines) {
    const count = (seen.get(line.name) ?? 0) + 1;
    seen.set(line.name, count);
    if (count > 1) line.name += count;
  }
}

function lengthLine(length: LengthField, { noise }: Framing, wording: Wording): Line {
  const { offset, width, little, scale, extra } = length;
  const [least, most] = extremes(wording.rows.map(({ bytes }) => readUnsigned(bytes, offset, width, little)));
  // With a bound, a sync word in the noise is less likely to swallow the frames after it.
  const bound = noise && wording.isComplete ? ` where it <= ${most}` : "";
  const evidence = `From ${number(least)} to ${number(most)}. A record takes ${scale > 1 ? `${scale} times ` : ""}this many bytes${extra ? `, and ${extra} more` : ""}`;
  return { name: "length", type: numberType("u", length, wording) + bound, evidence };
}

function payloadLine(
  { size }: Framing,
  { rows, length, fixedBytes }: RecordGuess,
  overhead: number,
  wording: Wording,
): Line {
  const plus = (amount: number): string => (amount === 0 ? "" : ` ${amount > 0 ? "+" : "-"} ${Math.abs(amount)}`);
  const closing = overhead - fixedBytes;
  let count = size !== undefined ? String(size - overhead) : closing > 0 ? `$remaining - ${closing}` : "..";
  if (length) count = `length${length.scale > 1 ? ` * ${length.scale}` : ""}${plus(length.extra - overhead)}`;
  const payloads = rows.map(({ bytes }) => bytes.subarray(fixedBytes, bytes.length - closing));
  const isText =
    total(payloads.map(({ length }) => length)) >= 16 &&
    payloads.every((bytes) => bytes.every((byte) => isPrintable(byte) || byte === 10 || byte === 13));
  return isText
    ? {
        name: "payload",
        type: textType("text", count, wording),
        evidence: `Printable ${inHowMany(rows.length, rows.length)}`,
      }
    : {
        name: "payload",
        type: `bytes(${count})`,
        evidence: size === undefined ? "What the size leaves" : "Not looked into",
      };
}
