import fc from "fast-check";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { wholeFile } from "../../../src/bytes/pieces";
import type { ChecksumUpdate, ValuePlan } from "../../../src/worker/protocol";
import { Session } from "../../../src/worker/session";
import { bundle } from "./support";

const bytesOf = (hex: string): Buffer => Buffer.from(hex.replaceAll(" ", ""), "hex");
const open = (layout: string, hex: string): Session => new Session({ bytes: bytesOf(hex) }, bundle(layout));

function plan(session: Session, id: string, text?: string): ValuePlan {
  for (;;) {
    const answer = session.planValue(id, text);
    if (answer.plan) return answer.plan;
  }
}

/** The bytes afterwards, or the refusal. With no text, it takes the fix. */
function edit(layout: string, hex: string, id: string, text?: string): { result: string; checksums: ChecksumUpdate[] } {
  const planned = plan(open(layout, hex), id, text);
  if ("refusal" in planned) return { result: planned.refusal, checksums: [] };
  const bytes = bytesOf(hex);
  for (const patch of planned.patches) bytes.set(patch.bytes, patch.offset);
  return { result: bytes.toString("hex"), checksums: planned.checksums };
}

type Case = [layout: string, before: string, id: string, text: string | undefined, after: string | RegExp];

function check(cases: Case[]): void {
  for (const [layout, before, id, text, after] of cases) {
    it(`${layout.replaceAll("\n", ", ")}: ${id} = ${text ?? "its fix"}`, () => {
      const { result } = edit(layout, before, id, text);
      if (typeof after === "string") assert.equal(result, after.replaceAll(" ", ""));
      else assert.match(result, after);
    });
  }
}

const zlibCrc = (hex: string): string => crc32(bytesOf(hex)).toString(16).padStart(8, "0");

describe("editing a field as its value", () => {
  check([
    ["a: u3, b: u7, c: u6", "ffff", "b", "0b1000001", "f07f"],
    ["endian little\na: u3, b: u7, c: u6", "ffff", "b", "0o1", "0ffc"],
    ['t: i12 * 0.1 @unit("°C"), _: u4', "000f", "t", "21.7 °C", "0d9f"],
    ["k: u8, v: u8 * k", "0500", "v", "35", "0507"],
    ["v: u64le", "00".repeat(8), "v", "18446744073709551614", "feffffffffffffff"],
    ['v: u32 order("cdab")', "00000000", "v", "0x11223344", "33441122"],
    ["v: f32", "00000000", "v", "-2.5", "c0200000"],
    ["v: f32", "7fc00001", "v", "NaN", "7fc00001"],
    ["v: packed(5, 2)", "00000c", "v", "-123.45", "12345d"],
    ["v: packed(3, 0)", "123f", "v", "+123", "123f"],
    ["v: packed(3, 0)", "ffff", "v", "7", "007c"],
    ["enum K: u4 { a = 1, b = 9 }\nk: K, _: u4", "1f", "k", "b", "9f"],
    ["_: u7, f: flag", "fe", "f", "1", "ff"],
    ["r: bits u16le { low: 0, trim: 6..9 as signed }", "0180", "r/trim", "-1", "c183"],
    ["r: bits u16le { low: 0 }", "0000", "r", "0x1234", "3412"],
    ["v: uleb128, w: u8", "e58e26 ff", "v", "1", "818000 ff"],
    ["s: text(u8)", "02 6162", "s", "é", "02 c3a9"],
    ["s: cstring(4)", "61626300", "s", "z", "7a000000"],
    ['s: text(2, encoding: "ibm037")', "4040", "s", "A1", "c1f1"],
    ["s: text(2)", "610a", "s", '"\\tb"', "0962"],
    ["s: text(2)", "61ff", "s", "61 62", "6162"],
    ["_: u4, b: bytes(1), _: u4", "ffff", "b", "12", "f12f"],
    ["a: u32 @ip", "00000000", "a", "192.168.0.1", "c0a80001"],
    ["a: bytes(16) @ip", "00".repeat(16), "a", "2001:db8::1.2.3.4", "20010db8 0000000000000000 01020304"],
    [
      "a: bytes(16) @guid",
      "00".repeat(16),
      "a",
      "00112233-4455-6677-8899-aabbccddeeff",
      "33221100554477668899aabbccddeeff",
    ],
    ["o: u8, v: u8 at(o)", "020000", "v", "7", "020007"],
    ["v: u8 as(it * 2 + 1)", "00", "v", "9", "04"],
    ['v: { a: u8, b: u8 } size(2) via(xor(x"0F F0"), reflect)', "0ff0", "v/b", "1", "0f70"],
    ["_: u4, v: u8 size(1) via(invert), _: u4", "0ff0", "v", "0x12", "0ed0"],
    ["v: u8 size(2) via(manchester_ieee)", "aaaa", "v", "0x81", "6aa9"],

    ["v: u8", "00", "v", "256", /^v is "256", but u8 holds 0 to 255\.$/],
    ["v: u8", "00", "v", "", /should be a whole number/],
    ["v: uleb128", "01", "v", "128", /would take 2 bytes, but has 1/],
    ["s: cstring", "616200", "s", "a", /would take 1 byte, but has 2/],
    ["s: cstring(2)", "6100", "s", "abc", /would take 3 bytes, but has 2/],
    ['s: text(until: ",")', "61622c", "s", "a,", /its terminator/],
    ["a: u8, let b = a", "00", "b", "1", /b is computed/],
    ["a: u16", "00", "a", "1", /could not be read/],
    ["k: u8, v: u8 as(it + k)", "0000", "v", "9", /depends on other data/],
    ["v: { a: u8 } via(zlib)", deflateSync("x").toString("hex"), "v/a", "1", /v\.a lies inside via\(zlib\)/],
  ]);

  it("changes a field's own bits alone, at any place and width, in either order", () => {
    const place = fc.record({ skip: fc.integer({ min: 1, max: 23 }), width: fc.integer({ min: 1, max: 100 }) });
    const data = fc.uint8Array({ minLength: 16, maxLength: 16 });
    const property = fc.property(
      place,
      fc.boolean(),
      data,
      fc.bigInt(0n, 2n ** 100n),
      ({ skip, width }, little, bytes, any) => {
        const value = BigInt.asUintN(width, any);
        const layout = `endian ${little ? "little" : "big"}\n_: u${skip}, v: u${width}`;
        const asNumber = (hex: string): bigint => BigInt(`0x${little ? bytesOf(hex).reverse().toString("hex") : hex}`);
        const before = Buffer.from(bytes).toString("hex");
        const shift = BigInt(little ? skip : 128 - skip - width);
        const others = asNumber(before) & ~(((1n << BigInt(width)) - 1n) << shift);
        assert.equal(asNumber(edit(layout, before, "v", String(value)).result), others | (value << shift));
      },
    );
    fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it("offers the value as it is shown, with its range or its choices", () => {
    const session = open('enum K: u8 { a, b }\nk: K, h: u8 @hex, t: u8 * 0.5 - 40 @unit("°C")', "010a03");
    const choices = [
      { name: "a", detail: "0" },
      { name: "b", detail: "1" },
    ];
    assert.deepEqual(session.valueForm("k").form, { text: "b", hint: "A member of K, or a number", choices });
    assert.deepEqual(session.valueForm("h").form, { text: "0x0A", hint: "0 to 255", choices: undefined });
    assert.deepEqual(session.valueForm("t").form, { text: "-38.5", hint: "-40 to 87.5 °C", choices: undefined });
  });

  it("gives a raw value only where it adds something", () => {
    const session = open("f: flag, n: u7, h: u8 @hex, t: u8 * 0.5", "050a03");
    const raws = ["f", "n", "h", "t"].map((id) => session.field(id).field?.raw);
    assert.deepEqual(raws, [undefined, "0x05", "10", "3 = 0x03"]);
  });
});

describe("the fix for a failed == check", () => {
  check([
    ["sync: u16le == 0x2DD4", "0000", "sync", undefined, "d42d"],
    ['magic: text(2) == "BM"', "0000", "magic", undefined, "424d"],
    ['magic: bytes(2) == x"89 50"', "0000", "magic", undefined, "8950"],
    ["v: u4[4] == [1, 2, 3, 4]", "f0f0", "v", undefined, "1234"],
    ["f: flag == 1, _: u7", "00", "f", undefined, "80"],
    ["a: u8 == 5, s: u8 == sum(a)", "0101", "a", undefined, "0505"],
    ["a: u8, b: u8 == a + 200", "6400", "b", undefined, /u8 holds 0 to 255/],
    ["a: u8 where it > 1", "00", "a", undefined, /no failed == check/],
  ]);

  it("is offered only if the field can hold it", () => {
    const session = open("a: u8 == 0x0A, b: u8 == a + 200, c: u8 == 1", "640001");
    assert.deepEqual(
      ["a", "b", "c"].map((id) => session.field(id).field?.fix),
      ["0x0A", undefined, undefined],
    );
  });
});

describe("checksums after a field's edit", () => {
  const record = "struct R { a: u8, s: u8 == sum(a) }\n";
  check([
    ["a: u8, s: u8 == sum(a)", "0102", "a", "7", "0702"],
    ["a: u8, s: u8 == sum(a)", "0101", "s", "7", "0107"],
    ["a: u8, b: u8, s: u8 == a ^ b", "010302", "a", "7", "070304"],
    ["a: u8, let _s = sum(a), s: u8 == _s", "0101", "a", "7", "0707"],
    ["a: u8, copy: u8 == a", "0101", "a", "7", "0701"],
    ["a: u8, low: u4 == sum(a) & 15, high: u4 == sum(a) >> 4", "1221", "a", "0x34", "3443"],
    ["outer: u8 == sum(inner..a), inner: u8 == sum(a), a: u8", "020101", "a", "7", "0e0707"],
    ["head: { s: u8 == sum(parent.body) }, body: { a: u8 }", "0101", "body/a", "7", "0707"],
    ["data: u8[2], sums: (u8 == sum(data[$index]))[2]", "0102 0102", "data/1", "7", "0107 0107"],
    [`${record}r: R[2], all: u8 == sum(r)`, "0101 0202 06", "r/1/a", "7", "0101 0707 10"],
    [`${record}r: R[..] resync`, "0101 ff 0202 0303", "r/1/a", "7", "0101 ff 0707 0303"],
    [`${record}r: R size(2) via(invert), all: u8 == xor(r)`, "fefe 00", "r/a", "7", "f8f8 00"],
    ["n: u8, d: bytes(n), s: u8 == sum(d), _: u8", "01 05 05 00", "n", "2", "02 05 05 00"],
    ["r: { n: u8, d: bytes(n), s: u8 == sum(d) }[..]", "010505 010606", "r/0/n", "0", "000505 010606"],
    ["a: u8, x: u8 == (a + y + 1) & 255, y: u8 == x + 0", "ff0000", "a", "1", "010000"],
  ]);

  it("go from the inside out, and are reported", () => {
    const layout = "inner: { a: u8, crc: u32 == crc32(a) @hex }, crc: u32 == crc32(inner) @hex";
    const framed = (a: string): string => a + zlibCrc(a) + zlibCrc(a + zlibCrc(a));
    const { result, checksums } = edit(layout, framed("01"), "inner/a", "2");
    assert.equal(result, framed("02"));
    const [before, after] = ["01", "02"].map((a) => `0x${zlibCrc(a).toUpperCase()}`);
    assert.deepEqual(checksums[0], { path: "inner.crc", before, after });
    assert.equal(checksums[1].path, "crc");
  });

  it("are reported if they cannot be mended", () => {
    const { result, checksums } = edit("a: u8, b: u8, s: u8 == sum(a..b)", "00ffff", "a", "1");
    assert.deepEqual([result, checksums], ["01ffff", [{ path: "s", before: "255" }]]);
  });

  it("include an Internet checksum that `where` checks", () => {
    // RFC 1624, section 4: with other words that sum to 0xCD7A, 0x5555 gives 0xDD2F.
    const layout = "others: u16, m: u16, sum: u16 where inet(self) == 0";
    assert.equal(edit(layout, "cd7a 0000 3285", "m", "0x5555").result, "cd7a5555dd2f");
  });

  it("include a PNG chunk's, by the bundled layout", () => {
    const layout = readFileSync(path.join(__dirname, "../../../layouts/png.bitfmt"), "utf8");
    const header = (width: string): string => `49484452 ${width} 00000001 0800000000`.replaceAll(" ", "");
    const png = (width: string): string => `89504e470d0a1a0a0000000d${header(width)}${zlibCrc(header(width))}`;
    assert.equal(edit(layout, png("00000001"), "chunks/0/data/width", "640").result, png("00000280"));
  });

  it("are found past 4 GiB without reading the rest", () => {
    const session = new Session({ pieces: wholeFile(undefined, 5 * 2 ** 30) }, bundle(`${record}r: R[..]`));
    const planned = plan(session, `r/${2 ** 31 + 5}/a`, "7");
    const offsets = "patches" in planned && planned.patches.map(({ offset, bytes }) => [offset, ...bytes]);
    assert.deepEqual(offsets, [
      [2 ** 32 + 10, 7],
      [2 ** 32 + 11, 7],
    ]);
  });
});
