// The expected bits are those of BitBench's vectors.
import assert from "node:assert/strict";
import { compile } from "../../../src/index";

function decode(layout: string, hex: string): [unknown, ...string[]] {
  const { value, problems } = compile(layout).decode(Buffer.from(hex, "hex"));
  return [value, ...problems.map(({ path, message }) => `${path}: ${message}`)];
}

describe("line codes and whitening in a layout", () => {
  const cases: [layout: string, hex: string, value: unknown, ...problems: string[]][] = [
    ["a: u24be via(manchester), b: u8", "669a9aaa665a07", { a: 0x5bbf53, b: 7 }],
    ["a: u24be via(manchester_ieee)", "9a6a99665aa9", { a: 0x485ac1 }],
    ["a: u24be via(manchester_differential)", "ccb4d4b2cb35", { a: 0xf596dc }],
    ["a: u32be via(whiten_ibm)", "96598e73", { a: 0x69b893e9 }],
    ["a: u32be via(whiten_ccitt)", "26c97200", { a: 0xd94eca59 }],
    ["a: u8 via(manchester, whiten_ibm)", "669a", { a: 0x5b ^ 0xff }],
    ["endian big, a: u4 via(manchester), b: u8", "66ff", { a: 5, b: 255 }],
    // From the bottom, 0x56 is the pairs 01 10 10 10.
    ["endian little, a: u4 via(manchester)", "56", { a: 0b1110 }],
    ["a: u8[u8] via(manchester), b: u8", "5556669aff", { a: [0x5b], b: 255 }],
    [
      "a: u8[..] via(manchester) size(4), b: u8",
      "a699f58001",
      { a: [0xda], b: 1 },
      "a: the Manchester code is broken 16 bits in",
    ],
    ["a: u8[u8] via(manchester)", "5556ff9a", { a: [0xfb] }, "a: the Manchester code is broken 16 bits in"],
  ];
  for (const [layout, hex, ...expected] of cases)
    it(`${layout} on ${hex}`, () => assert.deepEqual(decode(layout, hex), expected));

  it("whitens past 64 bytes", () => {
    assert.deepEqual(decode("a: { _: bytes(64), b: u32be } via(whiten_ibm)", `${"00".repeat(64)}64f4b70e`), [
      { a: { b: 0x9b04b9c3 } },
    ]);
  });
});
