import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { compile, EncodeError } from "../../../src";
import shared from "../../cases/language.json";
import { asJson, hex } from "../support/decode";
import { randomBytes, randomLayout, render } from "../support/random-layouts";
import { Endless, referenceRead } from "../support/reference-reader";

const encoded = (layout, value, options?) => Buffer.from(compile(layout).encode(value, options)).toString("hex");
const station = shared.cases[0].layout;

// prettier-ignore
const FILLED = [
  ["constants, sizes and checksums", station, { frames: [{ kind: "reading", channel: 5, low_battery: false, body: { temperature: 21.7, humidity: 48 } }] }, "2dd41a030d903024"],
  ["a count", "n: u8, a: u8[n]", { a: [7, 8] }, "02 0708"],
  ["a count in an expression", "n: u8, a: bytes(n * 4 - 2)", { a: "010203040506" }, "02 010203040506"],
  ["a count through a let and an argument", "struct B(k) { d: bytes(k + 1) }\nn: u8\nlet m = n * 2\nb: B(m)", { b: { d: "0102030405" } }, "02 0102030405"],
  ["a count in a header that is left out", "h: { m: u8 == 9, n: u8 }, a: text(h.n)", { a: "hi" }, "0902 6869"],
  ["a count in a register", "r: bits u8 { on: 7, n: 0..3 }, a: u8[r.n]", { r: { on: true }, a: [1] }, "81 01"],
  ["a scaled size", "endian big\nwords: u4 * 4, _: u4, a: bytes(words)", { a: "01020304" }, "10 01020304"],
  ["a size that is rounded up", "n: u8, a: cstring size(n * 4)", { a: "abcd" }, "02 6162636400000000"],
  ["a size that counts itself", "endian little\ntotal: u16 == sizeof(self), d: bytes(total - 2)", { d: "aabb" }, "0400 aabb"],
  ["a size that grows its own varint", "n: uleb128, b: { m: uleb128, d: bytes(m) } size(n)", { b: { d: "00".repeat(128) } }, `8201 8001 ${"00".repeat(128)}`],
  ["a self-counting varint", "n: uleb128 == sizeof(self), d: bytes(..)", { d: "00".repeat(127) }, `8101 ${"00".repeat(127)}`],
  ["a checksum before what it covers", "c: u8 == sum(n..d) & 0xFF, n: u8, d: bytes(n)", { d: "0304" }, "09 02 0304"],
  ["a checksum that covers a size filled later", "n: u8, b: { d: u8, c: u8 == xor(parent.n, d) } size(n)", { b: { d: 4 } }, "02 0406"],
  ["a checksum that covers itself", "endian big\na: bytes(10), c: u16 == inet(a..b), b: bytes(8)", { a: "45000073000040004011", b: "c0a80001c0a800c7" }, "45000073000040004011 b861 c0a80001c0a800c7"],
  ["a check on a later field of the root", "h: { n: u8 == len(root.a) }, a: u8[..]", { a: [5] }, "01 05"],
  ["a checksum written as text", 'c: text(2) == digits(xor(d), 16, 2), d: bytes(..)', { d: "0a" }, "3061 0a"],
  ["padding", 'a: u4, _: u4, _: bytes(2), _: text(1) == "x", b: u8 size(2)\nalign 4\n_: u8[2]', { a: 1, b: 2 }, "10 0000 78 0200 0000 0000"],
  ["lets are ignored", "a: u8\nlet b = a + 1", { a: 1, b: 99 }, "01"],
  ["numbers as digits", "endian big\na: u64, b: i8, c: u8 * 0.1, d: f32, e: u8", { a: "18446744073709551615", b: "-2", c: "0.3", d: "-Infinity", e: "0x1F" }, "ffffffffffffffff fe 03 ff800000 1f"],
  ["a scale with no end to its digits", "a: u8 / 3", { a: 1 / 3 }, "01"],
  ["a fixed C string", "a: cstring(4), b: cstring(2)", { a: "a", b: "bc" }, "61000000 6263"],
  ["a yield of an expression", "struct Y { v: u8, yield v * 2 + 1 }\ny: Y", { y: 7 }, "03"],
  ["a yield with a count", "struct S { n: u8, s: text(n), yield s }\na: S[2]", { a: ["a", ""] }, "0161 00"],
  ["a field that depends on what remains", "a: u8\nif $remaining > 0 { b: u8 }", { a: 1, b: 2 }, "0102"],
  ["a switch that peeks", "a: (switch peek(u8) { 0 => bytes(2), _ => u8 })[..]", { a: [5, "0001"] }, "05 0001"],
  ["running status", "e: { if peek(u8) >= 0x80 { s: u8 }\n d: u8 }[..]", { e: [{ s: 0x90, d: 1 }, { d: 2 }] }, "9001 02"],
  ["transforms", 'a: u8 via(invert), n: u8, b: text(..) size(n) via(base64), c: cstring size(3) via(xor(1))', { a: 1, b: "foo", c: "a" }, "fe 04 5a6d3976 600101"],
  ["line codes", "endian big\na: u4 via(manchester), b: u4 via(manchester_ieee), c: u4 via(manchester_differential)", { a: 12, b: 12, c: 12 }, "a5 5a ca"],
  ["branches that look ahead and have the same field", "e: { if peek(u8) >= 0x80 { a: i8 } else { a: u8 } }[..]", { e: [{ a: -3 }, { a: 5 }] }, "fd 05"],
  ["a yielded field that is chosen by what fits", 'struct T { if fits(text(2)) { t: text(2) } else { t: text(2, encoding: "latin1") }\nyield t }\na: T[2]', { a: ["é", "éa"] }, "c3a9 e961"],
  ["padding for as long as a condition holds", "a: u4, _: u2[while $bit_offset < 6], b: u2", { a: 1, b: 3 }, "13"],
  ["padding and terminators", 'a: text(3, pad: " "), b: text(4, until: ";", pad: "+"), c: { x: u8 } size(until: 0), d: bytes(until: 0, consume: false), e: u8', { a: "a", b: "b", c: { x: 5 }, d: "07", e: 0 }, "612020 623b2b2b 0500 07 00"],
  ["an included terminator, and a length that padding follows", 'a: bytes(until: 0, include: true), n: u8, b: text(n, pad: " ")', { a: "0100", b: "xy" }, "0100 02 7879"],
  ["rotation", "a: u8 via(rotate_left(1)), b: u8 via(rotate_right(1))", { a: 3, b: 3 }, "81 06"],
  ["a count through a lazy let and a let parameter", "struct P(let k) { d: bytes(k) }\nn: u8, p: P(m)\nlazy { if n < 9 { let m = 2 * n }, if p.d[0] { x: u8 at(0) } }", { n: 1, p: { d: "0102" }, x: 1 }, "01 0102"],
  ["a null arm, and an enum from another width", "enum K: u8 { a = 1 }\nk: u16be as(K), b: switch k { 2 => u8, _ => null }", { k: "a", b: null }, "0001"],
  ["padding by the offset in a window", "_: u8, a: { x: u8, _: bytes(3 - window_offset(self)), y: u8 } size(4)", { a: { x: 1, y: 2 } }, "00 01000002"],
  ["an overlay that agrees", "endian big\na: u16, low: u8 at(1)", { a: 0x102, low: 2 }, "0102"],
];

// prettier-ignore
const REFUSED = [
  ["a: u4\nif $bits_remaining > 2 { _: u2 }\nb: u2 as(it + 1)", { a: 1, b: 4 }, "b", /would read back as 1/],
  ["a: u4\nif $bits_remaining > 2 { _: u2 }\nb: { v: u2, yield v + 1 }", { a: 1, b: 4 }, "b", /would read back as 1/],
  ["if peek(u8) >= 0x80 { a: i8 } else { a: u8 }", { a: 200 }, "a", /would read back as -56/],
  ["a: switch fits(u16be) { true => i8, false => u8 }", { a: -1 }, "a", /would read back as 255/],
  ["a: u4\nif $bits_remaining > 2 { _: u2 }\nb: u2", { a: 1, b: 3 }, "b", /would read back as 0/],
  ['a: text(3, pad: " ")', { a: "a " }, "a", /would read back as "a"/],
  ["a: bytes(until: 0, include: true)", { a: "01" }, "a", /would not read back: its terminator/],
  ["a: u8, lazy { b: u8 at(0) }", { a: 1, b: 2 }, "b", /cannot be run backwards/],
  ["a: u8", { a: 256 }, "a", /u8 holds 0 to 255/],
  ["a: u8", { a: -1 }, "a", /holds 0 to 255/],
  ["a: signmag(8)", { a: -128 }, "a", /-127 to 127/],
  ["a: uleb128", { a: -1 }, "a", /cannot hold/],
  ["a: u8", { a: 1.5 }, "a", /should be a whole number/],
  ["a: u8", { a: "" }, "a", /should be a whole number/],
  ["a: u8", { a: true }, "a", /should be a whole number/],
  ["a: u8", { a: null }, "a", /is null/],
  ["a: u64le", { a: 2 ** 60 }, "a", /may have been rounded/],
  ["a: f32le", { a: 1e39 }, "a", /too large/],
  ["a: u8 * 0.1", { a: 0.35 }, "a", /nearest are 0.3 and 0.4/],
  ["a: u8 * 0.5 - 40", { a: 100 }, "a", /holds -40 to 87.5/],
  ["a: packed(3, 1)", { a: 100 }, "a", /holds -99.9 to 99.9/],
  ["a: flag", { a: 1 }, "a", /true or false/],
  ["enum K: u8 { hello }\nk: K", { k: "helo" }, "k", /Did you mean 'hello'/],
  ["r: bits u8 { a: 0..1 }", { r: { a: 4 } }, "r.a", /2 bits hold 0 to 3/],
  ["r: bits u8 { a: 0..1, b: 2 }", { r: { a: 1 } }, "r.b", /is missing/],
  ["a: text(2)", { a: "abc" }, "a", /too long/],
  ["a: text(2)", { a: "a" }, "a", /takes 1 byte, but the layout says 2/],
  ["a: cstring(2)", { a: "é€" }, "a", /too long/],
  ["a: cstring", { a: "a\0b" }, "a", /terminator/],
  ['a: text(1, encoding: "latin1")', { a: "€" }, "a", /cannot be written in latin1/],
  ["a: text(1)", { a: 5 }, "a", /should be text/],
  ["a: bytes(1)", { a: "xy" }, "a", /hex digits/],
  ["a: text(u8)", { a: "x".repeat(256) }, "a", /length prefix/],
  ["n: u2, _: u6, a: u8[n]", { a: [1, 2, 3, 4] }, "a", /no value of n/],
  ["n: u8, a: bytes(n * 2)", { a: "01" }, "a", /no value of n/],
  ["n: u8, a: bytes((n + 7) / 8)", { a: "01" }, "n", /does not tell/],
  ["n: u8, a: u8[n]", { n: 3, a: [1] }, "a", /has 1 element, but 'n' says 3/],
  ["n: u8, a: u8[n], b: u8[n]", { a: [1], b: [1, 2] }, "b", /'n' says 1/],
  ["a: u16be size(1)", { a: 1 }, "a", /too long/],
  ["a: text(..) size(3)", { a: "a" }, "a", /would read back as "a\\u0000\\u0000"/],
  ["a: u8[..], b: u8", { a: [1], b: 2 }, "b", /would not read back/],
  ["a: u8[until it == 0]", { a: [1, 0, 2, 0] }, "a[1]", /ends the array/],
  ["a: u8[until it == 0]", { a: [1] }, "a[0]", /does not meet/],
  ["p: { x: u8, y: u8 }[2]", { p: [{ x: 1, y: 2 }, { x: 1 }] }, "p[1].y", /is missing/],
  ["k: u8, b: switch k { 1 => u8 }", { b: 1 }, "k", /is missing/],
  ["k: u8, b: switch k { 1 => u8 }", { k: 2, b: 1 }, "b", /no arm/],
  ["humidity: u8", { humidty: 1 }, "humidty", /Did you mean 'humidity'/],
  ["a: bool\nif a { b: u8 }", { a: false, b: 1 }, "b", /condition/],
  ["a: u8 == 1", { a: 2 }, "a", /should be 1; leave it out/],
  ["a: u8 where it < 5", { a: 9 }, "a", /fails the check/],
  ["struct Y { t: u8, v: switch t { 1 => u8 }, yield v }\ny: Y", { y: 1 }, "y.t", /'yield' cannot be run backwards/],
  ["a: u8", [1], "", /should be an object/],
  ["o: u8, name: cstring at(o)", { o: 1, name: "ok" }, "name", /'at', which cannot be run backwards/],
  ["struct Y { a: u8, b: u8, yield [a, b] }\ny: Y", { y: [1, 2] }, "y", /'yield \[a, b\]' gives, which cannot be run backwards/],
];

describe("encoding", () => {
  for (const { name, layout, value, hex: bytes } of shared.cases.filter(({ encodes }) => encodes)) {
    it(name, () => {
      assert.equal(encoded(layout, value), bytes);
      assert.equal(encoded(layout, compile(layout).decode(hex(bytes)).value), bytes);
    });
  }

  for (const [name, layout, value, bytes] of FILLED)
    it(`works out ${name}`, () => assert.equal(encoded(layout, value), bytes.replaceAll(" ", "")));

  for (const [layout, value, path, reason] of REFUSED) {
    it(`refuses ${JSON.stringify(value).slice(0, 40)} for ${JSON.stringify(layout)}`, () => {
      assert.throws(
        () => encoded(layout, value),
        (error) => {
          assert.ok(error instanceof EncodeError, error.stack);
          assert.match(error.message, reason);
          assert.equal(error.path, path, error.message);
          return true;
        },
      );
    });
  }

  it("passes over unknown members when told to", () => {
    assert.equal(encoded("a: { b: u8 }", { a: { b: 1, note: "x" }, more: 2 }, { ignoreUnknown: true }), "01");
  });

  it("compresses what zlib can read", () => {
    const bytes = compile("n: u8, t: text(..) size(n) via(zlib)").encode({ t: "hello" });
    assert.deepEqual([bytes[0], inflateSync(bytes.subarray(1)).toString()], [bytes.length - 1, "hello"]);
  });

  it("gives back any value that a random layout decoded to", () => {
    let roundTrips = 0;
    const property = fc.property(randomLayout, randomBytes, (shape, bytes) => {
      const text = render(shape);
      // A pointer writes nothing, and what `_` held is lost.
      fc.pre(!/ at\(|_: /.test(text));
      try {
        referenceRead(shape, bytes);
      } catch (error) {
        fc.pre(!(error instanceof Endless));
      }
      const layout = compile(text);
      const { value, problems } = layout.decode(bytes);
      fc.pre(problems.length === 0);
      let again;
      try {
        again = layout.encode(asJson(value));
      } catch (error) {
        // The bytes that were left over decided where such an array stopped, and they are not in the value.
        if (error instanceof EncodeError && /\$remaining|\.\.[)\]]/.test(text)) return;
        throw new Error(`${text}\n${JSON.stringify(asJson(value))}\n${error.stack}`, { cause: error });
      }
      assert.deepEqual(layout.decode(again), { value, problems }, text);
      roundTrips++;
    });
    const { failed, errorInstance } = fc.check(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 300) });
    if (failed) throw errorInstance;
    assert.ok(roundTrips > 250, `${roundTrips}`);
  });
});

describe("a let whose own condition names it", () => {
  it("is refused, and does not overflow the stack", () => {
    const layout = compile("a: bytes(m), lazy { if m > 0 { let m = 1 } else { let m = 0 } }");
    assert.throws(() => layout.encode({ a: "00" }), { name: "EncodeError", message: /'m' depends on itself/ });
  });
});
