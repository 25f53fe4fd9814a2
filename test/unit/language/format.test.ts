import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { SourceFile } from "../../../src/language/diagnostics";
import { formatLayout } from "../../../src/language/format";
import { tokenize } from "../../../src/language/syntax/lexer";
import { parseLayout } from "../../../src/language/syntax/parse-layout";
import shared from "../../cases/language.json";
import { bitfmt, folderWith } from "../support/cli";
import { ownLayouts } from "./own-layouts";

function format(text) {
  const { text: formatted, errors } = formatLayout(text);
  assert.deepEqual(errors, []);
  return formatted;
}

// prettier-ignore
const CASES = [
  ["spaces operators, and nothing else", "a :u8 [ 2 ] [..]size ( n*2 bits )==f( x , -1 )@ hex", "a: u8[2][..] size(n * 2 bits) == f(x, -1) @hex"],
  ["tells a prefix from a suffix", "let a=b -1>- c [0]?[ 1 ]:! d\nyield-(a)\nif(a){}", "let a = b - 1 > -c[0] ? [1] : !d\nyield -(a)\nif (a) {}"],
  ["tells brackets from comparisons", "a: A < B < u8 >> where it<3\nb: A<u8 where it>1,B<u8> > (1)", "a: A<B<u8>> where it < 3\nb: A<u8 where it > 1, B<u8> >(1)"],
  ["keeps spans and labels tight", 'c: u8==crc(a .. b . c,width : x?1:2)\nt: text( .. ,encoding:"a")', 'c: u8 == crc(a..b.c, width: x ? 1 : 2)\nt: text(.., encoding: "a")'],
  ["lines up types through comments and one-line members", "a: u8\n// b\nif a { x: u8 }\nlonger: u8", "a:      u8\n// b\nif a { x: u8 }\nlonger: u8"],
  ["starts afresh after a blank line or a block", "a:   u8\n\n\n\nlonger: u8\nb:   {\nc: u8\n}\nd:   u8", "a: u8\n\nlonger: u8\nb: {\n  c: u8\n}\nd: u8"],
  ["lines up arms, values and comments", "enum E: u8 {\na=1 // x\nbcd=22 /// y\n}\nb: switch 1 {\n1,2=>u8\n_=>u16\n}", "enum E: u8 {\n  a   = 1   // x\n  bcd = 22  /// y\n}\nb: switch 1 {\n  1, 2 => u8\n  _    => u16\n}"],
  ["lines up declarations with their neighbours", "const A=1\nconst BCD=2\ntype T=u8\nif a{b:u8}\nif abc{de:u8}", "const A   = 1\nconst BCD = 2\ntype T = u8\nif a   { b:  u8 }\nif abc { de: u8 }"],
  ["lets one long name stand alone", `a: u8\n${"n".repeat(50)}: u8\nbb: u8`, `a:  u8\n${"n".repeat(50)}: u8\nbb: u8`],
  ["counts a wide letter as two columns", "温度: u8\na: u8", "温度: u8\na:    u8"],
  ["indents what goes on", 'files "a",\n"b"\na: u8\nsize(1)\n// why\n== 1\nif a\n&& b {\nc: u8\n}\nelse {\n}', 'files "a",\n  "b"\na: u8\n  size(1)\n  // why\n  == 1\nif a\n  && b {\n  c: u8\n}\nelse {\n}'],
  ["indents within brackets", "const A = [\n1,\n2\n+ 3\n]\ntype T = u8 as(switch it {\n1 => 2\n})", "const A = [\n  1,\n  2\n    + 3\n]\ntype T = u8 as(switch it {\n  1 => 2\n})"],
  ["drops blank lines at the edges of blocks", "\n\nstruct A {\n\n\ta: u8 \n\n\t// last\n\n}\n\n", "struct A {\n  a: u8\n\n  // last\n}"],
  ["moves a starred comment whole, and leaves any other", "a: {\n/*\n* b\n*/\n/* c\n     d */\nb: bytes(/* n */1/* m */)\n}", "a: {\n  /*\n   * b\n   */\n  /* c\n     d */\n  b: bytes(/* n */ 1 /* m */)\n}"],
  ["takes constructs that it has no rule for", "struct A(let a,b){\nlazy{\nlet c=self . $parent.d\n}\n}", "struct A(let a, b) {\n  lazy {\n    let c = self.$parent.d\n  }\n}"],
  ["does not look inside text", 'a: text(4)=="//  {"', 'a: text(4) == "//  {"'],
];

describe("the formatter", () => {
  for (const [name, before, after] of CASES) {
    it(name, () => {
      assert.equal(format(before), `${after}\n`);
      assert.equal(format(after), `${after}\n`);
    });
  }

  it("gives the opening example back from its bare lines", () => {
    const [, example] = /```bitfmt\n([^]*?)```/.exec(
      readFileSync(join(__dirname, "../../../docs/language.md"), "utf8"),
    );
    assert.equal(format(example.replace(/^ +/gm, "").replace(/ +/g, " ")), example);
  });

  it("keeps line ends and a byte order mark, and an empty file empty", () => {
    assert.equal(format("\ufeffa:u8\r\n/* a\r\nb */"), "\ufeffa: u8\r\n/* a\r\nb */\r\n");
    assert.equal(format("a:u8\rb:u8"), "a: u8\rb: u8\r");
    assert.equal(format(" \n"), "");
  });

  it("formats what has only errors of meaning", () => assert.equal(format("a:Nope"), "a: Nope\n"));

  it("has nothing to change in our own layouts", () => {
    assert.deepEqual(
      ownLayouts.filter(({ text }) => format(text) !== text).map(({ id }) => id),
      [],
    );
  });

  describe("on layouts with white space and comments strewn in", () => {
    const texts = [
      ...shared.cases.map(({ layout }) => layout),
      ...ownLayouts.flatMap(({ text }) => text.split(/\n\n(?=\S)/)),
    ];
    const strew = (fillers) =>
      fc
        .tuple(fc.constantFrom(...texts), fc.array(fc.tuple(fc.nat(), fc.constantFrom(...fillers)), { maxLength: 12 }))
        .map(([text, insertions]) => {
          const { tokens } = tokenize(text);
          const places = insertions.map(([at, filler]) => [tokens[at % tokens.length].start, filler]);
          const strewn = places
            .sort(([a], [b]) => b - a)
            .reduce((all, [at, filler]) => all.slice(0, at) + filler + all.slice(at), text);
          return [text, strewn];
        });
    const tokensOf = (text) =>
      tokenize(text)
        .tokens.slice(0, -1)
        .map(({ text, startsLine, doc, trailingDoc }) => [text, startsLine, doc, trailingDoc]);
    const commentsOf = (text) =>
      text.match(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g)?.map((found) => found.trimEnd());
    const treeOf = (text) =>
      JSON.stringify(parseLayout(new SourceFile("", text)), (key, value) =>
        ["start", "end", "indent"].includes(key) ? undefined : typeof value === "bigint" ? `${value}` : value,
      );

    it("keeps the tokens, the comments and the tree, and is idempotent", () => {
      let formatted = 0;
      const fillers = [" ", "\t", "\n", "\n\n\n", " /* a */", " /* b\n c */ ", " // d \n", " /// e\n"];
      fc.assert(
        fc.property(strew(fillers), ([, text]) => {
          const { text: result, errors } = formatLayout(text);
          if (errors.length > 0) return assert.equal(result, text);
          formatted++;
          assert.deepEqual(tokensOf(result), tokensOf(text));
          assert.deepEqual(commentsOf(result), commentsOf(text));
          assert.equal(treeOf(result), treeOf(text));
          assert.equal(format(result), result);
        }),
        { seed: 9, numRuns: 600 },
      );
      assert.ok(formatted > 180, `only ${formatted} were sound`);
    });

    it("gives one result, whatever the spaces", () => {
      fc.assert(
        fc.property(strew([" ", "   ", "\t"]), ([text, strewn]) => assert.equal(format(strewn), format(text))),
        { seed: 9, numRuns: 300 },
      );
    });
  });
});

describe("bitfmt fmt", () => {
  const [untidy, tidy] = ["é:u8\r\nlong:u8\r\n", "é:    u8\r\nlong: u8\r\n"];

  it("formats in place, in the file's own encoding", () => {
    const savers = {
      "plain.bitfmt": (text) => Buffer.from(text),
      "marked.bitfmt": (text) => Buffer.from(`\ufeff${text}`),
      "le.bitfmt": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
      "be.bitfmt": (text) => Buffer.from(text, "utf16le").swap16(),
    };
    const names = Object.keys(savers);
    const folder = folderWith(Object.fromEntries(names.map((name) => [name, savers[name](untidy)])));
    assert.equal(bitfmt(folder, ["fmt", ...names]).status, 0);
    for (const name of names) assert.deepEqual(readFileSync(join(folder, name)), savers[name](tidy), name);
    assert.deepEqual(readdirSync(folder).sort(), names.sort());
  });

  it("with --check, lists what would change and changes nothing", () => {
    const folder = folderWith({ "a.bitfmt": untidy, "b.bitfmt": tidy });
    const { status, out } = bitfmt(folder, "fmt --check a.bitfmt b.bitfmt");
    assert.deepEqual([status, out, readFileSync(join(folder, "a.bitfmt"), "utf8")], [1, "a.bitfmt\n", untidy]);
    assert.equal(bitfmt(folder, "fmt b.bitfmt --check").status, 0);
  });

  it("leaves a file with a syntax error alone, says why, and goes on", () => {
    const folder = folderWith({ "bad.bitfmt": "a:u8\nb:", "a.bitfmt": untidy });
    const { status, err } = bitfmt(folder, "fmt bad.bitfmt none.bitfmt a.bitfmt");
    assert.equal(status, 2);
    assert.match(
      err,
      /^bad.bitfmt:2:2: error: Expected a type.*\n.*left as it is\n.*none.bitfmt: there is no such file\n$/,
    );
    assert.deepEqual(
      ["bad", "a"].map((name) => readFileSync(join(folder, `${name}.bitfmt`), "utf8")),
      ["a:u8\nb:", tidy],
    );
  });

  it("works as a filter", () => assert.equal(bitfmt(folderWith({}), "fmt -", { input: untidy }).out, tidy));
});
