import type { Interval } from "../engine/nodes/claims";

/** "1,204". The same in every locale. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "0x2", or "0x2.4" for four bits into that byte. */
export function formatOffset(bit: number): string {
  const byte = `0x${Math.floor(bit / 8)
    .toString(16)
    .toUpperCase()}`;
  return bit % 8 === 0 ? byte : `${byte}.${bit % 8}`;
}

/** From the first bit or byte to the last: "0x4–0x5.3". */
export function formatExtent(extent: Interval, base = 0): string {
  const [start, end] = [base + extent.start, base + extent.end];
  const last = end % 8 === 0 && start % 8 === 0 ? end - 8 : end - 1;
  if (last <= start) return formatOffset(start);
  return `${formatOffset(start)}–${formatOffset(last)}${last === end - 1 && last % 8 === 0 ? ".0" : ""}`;
}

const UNITS = ["KiB", "MiB", "GiB", "TiB"];

/** `exact` adds the number of bytes to a rounded size. */
export function formatSize(bits: number, exact = false): string {
  if (bits % 8 !== 0) return bits === 1 ? "1 bit" : `${formatCount(bits)} bits`;
  const bytes = bits / 8;
  if (bytes < 100_000) return `${formatCount(bytes)} B`;
  const power = Math.min(UNITS.length, Math.floor(Math.log2(bytes) / 10));
  const rounded = `${(bytes / 1024 ** power).toFixed(1)} ${UNITS[power - 1]}`;
  return exact ? `${rounded} (${formatCount(bytes)} B)` : rounded;
}

/** Where bits are drawn, with the highest of each byte first. Taken from the bottom, part of a byte is at its right. */
export function drawnRanges(pieces: Interval[], lsb: boolean): Interval[] {
  const mirrored = ({ start, end }: Interval): Interval[] => {
    const byte = start - (start % 8);
    return start < end ? [{ start: 2 * byte + 8 - end, end: 2 * byte + 8 - start }] : [];
  };
  const parts = pieces.flatMap(({ start, end }): Interval[] => {
    if (!lsb) return [{ start, end }];
    const head = Math.min(end, 8 * Math.ceil(start / 8));
    const tail = Math.max(head, end - (end % 8));
    return [...mirrored({ start, end: head }), { start: head, end: tail }, ...mirrored({ start: tail, end })];
  });
  const ranges: Interval[] = [];
  for (const part of parts.filter(({ start, end }) => start < end).sort((a, b) => a.start - b.start)) {
    const last = ranges.at(-1);
    if (last?.end === part.start) last.end = part.end;
    else ranges.push(part);
  }
  return ranges;
}
