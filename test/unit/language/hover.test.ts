import assert from "node:assert/strict";
import { atCursor, mark } from "./marked";

const NET = { "net.bitfmt": "//! Packets.\n/// The first.\nstruct Header { ttl: u8, id: u16 }" };

function hover(marked) {
  const { service, offset } = atCursor(marked, NET);
  return service
    .hover(offset)
    ?.markdown.replace(/```(bitfmt)?/g, "")
    .trim()
    .split(/\n+/);
}

// prettier-ignore
const HOVERS = [
  ["struct F {\n  a: u16, b: u4\n  /// Air.\n  t|emp: i12 * 0.1\n}", "temp: i12 * 0.1", "Air.", "Size: 12 bits · Offset: 2 bytes and 4 bits into F"],
  ["_: bytes(16)\nn: u8 /// After.\nd: bytes(|n)", "n: u8", "After.", "Size: 1 byte · Offset: 16 bytes (0x10) into the file"],
  ["n: u8, |d: bytes(n)", "d: bytes(n)", "Size: not fixed · Offset: 1 byte into the file"],
  ["n: u8, d: bytes(n), |e: u8", "e: u8", "Size: 1 byte"],
  ["k: u8, b: switch k { 1 => { x: u8, |y: u8 } } size(4)", "y: u8", "Size: 1 byte · Offset: 2 bytes into the file"],
  ["k: u8, rows: { x: u8, |y: u8 }[k]", "y: u8", "Size: 1 byte · Offset: 1 byte into an element of rows"],
  ["k: u8\nif k { a: u16 } else { b: u8[2] }\nalign 4\n|c: u8", "c: u8", "Size: 1 byte · Offset: 4 bytes into the file"],
  ["k: u8\nif k { a: u16 }\n|c: u8", "c: u8", "Size: 1 byte"],
  ["|p: u32 at(64)", "p: u32 at(64)", "Size: 4 bytes · Offset: 64 bytes (0x40) into the file"],
  ["struct S<T> { a: T, |b: u8 }\nx: S<u8>, y: S<u16>", "b: u8", "Size: 1 byte"],
  ["|b: {\n  x: u8 // one\n} size(2)", "b: { … } size(2)", "Size: 2 bytes · Offset: 0 bytes into the file"],
  ["r: bits u8 { m: 1..3 }\nlet x = r.|m", "m: 1..3", "Size: 3 bits"],
  ["let |x = 1.5", "let x = 1.5", "Computed: a decimal number"],
  ["const |N = 4 * 8", "const N = 4 * 8", "Value: 32 (0x20)"],
  ["enum K: u4 { a = 7, b }\nk: K == |b", "K.b", "Value: 8"],
  ["enum K: u4 { a }\nk: |K", "enum K: u4 { a }", "Size: 4 bits"],
  ["type T = u16[3]\nt: |T", "type T = u16[3]", "Size: 6 bytes"],
  ["struct S(w) { d: bytes(|w) }", "w", "A parameter of S"],
  ['import "./net.bitfmt" as net\nh: net.|Header', "struct Header { ttl: u8, id: u16 }", "The first.", "Size: 3 bytes"],
  ['import "./net.bitfmt" as net\nh: |net.Header', 'import "./net.bitfmt" as net', "Packets."],
  ["a: |i12", "i12", "A two's complement integer of 12 bits: -2048 to 2047."],
  ["a: u8, n: u16\nd: bytes(|n + ", "n: u16", "Size: 2 bytes · Offset: 1 byte into the file"],
  ["x: Nope\nstruct S { a: u8, |b: u8 }", "b: u8", "Size: 1 byte · Offset: 1 byte into S"],
];

describe("a hover", () => {
  for (const [marked, ...lines] of HOVERS)
    it(`over ${JSON.stringify(marked)}`, () => assert.deepEqual(hover(marked), lines));

  // prettier-ignore
  for (const [marked, pattern] of [
    ["a: u8 ‹si|ze›(1)", /window/],
    ["‹si|ze›: u8", /1 byte/],
    ["a: u8 size(4 ‹bi|ts›)", /Counts in bits/],
    ["a: ‹bi|ts› u8 { a: 0 }", /register/],
    ["‹end|ian› big", /byte order/],
    ["a: u8[‹un|til› it == 0]", /is kept/],
    ["a: u8 ‹wh|ere› it > 0", /check/],
    ["a: u8 @‹h|ex›", /hexadecimal/],
    ["let a = ‹$rem|aining›", /bytes are left/],
    ["a: u8, let b = ‹size|of›(a)", /rounded up/],
    ['a: u8 == crc(‹"crc8_maxim|_dow"›, a)', /poly: 0x31/],
  ]) {
    it(`explains ${JSON.stringify(marked)}`, () => {
      const { service, offset, text } = atCursor(marked);
      const found = service.hover(offset);
      assert.match(found.markdown, pattern);
      assert.equal(mark(text, [found]), marked.replace("|", ""));
    });
  }

  it("shows each branch's declaration of a name", () => {
    const lines = hover("k: u8\nif k { v: u8 } else { v: u16 }\nlet x = |v");
    assert.deepEqual(
      lines.filter((line) => line.startsWith("v:")),
      ["v: u8", "v: u16"],
    );
  });

  it("keeps a doc comment as text", () => {
    assert.equal(hover("/// ![a](b) <img> *c* `d_e`\n|a: u8")[1], "!\\[a\\](b) \\<img\\> \\*c\\* `d_e`");
  });

  it("is absent over comments, numbers and unknown names", () => {
    for (const marked of ["a: u8 // |a", "let a = |1", "a: |Nope"]) assert.equal(hover(marked), undefined);
  });
});
