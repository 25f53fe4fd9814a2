// What is read of the files: all of small ones, and of large ones the start and some stretches further on.

export interface Stretch {
  offset: number;
  bytes: Uint8Array;
}

export interface Capture {
  name: string;
  size: number;
  /** Ascending, the first at offset 0. */
  stretches: Stretch[];
}

export interface Readable {
  name: string;
  size: number;
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
}

/** For all the files together. */
const BUDGET = 2 ** 20;
const LEAST_SHARE = 4096;
const PROBES = 16;
const LEAST_FILL = 64;

export async function sampleFile({ name, size, read }: Readable, fileCount: number): Promise<Capture> {
  const share = Math.max(LEAST_SHARE, Math.floor(BUDGET / fileCount));
  const [head, probe] = [Math.floor(share / 2), Math.floor(share / 2 / PROBES)];
  const places = [[0, size <= share ? size : head]];
  for (let n = 1; n <= PROBES && size > share; n++)
    places.push([head + Math.floor(((size - head) * n) / PROBES) - probe, probe]);
  const stretches: Stretch[] = [];
  for (const [offset, length] of places) stretches.push({ offset, bytes: await read(offset, length) });
  return { name, size, stretches };
}

export const headOf = ({ stretches }: Capture): Uint8Array => stretches[0].bytes;

export const isWhole = (capture: Capture): boolean => headOf(capture).length === capture.size;

/** A shell lists `10.bin` before `2.bin`, which would hide a counter. Any other order is taken as meant. */
export function inLikelyOrder(captures: Capture[]): Capture[] {
  const comparisons = [
    (a: string, b: string) => Number(a > b),
    new Intl.Collator("en", { ignorePunctuation: true }).compare,
  ];
  const isListed = comparisons.some((compare) =>
    captures.every(({ name }, i) => i === 0 || compare(captures[i - 1].name, name) <= 0),
  );
  const { compare } = new Intl.Collator("en", { numeric: true });
  return isListed ? captures.toSorted((a, b) => compare(a.name, b.name)) : captures;
}

/** Erased flash, or a file that was made in advance, ends in a run of one byte. */
export function lengthWithoutFill(bytes: Uint8Array): number {
  const last = bytes.at(-1);
  const used = last === 0 || last === 255 ? bytes.findLastIndex((byte) => byte !== last) + 1 : bytes.length;
  return bytes.length - used >= LEAST_FILL ? used : bytes.length;
}

export const isText = (bytes: Uint8Array): boolean => bytes.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13));
