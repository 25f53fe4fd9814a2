// Reads some columns as a number, and says how likely that is: as the bits that a record would take, plus a price for what is unusual.
import { readUnsigned, type IntegerPlace, type Row } from "./framing";
import { countWhere, entropy, extremes, median, range, shareWhere, tally } from "./statistics";

export interface NumberField extends IntegerPlace {
  kind: "integer" | "counter" | "ticks" | "time" | "float";
  isSigned?: boolean;
  /** Of a time, as `@time` takes it. */
  epoch?: string;
}

export interface Priced {
  field: NumberField;
  cost: number;
}

/** Seconds since 1970 at the start of 2000, 2012, 2032 and 2045. Before 2012, a time's bits are also those of a usual float. */
const [EARLIEST, RECENT, SOON, LATEST] = [946_684_800, 1_325_376_000, 1_956_528_000, 2_366_841_600];
export const EPOCHS = { unix: 1, unix_ms: 1e3, unix_us: 1e6, unix_ns: 1e9 };
const FEW_VALUES = 8;

/** The differences between neighbours, the short way round. */
export function stepsOf(rows: Row[], values: number[], modulus: number): number[] {
  const steps: number[] = [];
  for (let i = 1; i < rows.length; i++) {
    const step = values[i] - values[i - 1];
    if (rows[i].follows) steps.push(step >= modulus / 2 ? step - modulus : step < -modulus / 2 ? step + modulus : step);
  }
  return steps;
}

export const signed = (value: number, width: number): number =>
  value >= 2 ** (8 * width - 1) ? value - 2 ** (8 * width) : value;

/** A number of 8 bytes is given less a multiple of 2^32, so that its low bits survive. */
export function valuesAt(rows: Row[], { offset, width, little }: IntegerPlace): number[] {
  if (width < 8) return rows.map(({ bytes }) => readUnsigned(bytes, offset, width, little));
  const half = (bytes: Uint8Array, isHigh: boolean): number =>
    readUnsigned(bytes, offset + (isHigh === little ? 4 : 0), 4, little);
  return rows.map(({ bytes }) => (half(bytes, true) - half(rows[0].bytes, true)) * 2 ** 32 + half(bytes, false));
}

export function floatsAt(rows: Row[], { offset, width, little }: IntegerPlace): number[] {
  const view = new DataView(new ArrayBuffer(width));
  return rows.map(({ bytes }) => {
    for (let i = 0; i < width; i++) view.setUint8(i, bytes[offset + i]);
    return width === 4 ? view.getFloat32(0, little) : view.getFloat64(0, little);
  });
}

/** Codes each distance from the middle by its order of magnitude, so that a few outliers cost little. */
function scatterBits(values: number[]): number {
  const middle = median(values);
  const orders = new Uint32Array(70);
  let detail = 0;
  for (const value of values) {
    const order = value === middle ? 0 : Math.floor(Math.log2(Math.abs(value - middle))) + 1;
    orders[order]++;
    detail += order;
  }
  return (
    entropy(orders) +
    detail / values.length +
    (Math.log2(values.length) * orders.filter(Boolean).length) / 2 / values.length
  );
}

function spanBits(values: number[]): number {
  const [least, most] = extremes(values);
  // A few values fall short of the ends of their range.
  return Math.log2(1 + ((most - least) * (values.length + 1)) / (values.length - 1));
}

/** The bits of each value, by the best of: its range, its distance from the middle, its step, or a short list. */
function bitsOf(values: number[], steps: number[], width: number): number {
  const counts = new Set(values).size <= Math.min(FEW_VALUES, values.length / 3) ? tally(values) : undefined;
  const listed = counts ? entropy(counts.values()) + (8 * width * (counts.size - 1)) / values.length : Infinity;
  const stepBits = steps.length > 1 ? Math.min(scatterBits(steps), spanBits(steps)) : Infinity;
  // Two counters side by side would pass for one with a huge step.
  const stepped = stepBits + 0.07 * Math.log2(1 + Math.abs(median(steps)) / 2 ** stepBits);
  return Math.min(spanBits(values), scatterBits(values), stepped, listed);
}

/** If the low part moves slowly, the high part changes just when that wraps round. Otherwise they are two fields. */
function carries(rows: Row[], values: number[], width: number): boolean {
  return range(1, Math.min(width, 5)).every((lowBytes) => {
    const unit = 256 ** lowBytes;
    const low = values.map((value) => value - Math.floor(value / unit) * unit);
    const [lowSteps, plainSteps, steps] = [
      stepsOf(rows, low, unit),
      stepsOf(rows, low, Infinity),
      stepsOf(rows, values, 256 ** width),
    ];
    if (
      shareWhere(lowSteps, (step) => Math.abs(step) <= unit / 16) < 0.9 ||
      shareWhere(lowSteps, (step) => step === 0) > 0.9
    )
      return true;
    const broken = countWhere(steps, (step, i) => step !== lowSteps[i] && Math.abs(lowSteps[i]) <= unit / 16);
    const carried = countWhere(steps, (step, i) => step === lowSteps[i] && step !== plainSteps[i]);
    return broken <= (carried > 0 ? carried + 1 : 0);
  });
}

/** If its high part counts exactly, with never a carry, the low part is something else. */
function hidesCounter(rows: Row[], values: number[], width: number): boolean {
  return range(1, Math.min(width, 4)).some((lowBytes) => {
    const steps = stepsOf(
      rows,
      values.map((value) => Math.floor(value / 256 ** lowBytes)),
      256 ** (width - lowBytes),
    );
    return steps.length >= 5 && steps[0] !== 0 && shareWhere(steps, (step) => step === steps[0]) > 0.93;
  });
}

export interface Columns {
  rows: Row[];
  /** Each column's value, if that never changes. */
  constants: (number | undefined)[];
  isNoise: boolean[];
}

/** The columns of a number, the highest first. */
const columnsOf = ({ offset, width, little }: IntegerPlace): number[] =>
  little ? range(offset, offset + width).reverse() : range(offset, offset + width);

export function priceInteger({ rows, constants, isNoise }: Columns, place: IntegerPlace): Priced | undefined {
  const { width } = place;
  const columns = columnsOf(place);
  if (constants[columns[width - 1]] !== undefined) return undefined;
  const values = valuesAt(rows, place);
  const steps = stepsOf(rows, values, 256 ** width);
  const first = readUnsigned(rows[0].bytes, place.offset, width, place.little);
  const step = median(steps);
  const rises =
    steps.length > 1 &&
    shareWhere(steps, (each) => each >= 0) >= 0.94 &&
    countWhere(steps, (each) => each > 0) >= Math.min(steps.length, 3);
  const isRegular = steps.length > 1 && step !== 0 && shareWhere(steps, (each) => each === step) >= 0.8;

  // The lowest byte belongs to something else.
  if (isRegular && step % 256 === 0 && step % 100 !== 0) return undefined;
  if (width === 8 && !((rises || isRegular) && first >= 2 ** 32)) return undefined;

  const asSigned = width === 8 ? values : values.map((value) => signed(value, width));
  const [least, most] = extremes(asSigned);
  const isSigned =
    !isRegular &&
    least < 0 &&
    (most >= 0
      ? spanBits(asSigned) < spanBits(values) - 0.1 || scatterBits(asSigned) < scatterBits(values) - 0.5
      : width > 1 && -least < 256 ** width / 16);
  const bits = bitsOf(isSigned ? asSigned : values, steps, width);
  if (bits > 8 * width - 0.6 - 6 / Math.sqrt(rows.length)) return undefined;
  const wrapsEarly = steps.some(
    (each) => each < 0 && [8, 16, 24].some((low) => Math.abs(each + 2 ** low - step) <= Math.max(2, step)),
  );
  const epoch = rises && !wrapsEarly ? epochOf(first, step, place) : undefined;
  const isRound = step > 0 && step % 10 === 0 && isRegular;
  const isTwoFields = (): boolean => !carries(rows, values, width) || hidesCounter(rows, values, width);
  if (!isRound && !(epoch && width === 8) && isTwoFields()) return undefined;
  const cost = bits + (8 * width + 2) / rows.length;
  if (epoch)
    return {
      field: { ...place, kind: "time", epoch },
      cost: cost - (step === 1 && isRegular ? 1.6 : width === 4 ? 2.5 : 4),
    };

  const top = columns
    .slice(
      0,
      columns.findIndex((column) => constants[column] === undefined),
    )
    .map((column) => constants[column]);
  const marks = countWhere(top, (byte) => byte !== 0 && !(isSigned && byte === 255));
  const counts = isRegular
    ? Math.abs(step) === 1 || width < 4 || !rises
    : rises && step <= 1 && steps.length > 4 && !isSigned;
  const kind = counts ? "counter" : rises && steps.length > 4 && !isSigned ? "ticks" : "integer";
  // People choose a width with room to spare. Without that, a constant on top is as likely another field, and so is noise below.
  const hasRoom =
    width > 1 && width !== 3 && (width === 8 ? top[0] === 0 : Math.max(-least, most) < 2 ** (8 * width - 8));
  const markPrice = hasRoom ? 0.1 : kind === "integer" ? 0.25 : 0.5;
  const noise = kind === "integer" ? Math.max(0, countWhere(columns, (column) => isNoise[column]) - 1) : 0;
  const isBlind =
    kind === "integer" &&
    columns.every((column) => isNoise[column] || constants[column] !== undefined) &&
    bits > 8 * (width - top.length) - 0.5;
  const oddness =
    marks * markPrice +
    (hasRoom ? -0.1 : 0.6 * noise) +
    (isBlind ? 0.6 : 0) +
    (width === 8 && !hasRoom ? 3 : width === 3 || width === 8 ? 0.9 : 0);
  return { field: { ...place, kind, isSigned }, cost: cost + oddness - (kind === "integer" ? 0 : 0.2) };
}

function epochOf(first: number, step: number, { offset, width, little }: IntegerPlace): string | undefined {
  // A sync word such as 55 AA or "PK", and then a counter, would pass for seconds.
  const [high, next] = [first >>> 24, (first >>> 16) & 255];
  const isSync = offset === 0 && !little && (high + next === 255 || /^[A-Z]{2}$/.test(String.fromCharCode(high, next)));
  const startsLow = first % 65536 < 1024 && first % 100 !== 0;
  if (width === 4 && step === 1 && (isSync || startsLow || first < RECENT || first > SOON)) return undefined;
  // A counter above something else.
  if (width === 8 && step >= 2 ** 32 && step % 2 ** 32 < 2 ** 17) return undefined;
  const fitting = Object.entries(EPOCHS).find(([, perSecond]) => {
    const [seconds, pace] = [first / perSecond, step / perSecond];
    return (
      seconds >= (pace <= 3600 ? EARLIEST : RECENT) &&
      seconds < LATEST &&
      pace <= 8 * 86400 &&
      (width === 4 || pace >= 1e-5)
    );
  });
  return fitting?.[0];
}

export function priceFloat({ rows, constants }: Columns, place: IntegerPlace): Priced | undefined {
  const { offset, width, little } = place;
  const columns = columnsOf(place);
  const most = width === 4 ? 1e8 : 1e10;
  const isUsual = (value: number): boolean => Math.abs(value) > 1e-6 && Math.abs(value) < most;
  if (shareWhere(floatsAt(rows.slice(0, 8), place), (value) => value === 0 || isUsual(value)) < 0.7) return undefined;
  const floats = floatsAt(rows, place);
  const usual = rows.filter((_, i) => isUsual(floats[i]));
  const zeros = countWhere(floats, (value) => value === 0);
  if (
    usual.length < Math.max(3, 0.3 * rows.length, 0.97 * (rows.length - zeros)) ||
    columns.every((column) => constants[column] !== undefined)
  )
    return undefined;

  // Of a double, the top 6 bytes are weighed, and the rest are taken for noise unless they are constant.
  const weighed = Math.min(width, 6);
  let values = usual.map(
    ({ bytes }) =>
      readUnsigned(bytes, little ? offset + width - weighed : offset, weighed, little) % 2 ** (8 * weighed - 1),
  );
  const lowest = constants[columns[width - 1]];
  const moves = stepsOf(usual, values, Infinity).filter(Boolean).map(Math.abs);
  const isCounter =
    moves.length > 0 &&
    (median(moves) < 4 || [256, 65536].some((unit) => shareWhere(moves, (move) => move === unit) > 0.95));
  if (lowest || (width === 4 && isCounter)) return undefined;
  let unused = 0;
  for (; unused < 8 * weighed && values.every((value) => value % 2 === 0); unused++)
    values = values.map((value) => value / 2);
  const negatives = countWhere(floats, (value) => value < 0);
  const signs = entropy([zeros, negatives, rows.length - zeros - negatives]);
  const rest = 8 * countWhere(columns.slice(weighed), (column) => constants[column] === undefined);
  const bits = signs + ((bitsOf(values, stepsOf(usual, values, Infinity), width) + rest) * usual.length) / rows.length;
  // Any constant that happens to look like an exponent would otherwise make a float of its neighbours.
  const steady = countWhere(columns.slice(0, 2), (column) => constants[column] !== undefined);
  const isEveryday =
    shareWhere(floats, (value) => value === 0 || (Math.abs(value) > 1e-3 && Math.abs(value) < 2e5)) > 0.5;
  // Digits that end just where a byte does are more likely a zero of some other field.
  const isCut = unused === 8;
  const bonus = width === 8 ? 2.5 : (steady === 2 ? 0.5 : 1.5) - (isEveryday ? 0 : 0.7) - (isCut ? 1.2 : 0);
  return { field: { ...place, kind: "float" }, cost: bits + (8 * width + 2) / rows.length - bonus };
}
