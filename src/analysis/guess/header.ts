// What can be told of the bytes before the records: a name at their start, and the records' number and size.
import { headOf, type Capture } from "./capture";
import { numberType, textLiteral, type Line, type Wording } from "./describe";
import { isPrintable } from "./fields";
import { readUnsigned, type Framing } from "./framing";
import { range } from "./statistics";

const SEARCHED = 256;

export function describeHeader(captures: Capture[], { header, size, count: known }: Framing, wording: Wording): Line[] {
  const heads = captures.map(headOf);
  const found: { offset: number; width: number; line: Line }[] = [];
  const [model] = heads;
  const places = range(0, Math.min(header, SEARCHED));
  const letters =
    places.find((i) => !isPrintable(model[i]) || heads.some((head) => head[i] !== model[i])) ?? places.length;
  // A letter after the first four is as likely the start of a number.
  const width = letters > 4 && letters < 8 ? 4 : Math.min(letters, 64);
  if (width >= 3 && /^"[\w -]{3}/.test(textLiteral(model.subarray(0, width))))
    found.push({
      offset: 0,
      width,
      line: {
        name: "magic",
        type: `text(${width}) == ${textLiteral(model.subarray(0, width))}`,
        evidence: "Text at the very start",
      },
    });

  const count = captures.length === 1 ? known : undefined;
  for (const [name, value, evidence] of [
    ["count", count, "Equals the number of records"],
    ["record_size", size, "Equals the size of a record"],
  ] as const) {
    const [place] = [4, 2]
      .flatMap((width) => places.map((offset) => ({ offset, width, little: wording.little })))
      .filter(
        ({ offset, width }) =>
          offset % 2 === 0 &&
          offset + width <= header &&
          found.every((other) => offset >= other.offset + other.width || offset + width <= other.offset),
      )
      .filter(({ offset, width, little }) =>
        heads.every((head) => readUnsigned(head, offset, width, little) === value),
      );
    if (place) found.push({ ...place, line: { name, type: numberType("u", place, wording), evidence } });
  }
  if (found.length === 0) return [];

  const lines: Line[] = [];
  let at = 0;
  for (const { offset, width, line } of [
    ...found.sort((a, b) => a.offset - b.offset),
    { offset: header, width: 0, line: undefined },
  ]) {
    if (offset > at) lines.push({ name: `unknown_${at}`, type: `bytes(${offset - at})`, evidence: "" });
    if (line) lines.push(line);
    at = offset + width;
  }
  return lines;
}
