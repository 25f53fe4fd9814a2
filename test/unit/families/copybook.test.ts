import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, ImportError, importLayout, type Decoded } from "../../../src";
import type { ImportOptions } from "../../../src/importers";
import { importCopybook } from "../../../src/importers/copybook";
import { bitfmt, folderWith } from "../support/cli";
import { hex } from "../support/decode";

const imported = (text: string, options: Partial<ImportOptions> = {}): string =>
  importCopybook(text, { name: "r.cpy", ...options });
const decode = (text: string, data: string, options?: Partial<ImportOptions>): Decoded<unknown> =>
  compile(imported(text, options)).decode(hex(data));
const assertRecords = (decoded: Decoded<unknown>, ...records: unknown[]): void =>
  assert.deepEqual(decoded, { value: { records }, problems: [] });

describe("importing a copybook", () => {
  const plain = imported('01 R.\n05 NAME PIC X(2) VALUE "A. B".\n05 AMOUNT PIC S9(3) COMP-3.');
  const forms: Record<string, string[]> = {
    "sequence numbers on both sides": [
      "000100 01  R.".padEnd(72) + "REC00010",
      '000200     05  NAME PIC X(2) VALUE "A. B".'.padEnd(72) + "REC00020",
      "000300     05  AMOUNT PIC S9(3) COMP-3.".padEnd(72) + "REC00030",
    ],
    "a continued word and literal": [
      "       01  R.",
      '           05  NAME PIC X(2) VALUE "A.',
      '      -        " B".',
      "       EJECT",
      "           05  AMO",
      "      -        UNT PIC S9(3) USAGE IS COMP-3.",
    ],
    "lower case, on one line": [
      "01 r. 05 name picture is x(2), value 'it''s'; just. 05 amount comp-3 pic s9(3). *> note",
    ],
    "an indent short of column 8": ["  01 R.", "    05 NAME PIC X(2).", "    05 AMOUNT PIC S9(3) COMP-3."],
    "a line past column 72": [
      "000100 01 R.",
      "000200 05 NAME PIC X(2).",
      `${"000300 05 AMOUNT PIC S9(3)".padEnd(72)}COMP-3.`,
    ],
    "tabs, a directive and a Ctrl+Z": [
      ">>SOURCE FORMAT IS FREE",
      "01\tR.",
      "\t05\tNAME\tPIC X(2).",
      "\t05 AMOUNT PIC S9(3) COMP-3.",
      "\x1a",
    ],
  };
  for (const [name, lines] of Object.entries(forms))
    it(`reads ${name}`, () => assert.equal(imported(lines.join("\r\n")), plain));

  it("hands a group's USAGE and SIGN down", () => {
    const text = "01 R. 05 G COMP-3. 10 A PIC 9. 05 H SIGN LEADING SEPARATE. 10 B PIC S9. 10 C PIC 9.";
    assertRecords(decode(text, "1f 60f2 f3"), { G: { A: 1 }, H: { B: -2, C: 3 } });
  });

  it("reads floats, P, nested tables, fillers, odd names and BLANK WHEN ZERO", () => {
    const text = `05 1ST COMP-1. 05 P PIC SVPP9 COMP. 05 T OCCURS 2 INDEXED BY I. 10 U PIC 9V9 COMP OCCURS 1. 10 PIC X.
      05 FILLER. 10 Z PIC 99 BLANK WHEN ZERO. 05 P PIC 9PP.`;
    assertRecords(decode(text, "c276a000 ffff 000f40 001940 4040 f3"), {
      _1ST: -118.625,
      P: -0.001,
      T: [{ U: [1.5] }, { U: [2.5] }],
      FILLER: { Z: 0 },
      P_2: 300,
    });
  });

  const table = "01 R. 05 HEAD. 10 N PIC 9. 05 T PIC X OCCURS 0 TO 3 DEPENDING ON N OF HEAD.";
  const rows = [
    { HEAD: { N: 1 }, T: ["A"] },
    { HEAD: { N: 0 }, T: [] },
  ];

  it("sees whether records with a table are padded", () => {
    assertRecords(decode(table, "f1c1 f0"), ...rows);
    assertRecords(decode(table, "f1c14040 f0404040"), ...rows);
    assertRecords(decode(table, "f1c1 f0 f0"), ...rows, rows[1]);
    assert.match(decode(table, "f4c1c1c1c1").problems[0].message, /it <= 3/);
  });

  it("sees whether a descriptor counts itself, and goes on after a bad record", () => {
    assertRecords(decode(table, "00060000 f1c1 00050000 f0", { rdw: true }), ...rows);
    assertRecords(decode(table, "00020000 f1c1 00010000 f0", { rdw: true }), ...rows);
    const { value, problems } = decode(table, "00060000 f3c1 00050000 f0", { rdw: true });
    assert.deepEqual(
      problems.map(({ path }) => path),
      ["records[0].T[1]"],
    );
    assert.deepEqual((value as { records: unknown[] }).records[1], rows[1]);
  });

  it("gives a longer view its room, and several records the same bytes", () => {
    assertRecords(decode("01 R. 05 A PIC 9. 05 B REDEFINES A PIC XX. 05 C PIC 9.", "c1c2f3"), { A: 1, B: "AB", C: 3 });
    assertRecords(decode("01 A. 05 X PIC 9. 01 B. 05 Y PIC XX.", "4bc2"), { A: { X: null }, B: { Y: ".B" } });
  });

  it("reports a last record that is cut short within a view", () => {
    assert.equal(decode("01 R. 05 A PIC XX. 05 B REDEFINES A PIC 99.", "f1f2 f3").problems[0].path, "records[1]");
  });

  const refusals: [string, RegExp][] = [
    ["05 B PIC S9(4) COMP SYNC.", /SYNC is not supported/],
    ["66 B RENAMES A.", /RENAMES/],
    ["COPY OTHER.", /COPY is not supported/],
    ["05 B USAGE POINTER.", /POINTER/],
    ["05 B PIC X COMP-3.", /needs a picture of/],
    ["05 B PIC +9.9E+99.", /picture/],
    ["05 B PIC X(0).", /picture/],
    ["05 B PICC X.", /Did you mean 'PIC'/],
    ["05 B PIC X", /period/],
    ["05 B.", /neither a picture/],
    ["10 B PIC X.", /A has a picture/],
    ["05 B REDEFINES Z PIC X.", /Z is not the item/],
    ["05 B PIC X OCCURS 3 DEPENDING ON Z.", /does not come before/],
    ["05 B PIC X OCCURS 3 DEPENDING ON A.", /not a whole number/],
    ["PROCEDURE DIVISION.", /part of a program/],
  ];
  for (const [entry, message] of refusals) {
    it(`refuses ${entry}`, () => {
      for (const margin of ["", "       ", "000100 "]) {
        const text = ["01 R.", "05 A PIC X.", entry, "05 C PIC X."].map((line) => margin + line).join("\n");
        assert.throws(() => imported(text), { name: "ImportError", line: 3, message });
      }
    });
  }

  it("runs from the library", () => {
    const layout = compile(importLayout("01 R PIC X.", { from: "copybook", encoding: "ibm500" }));
    assertRecords(layout.decode(hex("4a")), { R: "[" });
    assert.throws(() => importLayout("01 R.", { from: "copybook" }), ImportError);
  });

  it("runs from the command line", () => {
    const folder = folderWith({
      "r.CPY": Buffer.from("\ufeff01 R PIC X.\r\n", "utf16le"),
      "r.dat": hex("4a"),
      "bad.cbl": "\n01 R.",
    });
    assert.equal(bitfmt(folder, "import r.CPY --encoding IBM-500 -o r.bitfmt").status, 0);
    assert.equal(bitfmt(folder, "decode r.dat --format jsonl").out, '{"R":"["}\n');
    const { status, out, err } = bitfmt(folder, "import bad.cbl");
    assert.deepEqual([status, out], [2, ""]);
    assert.match(err, /^bad\.cbl:2: error: R has neither/);
    assert.match(bitfmt(folder, "import r.dat").err, /--from copybook/);
  });
});

describe("the examples of these families", () => {
  const examples = join(__dirname, "../../../examples");
  const valueAt = (file: string, path: string): unknown => {
    const { status, out } = bitfmt(examples, `decode ${file} --format json --path ${path}`);
    assert.deepEqual([status, bitfmt(examples, `decode ${file}`).err], [0, ""]);
    return JSON.parse(out);
  };

  it("hold the values that their script gives them", () => {
    assert.deepEqual(valueAt("orders.dat", "records[0].CARD"), { LAST_DIGITS: 1111, EXPIRY: 2612 });
    assert.equal(valueAt("swap.sbor", "output_amount"), "12.0625");
    assert.deepEqual(valueAt("survey.josc", "samples"), [37, 142, -2]);
    assert.equal(valueAt("gps.nmea", "sentences[2].body.date"), "2025-03-14");
  });

  it("have the layouts that importing gives", () => {
    for (const [call, layout] of [
      ["orders.cpy --rdw", "orders.bitfmt"],
      ["survey.schema.json", "survey.bitfmt"],
    ])
      assert.equal(bitfmt(examples, `import ${call}`).out, readFileSync(join(examples, layout), "utf8"));
  });
});
