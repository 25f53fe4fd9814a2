import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, type Layout } from "../../../src";
import { Ratio } from "../../../src/codecs/ratio";
import type { ImportOptions } from "../../../src/importers";
import { importCopybook } from "../../../src/importers/copybook";
import binarytojson from "../../vectors/binarytojson.json";
import mainframe from "../../vectors/mainframe.json";
import { hex, toHex } from "../layouts/support";
import { asJson } from "../support/decode";

type Tree = { [name: string]: unknown };

const layoutOf = (copybook: string, options: Partial<ImportOptions> = {}): Layout<{ records: Tree[] }> =>
  compile(importCopybook(copybook, { name: "test.cpy", ...options }));

/** "12.50" and 12.5 alike give "12.5". */
const digitsOf = (number: unknown): string | undefined => Ratio.parse(String(number))?.toDigits();

/** Each leaf by its COBOL name and subscript, such as "QTY(2)". */
function leavesOf(value: unknown, name = "", subscript = ""): [string, unknown][] {
  if (Array.isArray(value)) return value.flatMap((item, i) => leavesOf(item, name, `(${i + 1})`));
  if (typeof value !== "object" || value === null) return [[name.replaceAll("_", "-") + subscript, value]];
  return Object.entries(value).flatMap(([key, member]) => leavesOf(member, key, subscript));
}

describe("mainframe vectors", () => {
  for (const { id, op, note, picture, copybook, codePage, hex: data, expected } of mainframe.cases) {
    it(`${id}: ${picture ?? note ?? codePage}`, () => {
      const entries = copybook?.join("\n") ?? `01 F PIC ${picture ?? `X(${data.length / 2})`}.`;
      const layout = layoutOf(entries, { encoding: codePage });
      const { value, problems } = layout.decode(hex(data));
      if (typeof expected === "object" && "error" in expected)
        return assert.deepEqual(
          problems.map(({ path }) => path),
          ["records[0].F"],
        );
      assert.deepEqual(problems, []);
      assert.equal(value.records.length, 1);
      const leaves = new Map(leavesOf(value.records[0]));
      for (const field of typeof expected === "string" ? [{ name: "F", value: expected }] : expected.fields) {
        const found = leaves.get(field.name);
        if (op === "text" || (typeof found === "string" && !picture)) assert.equal(found, field.value);
        else assert.equal(digitsOf(found), digitsOf(field.value));
      }
      // Signs that GnuCOBOL does not write are read, but not written.
      if (!note?.includes("IBM sign rule")) assert.equal(toHex(layout.encode(value)), data);
    });
  }
});

describe("binarytojson vectors", () => {
  interface Field {
    format?: string;
    numBytes?: number;
    dateForm?: string;
    location?: string;
    base?: string;
    numEntries?: number;
    arrayDetails?: Field[];
  }
  const membersOf = (fields: Field[]): string =>
    fields.map((field) => `${field.location ?? field.base ?? "_"}: ${typeOf(field)}`).join("\n");
  /** As the table in docs/mainframe.md has them. */
  function typeOf({ format = "", numBytes: n = 0, dateForm, numEntries, arrayDetails = [] }: Field): string {
    const types: Record<string, string> = {
      string: `cstring(${n})`,
      stringNumber: `switch fits(zoned(${n})) { true => zoned(${n}), false => text(${n}) as(decimal) }`,
      number: `u${8 * n}`,
      float: `u${8 * n} / 100`,
      bitFlag: "flag[8]",
      flag: 'text(1) as(switch it { "Y", "y" => true, "N" => false, _ => false })',
      packed: `packed(${2 * n - 1}) as(digits(it, 10, ${2 * n - 1}))`,
      packedNumber: `packed(${2 * n - 1}, 2)`,
      date: `packed(${2 * n - 1}, sign: "none") as(date(it, "${dateForm}"))`,
      spare: `bytes(${n})`,
    };
    return types[format] ?? `{ ${membersOf(arrayDetails)} }[${numEntries}]`;
  }
  const compiled = (members: string): Layout<Tree> => compile(`endian big\nencoding "ibm037"\n${members}`);

  for (const vector of binarytojson.cases) {
    const { id, note, format, layout: fields, expected, hex: data } = vector;
    it(`${id}: ${note}`, () => {
      const layout = compiled(membersOf(fields ?? [{ ...vector, location: format === "spare" ? undefined : "f" }]));
      const { value, problems } = layout.decode(hex(data));
      if (expected && typeof expected === "object" && "error" in expected) return assert.equal(problems[0].path, "f");
      assert.deepEqual(problems, []);
      const normal = (tree: unknown): unknown[] =>
        leavesOf(tree).map(([name, leaf]) => [name, format === "packed" ? leaf : (digitsOf(leaf) ?? leaf)]);
      assert.deepEqual(normal(fields ? value : (value.f ?? null)), normal(expected));
      assert.deepEqual(layout.decode(layout.encode(value)).value, value);
      if (format === "date") assert.equal(toHex(layout.encode(value)), data);
    });
  }

  it("says the other readings of what is unsure", () => {
    const layout = compiled('s: text(4) as(contains(it, "\\0") ? "" : it)\nbitorder lsb\nflags: flag[8]');
    assert.deepEqual(layout.decode(hex("c8c90000 a1")).value, {
      s: "",
      flags: [true, false, false, false, false, true, false, true],
    });
  });
});

describe("the mainframe corpus", () => {
  const folder = join(__dirname, "../../../../shared/corpus/mainframe");
  const files: [string, Partial<ImportOptions>, number?][] = [
    ["accounts", {}, 10],
    ["transactions", {}, 1000],
    ["companies-rdw", { rdw: true }],
    ["numeric-types", { ieee: true }, 100],
  ];

  /** The published values trim text, have blanks for what is not ASCII, and have bookkeeping fields in mixed case. */
  function assertAgrees(found: unknown, published: unknown, path: string): void {
    if (typeof published === "object" && published !== null) {
      if (Array.isArray(published)) assert.equal((found as unknown[]).length, published.length, path);
      for (const [key, member] of Object.entries(published))
        if (key === key.toUpperCase()) assertAgrees((found as Tree)[key], member, `${path}.${key}`);
    } else if (/FLOAT_01/.test(path)) assert.equal(found, Math.fround(Number(String(published).slice(1))), path);
    else if (String(published).startsWith("#"))
      assert.equal(digitsOf(found), digitsOf(String(published).slice(1)), path);
    else
      assert.equal(
        String(found)
          .replace(/[^ -~]/g, " ")
          .trim(),
        published,
        path,
      );
  }

  for (const [name, options, count] of files) {
    it(`${name} agrees with its published values`, function () {
      if (!existsSync(folder)) return (console.log("      the corpus is absent"), this.skip());
      const read = (extension: string): Buffer => readFileSync(join(folder, name + extension));
      const layout = layoutOf(read(".cob").toString(), options);
      const { value, problems } = layout.decode(read(".dat"));
      assert.deepEqual(problems, []);
      if (count) assert.equal(value.records.length, count);
      const published = read(".expected.jsonl").toString().trim().split("\n");
      for (const [i, line] of published.entries()) {
        const record = JSON.parse(line.replace(/(?<=":)-?\d[\d.E+-]*/g, '"#$&"'));
        // A contact's record ends within the company's view, and the publisher reads on as if zeros followed.
        if (record.SEGMENT_ID === "P") delete record.STATIC_DETAILS.TAXPAYER;
        assertAgrees(asJson(value.records[i]), record, `${name}[${i}]`);
      }
    });
  }
});
