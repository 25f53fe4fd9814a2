import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { readOffset } from "../../../src/display/offsets";
import { BytesSession } from "../../../src/worker/bytes/session";
import { asBase64, asCArray, asPythonArray } from "../../../webview/pure/byte-literals";
import { hex } from "../support/decode";
import { ask, randomBytes } from "./support";

function readings(bytes, cursor = 0, options = {}) {
  const rows = ask(new BytesSession({ bytes }), "inspect", "", cursor, {
    lsb: false,
    width: 8,
    encoding: "utf-8",
    ...options,
  });
  return Object.fromEntries(rows.map(({ type, readings }) => [type, readings.map(({ text }) => text)]));
}

function sums(bytes, start = 0, end = 8 * bytes.length) {
  const { sums } = ask(new BytesSession({ bytes }), "checksums", "", { start, end });
  return Object.fromEntries(sums.map(({ name, value }) => [name, value]));
}

describe("the inspector", () => {
  it("reads what Node's Buffer reads, in both orders, at any bit", () => {
    const bytes = randomBytes(16, 7);
    for (const skip of [0, 3]) {
      const shifted = hex((BigInt(`0x01${bytes.toString("hex")}`) << BigInt(8 - skip)).toString(16).padStart(36, "0"));
      const found = readings(shifted, 8 + skip);
      const both = (read, ...rest) => ["BE", "LE"].map((order) => String(bytes[read + order](0, ...rest)));
      for (const size of [2, 3, 4, 5, 6])
        assert.deepEqual(
          [found[`u${8 * size}`], found[`i${8 * size}`]],
          [both("readUInt", size), both("readInt", size)],
        );
      assert.deepEqual(
        [found.u64, found.i64, found.f64],
        [both("readBigUInt64"), both("readBigInt64"), both("readDouble")],
      );
    }
  });

  it("reads any width, from either end of a byte", () => {
    assert.deepEqual(readings(hex("FD D0"), 0, { width: 12 }).i12, ["-35"]);
    assert.deepEqual(readings(hex("B4"), 5, { width: 3, lsb: true }).u3, ["5"]);
  });

  it("reads varints, decimals, times and text", () => {
    assert.deepEqual(readings(hex("E5 8E 26")).uleb128, ["624485"]);
    assert.deepEqual(
      [readings(hex("12 34 5D")).packed, readings(hex("12 34"))["bcd(4)"]],
      [["-12345"], ["1234", "3412"]],
    );
    assert.deepEqual(readings(hex("F1 F2 D3")).zoned, ["-123"]);
    assert.equal(readings(hex("3B 9A CA 00"))["unix (32)"][0], "2001-09-09 01:46:40 UTC");
    assert.deepEqual(readings(hex("C8 89 00 C1")).ibm037, ['"Hi"']);
    assert.deepEqual(readings(Buffer.from("a\x1b"))["utf-8"], ['"a\\u001b"']);
  });

  it("leaves out what the end of the data cuts off", () => {
    assert.deepEqual(
      [readings(hex("80")).u16, readings(hex("80")).uleb128, readings(hex("80"), 8).u8],
      [["", ""], [""], [""]],
    );
  });

  it("gives each checksum's published check value, at any bit", () => {
    const expected = {
      "Sum, 8 bits": "0xDD",
      XOR: "0x31",
      "Adler-32": "0x091E01DE",
      "CRC-8/SMBUS": "0xF4",
      "CRC-16/MODBUS": "0x4B37",
      "CRC-16/XMODEM": "0x31C3",
      "CRC-16/IBM-3740": "0x29B1",
      "CRC-32": "0xCBF43926",
      "CRC-32C": "0xE3069283",
      MD5: "25f9e794323b453885f5181f1b624d0b",
    };
    for (const found of [sums(Buffer.from("123456789")), sums(hex("F3 13 23 33 43 53 63 73 83 9F"), 4, 76)])
      for (const [name, value] of Object.entries(expected)) assert.equal(found[name], value, name);
  });

  it("sums a long selection as zlib and OpenSSL do", () => {
    const bytes = randomBytes(300_001);
    const found = sums(bytes);
    assert.equal(Number(found["CRC-32"]), gzipSync(bytes).subarray(-8).readUInt32LE());
    assert.equal(found["SHA-256"], createHash("sha256").update(bytes).digest("hex"));
  });
});

describe("the overview", () => {
  it("tells zeros, text, erased flash and noise apart", () => {
    const part = 2 ** 22;
    const bytes = Buffer.concat([
      Buffer.alloc(part),
      Buffer.alloc(part, "abcd"),
      Buffer.alloc(part, 255),
      randomBytes(part),
    ]);
    const { entropy, classes, bytesPerSlice } = ask(new BytesSession({ bytes }), "overview", "", "utf-8");
    const slices = [0, 1, 2, 3].map((at) => (at * part) / bytesPerSlice + 5);
    assert.deepEqual(
      slices.map((slice) => Math.round((8 * entropy[slice]) / 255)),
      [0, 2, 0, 8],
    );
    assert.deepEqual(
      slices.slice(0, 3).map((slice) => classes.subarray(4 * slice, 4 * slice + 4).indexOf(255)),
      [0, 1, 2],
    );
  });
});

describe("an offset to go to", () => {
  const origin = { cursor: 8 * 100, size: 1000, base: 0, offsetBase: 16 };
  const cases = {
    "0x1F": 31,
    "1fh": 31,
    "31": 31,
    "1F": 31,
    "0010": 16,
    "+16": 116,
    "-0x10": 84,
    "end-4": 996,
    end: 999,
    "0x2.4": 2.5,
    "+0.1": 100.125,
    " 1,000 ": 1000,
  };
  for (const [text, offset] of Object.entries(cases))
    it(`reads '${text}'`, () => assert.equal(readOffset(text, origin)[0].bit, 8 * offset));

  it("offers the other reading too", () => {
    assert.deepEqual(
      readOffset("10", origin).map(({ bit }) => bit / 8),
      [10, 16],
    );
    assert.deepEqual(
      readOffset("-4", origin).map(({ bit }) => bit / 8),
      [96, 996],
    );
    assert.equal(readOffset("0x8000010", { ...origin, base: 0x8000000 })[0].bit, 128);
  });

  it("refuses what is none", () => {
    for (const text of ["", "frames", "0x", "end+1", "end4", "1.8", "+"])
      assert.deepEqual(readOffset(text, origin), [], text);
  });
});

describe("bytes as source", () => {
  it("is a C array, a Python array or Base64", () => {
    assert.equal(asCArray(hex("48 09")), "const uint8_t data[2] = { 0x48, 0x09 };");
    const bytes = randomBytes(40);
    assert.deepEqual(new Function(`const bytes = (list) => list; let ${asPythonArray(bytes)}; return data;`)(), [
      ...bytes,
    ]);
    assert.equal(asBase64(bytes), bytes.toString("base64"));
  });
});
