import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { bytesToBits } from "../../../src/analysis/bit-text";
import { findChecksums } from "../../../src/analysis/checksum/search";
import { readRow } from "./layout-support";

const noise = (seed: string, length: number): number[] => [
  ...createHash("sha512").update(seed).digest().subarray(0, length),
];
const bitsOf = (bytes: number[]): string => bytesToBits(Uint8Array.from(bytes));
const flip = (value: number, width: number): number =>
  parseInt([...value.toString(2).padStart(width, "0")].reverse().join(""), 2);
const total = (bytes: number[]): number => bytes.reduce((sum, byte) => sum + byte);
const little = (value: number, length: number): number[] => Array.from({ length }, (_, i) => (value >>> (8 * i)) & 255);

/** The textbook shift register, apart from the product's. */
function crc(bytes: number[], width: number, poly: number, init: number, reflect = false): number {
  let register = init;
  for (const bit of bitsOf(bytes.map((byte) => (reflect ? flip(byte, 8) : byte))))
    register = ((register << 1) ^ ((register >> (width - 1)) ^ Number(bit) ? poly : 0)) & (2 ** width - 1);
  return reflect ? flip(register, width) : register;
}

const CASES: [expected: string, row: (data: number[]) => number[], lengths?: number[]][] = [
  ["== sum(data) & 0xFF", (data) => [...data, total(data) & 255]],
  ["== (0x00 - sum(data)) & 0xFF", (data) => [...data, -total(data) & 255], [4, 6]],
  ["u16le == sum(data) & 0xFFFF", (data) => [...data, ...little(total(data), 2)]],
  ["== xor(data) ^ 0x5A", (data) => [...data, data.reduce((a, b) => a ^ b, 0x5a)]],
  ['crc("CRC-8/MAXIM-DOW", data)', (data) => [0x2d, 0xd4, ...data, crc(data, 8, 0x31, 0, true)]],
  [
    'u16le == crc("CRC-16/MODBUS", data)',
    (data) => [...data, ...little(crc(data, 16, 0x8005, 0xffff, true), 2)],
    [3, 6, 9],
  ],
  ['u32le == crc("CRC-32/ISO-HDLC", data)', (data) => [...data, ...little(crc32(Uint8Array.from(data)), 4)]],
  ["width: 8, poly: 0x97, init: 0x3C)", (data) => [...data, crc(data, 8, 0x97, 0x3c), 0x0d]],
  [
    "u16be == crc(data, width: 16, poly: 0x5A6B, init: 0x1234)",
    (data) => [...data, ...little(crc(data, 16, 0x5a6b, 0x1234), 2).reverse()],
  ],
  [
    "u16le == crc(data, width: 16, poly: 0xC15D, init: 0xBEEF, reflect: true)",
    (data) => [...data, ...little(crc(data, 16, 0xc15d, 0xbeef, true), 2)],
    [3, 4, 5, 6, 7, 8, 9],
  ],
];

describe("finding a checksum", () => {
  for (const [expected, row, lengths = [6]] of CASES) {
    it(`finds ${expected}, as a line that holds for every row`, () => {
      const rows = Array.from({ length: 7 }, (_, i) => bitsOf(row(noise(`${i}`, lengths[i % lengths.length]))));
      const { fits, tooFewRows } = findChecksums(rows);
      assert.ok(fits[0]?.line.includes(expected) && !tooFewRows, JSON.stringify(fits));
      for (const bits of rows) assert.deepEqual(readRow(fits[0].line, bits).problems, []);
    });
  }

  it("finds a sum of nibbles before a stray bit", () => {
    const rows = Array.from({ length: 10 }, (_, i) => {
      const nibbles = noise(`${i}`, 7).map((byte) => byte & 15);
      return `${[...nibbles, total(nibbles) & 15].map((nibble) => nibble.toString(2).padStart(4, "0")).join("")}1`;
    });
    const [{ line }] = findChecksums(rows).fits;
    assert.equal(line, "data: u4[7], checksum: u4 == total(data) & 0xF");
    assert.deepEqual(readRow(line, rows[0]).problems, []);
  });

  it("sees past a damaged row, and counts it", () => {
    const rows = Array.from({ length: 12 }, (_, i) =>
      bitsOf([...noise(`${i}`, 5), crc(noise(`${i}`, 5), 8, 0x97, 0x3c) ^ Number(i === 0)]),
    );
    const [{ line, rows: fitting }] = findChecksums(rows).fits;
    assert.deepEqual([line.includes("poly: 0x97, init: 0x3C"), fitting], [true, 11]);
  });

  it("says that two rows are too few, however often they repeat", () => {
    const rows = Array.from({ length: 20 }, (_, i) =>
      bitsOf([...noise(`${i % 2}`, 5), total(noise(`${i % 2}`, 5)) & 255]),
    );
    const { tooFewRows, summary, fits } = findChecksums(rows);
    assert.ok(tooFewRows && fits.every(({ certain }) => !certain));
    assert.match(summary, /Too few rows.*2 distinct rows/);
  });

  it("is sure of nothing in noise, nor in a constant trailer", () => {
    for (const count of [1, 2, 3, 4, 6, 12]) {
      const rows = Array.from({ length: count }, (_, i) => bitsOf([...noise(`${count} ${i}`, 6), 0]));
      assert.deepEqual(
        findChecksums(rows).fits.filter(({ certain }) => certain),
        [],
      );
    }
  });
});
