// What the bundled layouts need of the language, each in its smallest form.
import assert from "node:assert/strict";
import { compile } from "../../../src/index";
import { hex } from "./support";

const decode = (text: string, digits: string) => compile(`endian big\n${text}`).decode(hex(digits));

describe("the language, as the bundled layouts use it", () => {
  it("lets a type alias name the root", () => {
    const layout = `
      type Word = switch root.wide { true => u16, _ => u8 }
      struct Pair { a: Word, b: Word }
      wide: bool, pair: Pair`;
    assert.deepEqual(decode(layout, "01 0102 0003").value, { wide: true, pair: { a: 258, b: 3 } });
    assert.deepEqual(decode(layout, "00 01 02").value, { wide: false, pair: { a: 1, b: 2 } });
  });

  it("lets a struct yield a value that is computed from structs of its own kind", () => {
    const layout = `
      struct Tree { children: Tree[u8], let size = 1 + total(children), yield size }
      nodes: Tree`;
    assert.deepEqual(decode(layout, "02 00 01 00"), { value: { nodes: 4 }, problems: [] });
  });

  it("makes a computed number a value of an enum", () => {
    const layout = `
      enum Kind: u4 { a = 1, b = 2 }
      n: u8, let high = Kind(n >> 4), let low = Kind(n & 15), let is_b = high == b, let fixed = Kind(1)`;
    assert.deepEqual(decode(layout, "27").value, { n: 0x27, high: "b", low: 7, is_b: true, fixed: "a" });
    assert.throws(() => decode(`enum Kind: u4 { a }\nlet k = Kind("a")`, ""), /'Kind' takes an integer/);
  });
});
