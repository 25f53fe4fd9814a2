import assert from "node:assert/strict";
import { join } from "node:path";
import { FileSource } from "../../../src/bytes/file-source";
import { startDecoding } from "../../../src/engine/decoding";
import { folderWith } from "../support/cli";
import { programOf, start } from "../support/decode";

/** Each gives a record's layout, and its bytes for a payload of `n` bytes, which is even. */
const SHAPES: Record<string, (n: number) => number[]> = {
  "{ kind: u8, n: u8, data: bytes(n) }": (n) => [1, n],
  "{ a: u3, n: u9, b: u4, data: u16[n / 2] }": (n) => [0xe0 | (n >> 4), ((n << 4) & 255) | 15],
  "{ n: i16le == 0, let twice = 2 * n, data: { x: u64 } size(n - 2) }": (n) => [n + 2, 0],
  "{ if root.wide == 1 { a: u8 } else { b: i8 }, n: u8, data: text(n) }": (n) => [9, n],
  "{ m: u8, name: bytes(m), n: u24, data: bytes(n > 9 ? n : n + 0) }": (n) => [2, 7, 7, 0, 0, n],
  "bytes(u16)": (n) => [0, n],
};

describe("skimming records that give their own length", () => {
  for (const [shape, headOf] of Object.entries(SHAPES)) {
    it(`finds each ${shape}, over many pages and up to one that is cut off`, () => {
      const records = Array.from({ length: 9000 }, (_, i) => 2 * ((i * i) % 31)).map((n) => [
        ...headOf(n),
        ...Array(n).fill(65),
      ]);
      const bytes = Uint8Array.from([0, ...records.flat(), ...headOf(8), 65]);
      let offset = 1;
      const starts = [...records, []].map(({ length }) => (offset += length) - length);
      const array = (count) => start(`endian big\nwide: u8\nrecords: ${shape}[${count}]`, bytes).root.field("records");

      assert.equal(array("..").count(), 9001);
      assert.equal(array("5000").end, 8 * starts[5000]);
      const all = array("..");
      for (const index of [8999, 1, 2047, 4500, 9000]) {
        assert.equal(all.element(index).start, 8 * starts[index]);
        assert.equal(array("..").elementFrom(8 * starts[index] + 3).step, index);
        assert.equal(array("..").elementFrom(8 * starts[index] - 1).step, index - 1);
      }
    });
  }

  it("stops at a length that is negative", () => {
    const bytes = Uint8Array.from([...Array(500).fill([2, 0]).flat(), 0, 2, 0]);
    assert.equal(start("records: { n: u8, data: bytes(n - 1) }[..]", bytes).root.field("records").count(), 501);
  });

  it("follows a byte order that the data chooses", () => {
    const layout = "order: u8\nendian order == 1 ? little : big\nrecords: { n: u16, data: bytes(n) }[..]";
    for (const [order, head] of [
      [1, [1, 0]],
      [0, [0, 1]],
    ])
      assert.equal(
        start(
          layout,
          Uint8Array.from([
            order,
            ...Array(700)
              .fill([...head, 0])
              .flat(),
          ]),
        )
          .root.field("records")
          .count(),
        700,
      );
  });
});

describe("a long pass over a file", () => {
  it("leaves alone the bytes that it has given out, and those that another field is reading", () => {
    const count = 200;
    const record = (i) => Buffer.concat([Buffer.of(0xff, 0xff), Buffer.alloc(0xffff, i)]);
    const source = new FileSource(
      join(folderWith({ "a.bin": Buffer.concat(Array.from({ length: count }, (_, i) => record(i))) }), "a.bin"),
    );
    const layout =
      "endian big\nrecords: { n: u16, head: bytes(4), _: bytes(n - 4), back: u8 at(max(0, $index - 4) * 65537 + 2) }[..]";
    const records = startDecoding(programOf(layout), source).root.field("records");
    const indexes = [...Array(count).keys()];
    const held = indexes.map((i) => records.element(i).field("head").bytes);
    assert.deepEqual(
      indexes.map((i) => records.element(i).field("back").content.plain),
      indexes.map((i) => Math.max(0, i - 4)),
    );
    assert.deepEqual(
      held.map((bytes) => bytes[3]),
      indexes,
    );
    source.close();
  });
});
