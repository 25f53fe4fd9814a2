// Bit positions pass 2^32 at 512 MiB, so they are only ever added, divided and compared.
import type { BitRange } from "../../src/worker/protocol";

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

export const byteOf = (bit: number): number => Math.floor(bit / 8);

/** The run of `unit` bits that holds this one. */
export function cellAt(bit: number, unit: number): BitRange {
  const start = Math.floor(bit / unit) * unit;
  return { start, end: start + unit };
}

export const overlaps = (a: BitRange, b: BitRange): boolean => a.start < b.end && b.start < a.end;

export const contains = (outer: BitRange, inner: BitRange): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** The smallest range that holds all of these, of which there must be at least one. */
export function hull(ranges: BitRange[]): BitRange {
  return ranges.reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));
}

export const bitCount = (ranges: BitRange[]): number => ranges.reduce((sum, { start, end }) => sum + end - start, 0);
