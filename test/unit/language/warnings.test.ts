import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../src";
import { checkLocalLayout } from "../../../src/project/local-layouts";
import cases from "../../cases/language.json";
import { bitfmt, folderWith } from "../support/cli";
import { ownLayouts } from "./own-layouts";

const PREAMBLE = "endian big\n";

function offsetOf(text, line, column) {
  return text.split(/(?<=\n)/, line - 1).join("").length + column - 1;
}

/** The text with its range replaced, without the preamble. */
function replaced(text, { line, column, endLine, endColumn }, replace) {
  const [start, end] = [offsetOf(text, line, column), offsetOf(text, endLine, endColumn)];
  return text.slice(PREAMBLE.length, start) + replace(text.slice(start, end)) + text.slice(end);
}

// The layout with its one warning marked, the message, and the layout after the fix.
// prettier-ignore
const MISTAKES = [
  ["a: u3, b: u4, ‹length›: u8, data: bytes(length)", /'length' starts 7 bits into a byte/, "a: u3, b: u4, _: u1, length: u8, data: bytes(length)"],
  ["struct S {\n  a: flag\n  /// Doc.\n  ‹b›: u16\n}\ns: S[..]", /1 bit into/, "struct S {\n  a: flag\n  _: u7\n  /// Doc.\n  b: u16\n}\ns: S[..]"],
  ["flags: { a: u4, b: u5 }\n‹body›: { c: u8, d: u8 }", /'body' starts 1 bit/],
  ["k: u8, b: switch k { 1 => { t: i12, ‹h›: u8 }, _ => bytes(..) } size(3)", /4 bits into/],
  ["struct Unused { a: u2[3], ‹b›: cstring }", /6 bits into/],
  ["enum K: u2 { a = ‹4› }", /4 does not fit in u2/],
  ["enum K: u8 { a = 4 }\nr: bits u8 { k: ‹1..2› as K }", /4 does not fit in 2 bits, so 'K.a'/],
  ["r: bits u8 { a: 0..3, b: ‹5..2› }", /Bits 2 to 3 belong to 'a' too/],
  ["bits R: u8 {\n  a: 7\n  b: ‹7›\n}", /Bit 7 belongs to 'a' too, on line 3/],
  ["k: u8, b: switch k {\n  1 => u8\n  ‹1› => u16 // again\n}", /'1', on line 3, matches first/, "k: u8, b: switch k {\n  1 => u8\n}"],
  ["k: u8, b: switch k { _ => u8, ‹1, 2› => u16 }", /'_', on line 2, matches everything/, "k: u8, b: switch k { _ => u8 }"],
  ["k: u8, b: switch k { 1..9 => u8, ‹5› => u16, _ => u8 }", /'1..9'/, "k: u8, b: switch k { 1..9 => u8, _ => u8 }"],
  ["k: u8, b: switch k { 1..4 => u8, 5, 6 => u8, ‹2..6› => u16 }", /the arms before it/],
  ["k: u8, b: switch k { ‹9..3› => u8 }", /lowest value to its highest/],
  ["k: u4, b: switch k { 1, ‹16› => u4 }", /This pattern is never reached: 'k' is at most 15/],
  ["enum K: u8 { a = 1, b = 1 }\nk: K, v: switch k { a => u8, ‹b› => u16 }", /'a', on line 3/],
  ['k: text(1), let n = switch k { "a" => 1, ‹"a"› => 2 }', /never reached/],
  ["struct A { ‹a›: A }", /'A' always holds itself/],
  ["struct A { n: u8, b: B[2] }\nstruct B { ‹a›: A size(4) }\nx: A", /'A' always holds itself/],
  ["a: u8 == ‹256›", /can never hold: u8 is at most 255/],
  ["a: u64 == ‹-1›", /never negative/],
  ["a: i8 == ‹0xFF›", /at most 127/],
  ["a: u64 == ‹1 << 70›", /at most 18446744073709551615/],
  ["a: u8 == ‹1.5›", /whole number/],
  ["a: u8 where ‹it > 0 && it > 255›", /the value is at most 255/],
  ["a: u8 where ‹it < 0›", /never negative/],
  ['a: text(4) == ‹"PNG"›', /takes 3 bytes, and text\(4\) has 4/],
  ['a: bytes(1) == ‹x"0102"›', /takes 2 bytes/],
  ['a: cstring(2) == ‹"abc"›', /takes 3 bytes/],
  ["a: u8, c: u16 == ‹crc32(a)›", /32 bits, but u16 holds only 16/],
  ["a: u8\nif ‹a == 0x100› { b: u8 }", /never true: 'a' is at most 255/],
];

const SOUND = [
  "version: u4, class: u8, label: u20",
  "a: u4, b: u8, align 1",
  "frame: { a: u4, b: u8 } size(12 bits)",
  "frames: { a: u4, b: u8 }[..] resync(bits)",
  "pair: { a: u4, b: u8 }[2]",
  "struct Tail { b: u4, c: u8 }\na: u4, t: Tail",
  "h: { a: u4, b: u8 }, c: u4",
  "f: u8\nif f { a: u4 }\nb: u8\nif f { c: u4 }",
  "n: u8, a: flag[n], b: u8",
  "a: u4, p: u8 at(0), let x = 1",
  "k: u8, b: switch k { 5 => u8, 1..9 => u16, 0..20 => u8, _ => u8 }",
  "const V = 1\nb: switch V { 1 => u8, 2 => u16 }",
  "struct S<T> { k: T, b: switch k { 300 => u8 }, c: T == 300 }\na: S<u8>, b: S<u16>",
  "struct A { n: u8, more: A[n], next: A at(n)\nif n { a: A } }",
  "a: u8 == 255, b: u64 == 0xFFFFFFFFFFFFFFFF, c: i8 == -128, d: u8 == 2.0, e: u8 * 2 == 300",
  "a: u8 where it > 255 || it == 0, b: u8 where it <= 255",
  'a: text(2) == "é", b: cstring(4) == "a", c: text(2, encoding: "utf-16le") == "a"',
  "a: u8, s: u16 == sum(a), c: u16 == crc32(a) & 0xFFFF",
  "const OFF = -1\na: u8\nif a == OFF { b: u8 }",
];

describe("a warning", () => {
  for (const [marked, pattern, fixed] of MISTAKES) {
    it(`marks ${JSON.stringify(marked)}`, () => {
      const text = PREAMBLE + marked.replace(/[‹›]/g, "");
      const { warnings } = compile(text);
      assert.deepEqual(
        warnings.map((warning) => replaced(text, warning, (part) => `‹${part}›`)),
        [marked],
      );
      const [{ message, fix }] = warnings;
      assert.match(message, pattern);
      if (!fixed) return;
      assert.equal(
        replaced(text, fix, () => fix.text),
        fixed,
      );
      assert.deepEqual(compile(PREAMBLE + fixed).warnings, []);
    });
  }

  for (const text of SOUND)
    it(`spares ${JSON.stringify(text)}`, () => assert.deepEqual(compile(PREAMBLE + text).warnings, []));

  it("spares our own layouts and the worked examples", () => {
    const path = join(__dirname, "../../../../shared/cases/language.json");
    const examples = [...cases.cases, ...(existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).cases : [])];
    const sources = [...ownLayouts, ...examples.map(({ name, layout }) => ({ id: name, text: layout }))];
    assert.deepEqual(
      sources
        .flatMap((source) => checkLocalLayout(source).diagnostics)
        .filter(({ message }) => !/^No byte order/.test(message)),
      [],
    );
  });

  it("is printed by bitfmt check, which still succeeds", () => {
    const { status, out } = bitfmt(folderWith({ "a.bitfmt": "a: u8 == 256" }), "check a.bitfmt");
    assert.deepEqual([status, out], [0, "a.bitfmt:1:10: warning: This check can never hold: u8 is at most 255.\n"]);
  });
});
