import assert from "node:assert/strict";
import path from "node:path";
import { bitfmt, folderWith } from "../support/cli";

const examples = path.join(__dirname, "../../../examples");
const bits = (input: string | Buffer, ...args: string[]): ReturnType<typeof bitfmt> =>
  bitfmt(examples, ["bits", "-", ...args], { input });

describe("bitfmt bits", () => {
  it("prints a row as JSON, through the whole chain of flags", () => {
    const flags = "--preamble=2dd4 --invert --coding=MC --whiten=ibm --calc add --calc-width 8 --json".split(" ");
    const { status, out } = bits("{91}d545ba94d4ab52cd52d5554 [a]\n", "-f", "16h \n<32d", ...flags);
    const text = ["dc27 9b9a", String(0x9a9b27dc)];
    assert.deepEqual(
      [status, JSON.parse(out)],
      [0, [{ bitLength: 32, hex: "dc279b9a", comments: "[a]", codingError: false, text, calc: "568" }]],
    );
  });

  it("takes the file's settings, and flags over them", () => {
    const file = Buffer.from('\ufeffformat = "4h "\r\nshift = 8\r\n\r\nabc [x\x1b]\r\n{8}12\r\n', "utf16le");
    assert.equal(bits(file, "--shift", "-4").out, "b c  [x\\u001b]\n2\n");
  });

  it("reports a bad character by line and column, and prints the other rows", () => {
    const { status, out, err } = bits("ab\n\nde:ad\n");
    assert.deepEqual([status, out, err], [1, "ab\n", "<stdin>:3:3: error: ':' is not a hex digit\n"]);
  });

  it("refuses a bad flag", () => {
    const { status, err } = bits("ab", "--xor=1g");
    assert.deepEqual([status, err], [2, "bitfmt: --xor: 'g' is not a hex digit\n"]);
  });

  it("reads rtl_433's output", () => assert.equal(bits("model : x\ncodes : {12}ab1\n", "-f", "h").out, "ab1\n"));

  it("finds the example's CRC", () => {
    const { out } = bitfmt(examples, "bits thermometer.bits --find-checksum");
    assert.match(out, /^data: bytes\(5\), checksum: u8 == crc\("CRC-8\/MAXIM-DOW", data\)$/m);
  });
});

describe("bitfmt decode on text", () => {
  const folder = folderWith({
    "l.bitfmt": "a: bytes(..)",
    "a.hex": "4142",
    "a.bin": "4142",
    "a.txt": "QUI=",
    "bad.hex": ":020100000102FB\n:00000001FF\n",
    "odd.hex": "414",
  });
  const decode = (args: string): unknown[] => {
    const { status, out, err } = bitfmt(folder, `decode ${args} -l l.bitfmt --format json --path a`);
    return [status, out.trim(), err.trim()];
  };

  it("goes by the extension or by --as, and never by the content", () => {
    const values = ["a.hex", "a.bin", "a.txt", "a.txt --as base64", "a.hex --as binary"].map((args) => decode(args)[1]);
    assert.deepEqual(values, ['"4142"', '"34313432"', '"5155493d"', '"4142"', '"34313432"']);
  });

  it("reports a bad record, and still decodes", () => {
    assert.deepEqual(decode("bad.hex"), [
      1,
      '"0102"',
      "bad.hex: line 1: the record's checksum is FB, but should be FA",
    ]);
  });

  it("stops at what is ambiguous", () =>
    assert.match(decode("odd.hex").join(" "), /^2 .*line 1, column \d.*--as binary/));

  it("shows real addresses, and a hole as a hole", () => {
    const { status, out } = bitfmt(examples, "decode bootloader.hex");
    assert.equal(status, 0);
    assert.match(out, /0x8000046 .*board +"rev-c"/);
    assert.match(out, /0x8000010 .*\(hole\)/);
  });
});
