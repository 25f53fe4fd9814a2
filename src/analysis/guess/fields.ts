// Divides the bytes of a record into the fields that account for them most cheaply.
import type { Row } from "./framing";
import { priceFloat, priceInteger, type Columns, type NumberField } from "./numbers";
import { range, shareWhere, spread, total } from "./statistics";

export type Field = NumberField | { kind: "constant" | "text" | "unknown"; offset: number; width: number };

interface Option {
  field: Field;
  cost: number;
}

/** Prices, in bits for each record. */
const FIELD = 0.4;
const UNKNOWN_BYTE = 8.4;
const MISALIGNED = 0.08;
const OTHER_ORDER = 1.2;
const LETTER = -0.6;
const STEADY_LETTER = -0.2;
/** A letter tells much of the next. */
const LETTER_SHARE = 0.3;

const WEIGHED_BYTES = 2 ** 17;
const RUN = 61;
const LONGEST_TEXT = 256;

export interface Division {
  fields: Field[];
  little: boolean;
  /** The bits that these fields save in all the rows that were weighed, over knowing nothing. */
  saving: number;
}

export interface Known {
  /** Offsets at which a field must end. The largest is the end of them all. */
  cuts: number[];
  /** The byte order of a length or a checksum. */
  order?: boolean;
  hasSync: boolean;
}

export function divide(all: Row[], { cuts, order, hasSync }: Known): Division {
  const size = Math.max(...cuts);
  const rows = weighedRows(all, Math.max(16, Math.min(512, Math.floor(WEIGHED_BYTES / size))));
  const model = all[0].bytes;
  const constants = range(0, size).map((i) => (all.every(({ bytes }) => bytes[i] === model[i]) ? model[i] : undefined));
  const plain = { rows, constants, isNoise: constants.map(() => false) };
  const singles = range(0, size).map((offset) => priceInteger(plain, { offset, width: 1, little: false }));
  const columns: Columns = { ...plain, isNoise: singles.map((single, i) => !single && constants[i] === undefined) };
  const costs = singles.map((single, i) => single?.cost ?? (columns.isNoise[i] ? UNKNOWN_BYTE : 8 / rows.length));
  const letters = range(0, size).map((i) => letterKind(all, i));

  // A constant at the very start is more likely a sync word than the top of a number.
  const syncPrice = (offset: number, { kind }: Field): number =>
    offset > 0 || !constants[0] ? 0 : hasSync ? Infinity : kind === "time" ? 0.3 : 1;
  const options = range(0, size).map((offset): Option[] => {
    const room = Math.min(...cuts.filter((cut) => cut > offset)) - offset;
    const numbers = [false, true].flatMap((little) => [
      ...[2, 3, 4, 8].map((width) => width <= room && priceInteger(columns, { offset, width, little })),
      ...[4, 8].map((width) => width <= room && priceFloat(columns, { offset, width, little })),
    ]);
    const single: Field = { kind: constants[offset] === undefined ? "unknown" : "constant", offset, width: 1 };
    return [
      singles[offset] ?? { field: single, cost: costs[offset] },
      ...numbers.flatMap((priced) =>
        priced ? [{ ...priced, cost: priced.cost + syncPrice(offset, priced.field) }] : [],
      ),
      ...textOptions(rows, letters, costs, offset, Math.min(room, LONGEST_TEXT)),
    ];
  });
  const [little, big] = [true, false].map((isLittle) => cheapest(options, cuts, isLittle));
  const leaning = order === undefined ? 0 : order ? 0.5 : -0.5;
  const best = little.cost <= big.cost + leaning ? little : big;
  const unknown = total(best.fields.map(({ kind, width }) => (kind === "unknown" ? width : 0)));
  return {
    fields: best.fields,
    little: best === little,
    saving: (8 * (size - unknown) + UNKNOWN_BYTE * unknown - best.cost) * rows.length - 2 * (size - unknown),
  };
}

/** Runs of neighbours from all over, so that both steps and ranges show. */
function weighedRows(rows: Row[], count: number): Row[] {
  if (rows.length <= count) return rows;
  const length = Math.min(RUN, count);
  const runs = spread(range(0, Math.floor(rows.length / length)), Math.floor(count / length));
  return runs.flatMap((run) =>
    rows.slice(run * length, (run + 1) * length).map((row, i) => ({ ...row, follows: row.follows && i > 0 })),
  );
}

export const isPrintable = (byte: number): boolean => byte >= 32 && byte < 127;
const WORDLIKE = range(0, 256).map((byte) => /[\w .:-]/.test(String.fromCharCode(byte)));

type Letters = "words" | "marks" | "zeros" | undefined;

function letterKind(rows: Row[], column: number): Letters {
  let [words, marks] = [0, 0];
  for (const { bytes } of rows) {
    const byte = bytes[column];
    if (WORDLIKE[byte]) words++;
    else if (isPrintable(byte)) marks++;
    else if (byte !== 0) return undefined;
  }
  return words + marks === 0 ? "zeros" : words >= 4 * marks ? "words" : "marks";
}

/** Printable characters, mostly those of words, and then perhaps zeros. */
function textOptions(rows: Row[], letters: Letters[], costs: number[], offset: number, room: number): Option[] {
  const options: Option[] = [];
  if (letters[offset] !== "words" || shareWhere(rows, ({ bytes }) => bytes[offset] === 0) > 0.5) return options;
  let [cost, words] = [0, 0];
  for (let at = offset; at < offset + room && letters[at]; at++) {
    if (at > offset && rows.some(({ bytes }) => bytes[at - 1] === 0 && bytes[at] !== 0)) break;
    words += letters[at] === "words" ? 1 : letters[at] === "marks" ? -1 : 0;
    cost +=
      costs[at] * (letters[at] === "words" ? LETTER_SHARE : 1) +
      (letters[at] === "words"
        ? costs[at] < 0.5 + 10 / rows.length
          ? STEADY_LETTER
          : LETTER
        : letters[at] === "marks"
          ? 0.45
          : -0.01);
    const width = at + 1 - offset;
    const isLively = rows.length >= 8 && costs.slice(offset, offset + 3).every((bits) => bits > 0.5 + 10 / rows.length);
    if (words >= (isLively ? 3 : 4)) options.push({ field: { kind: "text", offset, width }, cost });
  }
  return options;
}

/** The shortest path through the options. Neighbouring constants make one field, as do neighbouring unknown bytes. */
function cheapest(options: Option[][], cuts: number[], little: boolean): { fields: Field[]; cost: number } {
  interface Path {
    cost: number;
    field?: Field;
    before?: Path;
  }
  // At each offset, the best path that ends in a constant, and the best that does not.
  const paths: (Path | undefined)[][] = range(0, options.length + 1).map(() => []);
  paths[0][0] = { cost: 0 };
  for (const [offset, here] of options.entries()) {
    for (const before of paths[offset].filter((path) => path !== undefined)) {
      for (const { field, cost: own } of here) {
        const isConstant = field.kind === "constant";
        const joins =
          (isConstant || field.kind === "unknown") && before.field?.kind === field.kind && !cuts.includes(offset);
        const isWide = "little" in field && field.width > 1;
        const prices =
          (isWide && field.little !== little ? OTHER_ORDER : 0) +
          (isWide && offset % Math.min(4, field.width) ? MISALIGNED : 0);
        const cost = before.cost + own + prices + (joins || field.kind === "unknown" ? 0 : FIELD);
        const ends = paths[offset + field.width];
        if (cost >= (ends[Number(isConstant)]?.cost ?? Infinity)) continue;
        const joined = joins && before.field && { ...before.field, width: before.field.width + 1 };
        ends[Number(isConstant)] = joined ? { cost, field: joined, before: before.before } : { cost, field, before };
      }
    }
  }
  const [best] = paths[options.length].filter((path) => path !== undefined).sort((a, b) => a.cost - b.cost);
  const fields: Field[] = [];
  for (let path: Path | undefined = best; path?.field; path = path.before) fields.push(path.field);
  return { fields: fields.reverse(), cost: best.cost };
}
