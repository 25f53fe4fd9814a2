// A guessed field as a line of a layout, with its evidence.
import { toHex } from "../../codecs/byte-arrays";
import { isPrintable, type Field } from "./fields";
import { readUnsigned, type IntegerPlace, type Row } from "./framing";
import { EPOCHS, floatsAt, signed, stepsOf, valuesAt, type NumberField } from "./numbers";
import { countWhere, extremes, median, range, tally } from "./statistics";

export interface Line {
  name: string;
  type: string;
  evidence: string;
}

export interface Wording {
  rows: Row[];
  little: boolean;
  /** All the data was read, so what never changed can be a check. */
  isComplete: boolean;
}

export const number = (value: number): string => value.toLocaleString("en-US");

export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

export const inHowMany = (count: number, all: number): string =>
  count === all ? `in all ${number(all)}` : `in ${number(count)} of ${number(all)}`;

/** Of printable ASCII. */
export const textLiteral = (bytes: Uint8Array): string => JSON.stringify(String.fromCharCode(...bytes));

export function numberType(letter: string, { width, little }: Omit<IntegerPlace, "offset">, wording: Wording): string {
  return `${letter}${8 * width}${width === 1 || little === wording.little ? "" : little ? "le" : "be"}`;
}

export function describeField(field: Field, wording: Wording): Line {
  const { kind, offset, width } = field;
  if ("little" in field) return describeNumber(field, wording);
  if (kind === "text") return describeText(field, wording);
  if (kind === "unknown") return { name: `unknown_${offset}`, type: `bytes(${width})`, evidence: "No pattern found" };
  const bytes = wording.rows[0].bytes.subarray(offset, offset + width);
  const isSync = offset === 0 && bytes.some(Boolean);
  return describeConstant(
    isSync ? "sync" : `${bytes.some(Boolean) ? "constant" : "zeros"}_${offset}`,
    bytes,
    wording,
    isSync,
  );
}

export function describeConstant(name: string, bytes: Uint8Array, wording: Wording, isSure: boolean): Line {
  const { length } = bytes;
  const hex = toHex(bytes).toUpperCase();
  const isNumber = [1, 2, 4].includes(length);
  const value = isNumber
    ? `0x${readUnsigned(bytes, 0, length, wording.little)
        .toString(16)
        .toUpperCase()
        .padStart(2 * length, "0")}`
    : `x"${hex.replace(/..(?!$)/g, "$& ")}"`;
  const isChecked = (wording.isComplete || isSure) && length <= 16;
  const type = isNumber ? `u${8 * length}` : `bytes(${length})`;
  const evidence = `${isChecked || length > 16 ? "The same" : value} ${inHowMany(wording.rows.length, wording.rows.length)}`;
  return { name, type: `${type}${isChecked ? ` == ${value}` : ""}${isNumber ? " @hex" : ""}`, evidence };
}

/** Text that was not seen may be anything, and every byte is valid in Latin-1. */
export const textType = (callee: string, length: string | number, { isComplete }: Wording): string =>
  `${callee}(${length}${isComplete ? "" : ', encoding: "latin1"'})`;

function describeText({ offset, width }: Field, wording: Wording): Line {
  const cells = wording.rows.map(({ bytes }) => bytes.subarray(offset, offset + width));
  const isPadded = cells.some((cell) => cell.includes(0));
  const texts = new Set(cells.map((cell) => textLiteral(cell.filter(isPrintable))));
  const [first] = texts;
  const [type, everywhere] = [
    textType(isPadded ? "cstring" : "text", width, wording),
    inHowMany(cells.length, cells.length),
  ];
  if (texts.size === 1 && wording.isComplete)
    return {
      name: offset === 0 ? "sync" : `text_${offset}`,
      type: `${type} == ${first}`,
      evidence: `The same ${everywhere}`,
    };
  return {
    name: `text_${offset}`,
    type,
    evidence: `Printable ${everywhere}, such as ${first.length > 34 ? `${first.slice(0, 32)}…` : first}`,
  };
}

function describeNumber(field: NumberField, wording: Wording): Line {
  const { kind, offset, width, little, isSigned, epoch } = field;
  const { rows } = wording;
  if (kind === "float") {
    const [least, most] = extremes(floatsAt(rows, field).filter(Number.isFinite)).map((value) =>
      Number(value.toPrecision(5)),
    );
    return {
      name: `value_${offset}`,
      type: numberType("f", field, wording),
      evidence: `As a float, from ${least} to ${most}`,
    };
  }
  const type = numberType(isSigned ? "i" : "u", field, wording);
  const values = rows
    .map(({ bytes }) => readUnsigned(bytes, offset, width, little))
    .map((value) => (isSigned ? signed(value, width) : value));
  const steps = stepsOf(rows, valuesAt(rows, field), 256 ** width);
  const [least, most] = extremes(values);
  const step = median(steps);
  const same = countWhere(steps, (each) => each === step);
  const pace =
    step !== 0 && same > steps.length / 2
      ? `${step > 0 ? "Rises" : "Falls"} by ${number(Math.abs(step))} ${inHowMany(same, steps.length)} steps`
      : `Never falls ${inHowMany(
          countWhere(steps, (each) => each >= 0),
          steps.length,
        )} steps`;
  if (kind === "time") {
    const perSecond = EPOCHS[epoch as keyof typeof EPOCHS];
    const [from, to] = [values[0], values[values.length - 1]].map((value) =>
      new Date((1000 * value) / perSecond).toJSON()?.slice(0, 16).replace("T", " "),
    );
    return { name: "time", type: `${type} @time("${epoch}")`, evidence: `${pace}; as a date, ${from} to ${to} UTC` };
  }
  if (kind !== "integer")
    return {
      name: kind,
      type,
      evidence: `${pace}, from ${number(values[0])}${kind === "ticks" ? ": a clock, or a running total" : ""}`,
    };
  const seen = [...tally(values).keys()].sort((a, b) => a - b);
  const usual = median(steps.map(Math.abs));
  const drift =
    steps.length > 4 && usual < (most - least) / 8 ? `, in steps of about ${number(Math.max(1, usual))}` : "";
  const evidence =
    seen.length <= Math.min(6, rows.length / 3)
      ? `Only ${seen.join(", ")}`
      : `From ${number(least)} to ${number(most)}${drift}`;
  return { name: `value_${offset}`, type, evidence };
}

const LEAST_ARRAY = 8;

/** A long run of numbers of one type is an array. */
export function describeFields(
  fields: Field[],
  wording: Wording,
  own: (field: Field) => Line | undefined,
  cut: number,
): [Field, Line][] {
  const lines = fields.map((field) => own(field) ?? describeField(field, wording));
  const described: [Field, Line][] = [];
  for (let first = 0, end = 1; first < fields.length; first = end++) {
    const { name, type } = lines[first];
    const isAlike = (i: number): boolean =>
      lines[i]?.name.startsWith("value_") && lines[i].type === type && fields[i].offset !== cut;
    while (name.startsWith("value_") && isAlike(end)) end++;
    const array = {
      name: name.replace("value", "values"),
      type: `${type}[${end - first}]`,
      evidence: `Numbers of one type. The first: ${lines[first].evidence.replace(/^./, (letter) => letter.toLowerCase())}`,
    };
    if (end - first >= LEAST_ARRAY) described.push([fields[first], array]);
    else for (const i of range(first, end)) described.push([fields[i], lines[i]]);
  }
  return described;
}
