import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { readCapture } from "../../../src/bytes/text/capture";
import { imageSource, type Image } from "../../../src/bytes/text/image";
import { formOfName, type TextForm } from "../../../src/bytes/text/text-forms";
import { compile } from "../../../src/index";

const corpus = path.join(__dirname, "../../../../shared/corpus");
const read = (text: string): Image => readCapture(Buffer.from(text), "hex");
const ranges = ({ base, segments }: Image): unknown =>
  segments.map(({ offset, bytes }) => ({ first: base + offset, last: base + offset + bytes.length - 1 }));
const problems = (text: string): string[] => read(text).problems.map(({ line, message }) => `${line}: ${message}`);

/** 01 02 at 0x100, and 03 04 at 0x110. */
const SPARSE = ":020100000102FA\n:020110000304E6\n:00000001FF\n";

describe("Intel HEX and S-records", () => {
  it("agree with objcopy and srec_info on the corpus", function () {
    if (!fs.existsSync(corpus)) return (console.log(`Skipped: there is no ${corpus}.`), this.skip());
    const { files } = JSON.parse(fs.readFileSync(path.join(corpus, "expected.json"), "utf8")) as {
      files: { file: string; format: string; facts: { ranges: unknown; image_file: string } }[];
    };
    const captures = files.filter(({ format }) => format === "ihex" || format === "srec");
    assert.ok(captures.length > 0);
    for (const { file, facts } of captures) {
      const image = readCapture(fs.readFileSync(path.join(corpus, file)), formOfName(file) as TextForm);
      assert.deepEqual([ranges(image), image.problems], [facts.ranges, []]);
      assert.deepEqual(
        Buffer.from(imageSource(image).read(0, image.size)),
        fs.readFileSync(path.join(corpus, facts.image_file)),
      );
    }
  });

  it("report each bad record by its line", () => {
    assert.deepEqual(problems("\n:020100000102FB\n:0201100003\n:020100000103f9"), [
      "2: the record's checksum is FB, but should be FA",
      "3: the record's length says 2 bytes, but it has 0",
      "4: no end-of-file record follows, so the file may be cut short",
      "4: it overwrites 0x101 with another value",
    ]);
    assert.deepEqual(problems("S10501000102F7\nS5030002FA"), [
      "1: the record's checksum is F7, but should be F6",
      "2: it counts 2 data records, but there are 1",
    ]);
  });

  it("wrap within a segment", () => {
    assert.deepEqual(ranges(read(":020000021000EC\n:02FFFF000102FD\n:00000001FF")), [
      { first: 0x10000, last: 0x10000 },
      { first: 0x1ffff, last: 0x1ffff },
    ]);
  });
});

describe("a layout over a hole", () => {
  const cases: [layout: string, value: unknown, ...problemPaths: string[]][] = [
    ["a: u16be, b: u16be at(0x10)", { a: 0x102, b: 0x304 }],
    ["a: u8, _: bytes(15), b: u8", { a: 1, b: 3 }],
    ["a: u8, align 16, b: u8", { a: 1, b: 3 }],
    ["a: u8 size(16), b: u8", { a: 1, b: 3 }],
    ["a: u8, b: u16be, c: u8", { a: 1 }, "b"],
    ["a: u8 at(5), b: u8", { b: 1 }, "a"],
    ["a: u8[..]", { a: [1, 2] }, "a"],
    ["a: u8[3]", { a: [1, 2] }, "a[2]"],
    ["a: bytes(..)", { a: Uint8Array.of(1, 2) }, "a"],
    ["a: bytes(until: 4)", {}, "a"],
    ["a: u32be via(invert)", {}, "a"],
    ["a: u8 size(16), b: u8 == sum(a)", { a: 1, b: 3 }, "b"],
  ];
  for (const [layout, value, ...paths] of cases) {
    it(layout, () => {
      const decoded = compile(layout).decode(imageSource(read(SPARSE)) as never);
      assert.deepEqual([decoded.value, decoded.problems.map((problem) => problem.path)], [value, paths]);
      for (const { message } of decoded.problems) assert.match(message, /no data at 0x102–0x10F/);
    });
  }
});
