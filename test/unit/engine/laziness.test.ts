import assert from "node:assert/strict";
import { compile, LayoutError } from "../../../src";
import { startDecoding } from "../../../src/engine/decoding";
import { unlessPaused } from "../../../src/engine/nodes/gaps";
import { readNode } from "../../../src/engine/nodes/values";
import { hex, programOf } from "../support/decode";

/** A source that makes up its bytes, and counts how many it is asked for. */
function synthetic(size, byteAt) {
  const source = {
    size,
    asked: 0,
    read: (offset, length) => ((source.asked += length), new Uint8Array(length).map((_, i) => byteAt(offset + i))),
  };
  return source;
}

describe("lazy nodes", () => {
  it("find a fixed-size element without reading those before it", () => {
    const source = synthetic(5 * 2 ** 30, (offset) => offset % 251);
    const records = compile("endian big\nr: { a: u4, b: u12, c: u24 }[..]").open(source).child("r");
    assert.equal(records.length, 2 ** 30);
    for (const edge of [2 ** 28, 2 ** 31, 2 ** 32, 5 * 2 ** 30 - 1]) {
      const index = Math.floor(edge / 5);
      const bytes = Buffer.from([0, 1, 2, 3, 4].map((i) => (5 * index + i) % 251));
      assert.deepEqual(records.child(index).value, {
        a: bytes[0] >> 4,
        b: bytes.readUInt16BE(0) & 0xfff,
        c: bytes.readUIntBE(2, 3),
      });
      assert.equal(records.find(`[${index}].b`).bit, 40 * index + 4);
    }
    assert.ok(source.asked < 2 ** 20, `${source.asked}`);
  });

  it("read the first of many variable-size records alone", () => {
    const source = synthetic(2 ** 32, () => 2);
    assert.deepEqual(compile("r: { n: u8, d: bytes(n) }[..], end: u8").open(source).find("r[1].d").value, hex("0202"));
    assert.ok(source.asked <= 65536, `${source.asked}`);
  });

  it("go to any variable-size record through a checkpoint, with the element before it", () => {
    const bytes = Uint8Array.from({ length: 600_000 }, (_, offset) => [1, offset % 250, 0][offset % 3]);
    const layout = compile("r: { d: bytes(u8)\n let sum = (has($previous) ? $previous.sum : 0) + total(d) }[..]");
    const records = layout.open(bytes).child("r");
    assert.equal(records.length, 400_000);
    for (const index of [399_999, 123_456, 7, 250_001]) {
      const expected = bytes
        .filter((_, offset) => offset % 3 === 1 && offset < 1.5 * index + 2)
        .reduce((sum, byte) => sum + byte, 0);
      assert.equal(records.child(index).child("sum").value, expected);
    }
  });

  it("keep their index through an edit to the layout that moves nothing, and only then", () => {
    const open = (record) => {
      const source = synthetic(2 ** 22, () => 3);
      return { source, ...startDecoding(programOf(`enum Unused: u8 { a }\nr: { ${record} }[..]`), source) };
    };
    const first = open("n: u8, body: bytes(..) size(n)");
    first.machine.memory.reach = 0;
    assert.equal(first.root.field("r").count(), 2 ** 20);
    for (const [record, count, reused] of [
      ["length: u8, body: { a: u8 * 0.5, b: cstring } size(length)", 2 ** 20, true],
      ["n: u8, body: bytes(..) size(n + 4)", 2 ** 19, false],
      ["n: u8, _: u32be, body: bytes(..) size(n)", 2 ** 19, false],
    ]) {
      const { source, root, machine } = open(record);
      machine.memory.inherit(first.machine.memory, Infinity, false);
      assert.deepEqual([root.field("r").count(), source.asked < 2 ** 20], [count, reused]);
    }
  });

  it("get further each time that they are paused", () => {
    const layout =
      "endian big\nouter: { inner: bytes(u8)[30000], name: cstring }[8], tail: bytes(until: 9), c: u32 == sum(outer..tail)";
    const bytes = new Uint8Array(3_000_000);
    bytes.fill(1, 0, 60_000).fill(9, 2_999_995, 2_999_996).set(hex("0000ea69"), 2_999_996);
    const { root, machine } = startDecoding(programOf(layout), {
      size: bytes.length,
      read: (offset, length) => bytes.subarray(offset, offset + length),
    });
    let fields;
    let pauses = 0;
    while (!(fields = machine.interrupt(0, () => unlessPaused(() => root.fields())))) assert.ok(++pauses < 1000);
    assert.ok(pauses > 10);
    assert.deepEqual([fields[2].findings, readNode(fields[2], machine)], [[], 60_009]);
  });
});

describe("the library", () => {
  it("gives a bigint for a wide type, and bytes of their own", () => {
    const input = Buffer.from(hex("0000000000000001 07"));
    const { value } = compile("a: u64be, b: bytes(1)").decode(input);
    input.fill(0);
    assert.deepEqual(value, { a: 1n, b: hex("07") });
  });

  it("throws the diagnostics", () => {
    assert.throws(
      () => compile("a: u8\nb: Nope"),
      (error) => error instanceof LayoutError && error.diagnostics[0].line === 2 && /2:4: error/.test(error.message),
    );
  });

  it("says where a problem is", () => {
    const [problem] = compile("endian big\na: u12\nb: u8", { path: "x.bitfmt" }).decode(hex("0000")).problems;
    assert.deepEqual(
      { ...problem, message: "" },
      { path: "b", message: "", offset: 1, bit: 12, transformed: false, source: "x.bitfmt", line: 3 },
    );
  });

  it("lets nothing in a layout run as code", () => {
    const nasty = '"); throw 1; ("\\\\\\u{2028}`${globalThis.x = 1}`*/';
    const layout = `const T = "${nasty.replaceAll('"', '\\"')}"\nr: u8 @unit(T), s: text(..) == T, toString: {}\nlet hasOwnProperty = T + ""`;
    const { value, problems } = compile(layout).decode(hex("01"));
    assert.deepEqual(
      [value.r, value.hasOwnProperty, problems.length, globalThis.x],
      [1, '"); throw 1; ("\\\u2028`${globalThis.x = 1}`*/', 1, undefined],
    );
  });
});

describe("work without end", () => {
  for (const [name, layout, data, message] of [
    ["elements of no size", "n: u64be, a: {}[n]", "ff".repeat(8), /too many pointers, or elements/],
    ["nested elements of no size", "n: u8, a: bytes(n)[1000000][1000000]", "00", /too many pointers, or elements/],
    ["recursion that reads nothing", "struct A { a: A }\na: A", "00", /nested more than 1000/],
    [
      "pointers that fan out",
      "struct N(d) { if d < 60 { a: N(d + 1) at(0), b: N(d + 1) at(0) } }\n_: N(0)",
      "00",
      /too many pointers/,
    ],
    ["a huge shift", "n: u64be\nlet x = 1 << n", "ff".repeat(8), /more than 65536 bits/],
    ["a value that holds itself", "let me = self", "", /holds itself/],
  ]) {
    it(`is refused: ${name}`, () => assert.match(compile(layout).decode(hex(data)).problems.at(-1).message, message));
  }
});
