import assert from "node:assert/strict";
import { TRANSFORMS } from "../../../src/codecs/transforms";
import { compile } from "../../../src";
import { BUILTIN_TYPE_NAMES } from "../../../src/language/check/builtin-types";
import { FUNCTION_NAMES } from "../../../src/language/check/calls";
import { POSITIONS, TIME_FORMATS } from "../../../src/language/program";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { atCursor } from "./marked";

const NET = { "net.bitfmt": "const MTU = 1500\nenum Kind: u8 { ip, arp }\nstruct Header { ttl: u8 }" };
const IMPORTABLE = [
  { path: "./my-net.bitfmt", description: "Mine" },
  { path: "png", description: "Images" },
];

function complete(marked) {
  const { service, offset } = atCursor(marked, NET);
  return service.complete(offset, async () => IMPORTABLE);
}

const labels = async (marked) => (await complete(marked)).map(({ label }) => label);

// The text, what must come first in this order, and what must be absent. `$` ends a list that is complete.
// prettier-ignore
const PLACES = [
  ["a: |", "u8 u16", "a len let size"],
  ["struct S<T> { a: | }", "T u8", ""],
  ["n: u8\nd: bytes(|)\nlater: u8\nlet early = 1", "n early", "d later size struct"],
  ["n: u8\nd: bytes(|\nlater: u8", "n", "later"],
  ["n: u8\nd: u8[n * (1 + |", "n", "u8 until"],
  ["a: u8 == |\nlater: u8", "it a later", "u8"],
  ["top: u8\nstruct S(p) { a: u8, b: { c: u8, d: u8 size(|) } }", "c p a", "top d b"],
  ["const N = 1\nconst M = |\nf: u8", "N", "f parent $index"],
  ["h: { a: u8, \"b c\": u8, _: u8 }\nlet x = h.|", "a $", ""],
  ["struct S { a: u8 }\nlist: S[2]\nif list[0].|", "a $", ""],
  ["struct S { a: u8 }\nlist: S[until it.|]", "a $", ""],
  ["struct S { a: u8 }\nlist: S[2]\nlet x = find(filter(list, true), it.a == 1).|", "a $", ""],
  ["struct S { a: u8, let b = $previous.| }\nlist: S[..]", "a b $", ""],
  ["struct S { d: bytes(parent.|) }\nstruct U { n: u8, s: S }", "n s parent $", ""],
  ["struct S { d: bytes(root.|) }\nn: u8", "n $", ""],
  ["struct S(h) { d: bytes(h.|) }\nh: { n: u8 }, s: S(h)", "n $", ""],
  ["struct Box<T> { v: T, yield v }\nb: Box<{ n: u8 }>\nlet x = b.|", "n $", ""],
  ["k: u8\nb: switch k { 1 => { x: u8 }, _ => { y: u8 } }\nlet z = b.|", "x y $", ""],
  ["r: bits u8 { ready: 0 }\nif r.| {\n}", "ready $", ""],
  ["enum K: u8 { a, b }\nlet x = K.|", "a b $", ""],
  ["enum K: u8 { a, b }\nk: K\nif k == |", "a b k", ""],
  ["enum K: u8 { a, b }\nk: K == |", "it a b", ""],
  ["enum K: u8 { a, b, c }\nk: K\nv: switch k {\n  a => u8\n  |\n}", "b c", "a len u8"],
  ["enum K: u8 { a, b }\nk: K\nv: switch k { a => | }", "u8", "b"],
  ["k: u8\nv: switch |", "k", "u8"],
  ["k: u8\nv: u8 as(switch it { 1 => | })", "it k", ""],
  ["k: u8\nlet v = k ? |", "k", ""],
  ['import "./net.bitfmt" as net\na: net.|', "Kind Header $", ""],
  ['import "./net.bitfmt" as net\nlet a = net.|', "MTU Kind $", ""],
  ['import "./net.bitfmt" as net\nlet a = net.Kind.|', "ip arp $", ""],
  ["a: u8 |", "size at via", "u8 let"],
  ["a: u8[2] si|\nb: u8", "size", ""],
  ["a: {\n  b: u8\n} |", "size", ""],
  ["let a = 1 |", "@hex", "size"],
  ["a: u8 @|", "hex oct", "size"],
  ["a: bytes(..) via(|", "zlib deflate", "a len"],
  ["a: u8[..] resync(|)", "bits bytes $", ""],
  ["a: u8 size(4 |)", "bits bytes $", ""],
  ["enum K: u2 { a }\nstruct S {}\nr: bits u8 { m: 0..1 as | }", "signed unsigned K $", ""],
  ["endian |", "big little $", ""],
  ["f: bool\nendian f ? big : |", "big little $", ""],
  ["bitorder |", "msb lsb $", ""],
  ['encoding "|"', "utf-8", "u8"],
  ['a: text(1, encoding: "lat|', "utf-8", ""],
  ['a: u32 @time("|")', "unix unix_ms", ""],
  ['a: packed(3, sign: "|")', "trailing none $", ""],
  ['a: u8, c: u8 == crc("|", a)', "CRC-3/GSM", "a"],
  ["|", "struct enum", "u8 else"],
  ["struct S {\n  a: u8\n  le|\n}", "let if", "struct u8"],
  ["if true {\n  |\n}", "let", "struct"],
  ["if true {\n} |", "else $", ""],
  ["struct S {\n  n: u8\n  d: bytes(|\n\nstruct T { z: u8 }", "n", "z"],
  ["n: u8\nb: switch n {\n  1 => {\n    x: u8\n    y: u8[|]\n  }\n} size(", "x n", ""],
  ["n: u8\nb: switch n + {\n  1 => {\n    x: u8\n    y: u8[|]\n  }\n}", "x n", ""],
  ["struct S( {\n  n: u8\n  d: u8[|]\n}", "n", ""],
  ["struct S {\n  n: u8\n  if n == {\n    d: u8[|]\n  }\n}", "n", ""],
  ["lazy {\n  let a = |\n}\nlater: u8", "a later", ""],
  ["n: u8\nif n { more: root }\nlet x = more.|", "n more x $", ""],
  ["struct S {}\nn: u8, s: S\nlet x = s.$parent.|", "n s x $", ""],
  ["k: u8\nendian switch k { 1 => | }", "big little $", ""],
  ["broken u8 ??\nn: u8\nd: bytes(|)", "broken n", ""],
  ['import "|', "./my-net.bitfmt png $", ""],
];

// prettier-ignore
const SILENT = ["// a: |", "a: u8 /* | */", "a: u8 /* |", "a: u8 == 1|", 'a: text(1) == "|"', "struct |", "struct Na|me {}", "let |", "enum K: u8 { a, | }", "na|me: u8", "a: bytes(..|)", "a: u8[..|]"];

describe("completion", () => {
  for (const [marked, first, absent] of PLACES) {
    it(`in ${JSON.stringify(marked)}`, async () => {
      const found = [...(await labels(marked)), "$"];
      assert.deepEqual(found.slice(0, first.split(" ").length), first.split(" "));
      assert.deepEqual(
        found.filter((label) => absent.split(" ").includes(label)),
        [],
      );
    });
  }

  for (const marked of SILENT)
    it(`offers nothing in ${JSON.stringify(marked)}`, async () => assert.deepEqual(await labels(marked), []));

  // prettier-ignore
  for (const [marked, label, result] of [
    ["a: u1|", "u16", "a: u16"],
    ["a: i13|", "i13", "a: i13"],
    ["a: by|", "bytes", "a: bytes($1)"],
    ["a: by|te(4)", "bytes", "a: bytes(4)"],
    ["struct R<T>(w, h) {}\na: |", "R", "struct R<T>(w, h) {}\na: R<${1:T}>(${2:w}, ${3:h})"],
    ["a: u8[|]", "until", "a: u8[until $0]"],
    ["a: text(|)", "u16", "a: text(u16)"],
    ["a: text(4, |)", "encoding:", "a: text(4, encoding: )"],
    ["struct R(w, h) {}\na: R(1, |)", "h:", "struct R(w, h) {}\na: R(1, h: )"],
    ["a: u8[$re|]", "$remaining", "a: u8[\\$remaining]"],
    ["a: u8 |", "@unit", 'a: u8 @unit("$1")'],
    ["a: u8 @un|", "unit", 'a: u8 @unit("$1")'],
    ['a: u8, c: u16 == crc("CRC-16/MO|D", a)', "CRC-16/MODBUS", 'a: u8, c: u16 == crc("CRC-16/MODBUS", a)'],
    ['a: u8, c: u16 == crc("MO|, a)', "MODBUS", 'a: u8, c: u16 == crc("MODBUS", a)'],
    ["encoding |", "latin1", 'encoding "latin1"'],
    ["import |", "./my-net.bitfmt", 'import "./my-net.bitfmt" as ${1:my_net}'],
    ['import "p|" as png', "png", 'import "png" as png'],
  ]) {
    it(`completes ${JSON.stringify(marked)} to ${label}`, async () => {
      const { text } = atCursor(marked);
      const { start, end, snippet } = (await complete(marked)).find((item) => item.label === label);
      assert.equal(text.slice(0, start) + snippet + text.slice(end), result);
    });
  }

  it("shows a field's type and doc comment", async () => {
    const [{ detail, doc }] = await complete("/// In `bytes`.\nn: u8 @hex\nd: bytes(|)");
    assert.deepEqual([detail, doc], ["n: u8 @hex", "In `bytes`."]);
  });

  it("gives a CRC's parameters", async () => {
    const { doc } = (await complete('c: u8 == crc("|")')).find(({ label }) => label === "CRC-16/MODBUS");
    assert.match(doc, /width: 16, poly: 0x8005, init: 0xFFFF, reflect: true, xorout: 0x0000/);
  });

  it("has snippets that compile as they stand", async () => {
    const snippets = (await complete("|")).filter(
      ({ kind, label }) => kind === "snippet" || /^(struct|enum|bits|endian|files)$/.test(label),
    );
    assert.ok(snippets.length > 5);
    for (const { snippet } of snippets) {
      const filled = snippet.replace(/\$\{\d[:|]([^,}]*)[^}]*\}|\$\d/g, "$1");
      assert.deepEqual(compile(`endian big\nfirst: u8, last: u8\n${filled}`).warnings, []);
    }
  });
});

describe("the language's own words", () => {
  const reference = readFileSync(join(__dirname, "../../../docs/language.md"), "utf8");
  const section = (title) => reference.split(`# ${title}\n`)[1].split(/\n#/)[0];
  const firstWords = (title) => [...section(title).matchAll(/^\| `([a-z=]+)[ (`]/gm)].map(([, word]) => word);
  const attributes = [...section("Attributes").matchAll(/`@(\w+)/g)].map(([, name]) => name);

  for (const [what, marked, names] of [
    ["type", "a: |", BUILTIN_TYPE_NAMES],
    ["function and variable", "let a = |", [...FUNCTION_NAMES, ...POSITIONS]],
    ["clause", "a: u8 |", firstWords("Clauses")],
    ["attribute", "a: u8 @|", attributes],
    ["keyword", "|", [...firstWords("Members"), ...firstWords("Declarations")]],
    ["transform", "a: u8 via(|)", Object.keys(TRANSFORMS)],
    ["time", 'a: u8 @time("|")', TIME_FORMATS],
    ["encoding", 'encoding "|"', ["utf-8", "ibm037", "shift_jis"]],
  ]) {
    it(`every ${what} is offered, with documentation`, async () => {
      const offered = await complete(marked);
      assert.ok(names.length > 2);
      assert.deepEqual(
        names.filter((name) => !offered.some(({ label }) => label === name)),
        [],
      );
      assert.deepEqual(
        offered.filter(({ doc }) => !doc).map(({ label }) => label),
        [],
      );
    });
  }
});

describe("signature help", () => {
  // prettier-ignore
  for (const [marked, expected] of [
    ["a: packed(|)", "packed(‹digits›, places?, sign:)"],
    ["a: packed(7, |", "packed(digits, ‹places?›, sign:)"],
    ['a: packed(7, sign: "no|', "packed(digits, places?, ‹sign:›)"],
    ["a: u8 at(1, from: |)\nb: u8", "at(offset, ‹from:›, in:)"],
    ["let a = slice(x, min(1, 2), (3 + |", "slice(value, from, ‹to?›)"],
    ["let a = slice(x, min(1, 2|), 3)", "min(‹values…›)"],
    ["let a = slice(x, [1, 2|", "slice(value, ‹from›, to?)"],
    ["let a = slice(\n  x,\n  1 |\n)", "slice(value, ‹from›, to?)"],
    ["let a = text(|", "text(‹value›, encoding?)"],
    ["a: u8 via(xor(|))", "xor(‹key›)"],
    ["a: u8 == xor(b..|", "xor(‹span…›)"],
    ['a: u8 == crc("X", a, |', "crc(name, ‹span…›)"],
    ["a: u8 == crc(a, poly: |", "crc(span…, width:, ‹poly:›, init:, reflect:, xorout:, refin:, refout:)"],
    ["a: u8 @unit(|)", "@unit(‹unit›)"],
    ["let a = peek(|", "peek(‹Type›)"],
    ["let a = len(x, |)", "len(value)"],
    ["struct R<A, B>(w, h) {}\nr: R<u8, |", "R<A, ‹B›>"],
    ["struct R<A, B>(w, h) {}\nr: R<u8, u8>(h: |)", "R(w, ‹h›)"],
    ['import "./net.bitfmt" as net\nlet k = net.Kind(|', "Kind(‹number›)"],
    ["a: bytes(1)|", undefined],
    ["a: bytes(1\nb: |", undefined],
    ["let a = peek({ b: | })", undefined],
    ["struct R(w, |) {}", undefined],
  ]) {
    it(`in ${JSON.stringify(marked)}`, () => {
      const { service, offset } = atCursor(marked, NET);
      const help = service.signatureHelp(offset);
      const { label, parameters, activeParameter } = help?.signatures[help.activeSignature] ?? {};
      const active = parameters?.[activeParameter];
      assert.equal(active ? `${label.slice(0, active.start)}‹${label.slice(active.start, active.end)}›${label.slice(active.end)}` : label, expected);
    });
  }
});
