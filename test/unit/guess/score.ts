// Decodes a capture with the layout that was guessed for it, and compares that with what was put in.
import { compile } from "../../../src";
import { guessLayout } from "../../../src/analysis/guess";
import { formatLayout } from "../../../src/language/format";
import { checkLocalLayout } from "../../../src/project/local-layouts";
import { randomCapture } from "./random-captures";

export const draftOf = (...files: Uint8Array[]) =>
  guessLayout(files.map((bytes, i) => ({ name: `${i}.bin`, size: bytes.length, stretches: [{ offset: 0, bytes }] })));

/** Each outcome is a name, and whether it went well. */
export function score(seed, shape): { outcomes: [string, boolean][]; text: string } {
  const { files, records, truth, checksumName, checkWidth, damaged } = randomCapture(seed, shape);
  const { text } = draftOf(...files);
  const layout = compile(text);
  const decoded = files.map((bytes) => layout.decode(bytes));
  const found = decoded.flatMap(({ value }) => value["records"] ?? []);
  const spans = files.flatMap((bytes) => {
    const nodes = [...(layout.open(bytes).child("records")?.children() ?? [])];
    return nodes.map(({ bit, bits }) => bytes.subarray(bit / 8, (bit + bits) / 8).join());
  });
  // Where the layout has to look for records, it passes over the damaged ones.
  const wanted = records.map((record) => record.join());
  let next = 0;
  const rows = spans.map((span) => (wanted.includes(span, next) ? (next = wanted.indexOf(span, next) + 1) - 1 : -1));
  const isFramed = !rows.includes(-1) && rows.length >= records.length - damaged;
  const problems = decoded.flatMap((result) => result.problems).length;
  const outcomes: [string, boolean][] = [
    [
      "no warning, and formatted",
      checkLocalLayout({ id: "draft.bitfmt", text }).diagnostics.length === 0 && formatLayout(text).text === text,
    ],
    ["no false problem", problems <= damaged],
    [`records: ${shape}`, isFramed],
  ];
  if (!isFramed) return { outcomes, text };

  const checkedBits = Number(/^ *(?:crc|checksum): +u(\d+)/m.exec(text)?.[1] ?? 0);
  outcomes.push([
    checksumName ? `checksum: ${checksumName}` : "no checksum where there is none",
    checkedBits === 8 * checkWidth,
  ]);
  const names = Object.keys(found[0]);
  const holds = (name, values) => found.every((record, i) => String(record[name]) === String(values[rows[i]]));
  for (const { kind, values } of truth.filter(({ kind }) => kind !== "noise" && kind !== "constant")) {
    const isNamed = (name) => !["counter", "time"].includes(kind) || name.startsWith(kind);
    outcomes.push([`field: ${kind}`, names.some((name) => isNamed(name) && holds(name, values))]);
  }
  for (const name of names.filter((name) => /^(value|counter|time|ticks|text)/.test(name)))
    outcomes.push(["guessed fields that are right", truth.some(({ values }) => holds(name, values))]);
  return { outcomes, text };
}

export class Rates extends Map<string, { good: number; all: number }> {
  add(name: string, isGood: boolean) {
    const { good, all } = this.get(name) ?? { good: 0, all: 0 };
    this.set(name, { good: good + Number(isGood), all: all + 1 });
  }
}
