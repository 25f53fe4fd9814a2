import assert from "node:assert/strict";
import fc from "fast-check";
import { checkLocalLayout } from "../../../src/project/local-layouts";
import shared from "../../cases/language.json";

const diagnose = (text) => checkLocalLayout({ id: "test.bitfmt", text }).diagnostics;

function offsetOf(text, line, column) {
  return (
    text
      .split("\n")
      .slice(0, line - 1)
      .reduce((sum, earlier) => sum + earlier.length + 1, 0) +
    column -
    1
  );
}

/** The layout must give exactly one message, on the range between ‹ and ›. */
function check(marked, pattern, severity = "error") {
  const text = marked.replace(/[‹›]/g, "");
  const found = diagnose(text).filter((diagnostic) => diagnostic.severity === severity);
  assert.equal(found.length, 1, found.map(({ line, message }) => `${line}: ${message}`).join("\n"));
  const [{ line, column, endLine, endColumn, message }] = found;
  const [start, end] = [offsetOf(text, line, column), offsetOf(text, endLine, endColumn)];
  assert.equal(`${text.slice(0, start)}‹${text.slice(start, end)}›${text.slice(end)}`, marked);
  assert.match(message, pattern);
}

// prettier-ignore
const SLIPS = [
  ["a: ‹u61x›\nb: bytes(a)", /no type 'u61x'/],
  ["a: ‹U16›", /Did you mean 'u16'/],
  ["a: ‹uint16_t›", /Did you mean 'u16'/],
  ["a: ‹u257›", /1 to 256/],
  ["lazy { ‹a: u8› }", /lazy block holds only/],
  ["lazy { ‹align 4› }", /lazy block holds only/],
  ["struct A(let n) { ‹n›: u8 }\na: A(1)", /already a 'n'/],
  ["struct A(let n, ‹n›) {}\na: A(1, 2)", /already a parameter 'n'/],
  ["a: u8, b: u8 at(0, in: ‹a›)", /named by a struct/],
  ["a: { x: u8 }, b: u8 at(0, from: a, in: ‹a›)", /'from' already says/],
  ["a: u8, let b = ‹a›.$parent", /Only a struct has a parent/],
  ['a: text(until: 0, pad: ‹" "›)', /'pad' goes with a length/],
  ["a: bytes(4, include: ‹true›)", /'include' goes with 'until'/],
  ["a: bytes(4, until: 0, consume: ‹false›)", /all of it is consumed/],
  ["a: u8 ‹size()›", /argument is missing/],
  ["a: u8 via(rotate_left(‹300›))", /amount is from 0 to 255/],
  ["a: u8 where is_named(‹it›)", /takes an enum's value/],
  ["struct Frame { a: u8 }\nf: ‹Fram›[..]", /Did you mean 'Frame'/],
  ["struct Fram { a: u8 }\nf: ‹Frame›\ng: Frame", /Did you mean 'Fram'/],
  ["length: u8\nd: bytes(‹lenght›)", /Did you mean 'length'/],
  ["‹length› u8\nd: bytes(length)", /Expected ':' after 'length'/],
  ["‹uint8_t n›;\nd: bytes(n)", /write 'n: u8'/],
  ["n: u8‹;›\nd: bytes(n)", /Remove this ';'/],
  ["n‹:›\nd: bytes(n)", /Expected a type after ':'/],
  ["n: u8\nd: bytes(‹n›\ne: u8\nf: bytes(e)", /Expected '\)' after 'n'/],
  ["n: u8\nd: u8[‹n›\ne: u8", /Expected '\]' after 'n'/],
  ["n: u8\nd: bytes(n)‹)›\ne: u8", /Expected a new line or a comma/],
  ["d: u8[‹]›", /write '\[\.\.\]'/],
  ["n: u8 ‹=› 3\nd: bytes(n)", /written with '=='/],
  ["n: u8 ‹sise›(3)", /Did you mean 'size'/],
  ["n: u8 @‹hxe›", /Did you mean 'hex'/],
  ['n: u8 @time(‹"unix_mz"›)', /Did you mean 'unix_ms'/],
  ["‹stuct› A { a: u8 }\nx: A", /Did you mean 'struct'/],
  ["‹endain› big\na: u16", /Did you mean 'endian'/],
  ["endian ‹litle›\na: u16", /Did you mean 'little'/],
  ['encoding ‹"utf-9"›', /Did you mean 'utf-8'/],
  ["k: u8\nb: ‹swich› k {\n  1 => u8\n}\nc: bytes(b)", /Did you mean 'switch'/],
  ["a: u8[‹untill› it == 0]", /Did you mean 'until'/],
  ["struct A ‹{›\n  a: u8\n\nstruct B {\n  b: A\n}\nx: B", /never closed/],
  ["struct A {\n  b: ‹{›\n    a: u8\n  c: u8\n}\nx: A", /never closed/],
  ["struct ‹A›\n  a: u8\n}\nx: A", /Expected '\{' after 'A'/],
  ["struct A {\n  a: u8\n}\n‹}›\nx: A", /closes nothing/],
  ["k: u8\nb: switch k {\n  1 ‹->› u8\n  2 => u8\n}".replace("‹->›", "-‹>›"), /Expected a value/],
  ["k: u8\nb: switch k {\n  1‹:› u8\n  2 => u8\n}", /Expected '=>'/],
  ["enum K: u8 { hello }\nk: K\nb: switch k { ‹helo› => u8 }", /K has no member 'helo'. Did you mean 'hello'/],
  ["enum K: u8 { a, b }\nkind: K\nx: switch ‹knid› { a => u8, b => u8 }", /Did you mean 'kind'/],
  ["enum K: u8 { a, b }\nk: ‹Kk›\nx: switch k { a => u8, b => u8 }", /no type 'Kk'/],
  ["enum K: u8 { a }\nlet x = K.‹b›", /K has no member 'b'/],
  ['enum K: u8 { a }\nk: K == ‹"a"›', /goes without quotes/],
  ["enum K ‹{› a, b }\nk: K\nlet x = K.a", /an integer type/],
  ['a: text(1) == ‹"abc›\nb: u8', /no closing quote/],
  ['a: bytes(1) == ‹x"1"›', /pairs of hex digits/],
  ["a: u8 == ‹2DD4›", /Did you mean '0x2DD4'/],
  ["a: u8\n‹/*› b: u8", /never closed/],
  ['a: u8, c: u8 == crc(‹"CRC-16/MODBSU"›, a)', /Did you mean 'CRC-16\/MODBUS'/],
  ["a: u8, c: u8 == ‹crc23›(a)", /Did you mean 'crc32'/],
  ["a: u8, b: u8, c: u8 == sum(‹b..a›)", /runs forwards/],
  ["a: bytes(..) via(‹zlip›)", /Did you mean 'zlib'/],
  ["d: bytes(‹n›)\nn: u8", /has not been read yet/],
  ["f: u8\nd: bytes(‹x›)\nif f { x: u8 at(0) } else { x: u8 }", /on line 3 it is a field with no 'at'/],
  ["f: bytes(2)\nlet n = ‹f.len()›", /Write len\(f\)/],
  ["d: bytes(‹m›)\nn: u8\nlet m = n", /needs 'n'/],
  ["let a = b\nlet b = ‹a›", /depends on itself/],
  ["const ‹A› = B\nconst B = A", /depends on itself/],
  ["struct S { d: bytes(‹n›) }\nn: u8, s: S", /Write 'root.n'/],
  ["struct S { d: bytes(parent.‹pda›) }\npad: u8, s: S", /Did you mean 'pad'/],
  ["h: { count: u8 }, d: bytes(h.‹cont›)", /Did you mean 'count'/],
  ["a: u8, ‹a›: u8", /already a 'a' here/],
  ["struct A {}\nstruct ‹A› {}", /already declared, on line 1/],
  ["struct R(w) {}\nr: ‹R›", /used as R\(w\)/],
  ["t: text(1), d: bytes(‹t›)", /must be a whole number, but this is text/],
  ["t: text(1)\nlet x = ‹t + 1›", /does not apply to text and a whole number/],
  ["d: ‹bytes›", /needs one length/],
  ["let x = ‹1 / 0›", /Division by zero/],
  ["r: bits u8 { a: ‹8› }", /from 0 to 7/],
  ['a: u16 order(‹"cdab"›)', /names 4 bytes/],
  ["endian big\na: u4\nbitorder lsb\n‹b›: u4", /middle of a byte/],
  ["a: u8\nif a { ‹yield› 1 }", /only in some branches/],
  ['import ‹"./none.bitfmt"› as n\na: n.T', /no such file/],
  ['import ‹"/etc/passwd"› as n', /Only .bitfmt files/],
  ['import ‹"pgn"› as n', /Did you mean 'png'/],
  ["struct Unused { a: ‹Nope› }", /no type 'Nope'/],
];

describe("one slip gives one message", () => {
  for (const [marked, pattern] of SLIPS) it(JSON.stringify(marked), () => check(marked, pattern));

  it("two slips give two", () => {
    assert.deepEqual(
      diagnose("a u8\nb: u8\nc: Nope").map(({ line }) => line),
      [1, 3],
    );
  });

  it("for any one character dropped from the opening example", () => {
    const { layout } = shared.cases[0];
    for (let at = 0; at < layout.length; at++) {
      const errors = diagnose(layout.slice(0, at) + layout.slice(at + 1)).filter(
        ({ severity }) => severity === "error",
      );
      assert.ok(
        errors.length <= 1,
        `without ${JSON.stringify(layout.slice(at, at + 12))}: ${errors.map(({ message }) => message).join(" | ")}`,
      );
    }
  });
});

describe("warnings", () => {
  it("mark the first field that depends on a byte order", () => {
    check("a: u8, b: u16le, c: ‹u16›, d: u32", /No byte order/, "warning");
    check("enum K: u16 { a }\nk: ‹K›", /No byte order/, "warning");
    assert.deepEqual(diagnose("struct S { a: u16 }\nendian little\ns: S"), []);
  });

  it("offer to state it, above any doc comment", () => {
    const [{ fix }] = diagnose('files "*.x"\n/// A word.\na: u16');
    assert.deepEqual([fix.line, fix.column, fix.text], [2, 1, "endian big\n"]);
  });
});

describe("any text", () => {
  it("is checked without an exception", () => {
    const pieces = shared.cases.flatMap(({ layout }) => layout.match(/\w+|"[^"]*"|\.\.|=>|==|[^ ]/g));
    const mutated = fc.tuple(
      fc.constantFrom(...shared.cases),
      fc.nat(),
      fc.nat(6),
      fc.array(fc.constantFrom(...pieces), { maxLength: 3 }),
    );
    fc.assert(
      fc.property(mutated, ([{ layout }, place, cut, inserted]) => {
        const at = place % layout.length;
        const { program, diagnostics } = checkLocalLayout({
          id: "x",
          text: layout.slice(0, at) + inserted.join(" ") + layout.slice(at + cut),
        });
        assert.equal(
          program === undefined,
          diagnostics.some(({ severity }) => severity === "error"),
        );
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  for (const [name, text] of [
    ["deep nesting", `a: ${"{ a: ".repeat(5000)}u8${" }".repeat(5000)}`],
    ["a long sum", `a: u8\nlet b = a${" + a".repeat(50000)}`],
    ["a struct that grows each time", "struct G<T> { a: G<T[2]>, b: G<T[3]> }\ng: G<u8>"],
    [
      "aliases that double",
      `${Array.from({ length: 40 }, (_, i) => `type T${i} = { a: T${i + 1}, b: T${i + 1} }`).join("\n")}\ntype T40 = u8`,
    ],
  ]) {
    it(`refuses ${name}`, () => assert.match(diagnose(text)[0].message, /nested more than|expand too far/));
  }
});
