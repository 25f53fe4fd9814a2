import assert from "node:assert/strict";
import { applyEdits } from "../../../src/language/format/edits";
import { atCursor } from "./marked";

function fixesOn(marked, dataProblems?) {
  const { service, text, offset } = atCursor(marked);
  const fixes = service.quickFixes({ start: offset, end: offset }, { bundled: ["png"], dataProblems });
  return new Map(fixes.map(({ title, edits }) => [title, applyEdits(text, edits)]));
}

const KIND = "enum K: u8 { a, b, c, also_c = 2 }\nk: K\n";

// prettier-ignore
const FIXES = [
  ["length: u8\nd: bytes(|lenght)", "Change to 'length'", "length: u8\nd: bytes(length)"],
  ["|a: u16", "Add 'endian big'", "endian big\na: u16"],
  ["|a: u16", "Add 'endian little'", "endian little\na: u16"],
  ["|h: Header\nn: u8\n", "Declare struct 'Header'", "h: Header\nn: u8\n\nstruct Header {\n}\n"],
  ["struct A {\r\n  n: u8\r\n  |r: Row<u8>(n, 2)\r\n} // A\r\na: A", "Declare struct 'Row'", "struct A {\r\n  n: u8\r\n  r: Row<u8>(n, 2)\r\n} // A\r\n\r\nstruct Row<T>(n, value2) {\r\n}\r\na: A"],
  ["|k: Kind", "Declare enum 'Kind'", "k: Kind\n\nenum Kind: u8 {\n}"],
  ["|d: bytes(SLOTS)", "Declare constant 'SLOTS'", "d: bytes(SLOTS)\n\nconst SLOTS = 0"],
  ['//! Mine\nfiles "*.x"\n\n/// Doc\n|c: png.Chunk', `Add 'import "png" as png'`, '//! Mine\nfiles "*.x"\n\nimport "png" as png\n/// Doc\nc: png.Chunk'],
  [`${KIND}|v: switch k {\n  a => u8\n}`, "Add the 2 missing arms", `${KIND}v: switch k {\n  a => u8\n  b => bytes(..)\n  c => bytes(..)\n}`],
  [`${KIND}|v: switch k {\n  a..1 => u8\n  _ => u8\n}`, "Add an arm for c", `${KIND}v: switch k {\n  a..1 => u8\n  c => bytes(..)\n  _ => u8\n}`],
  [`${KIND}|v: switch k {}`, "Add the 3 missing arms", `${KIND}v: switch k {\n  a => bytes(..)\n  b => bytes(..)\n  c => bytes(..)\n}`],
  ["n: u8\n|let v = switch n { 1 => 2 }", "Add an arm for all other values", "n: u8\nlet v = switch n { 1 => 2, _ => null }"],
  ["|typedef struct {\n  uint8_t a; // first\n  char name[4];\n} Header;\nh: Header", "Rewrite all that is written as in C or Kaitai", "struct Header {\n  a: u8 // first\n  name: cstring(4)\n}\nh: Header"],
];

// prettier-ignore
const HABITS = [
  ["uint16_t x;", "x: u16"],
  ["uint16_t x", "x: u16"],
  ["const int32_t a, b[2][3];", "a: i32, b: i32[2][3]"],
  ["unsigned char data[]; // rest;", "data: u8[..] // rest;"],
  ["unsigned int mode : 3;", "mode: u3"],
  ["unsigned long long t;", "t: u64"],
  ["struct A { float x; double y; };", "struct A { x: f32, y: f64 }"],
  ["struct Point p;", "p: Point"],
  ["typedef uint8_t Byte;", "type Byte = u8"],
  ["enum Kind { a, b };", "enum Kind: u8 { a, b }"],
  ["#define SLOTS 4", "const SLOTS = 4"],
  ["# the rest; all of it", "// the rest; all of it"],
  ['a: text(1) == ";";', 'a: text(1) == ";"'],
  ["a: text(1) == 'x'", 'a: text(1) == "x"'],
  ["a: u2le", "a: u16le"],
  ["a: s4", "a: i32"],
  ["a: f8be", "a: f64be"],
  ["a: b3", "a: u3"],
  ["- id: width\n  type: u2", "width: u16"],
  ["- id: name\n  type: str\n  size: 8", "name: text(8)"],
  ["endian: le", "endian little"],
  ["a: u8[_index]", "a: u8[$index]"],
  ["a: u8[until _io.eof]", "a: u8[until $remaining == 0]"],
  ["a: u8, if a and a {}", "a: u8, if a && a {}"],
  ["a: u8, if not a {}", "a: u8, if !a {}"],
  ["a: u8[2], let n = a.size", "a: u8[2], let n = len(a)"],
  ["enum K: u8 { a }, let n = K::a", "enum K: u8 { a }, let n = K.a"],
];

describe("a quick fix", () => {
  for (const [marked, title, result] of FIXES)
    it(`${title}, in ${JSON.stringify(marked)}`, () => assert.equal(fixesOn(marked).get(title), result));

  for (const [habit, result] of HABITS)
    it(`rewrites ${JSON.stringify(habit)}`, () => assert.equal([...fixesOn(`|${habit}`).values()][0], result));

  it("adds an arm for the value that the data has", () => {
    const fixes = fixesOn("n: u8\n|v: switch n { 1 => u8 }", ["v: no arm of the switch matches 7"]);
    assert.equal(fixes.get("Add an arm for 7"), "n: u8\nv: switch n { 1 => u8, 7 => bytes(..) }");
  });

  it("leaves sound words alone on a line that has another slip", () => {
    assert.deepEqual([...fixesOn("|s2: u8, h: { size: u8 }, let n = h.size + s2 + nope").keys()], []);
    assert.deepEqual([...fixesOn("|length u8").values()], ["length: u8"]);
  });

  it("is not offered where nothing lacks", () => {
    assert.deepEqual([...fixesOn(`${KIND}|v: switch k { a, b => u8, also_c => u8, _ => u8 }`).keys()], []);
  });
});
