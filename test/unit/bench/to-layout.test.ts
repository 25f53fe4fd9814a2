import assert from "node:assert/strict";
import fc from "fast-check";
import { formatCells, textOf, type Cell } from "../../../src/analysis/bench/cells";
import { parseCodeLine } from "../../../src/analysis/bench/code-line";
import { parseFormat } from "../../../src/analysis/bench/format";
import { formatToLayout } from "../../../src/analysis/bench/to-layout";
import { bitsToBytes, unsignedOf } from "../../../src/analysis/bit-text";
import { readRow } from "./layout-support";

const leaves = (value: unknown): string[] =>
  typeof value === "object" && value !== null ? Object.values(value).flatMap(leaves) : [String(value)];

/** What the bench shows for a field, as a layout's value. */
function shown({ field, value, glyphs }: Cell): string[] {
  if (field.letter === "x") return [];
  if (field.letter === "c") return [String.fromCharCode(...bitsToBytes(value.padStart(8 * glyphs.length, "0")))];
  const text = textOf(glyphs).trim();
  return [field.letter === "s" || (field.letter === "f" && text !== "NaF") ? text : String(unsignedOf(value))];
}

describe("converting a format to a layout", () => {
  it("names fields after their labels", () => {
    const { bits } = parseCodeLine("3f016f9a180c");
    const layout = formatToLayout("hh ID:hh b CH3d TEMP:12s HUM:d CRC:8h", [bits.length], true);
    const value = { field_1: 0x3f, id: 1, field_2: 0, ch: 6, temp: -102, hum: 24, crc: 12 };
    assert.deepEqual(readRow(layout, bits), { value, problems: [] });
  });

  it("keeps the fields at the top when a row has a stray bit", () => {
    const layout = formatToLayout("A:4d B:4d ", [8, 9], false);
    assert.deepEqual(readRow(layout, "000100101"), { value: { a: 1, b: 2, rest: { a: 1 } }, problems: [] });
  });

  it("reads the row again for each further line", () => {
    const layout = formatToLayout("8h \n<16d", [16], true);
    assert.deepEqual(readRow(layout, "0000000100000010").value, { values: [1, 2], line_2: { field_1: 513 } });
  });

  it("gives the values that the format prints, for any fields, flags and row lengths", () => {
    const width = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.constantFrom(8, 16, 32, 64, 264));
    const field = fc.tuple(
      fc.constantFrom("", "~", "^", "<", "<^", "~<", "~^<"),
      width,
      fc.constantFrom(..."hbdsfcxvr"),
    );
    const format = fc.tuple(fc.array(field, { minLength: 1, maxLength: 4 }), fc.constantFrom(" ", " ~"));
    const row = fc.string({ unit: fc.constantFrom("0", "1"), minLength: 1, maxLength: 300, size: "max" });
    const property = fc.property(
      format,
      fc.array(row, { minLength: 1, maxLength: 2 }),
      fc.boolean(),
      ([fields, end], rows, zeroFill) => {
        const text = fields.map((parts) => parts.join("")).join(" ") + end;
        const layout = formatToLayout(
          text,
          rows.map(({ length }) => length),
          zeroFill,
        );
        for (const bits of rows) {
          const { value, problems } = readRow(layout, bits);
          const cells = formatCells(bits, parseFormat(text), zeroFill);
          // A float that lacks bits is worked out, and an infinity cannot be.
          fc.pre(!cells.some(({ short, glyphs }) => short && /NaN|Inf/.test(textOf(glyphs))));
          assert.deepEqual({ values: leaves(value), problems }, { values: cells.flatMap(shown), problems: [] }, layout);
        }
      },
    );
    fc.assert(property, { seed: 5, numRuns: 400 });
  });
});
