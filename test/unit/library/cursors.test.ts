import assert from "node:assert/strict";
import fc from "fast-check";
import { bitsOf, compile, Reader, Writer } from "../../../src";
import { hex } from "../support/decode";

describe("Reader and Writer", () => {
  it("agree with each other and with a layout, at any width and order", () => {
    const number = fc.record({
      bits: fc.integer({ min: 1, max: 140 }),
      signed: fc.boolean(),
      seed: fc.bigInt({ min: 0n, max: 2n ** 140n }),
    });
    const options = fc.record({ endian: fc.constantFrom("big", "little"), bitorder: fc.constantFrom("msb", "lsb") });
    fc.assert(
      fc.property(options, fc.array(number, { minLength: 1, maxLength: 6 }), (order, numbers) => {
        const values = numbers.map(({ bits, signed, seed }) => (signed ? BigInt.asIntN : BigInt.asUintN)(bits, seed));
        const writer = new Writer(order);
        numbers.forEach(({ bits, signed }, i) => writer[signed ? "int" : "uint"](bits, values[i]));
        const reader = new Reader(writer.toBytes(), order);
        const read = numbers.map(({ bits, signed }) => reader[signed ? "int" : "uint"](bits));
        assert.deepEqual(read.map(BigInt), values);
        const fields = numbers.map(({ bits, signed }, i) => `f${i}: ${signed ? "i" : "u"}${bits}`);
        const layout = compile([`endian ${order.endian}`, `bitorder ${order.bitorder}`, ...fields].join("\n"));
        assert.deepEqual(Object.values(layout.decode(writer.toBytes()).value), read);
      }),
      { seed: 6, numRuns: 200 },
    );
  });

  it("carry every half float there and back", () => {
    const all = new Uint8Array(
      Uint16Array.from({ length: 65536 }, (_, bits) => bits).filter((bits) => (bits & 0x7fff) <= 0x7c00).buffer,
    );
    const [reader, writer] = [new Reader(all, { endian: "little" }), new Writer({ endian: "little" })];
    while (reader.remaining > 0) writer.float(16, reader.float(16));
    assert.deepEqual(writer.toBytes(), all);
  });

  it("write over what is there after a seek", () => {
    const writer = new Writer().uint(16, 0).cstring("é", undefined, "utf-16le").bool(true).cstring("ab", 3);
    assert.deepEqual(writer.seek(0).uint(16, writer.length, "little").toBytes(), hex("0a00 e9000000 01 616200"));
    const reader = new Reader(writer.toBytes()).seek(2);
    assert.deepEqual(
      [reader.cstring(undefined, "utf-16le"), reader.bool(), reader.cstring(3), reader.remaining],
      ["é", true, "ab", 0],
    );
  });

  it("stay where they were after a refusal", () => {
    const reader = new Reader(hex("6162"));
    assert.throws(() => reader.uint(24), /at byte 0 needs 3 bytes, but the data has only 2 bytes left/);
    assert.throws(() => reader.cstring(), /no zero/);
    assert.equal(reader.position, 0);
    const writer = new Writer();
    assert.throws(() => writer.cstring("abc", 2), /room for 2/);
    assert.equal(writer.length, 0);
    assert.throws(() => new Reader(hex(""), { endian: "LE" }), /"big" or "little"/);
  });
});

describe("bitsOf", () => {
  it("names bits, and writes two's complement", () => {
    assert.deepEqual(bitsOf(5, { names: ["ready", undefined, "fault"] }).named, {
      ready: true,
      b1: false,
      fault: true,
    });
    assert.equal(bitsOf(-6, { signed: "twos", width: 8 }).text, "11111010");
  });
});
