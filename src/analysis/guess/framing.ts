// How the data divides into records.

export interface Row {
  bytes: Uint8Array;
  /** It comes right after the row before it, so that their difference means something. */
  follows: boolean;
}

export interface IntegerPlace {
  offset: number;
  width: number;
  little: boolean;
}

/** A record takes `scale` times this number, plus `extra` bytes. */
export interface LengthField extends IntegerPlace {
  scale: number;
  extra: number;
}

export interface Framing {
  kind: "fixed" | "frames" | "prefixed" | "messages";
  /** All of the records, or a sample of them. */
  rows: Row[];
  /** How many records there are, if that is known. */
  count?: number;
  /** Absent if records differ in size. */
  size?: number;
  length?: LengthField;
  /** The bytes before the first record. */
  header: number;
  /** The bytes after the last whole record, or else the one byte that is repeated from there to the end. */
  rest?: { bytes: number; fill?: number };
  /** The bytes that were seen between records. If this is set, the layout has to look for each record. */
  noise?: number;
}

/** Exact up to 53 bits. */
export function readUnsigned(bytes: Uint8Array, offset: number, width: number, little: boolean): number {
  let value = 0;
  for (let i = 0; i < width; i++) value = value * 256 + bytes[offset + (little ? width - 1 - i : i)];
  return value;
}

export const sizeAt = (
  bytes: Uint8Array,
  start: number,
  { offset, width, little, scale, extra }: LengthField,
): number => readUnsigned(bytes, start + offset, width, little) * scale + extra;

/** Where a length could be, the narrowest first. */
export function lengthPlaces(first: number, last: number): LengthField[] {
  const forms: [width: number, little: boolean, scale: number][] = [
    [1, false, 1],
    [2, true, 1],
    [2, false, 1],
    [1, false, 2],
    [1, false, 4],
  ];
  const offsets = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return forms.flatMap(([width, little, scale]) =>
    offsets.map((offset) => ({ offset, width, little, scale, extra: 0 })),
  );
}
