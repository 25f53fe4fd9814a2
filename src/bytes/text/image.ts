// The bytes that a text capture stands for: pieces of memory at addresses, with holes between them.
import type { ByteSource, Hole } from "../byte-source";

export interface Piece {
  address: number;
  bytes: Uint8Array;
  /** From 1. */
  line: number;
}

export interface CaptureProblem {
  line: number;
  message: string;
}

/** Plain data, which can go to another thread. */
export interface Image {
  /** "Intel HEX" */
  notation: string;
  /** The lowest address. Offsets count from it. */
  base: number;
  size: number;
  /** Ascending, and never touching. */
  segments: { offset: number; bytes: Uint8Array }[];
  problems: CaptureProblem[];
}

/** The text cannot be read as bytes at all, or not without a guess. */
export class CaptureError extends Error {
  constructor(message: string, line?: number, column?: number) {
    const place = line === undefined ? "" : `line ${line}${column === undefined ? "" : `, column ${column}`}: `;
    super(place + message);
  }
}

export const formatAddress = (address: number): string => `0x${address.toString(16).toUpperCase()}`;

export const plainImage = (notation: string, bytes: Uint8Array, base = 0): Image =>
  buildImage(notation, [{ address: base, bytes, line: 1 }], []);

/** Where pieces disagree, the later line holds, and that is a problem. */
export function buildImage(notation: string, all: Piece[], found: CaptureProblem[]): Image {
  const pieces = all.filter(({ bytes }) => bytes.length > 0).sort((a, b) => a.address - b.address);
  const base = pieces.at(0)?.address ?? 0;
  const runs: { start: number; end: number; pieces: Piece[] }[] = [];
  for (const piece of pieces) {
    if (piece.address > (runs.at(-1)?.end ?? -1)) runs.push({ start: piece.address, end: piece.address, pieces: [] });
    const run = runs[runs.length - 1];
    run.end = Math.max(run.end, piece.address + piece.bytes.length);
    run.pieces.push(piece);
  }
  const problems = [...found];
  const segments = runs.map(({ start, end, pieces }) => {
    const bytes = new Uint8Array(end - start);
    const written = new Uint8Array(end - start);
    for (const { address, bytes: part, line } of pieces.sort((a, b) => a.line - b.line)) {
      const at = address - start;
      const clash = part.findIndex((byte, i) => written[at + i] === 1 && bytes[at + i] !== byte);
      if (clash >= 0)
        problems.push({ line, message: `it overwrites ${formatAddress(address + clash)} with another value` });
      bytes.set(part, at);
      written.fill(1, at, at + part.length);
    }
    return { offset: start - base, bytes };
  });
  problems.sort((a, b) => a.line - b.line);
  return { notation, base, size: (runs.at(-1)?.end ?? base) - base, segments, problems };
}

export function holesOf({ segments }: Image): Hole[] {
  return segments
    .slice(1)
    .map(({ offset }, i) => ({ start: segments[i].offset + segments[i].bytes.length, end: offset }));
}

export function imageSource(image: Image): ByteSource {
  const { size, base } = image;
  return { size, base, holes: holesOf(image), read: (offset, length) => readImage(image, offset, length) };
}

/** A page may take in a hole, which reads as erased flash does. Whoever shows or decodes bytes asks for holes first. */
export function readImage({ size, segments }: Image, offset: number, length: number): Uint8Array {
  const result = new Uint8Array(Math.max(0, Math.min(length, size - offset))).fill(0xff);
  for (const { offset: start, bytes } of segments) {
    if (start >= offset + length) break;
    const part = bytes.subarray(Math.max(0, offset - start), offset + length - start);
    if (part.length > 0) result.set(part, Math.max(0, start - offset));
  }
  return result;
}
