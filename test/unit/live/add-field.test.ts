import assert from "node:assert/strict";
import fc from "fast-check";
import { withField } from "../../../src/worker/live/add-field/field-edit";
import { open, settled } from "./support";

const bytes = (start, end) => ({ start: 8 * start, end: 8 * end });
const bits = (start, end) => ({ start, end });

function offerFor(layout, data, range, space = "") {
  const { live } = open(layout, data);
  return settled(() => live.offerField({ space, ranges: [range], isField: false })).offer;
}

function choices(layout, data, range) {
  const offer = offerFor(layout, data, range);
  assert.equal(offer.refusal, undefined);
  return Object.fromEntries(offer.choices.map(({ type, value }) => [type, value]));
}

function added(layout, data, range, { name = "x", type = undefined, space = "" } = {}) {
  const offer = offerFor(layout, data, range, space);
  assert.equal(offer.refusal, undefined);
  return withField(layout, offer.placement, { name, type: type ?? offer.choices[0].type });
}

const SWITCH = "kind: u8\nbody: switch kind {\n  1 => {\n    a: u8\n  }\n  2 => u8 @hex\n  _ => bytes(..)\n} size(3)\n";

describe("Add Field", () => {
  describe("previews", () => {
    it("numbers in the stated byte order and in the other", () => {
      const big = choices("endian big", "3F C0 00 00", bytes(0, 4));
      assert.deepEqual([big.u32, big.f32, big.u32le, big.u32be], ["1069547520", "1.5", "49215", undefined]);
      const little = choices("endian little", "FE FF", bytes(0, 2));
      assert.deepEqual([little.u16, little.i16, little.i16be, little.u16le], ["65534", "-2", "-257", undefined]);
    });

    it("with a suffix where no order is stated, and by the data where that chooses", () => {
      const unstated = choices("a: u8", "00 01 02", bytes(1, 3));
      assert.deepEqual([unstated.u16, unstated.u16be, unstated.u16le], [undefined, "258", "513"]);
      assert.equal(choices("a: u8\nendian a == 1 ? little : big", "01 01 02", bytes(1, 3)).u16, "513");
    });

    it("text, times, digits and enums only where the bytes suit them", () => {
      assert.equal(choices("endian big", "61 62 63 00", bytes(0, 4)).cstring, '"abc"');
      assert.equal(choices("endian big", "61 62 63", bytes(0, 3))["text(..)"], '"abc"');
      assert.equal(choices("endian big", "61 62 63 64", bytes(0, 3))["text(..)"], undefined);
      assert.equal(choices('encoding "ibm037"', "C1 C2 C3", bytes(0, 3))["text(3)"], '"ABC"');
      assert.match(choices("endian big", "5E 0B E1 00", bytes(0, 4))['u32 @time("unix")'], /^2020-01-01/);
      assert.equal(choices("endian big", "12 34", bytes(0, 2))["bcd(4)"], "1234");
      assert.equal(choices("enum Mode: u8 { off, on }", "01", bytes(0, 1)).Mode, "on");
      assert.equal(choices("endian big", "AC 02", bytes(0, 2)).uleb128, "300");
      assert.deepEqual(Object.keys(choices("endian big", "FF 00", bytes(0, 1))), ["u8", "i8", "bytes(1)"]);
    });

    it("bits, in either bit order", () => {
      assert.deepEqual(choices("endian big", "B0", bits(0, 3)), { u3: "5", i3: "-3" });
      assert.deepEqual(choices("endian big", "B0", bits(2, 3)), { flag: "true", u1: "1" });
      assert.equal(added("endian little", "B0", bits(2, 5)), "endian little\n\n_: u3\nx: u3\n");
    });
  });

  const cases = {
    "after the root's last field, with padding": ["endian big\nid: u8\n", "01 02 03 04 05", bytes(3, 5), "endian big\nid: u8\n_:  bytes(2)\nx:  u16\n"],
    "in an empty layout": ["", "01", bytes(0, 1), "x: u8\n"],
    "below a comment on the line before": ["a: u8 // first\nstruct B {}", "01 02", bytes(1, 2), "a: u8 // first\nx: u8\nstruct B {}"],
    "in a record's struct, with its tabs and line ends": ["struct R {\r\n\ta: u8\r\n}\r\nr: (R size(2))[..]", "01 02 03 04", bytes(3, 4), "struct R {\r\n\ta: u8\r\n\tx: u8\r\n}\r\nr: (R size(2))[..]"],
    "in a struct on one line": ["r: { a: u8 } size(3)", "01 02 03", bytes(2, 3), "r: { a: u8, _: bytes(1), x: u8 } size(3)"],
    "in an empty struct": ["struct R {}\nr: R size(1)", "01", bytes(0, 1), "struct R {\n  x: u8\n}\nr: R size(1)"],
    "in the arm that was taken": [SWITCH, "01 0A 0B 0C", bytes(2, 3), SWITCH.replace("a: u8\n", "a: u8\n    x: u8\n")],
    "beside an arm's lone value": [SWITCH, "02 0A 0B 0C", bytes(2, 3), SWITCH.replace("u8 @hex", "{\n    value: u8 @hex\n    x:     u8\n  }")],
    "in a new arm, for what only `_` matches": [SWITCH, "07 0A 0B 0C", bytes(2, 3), SWITCH.replace("  _ =>", "  7 => {\n    _: bytes(1)\n    x: u8\n  }\n  _ =>")],
    "in a new arm, for what nothing matches": ["k: u8\nb: switch k {\n  1 => u8\n} size(1)", "02 03", bytes(1, 2), "k: u8\nb: switch k {\n  1 => u8\n  2 => {\n    x: u8\n  }\n} size(1)"],
    "in the branch that was taken": ["k: u8\nif k == 1 {\n  a: u8\n} else {\n  b: u8\n}", "01 02 03", bytes(2, 3), "k: u8\nif k == 1 {\n  a: u8\n  x: u8\n} else {\n  b: u8\n}"],
    "after an optional field's `if`": ["k: u8\nif k == 1 { a: u8 }", "01 02 03", bytes(2, 3), "k: u8\nif k == 1 { a: u8 }\nx: u8"],
    "before an `align`": ["a: u8\nalign 4\nb: u8", "01 02 03 04 05", bytes(1, 2), "a: u8\nx: u8\nalign 4\nb: u8"],
    "before a `yield`": ["struct V {\n  a: u8\n  yield a\n}\nv: V size(2)", "01 02", bytes(1, 2), "struct V {\n  a: u8\n  x: u8\n  yield a\n}\nv: V size(2)"],
    "in the middle of padding": ["_: bytes(4)\nz: u8", "01 02 03 04 05", bytes(1, 2), "_: bytes(1)\nx: u8\n_: bytes(2)\nz: u8"],
    "in bits of padding": ["endian big\n_: u8", "FF", bits(2, 5), "endian big\n_: u2\nx: u3\n_: u3"],
    "in named bytes, whose other parts stay in the value": ["rest: bytes(3)", "01 02 03", bytes(1, 2), "rest:   bytes(1)\nx:      u8\nrest_2: bytes(1)"],
    "inside bytes that a checksum names": ["b: bytes(2)\ns: u8 == sum(b)", "01 02 03", bytes(0, 1), "b: {\n  x: u8\n} size(2)\ns: u8 == sum(b)"],
    "inside records that are still bytes": ["r: bytes(2)[..]", "01 02 03 04", bytes(2, 3), "r: ({\n  x: u8\n} size(2))[..]"],
    "in a register, by bit number": ["s: bits u16le { ready: 0, top: 15 }", "00 00", bits(12, 15), "s: bits u16le { ready: 0, x: 9..11, top: 15 }"],
    "in a named register": ["bits S: u8 {\n  a: 0\n}\ns: S", "00", bits(0, 1), "bits S: u8 {\n  a: 0\n  x: 7\n}\ns: S"],
    "on the free bits of a byte that is selected whole": ["endian big\na: u3", "FF", bytes(0, 1), "endian big\na: u3\nx: u5"],
  }; // prettier-ignore
  for (const [title, [layout, data, range, expected]] of Object.entries(cases))
    it(`puts the line ${title}`, () => assert.equal(added(layout, data, range), expected));

  it("keeps a formatted layout so, and moves nothing in another", () => {
    assert.equal(added("a:  u8\nbb: u8", "01 02 03", bytes(2, 3), { name: "long" }), "a:    u8\nbb:   u8\nlong: u8");
    assert.equal(added("a: u8\nbb: u8", "01 02 03", bytes(2, 3), { name: "long" }), "a: u8\nbb: u8\nlong: u8");
    assert.equal(added("a:     u8", "01 02", bytes(1, 2)), "a:     u8\nx:     u8");
  });

  it("works in the bytes that come out of a transform", () => {
    const text = added("b: bytes(..) via(xor(0xFF))", "FE FD", bytes(1, 2), { space: "b" });
    assert.equal(text, "b: {\n  _: bytes(1)\n  x: u8\n} via(xor(0xFF))");
  });

  it("edits the imported file that declares the struct", () => {
    const sources = {
      main: { text: 'import "./r.bitfmt" as r\nr: r.R size(2)', imports: { "./r.bitfmt": "other" } },
      other: { text: "struct R { a: u8 }", imports: {} },
    };
    assert.equal(offerFor({ entry: "main", sources }, "01 02", bytes(1, 2)).placement.source, "other");
  });

  const refusals = [
    ["a: u8", "01 02", bytes(0, 2), /^a already reads these bits/],
    ["ip: bytes(4) @ip", "01 02 03 04", bytes(0, 2), /^ip already reads/],
    ["a: u8", "01", bytes(1, 2), /Select the bytes or bits/],
    ["r: ({ a: u8 } size(2))[..]", "01 02 03 04", bytes(1, 4), /more than one gap/],
    ["endian little\na: u8", "00 00 00", bits(12, 20), /from the lowest bit up/],
    ["r: { s: u8 == 1 }[..] resync", "01 02 01", bytes(1, 2), /skipped by resync/],
    ["a: u8\nb: bytes(a - 5)", "01 02", bytes(1, 2), /Decoding stops before these bits, at b/],
    ["n: u8 size(2)\nb: u8[n]", "01 00 05", bytes(1, 2), /would break the layout/],
    ["endian big", "00".repeat(40), bits(0, 300), /No type takes 300 bits/],
  ];
  for (const [layout, data, range, reason] of refusals)
    it(`says why it cannot: ${reason.source}`, () => assert.match(offerFor(layout, data, range).refusal, reason));

  it("names any stretches of a record, in any order, each on its own bits", () => {
    const cuts = fc.uniqueArray(fc.integer({ min: 0, max: 64 }), { minLength: 2, maxLength: 5 });
    const data = "0123456789ABCDEF FEDCBA9876543210";
    const property = fc.property(cuts, fc.boolean(), (edges, backwards) => {
      const ranges = edges.sort((a, b) => a - b).flatMap((edge, i) => (i ? [bits(64 + edges[i - 1], 64 + edge)] : []));
      let layout = "endian big\nstruct R {}\nr: (R size(8))[..]";
      for (const range of backwards ? ranges.toReversed() : ranges) {
        const type = `u${range.end - range.start}`;
        layout = added(layout, data, range, { name: `f${range.start}`, type });
      }
      const { session } = open(layout, data);
      for (const range of ranges)
        assert.deepEqual(settled(() => session.field(`r/1/f${range.start}`)).field.ranges, [range]);
    });
    fc.assert(property, { seed: 9, numRuns: 25 });
  });
});
