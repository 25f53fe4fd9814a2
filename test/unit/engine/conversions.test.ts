// Sign forms, hexadecimal floats, conversions, views and delimited text, forwards and backwards.
import assert from "node:assert/strict";
import { compile } from "../../../src";
import { asJson, decodeToJson, fromNodes, hex, start } from "../support/decode";

const ascii = (text: string): string => Buffer.from(text).toString("hex");
const EBCDIC = 'encoding "ibm037"\n';

// The floats are from IBM's Principles of Operation, the Bech32m text from BIP 350, and the pictures from GnuCOBOL.
// prettier-ignore
const BOTH_WAYS: [name: string, layout: string, data: string, value: unknown][] = [
  ["no sign", 'a: packed(4, sign: "none"), b: zoned(2, sign: "none")', "01234f f1f2", { a: 1234, b: 12 }],
  ["signs that lead or stand apart", 'a: zoned(2, sign: "leading"), b: zoned(2, 1, sign: "leading separate"), c: zoned(1, sign: "trailing separate")', "d1f2 60f3f4 f54e", { a: -12, b: -3.4, c: 5 }],
  ["zoned ASCII", 'encoding "ascii"\na: zoned(3), b: zoned(2, sign: "leading separate")', ascii("12s+45"), { a: -123, b: 45 }],
  ["hexadecimal floats", "endian big\na: ibm32[5], b: ibm64", "41100000 c276a000 40800000 3f400000 00000000 c128000000000000", { a: [1, -118.625, 0.5, 0.015625, 0], b: -2.5 }],
  ["numbers as text", "a: text(5) as(decimal), b: text(2) as(int(it, 16)), c: text(3) as(float)", ascii("-01.50ANaN"), { a: -1.5, b: 10, c: "NaN" }],
  ["a length as text", "type Length = text(2) as(int)\na: text(Length)", ascii("03abc"), { a: "abc" }],
  ["pictures", 'a: text(11) as(decimal(it, "$$,$$9.99CR")), b: text(6) as(decimal(it, "**9.9-")), c: text(4) as(decimal(it, "---9")), d: text(5) as(decimal(it, "ZZ.ZZ"))', ascii("   $12.50CR**7.5  -42  .05"), { a: -12.5, b: 7.5, c: -42, d: 0.05 }],
  ["dates", 'endian big\na: text(10) as(date(it, "DD.MM.YYYY")), b: bcd(6) as(date(it, "YYMMDD")), c: u32 as(date(it, "unix"))', `${ascii("29.02.2000")} 690101 3b9aca00`, { a: "2000-02-29", b: "1969-01-01", c: "2001-09-09T01:46:40.000Z" }],
  ["Bech32m", 'a: bytes(20) as(bech32m(it, "abcdef"))', "ffbbcdeb38bdab49ca307b9ac5a928398a418820", { a: "abcdef1l7aum6echk45nj3s0wdvt2fg8x9yrzpqzd3ryx" }],
  ["branches and arithmetic", "a: (u8 as(it == 255 ? null : 100 - it * 2))[2]", "ff03", { a: [null, 94] }],
  ["a size from a conversion", "n: text(1) as(int), a: u8[n]", "320708", { n: 2, a: [7, 8] }],
  ["a separated list", 'a: (text(before: [",", ";"]) as(int))[..] separator(","), _: text(1) == ";", b: u8[2] separator(0)', `${ascii("1,22,333;")} 050006`, { a: [1, 22, 333], b: [5, 6] }],
  ["quotes and brackets", String.raw`a: text(before: ",", outside: ["'", "()"], escape: "\\")[..] separator(",")`, ascii(String.raw`'a,\'',(b,(c),')'),,d`), { a: [String.raw`'a,\''`, "(b,(c),')')", "", "d"] }],
  ["views", `${EBCDIC}a: text(2), b: packed(3) over(a), c: { d: zoned(1), e: u16be } over(a), f: u8`, "f1c1 07", { a: "1A", b: null, c: { d: 1 }, f: 7 }],
  ["a view whose field does not apply", `${EBCDIC}a: packed(1)[2], b: text(2) over(a)`, "1fc1", { a: [1, null], b: "\x1fA" }],
  ["a name in quotes", '"a b": u8, "_": u8', "0102", { "a b": 1, _: 2 }],
];

// prettier-ignore
const FAULTY: [layout: string, data: string, value: unknown, problem: RegExp][] = [
  ['a: packed(1, sign: "none"), b: u8', "1d07", { a: "1d", b: 7 }, /^a: has a minus sign/],
  ['a: zoned(1, sign: "trailing separate")', "f1f2", { a: "f1f2" }, /^a: 0xF2 is not a sign/],
  [`${EBCDIC}a: zoned(2)`, "3132", { a: "3132" }, /^a: 0x31 is not a zoned digit/],
  ["a: (text(1) as(int))[3]", ascii("1x3"), { a: [1, null, 3] }, /^a\[1\]: "x" is not a number/],
  ['a: bcd(8) as(date(it, "YYYYMMDD"))', "19000229", { a: null }, /^a: 19000229 is not a date/],
  ['a: text(4) as(decimal(it, "ZZZ9"))', ascii("1 23"), { a: null }, /^a: "1 23" is not a number like/],
  ['a: u8 as(it > 1 ? error("is too big") : it)', "02", { a: null }, /^a: is too big/],
  ['a: text(before: ",", outside: "\'")', ascii("'a,b"), {}, /^a: .* never closed/],
  ['a: u8[3] separator(",")', "012c0203", { a: [1, 2] }, /no separator/],
];

// prettier-ignore
const REFUSED: [layout: string, value: unknown, message: RegExp][] = [
  ['a: packed(3, sign: "none")', { a: -1 }, /holds 0 to 999/],
  ["endian big\na: ibm32", { a: 1e80 }, /too large/],
  ["endian big\na: ibm32", { a: "NaN" }, /cannot hold/],
  ['a: packed(7) as(date(it, "CYYMMDD"))', { a: "2023-02-29" }, /a: is "2023-02-29", which cannot be stored/],
  ['a: bcd(6) as(date(it, "YYMMDD"))', { a: "1950-01-01" }, /would read back as "2050-01-01"/],
  ["a: text(2) as(int)", { a: 100 }, /too long/],
  ["a: u8 as(popcount(it))", { a: 1 }, /a: is 1, which nothing/],
  ['a: text(before: ",")', { a: "x,y" }, /has a delimiter/],
  ["a: u8, b: i8 over(a)", { a: 1, b: 2 }, /b: is at odds with another view/],
  ["a: u8, b: i8 over(a)", {}, /a: is missing/],
];

describe("conversions, views and delimited text", () => {
  for (const [name, layout, data, value] of BOTH_WAYS) {
    it(name, () => {
      assert.deepEqual(decodeToJson(layout, hex(data)), { value, problems: [] });
      assert.deepEqual(asJson(compile(layout).decode(hex(data)).value), value);
      assert.deepEqual(asJson(fromNodes(start(layout, hex(data)).root)), value);
      assert.deepEqual(compile(layout).encode(value), hex(data));
    });
  }

  for (const [layout, data, value, problem] of FAULTY) {
    it(`finds the problem in ${layout}`, () => {
      const decoded = decodeToJson(layout, hex(data));
      assert.deepEqual(decoded.value, value);
      assert.equal(decoded.problems.length, 1);
      assert.match(`${decoded.problems[0].path}: ${decoded.problems[0].message}`, problem);
    });
  }

  for (const [layout, value, message] of REFUSED)
    it(`refuses ${JSON.stringify(value)} for ${layout}`, () =>
      assert.throws(() => compile(layout).encode(value), message));

  it("fills in a checksum as text, blanks, and the view that is given", () => {
    const layout = `${EBCDIC}a: text(3), _: text(1), b: text(2), c: packed(1) over(b), sum: text(2) as(int(it, 16)) == xor(a)`;
    assert.deepEqual(compile(layout).encode({ a: "A", c: -3 }), hex("c14040 40 3d00 c3f1"));
  });

  it("finds an element of a long separated list", () => {
    const text = Array.from({ length: 100_000 }, (_, i) => i).join(",");
    const { root } = start('a: (text(before: ",") as(int))[..] separator(",")', Buffer.from(text));
    assert.equal(root.field("a")?.count(), 100_000);
    assert.equal(root.field("a")?.element(77_777)?.conversion?.value, 77_777);
  });

  it("says what is wrong with a layout", () => {
    assert.throws(() => compile("a: u8[2] as(text)"), /To convert each element/);
    assert.throws(() => compile('a: packed(3, sign: "leading")'), /"trailing", "none"/);
    assert.throws(() => compile('a: u8 separator(",")'), /applies to an array/);
    assert.throws(() => compile("a: u8, b: { c: u8 over(a) }"), /earlier field of the same struct/);
    assert.throws(() => compile("a: u8, b: (u8 over(a))[2]"), /whole field/);
    assert.throws(() => compile('a: u8 as(date(it, "YYMM"))'), /not the form of a date/);
  });
});
