// BitBench's own results, with its defects put right.
import assert from "node:assert/strict";
import { changeSettings, parseBitsFile } from "../../../src/analysis/bench/bits-file";
import { formatCells, formatText } from "../../../src/analysis/bench/cells";
import { parseCodeLine, withAdjustment } from "../../../src/analysis/bench/code-line";
import { parseFormat } from "../../../src/analysis/bench/format";
import { RowReader } from "../../../src/analysis/bench/rows";
import { readShareLink } from "../../../src/analysis/bench/share-link";
import { calculate } from "../../../src/analysis/bench/stages";
import { bitsToHex } from "../../../src/analysis/bit-text";
import transforms from "../../vectors/bitbench-transforms.json";
import basics from "../../vectors/bitbench.json";

interface Vector {
  id: string;
  op: string;
  note: string;
  code?: string;
  format?: string;
  zeroFill?: boolean;
  fragment?: string;
  settings?: {
    align?: string;
    match?: string;
    whitening?: string;
    calc?: { func: string; offset?: number; length?: number; width?: number };
    row?: { invert?: boolean; padLeft?: number; padRight?: number };
  };
  expected: unknown;
}

const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

const OPERATIONS: Record<string, (vector: Vector) => unknown> = {
  parse({ code = "" }) {
    const { bits, comments, error } = parseCodeLine(code);
    if (error) return { error: "bad character" };
    return { bitLength: bits.length, hex: bitsToHex(bits), comments: comments || undefined };
  },
  format({ code = "", format = "", zeroFill = true }) {
    const { bits } = parseCodeLine(code);
    return format.split("\n").map((line) => {
      const cells = formatCells(bits, parseFormat(line), zeroFill);
      const glyphs = cells.flatMap((cell) => cell.glyphs);
      const heat = glyphs.flatMap((glyph) => glyph.heat ?? []);
      const highBit = glyphs.flatMap((glyph) => glyph.highBit ?? []);
      return {
        text: formatText(bits, parseFormat(line), zeroFill),
        heat: heat.length > 0 ? heat : undefined,
        highBit: highBit.includes(true) ? highBit : undefined,
        short: cells.at(-1)?.short,
      };
    });
  },
  transform({ code = "", settings: { align, match, whitening, calc, row, ...same } = {} }) {
    const line = withAdjustment(code, {
      invert: row?.invert ?? false,
      left: row?.padLeft ?? 0,
      right: row?.padRight ?? 0,
    });
    const window = { "calc-offset": calc?.offset, "calc-length": calc?.length, "calc-width": calc?.width };
    const changes = {
      ...same,
      ...window,
      [align?.toLowerCase() ?? "sync"]: match,
      whiten: whitening,
      calc: calc?.func,
    };
    const { settings, codes } = parseBitsFile(changeSettings(line, changes));
    const [{ bits, transformed, codingError }] = new RowReader(settings).read(codes).map(({ capture }) => capture);
    return {
      bitLength: bits.length,
      hex: bitsToHex(bits),
      codingError,
      calc: calculate(transformed, settings)?.toString(),
    };
  },
  link({ fragment = "" }) {
    const link = readShareLink(fragment);
    assert.ok(link);
    const { settings, codes } = parseBitsFile(changeSettings(link.codes.join("\n"), link.settings));
    const formats = settings.format.split("\n").map(parseFormat);
    const rows = new RowReader(settings).read(codes);
    return {
      codes: codes.map(({ text }) => text),
      format: settings.format,
      rows: rows.map(({ capture }) => formats.map((format) => formatText(capture.bits, format, settings["zero-fill"]))),
    };
  },
};

describe("BitBench's vectors", () => {
  for (const vector of [...basics.cases, ...transforms.cases] as Vector[])
    it(`${vector.id}: ${vector.note}`, () => assert.deepEqual(plain(OPERATIONS[vector.op](vector)), vector.expected));
});
