import { byteOf } from "./bit-ranges";

export const hex = (value: number, digits = 1): string => value.toString(16).toUpperCase().padStart(digits, "0");

export const binary = (byte: number): string => byte.toString(2).padStart(8, "0");

/** "1 problem", "1,204 problems". */
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

export type OffsetBase = 10 | 16;

export const offsetText = (offset: number, base: OffsetBase): string =>
  base === 16 ? `0x${hex(offset)}` : String(offset);

/** The decoder writes positions in hex: "0x2.4", "0x4–0x5.3". */
export const inBase = (position: string, base: OffsetBase): string =>
  base === 16 ? position : position.replace(/0x[\dA-F]+/g, (offset) => String(Number(offset)));

/** "0x2", or "0x2, bit 7" for its highest bit. A field's "0x2.4" counts in that field's bit order; a cell has none. */
export const cellPosition = (bit: number, bitsPerCell: number, base: OffsetBase = 16): string =>
  `${offsetText(byteOf(bit), base)}${bitsPerCell === 1 ? `, bit ${7 - (bit % 8)}` : ""}`;

export const bitLength = (bits: number): string => (bits % 8 === 0 ? counted(bits / 8, "byte") : counted(bits, "bit"));

export function fileSize(bytes: number): string {
  const units = ["KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(units.length, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  if (power === 0) return counted(bytes, "byte");
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power - 1]}`;
}

/** Never rounds to 0% or 100%, which would hide that something is, or is not, covered. */
export function percentage(share: number): string {
  if (share > 0 && share < 0.01) return "<1%";
  return `${share < 1 ? Math.min(99, Math.round(share * 100)) : 100}%`;
}

/** Most problems read on from their field's name: "crc is 0x49, but …". The others follow it after a colon. */
export const readsOn = (problem: string): boolean =>
  /^(is|has|needs|fails|points|meets|cannot|holds|takes|lies)\b/.test(problem);

/** The problem after the last name in its path. */
export const namedProblem = (path: string, problem: string): string =>
  `${path.slice(path.lastIndexOf(".") + 1)}${readsOn(problem) ? "" : ":"} ${problem}`;
