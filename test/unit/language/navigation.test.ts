import assert from "node:assert/strict";
import { basename } from "node:path";
import fc from "fast-check";
import { applyEdits } from "../../../src/language/format/edits";
import { Project } from "../../../src/language/service/resolved-project";
import { outlineLayout } from "../../../src/project/layout-outline";
import { atCursor, mark, serviceOf } from "./marked";
import { ownLayouts } from "./own-layouts";

const unmarked = (text) => text.replace(/[‹›]/g, "");
const marksIn = (id, text, locations) =>
  mark(
    text,
    locations.filter(({ source }) => source.id === id),
  );

describe("go to definition", () => {
  for (const marked of [
    "struct ‹A› {}\na: |A[2]",
    "n: u8\nb: { ‹n›: u8, d: bytes(n|) }",
    "‹n›: u8\nb: { n: bytes(|n) }",
    "const ‹n› = 1\nn: u8\nstruct S { d: bytes(|n) }",
    "k: u8\nif k { ‹v›: u8 } else { ‹v›: u16 }\nlet x = |v",
    "enum K: u8 { ‹a› }\na: u8, k: K\nv: switch k { |a => u8 }",
    "struct S(‹w›) {}\nw: u8, s: S(|w: w)",
    "type ‹Size› = u8\nd: text(|Size)",
    "‹n›: u8\nd: bytes(|n",
    "d: bytes(|n)\n‹n›: u8",
  ]) {
    it(JSON.stringify(marked), () => {
      const { service, offset, text } = atCursor(marked);
      assert.equal(mark(text, service.definition(offset)), marked.replace("|", ""));
    });
  }

  it("follows an import", () => {
    const net = "struct H { ‹ttl›: u8 }";
    const at = (marked) => {
      const { service, offset } = atCursor(`import ${marked}`, { net: unmarked(net) });
      return marksIn("net", unmarked(net), service.definition(offset));
    };
    assert.equal(at('"net" as n\nh: n.H, let x = h.|ttl'), net);
    assert.equal(at('"n|et" as n'), `‹›${unmarked(net)}`);
  });
});

describe("references and rename", () => {
  // prettier-ignore
  for (const [marked, others = {}] of [
    ["‹|n›: u8, d: bytes(‹n›) // n\nh: { n: u8, t: text(n) == \"n\" }, c: u8 == sum(‹n›..d)"],
    ["enum K: u8 { ‹|a›, b = 2 }\nenum L: u8 { a }\nk: K == ‹a›, l: L == a\nlet x = K.‹a›, v: switch k { ‹a›..b => u8 }"],
    ["enum ‹|K›: u8 { a }\nr: bits u8 { m: 0..1 as ‹K› }, k: ‹K›[‹K›], let x = ‹K›(1) == ‹K›.a"],
    ["struct E { ‹|t›: u8, let u = $index > 0 ? $previous.‹t› : 0 }\nt: u8, e: E[until it.‹t› == 0]"],
    ["type Inner = { d: bytes(parent.parent.‹n›) }\nstruct Middle { n: u8, i: Inner }\n‹|n›: u8, m: Middle, let x = root.‹n› + self.‹n›"],
    ["struct S<‹|T›>(w) { a: ‹T›, let n = sizeof(‹T›) }\nstruct U<T> { s: S<T>(1) }"],
    ["struct S(‹|w›) { d: bytes(‹w›) }\nw: u8, s: S(‹w›: w)"],
    ['import "./net.bitfmt" as ‹|net›\nh: ‹net›.H, let m = ‹net›.M', { "net.bitfmt": "struct H {}\nconst M = 1" }],
    ['import "./net.bitfmt" as net\nh: net.‹|H›', { "net.bitfmt": "struct ‹H› {}\nh: ‹H›", "other.bitfmt": 'import "./net.bitfmt" as n\nstruct H {}\nh: n.‹H›, i: H' }],
    ["struct H { ‹|id›: u8 }", { "user.bitfmt": 'import "./main.bitfmt" as m\nh: m.H, id: u8, let x = h.‹id›' }],
  ]) {
    it(`find ${JSON.stringify(marked)}`, () => {
      const bare = Object.fromEntries(Object.entries(others).map(([id, text]) => [id, unmarked(text)]));
      const { service, offset } = atCursor(marked, bare);
      for (const locations of [service.references(offset), service.rename(offset, "renamed")]) {
        for (const [id, text] of Object.entries({ "main.bitfmt": marked.replace("|", ""), ...others }))
          assert.equal(marksIn(id, unmarked(text), locations), text);
      }
    });
  }

  it("rename together the fields that one name may mean", () => {
    const marked = "k: u8, b: switch k { 1 => { ‹|id›: u8 }, _ => { ‹id›: u16 } }, let x = b.‹id›, c: { id: u8 }";
    const { service, offset, text } = atCursor(marked);
    assert.equal(mark(text, service.rename(offset, "key")), marked.replace("|", ""));
  });

  for (const [marked, name, pattern] of [
    ["|a: u8, b: u8", "b", /'b' already has a meaning on line 1/],
    ["n: u8\nh: { |a: u8, d: bytes(n) }", "n", /already has a meaning on line 2/],
    ["struct |A {}\nstruct B {}", "B", /already has a meaning/],
    ["|a: u8, b: u8 where it > a", "it", /already has a meaning/],
    ["struct |A {}", "u8", /part of the language/],
    ["|a: u8", "true", /part of the language/],
    ["|a: u8", "2 b", /not a name/],
    ["a: |u8", "b", /part of the language/],
    ["a: u8 // |a", "b", /no declared name/],
    ['import "png" as png\nc: png.|Chunk', "Block", /bundled layout/],
    ['import "png" as png\n|depth: u8, c: png.Chunk', "b", /named in the bundled png/],
    ["|n: u8\nd: bytes(n +", "m", /syntax error/],
  ]) {
    it(`refuse ${name} in ${JSON.stringify(marked)}`, () => {
      const { service, offset } = atCursor(marked, { png: "struct Chunk { d: bytes(parent.depth) }" });
      assert.throws(() => service.rename(offset, name), pattern);
    });
  }
});

describe("our own layouts", () => {
  const texts = Object.fromEntries(ownLayouts.map(({ id, text }) => [basename(id, ".bitfmt"), text]));
  const sourcesOf = (entry, all) => {
    const ids = new Set([entry]);
    for (const id of ids) for (const path of outlineLayout(all[id]).imports) ids.add(basename(path, ".bitfmt"));
    const importsOf = (id) =>
      Object.fromEntries(outlineLayout(all[id]).imports.map((path) => [path, basename(path, ".bitfmt")]));
    return {
      entry,
      sources: Object.fromEntries([...ids].map((id) => [id, { text: all[id], imports: importsOf(id) }])),
    };
  };

  it("have a meaning for every name", () => {
    const unknown = Object.keys(texts).flatMap((id) =>
      new Project(sourcesOf(id, texts)).entry.sites
        .filter((site) => texts[id][site.start] !== '"' && site.meanings().length === 0)
        .map(({ text }) => `${id}: ${text}`),
    );
    // What sbor's building blocks look for in the structs of a layout that imports them.
    assert.deepEqual(
      unknown.filter((name) => !name.startsWith("sbor: _")),
      [],
    );
  });

  it("still check when each declared name and its uses are renamed", () => {
    for (const id of Object.keys(texts)) {
      const project = new Project(sourcesOf(id, texts));
      const edits = project.entry.sites.flatMap((site) => {
        const [meaning] = site.meanings();
        const isOwn = meaning?.file === project.entry && site.role !== "importPath" && site.text !== "_";
        return isOwn ? [{ ...site, text: `${site.text}_${meaning.kind === "enumMember" ? "member" : "name"}` }] : [];
      });
      assert.deepEqual(project.with({ [id]: applyEdits(texts[id], edits) }).checked.diagnostics, []);
    }
  });

  it("get an answer to every question, however they are cut", async () => {
    const pieces = Object.values(texts).flatMap((text) => text.split(/\n\n(?=\S)/));
    const broken = fc.tuple(
      fc.constantFrom(...pieces),
      fc.nat(),
      fc.nat(30),
      fc.constantFrom("", "(", "{", "}", '"', ".", "@", "<", ";", "\n"),
    );
    await fc.assert(
      fc.asyncProperty(broken, async ([piece, place, cut, inserted]) => {
        const offset = (place % piece.length) + inserted.length;
        const text = piece.slice(0, offset - inserted.length) + inserted + piece.slice(offset + cut);
        const service = serviceOf({ "main.bitfmt": text });
        service.signatureHelp(offset);
        service.folding();
        const fixes = service.quickFixes({ start: 0, end: text.length });
        const ranges = [
          await service.complete(offset),
          service.hover(offset) ?? [],
          service.references(offset),
          service.outline(),
          service.semanticTokens(),
        ];
        for (const { start, end } of [...ranges, ...fixes.map(({ edits }) => edits)].flat())
          assert.ok(start >= 0 && start <= end && end <= text.length);
      }),
      { seed: 9, numRuns: 150 },
    );
  });
});

describe("the shape of a layout", () => {
  const text = `// One
// Two
import "a" as a
import "b" as b
enum K: u8 { on = 1 }
// region Frames
struct S(n) {
  k: K
  if n {
    let size = n
  }
  body: switch k {
    on => { r: bits u8 { ready: 0 } }
  } size(size)
}
// endregion
half: bytes(
s: S(1)[..]`;
  const service = serviceOf({ "main.bitfmt": text });

  it("is outlined", () => {
    const lines = (items, indent = "") =>
      items.flatMap(({ kind, label, detail, children }) => [
        `${indent}${kind} ${label} ${detail}`.trimEnd(),
        ...lines(children, `${indent} `),
      ]);
    // prettier-ignore
    assert.deepEqual(lines(service.outline()), [
      'import a "a"', 'import b "b"', "enum K u8", " enumMember on 1",
      "struct S (n)", " field k K", " let size n", " field body switch k", "  arm on", "   field r bits u8", "    bits ready 0",
      "field half", "field s S(1)[..]",
    ]);
  });

  it("folds", () => {
    assert.deepEqual(
      service.folding().map(({ line, endLine, kind = "" }) => `${line}-${endLine}${kind}`),
      ["1-2comment", "3-4imports", "6-16region", "7-14", "9-10", "12-13"],
    );
  });

  it("is coloured by what each name means", () => {
    const sample = "const N = 1\nenum K: u8 { a }\nstruct S<T>(n) { size: T size(n + N), k: K == a, _: nope }";
    const tokens = serviceOf({ "main.bitfmt": sample }).semanticTokens();
    assert.equal(
      tokens
        .map(({ start, end, kind, isDeclaration }) => `${sample.slice(start, end)}${isDeclaration ? "=" : ":"}${kind}`)
        .join(" "),
      "N=const K=enum a=enumMember S=struct T=typeParameter n=parameter size=field T:typeParameter n:parameter N:const k=field K:enum a:enumMember",
    );
  });
});
