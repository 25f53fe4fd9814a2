import assert from "node:assert/strict";
import { changeSettings, parseBitsFile, splitHead } from "../../../src/analysis/bench/bits-file";
import { columnWidths, formatCells, formatText, glyphsUnder } from "../../../src/analysis/bench/cells";
import { parseCodeLine, withAdjustment } from "../../../src/analysis/bench/code-line";
import { parseFormat } from "../../../src/analysis/bench/format";
import { readPasted } from "../../../src/analysis/bench/pasted";
import { DEFAULT_SETTINGS, type Settings } from "../../../src/analysis/bench/settings";
import { writeShareLink } from "../../../src/analysis/bench/share-link";
import { differingBits } from "../../../src/analysis/bit-text";

const bitsOf = (code: string): string => parseCodeLine(code).bits;

describe("a .bits file", () => {
  it("reads settings in any case, with any line ends", () => {
    const { settings, codes } = parseBitsFile('# note\r\nFormat = "8h "\r\nformat = b\rCODING = MC\n\nab [x]\n');
    assert.deepEqual([settings.format, settings.coding], ["8h \nb", "mc"]);
    assert.deepEqual(codes, [{ line: 6, text: "ab [x]" }]);
  });

  it("places each fault in a setting", () => {
    const { problems } = parseBitsFile("invrt = on\nxor = 12g4\nshift = 1.5");
    assert.deepEqual(
      problems.map(({ line, column }) => [line, column]),
      [
        [1, 1],
        [2, 9],
        [3, 9],
      ],
    );
    assert.match(problems[0].message, /Did you mean 'invert'/);
  });

  it("keeps comments, unknown settings and captures through an edit", () => {
    const text = "# mine\nformat = 4h\nfuture = 1\n\nab\n";
    const changed = changeSettings(text, { shift: -2, format: "8d " });
    assert.equal(changed, '# mine\nformat = "8d "\nshift = -2\nfuture = 1\n\nab\n');
    assert.equal(splitHead(changed).body, "ab\n");
  });

  it("is as it was once a setting is taken back", () => {
    for (const text of ["", "ab\n", "# mine\nab"]) {
      const changed = changeSettings(text, { invert: true });
      assert.equal(splitHead(changed).body, text);
      assert.equal(changeSettings(changed, { invert: false }), text);
    }
  });
});

describe("a code line", () => {
  it("gives the column of a bad character", () => {
    const columns = ["de:ad", "[é😀] y12", "{x}1", "o8", "ab @up", "{9999999}"].map(
      (code) => parseCodeLine(code).error?.column,
    );
    assert.deepEqual(columns, [3, 8, 1, 2, 4, 1]);
  });

  it("keeps adjustments out of comments", () => {
    const line = withAdjustment("ab @invert [@left(1)] [open", { invert: false, left: 0, right: -2 });
    assert.equal(line, "ab [@left(1)] @right(-2) [open");
  });
});

describe("stacked rows", () => {
  it("mark the digits that differ, wherever flags move them", () => {
    const rows = ["1234", "1235"].map(bitsOf);
    const marks = (format: string): boolean[] =>
      glyphsUnder(differingBits(rows), formatCells(rows[0], parseFormat(format), true)[0]);
    assert.deepEqual(marks("16h"), [false, false, false, true]);
    assert.deepEqual(marks("~<16h"), [false, true, false, false]);
  });

  it("line up after a float", () => {
    const [rows, format] = [["3fc00000 01", "3f800000 02"].map(bitsOf), parseFormat("f 8h")];
    const widths = columnWidths(rows, format, true);
    assert.deepEqual(
      rows.map((bits) => formatText(bits, format, true, widths)),
      ["1.5 01", "  1 02"],
    );
  });

  it("carry a flag at the end of the format into its next round", () => {
    assert.equal(formatText(bitsOf("0f0f0f"), parseFormat("8h ~"), true), "0f f0 f0");
  });
});

describe("pasting into a bench", () => {
  const outputs = {
    text: "time      : 2024-01-02 03:04:05\nmodel     : door   count : 2\nlen       : 25     data : ab12cd8\ncodes     : {25}ab12cd8, {8}ff\n_ _ _ _\n",
    "coloured text": "\x1b[0mcodes     : \x1b[1;32m{25}ab12cd8, {8}ff\x1b[0m",
    "JSON lines":
      '{"rows":[{"len":25,"data":"ab12cd8"}],"codes":["{25}ab12cd8"]}\r\n{"model":"x","id":1}\r\n{"rows":[{"len":8,"data":"ff"}]}',
    "indented JSON": '{\n "codes": [\n  "{25}ab12cd8",\n  "{8}ff"\n ]\n}',
    "a bit buffer":
      "bitbuffer:: Number of rows: 2\n[00] {25} ab 12 cd 80 : 10101011 00010010 11001101 1\n[01] { 8} ff : 11111111",
  };
  for (const [name, output] of Object.entries(outputs))
    it(`takes the rows of rtl_433's ${name}`, () =>
      assert.deepEqual(readPasted(output)?.codes.map(bitsOf), ["1010101100010010110011011", "11111111"]));

  it("keeps a damaged row of rtl_433's, so that it is reported", () => {
    const output = ['{"codes":["{8}ff"]}', '{"codes":["{8}f', '{"rows":[{"len":8}]}', '{"codes":["{8}fg"]}', "{8}0g"];
    const sound = readPasted(output.join("\n"))?.codes.map((code) => !parseCodeLine(code).error);
    assert.deepEqual(sound, [true, false, false, false, false]);
  });

  it("leaves code lines alone", () => {
    assert.equal(readPasted("# codes : {8}ff\n{25}ab12cd8 [codes: {8}ff]\n[01] {8} ff\nde:ad"), undefined);
  });

  it("reads back the link that it writes", () => {
    const settings: Settings = {
      ...DEFAULT_SETTINGS,
      format: "A+B&C:8h \nb",
      sync: "y101",
      shift: -3,
      whiten: "ibm",
      coding: "dmc",
      calc: "xor",
      "calc-length": -8,
    };
    const { link, omitted } = writeShareLink(["ab [1+1 #2]", "cd @invert"], settings);
    const pasted = readPasted(link);
    assert.deepEqual(pasted?.codes, ["ab [1+1 #2]", "cd"]);
    assert.deepEqual(parseBitsFile(changeSettings("", pasted.settings)).settings, settings);
    assert.deepEqual(omitted, ["the rows' adjustments"]);
  });
});
