// Intel HEX and Motorola S-records. A record with a bad checksum is kept, and one that cannot be read leaves a hole.
import { fromHex } from "../../codecs/byte-arrays";
import { printable } from "../../codecs/text";
import { buildImage, CaptureError, type CaptureProblem, type Image, type Piece } from "./image";

export const INTEL_RECORD = /^\s*:[0-9a-f]{10}/i;
export const S_RECORD = /^\s*S\d[0-9a-f]{8}/i;
export const isRemark = (line: string): boolean => /^\s*(#|;|\/\/|$)/.test(line);

/** One record is no good. */
class BadRecord extends Error {}

interface Records {
  pieces: Piece[];
  problems: CaptureProblem[];
}

const hexByte = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, "0");
const bigEndian = (bytes: Uint8Array): number => bytes.reduce((value, byte) => 256 * value + byte, 0);

function eachRecord(lines: string[], { problems }: Records, take: (text: string, line: number) => void): void {
  for (const [index, text] of lines.entries()) {
    try {
      if (!isRemark(text)) take(text.trim(), index + 1);
    } catch (error) {
      if (!(error instanceof BadRecord)) throw error;
      problems.push({ line: index + 1, message: error.message });
    }
  }
}

/** The bytes of a record whose first counts all but `uncounted` of them. */
function recordBytes(digits: string, uncounted: number): Uint8Array {
  const stray = /[^0-9a-f\s]/iu.exec(digits)?.[0];
  if (stray) throw new BadRecord(`'${printable(stray)}' is not a hex digit`);
  const bytes = fromHex(digits);
  if (!bytes?.length) throw new BadRecord("the record is cut short, or has an odd number of digits");
  if (bytes.length === bytes[0] + uncounted) return bytes;
  throw new BadRecord(
    `the record's length says ${bytes[0]} bytes, but it has ${Math.max(0, bytes.length - uncounted)}`,
  );
}

/** All the bytes of a sound record add up to `total`. */
function verify(bytes: Uint8Array, total: number, line: number, { problems }: Records): void {
  const stored = bytes[bytes.length - 1];
  const expected = (total + stored - bytes.reduce((sum, byte) => sum + byte)) & 0xff;
  if (stored !== expected)
    problems.push({ line, message: `the record's checksum is ${hexByte(stored)}, but should be ${hexByte(expected)}` });
}

/** The bytes of data that each type of record but the first must have. */
const INTEL_LENGTHS = [undefined, 0, 2, 4, 2, 4];

export function readIntelHex(lines: string[]): Image {
  if (!lines.some((line) => INTEL_RECORD.test(line))) throw new CaptureError("it has no Intel HEX record");
  const records: Records = { pieces: [], problems: [] };
  let upper = 0;
  let isSegmented = false;
  let ended = false;
  eachRecord(lines, records, (text, line) => {
    if (text[0] !== ":") throw new BadRecord("a record starts with ':'");
    const bytes = recordBytes(text.slice(1), 5);
    verify(bytes, 0, line, records);
    const [offset, type, data] = [bigEndian(bytes.subarray(1, 3)), bytes[3], bytes.subarray(4, -1)];
    if (ended) records.problems.push({ line, message: "this record comes after the end-of-file record" });
    if (ended) [upper, isSegmented] = [0, false];
    ended = type === 1;
    if (type >= INTEL_LENGTHS.length) throw new BadRecord(`there is no record type ${hexByte(type)}`);
    if (type === 0) {
      // Within a segment, addresses wrap at 64 KiB.
      const room = isSegmented ? 0x10000 - offset : data.length;
      records.pieces.push({ address: upper + offset, bytes: data.subarray(0, room), line });
      if (room < data.length) records.pieces.push({ address: upper, bytes: data.subarray(room), line });
    } else if (data.length !== INTEL_LENGTHS[type]) {
      throw new BadRecord(`a record of type ${hexByte(type)} has ${INTEL_LENGTHS[type]} bytes, not ${data.length}`);
    } else if (type === 2 || type === 4) {
      isSegmented = type === 2;
      upper = bigEndian(data) * (isSegmented ? 0x10 : 0x10000);
    }
  });
  const line = lines.findLastIndex((text) => !isRemark(text)) + 1;
  if (!ended) records.problems.push({ line, message: "no end-of-file record follows, so the file may be cut short" });
  return buildImage("Intel HEX", records.pieces, records.problems);
}

/** By type. S4 is reserved. */
const S_ADDRESS_BYTES = [2, 2, 3, 4, undefined, 2, 3, 4, 3, 2];

export function readSRecords(lines: string[]): Image {
  if (!lines.some((line) => S_RECORD.test(line))) throw new CaptureError("it has no S-record");
  const records: Records = { pieces: [], problems: [] };
  let count = 0;
  eachRecord(lines, records, (text, line) => {
    if (!/^S\d/i.test(text)) throw new BadRecord("a record starts with 'S' and a digit");
    const type = Number(text[1]);
    const width = S_ADDRESS_BYTES[type];
    if (width === undefined) throw new BadRecord(`there is no record type S${type}`);
    const holdsData = type >= 1 && type <= 3;
    count = type === 0 ? 0 : count + Number(holdsData);
    const bytes = recordBytes(text.slice(2), 1);
    if (bytes.length < width + 2) throw new BadRecord("the record is too short for its address");
    verify(bytes, 0xff, line, records);
    const address = bigEndian(bytes.subarray(1, 1 + width));
    if (holdsData) records.pieces.push({ address, bytes: bytes.subarray(1 + width, -1), line });
    if ((type === 5 || type === 6) && address !== count % 256 ** width)
      throw new BadRecord(`it counts ${address} data records, but there are ${count}`);
  });
  return buildImage("S-records", records.pieces, records.problems);
}
