import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, ImportError } from "../../../src";
import { importKaitai } from "../../../src/importers/kaitai";
import { bitfmt, folderWith } from "../support/cli";
import { hex } from "../support/decode";
import { CASES, FILES, REFUSED, withMeta } from "./kaitai-cases";
import { decodeEveryWay } from "./kaitai-support";

const imported = (ksy, options = {}) =>
  importKaitai(withMeta(ksy), { name: "t.ksy", read: (path) => FILES[path], ...options });

function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof ImportError) return error;
    throw error;
  }
  assert.fail("it was imported");
}

describe("importing Kaitai files", () => {
  for (const [name, ksy, data, value, ...expected] of CASES) {
    it(name, () => {
      const { json, problems } = decodeEveryWay(imported(ksy), hex(data));
      assert.equal(problems.length, expected.length, problems.join("\n"));
      expected.forEach((pattern, i) => assert.match(problems[i], pattern));
      assert.deepEqual(json, value);
    });
  }

  for (const [ksy, line, pattern] of REFUSED) {
    it(`refuses ${pattern.source}`, () => {
      const error = refusal(() => imported(ksy));
      assert.match(error.message, pattern);
      assert.deepEqual([error.file, error.line], [undefined, line]);
    });
  }

  it("places what is refused in an imported file", () => {
    const { file, line } = refusal(() => imported("meta: {id: t, imports: [broken]}\nseq: [{id: a, type: broken}]"));
    assert.deepEqual([file, line], ["broken.ksy", 3]);
  });

  it("writes the manual's example", () => {
    const manual = readFileSync(join(__dirname, "../../../docs/importing.md"), "utf8");
    const [ksy, layout] = ["yaml", "bitfmt"].map((language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0]);
    assert.equal(importKaitai(ksy, { name: "pack.ksy" }), layout);
  });

  it("keeps documentation, and keeps it within comments", () => {
    const layout = imported(String.raw`
meta: {id: t, title: "Two\nlines", license: MIT, file-extension: [a, 'b"']}
doc: Of the file.
seq: [{id: a, type: p(1), doc: "First.\nb: u8\rc: u8\e[0m", doc-ref: [https://example.org/spec Page 3]}]
types: {p: {doc: Of the type., params: [{id: n, type: u1, doc: Of the parameter.}]}}
enums: {e: {0x10: {id: x, doc: Of the member.}}}`);
    for (const line of [
      "//! Two\n//! lines\n//!\n//! Of the file.\n//!\n//! Imported from t.ksy, whose licence is MIT.",
      'files "*.a", "*.b\\""',
      "x = 0x10  /// Of the member.",
      "/// Of the type.\n/// - `n`: Of the parameter.\nstruct P(let n)",
      "/// First.\n/// b: u8\\u000dc: u8\\u001b[0m\n/// See https://example.org/spec Page 3\na: P(1)",
    ])
      assert.ok(layout.includes(line), `${line}\nis not in\n${layout}`);
    assert.deepEqual(compile(layout).decode(hex("")).value, { a: { n: 1 } });
  });

  it("breaks long lines", () => {
    const terms = Array.from({ length: 60 }, (_, i) => 1000 + i);
    const layout = imported(`
seq: [{id: a, type: u2, valid: {any-of: [${terms}]}}, {id: b, size: 0, if: ${terms.map((n) => `a == ${n}`).join(" or ")}}]
instances: {c: {value: '${terms.map((n) => `a == ${n} ? "${n} + 1, " : `).join("")}""'}}`);
    assert.ok(
      layout.split("\n").every(({ length }) => length <= 110),
      layout,
    );
    assert.deepEqual(decodeEveryWay(layout, hex("2304")).json, { a: 1059, b: "", c: "1059 + 1, " });
  });

  it("only declares a type that has parameters, and says so", () => {
    const warnings = [];
    const ksy = "params:\n  - {id: n, type: u1}\nseq: [{id: a, size: n}]";
    const layout = imported(ksy, { warn: (line, message) => warnings.push(`${line}: ${message}`) });
    assert.match(warnings.join(), /^3: .* only declares it, as T/);
    assert.deepEqual(decodeEveryWay(`${layout}\nt: T(1)\n`, hex("0708")).json, { t: { n: 1, a: "07" } });
  });

  it("warns, at its place, of what the layout would warn of", () => {
    const warnings = [];
    const ksy =
      "seq: [{id: a, type: u1}]\ntypes:\n  endless:\n    seq: [{id: again, type: endless}]\ninstances: {e: {pos: 0, type: endless}}";
    imported(ksy, { warn: (line, message) => warnings.push(`${line}: ${message}`) });
    assert.match(warnings.join("\n"), /^5: 'Endless' always holds itself[^\n]*$/);
  });

  it("runs a plain import backwards", () => {
    const layout = compile(
      imported(`
seq:
  - {id: magic, contents: AB}
  - {id: len_name, type: u1}
  - {id: name, type: str, size: len_name}
  - {id: label, type: str, size: 3, pad-right: 0x20}
  - {id: body, type: {switch-on: len_name, cases: {0: u1}}}
instances: {letter: {pos: 3, type: u1, if: len_name > 0}}`),
    );
    assert.deepEqual(layout.encode({ name: "x", label: "y", body: null }), hex("4142 01 78 792020"));
  });

  it("writes one layout that works anywhere, from files as Windows saves them", () => {
    const ksy = "meta:\n  id: t\n  imports:\n    - /common/varint\ndoc: |\n  Café\nseq:\n  - id: a\n    type: varint\n";
    const forWindows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const collection = folderWith({
      "media/T.KSY": Buffer.from(forWindows(ksy), "utf16le"),
      "common/varint.ksy": forWindows(FILES["../common/varint.ksy"]),
    });
    const elsewhere = folderWith({ "a.bin": hex("ac02") });
    assert.equal(bitfmt(elsewhere, ["import", join(collection, "media/T.KSY"), "-o", "a.bitfmt"]).status, 0);
    assert.equal(readFileSync(join(elsewhere, "a.bitfmt"), "utf8"), imported(ksy, { name: "T.KSY" }));
    assert.equal(bitfmt(elsewhere, "decode a.bin --path a.value --format json").out, "300\n");
  });

  it("says on the command line where what it refuses is", () => {
    const { status, out, err } = bitfmt(folderWith({}), "import - --from kaitai", { input: withMeta(REFUSED[0][0]) });
    assert.deepEqual([status, out], [2, ""]);
    assert.match(err, /^<stdin>:4: error: There is no type 'secret'/);
  });
});
