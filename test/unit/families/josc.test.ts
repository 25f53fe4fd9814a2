import assert from "node:assert/strict";
import { compile, type Layout } from "../../../src";
import { importJosc } from "../../../src/importers/josc";
import vectors from "../../vectors/joscompress.json";
import { bitfmt, folderWith } from "../support/cli";

interface Case {
  id: string;
  op: string;
  note: string;
  schema: unknown;
  value?: unknown;
  text: string;
  correctText?: string;
  expected: { error?: string };
}

const layoutOf = (schema: unknown): Layout<unknown> =>
  compile(importJosc(JSON.stringify(schema), { name: "schema.json" }));
const toText = (bytes: Uint8Array): string => Buffer.from(bytes).toString();

/** `{"$": "NaN"}` as the value that it stands for. The layout has null for JavaScript's `undefined`. */
const revive = (value: unknown): unknown =>
  JSON.parse(JSON.stringify(value), (_, member) =>
    member?.$ ? (member.$ === "undefined" ? null : Number(member.$)) : member,
  );

const CANNOT_BE_HELD = ["joscompress-19", "joscompress-20"];

describe("a layout from a joscompress schema", () => {
  for (const { id, op, note, schema, value, text, correctText = text, expected } of vectors.cases as Case[]) {
    it(`${id}: ${note}`, () => {
      const layout = layoutOf(schema);
      const decoded = layout.decode(Buffer.from(correctText));
      if (expected.error) return assert.notDeepEqual(decoded.problems, []);
      assert.deepEqual(decoded, { value: revive(expected), problems: [] });
      if (CANNOT_BE_HELD.includes(id)) assert.throws(() => layout.encode(value), /^EncodeError: s: .*swallow/);
      else if (op === "roundtrip")
        assert.equal(toText(layout.encode(revive(value))), correctText.replace("undefined", "null"));
    });
  }

  it("takes any key", () => {
    const keys = [
      "first name",
      "_",
      "",
      "null",
      'a"\\\n',
      "__proto__",
      "größe",
      "String",
      "if",
      "yield",
      "it",
      "Comma",
    ];
    const layout = layoutOf(Object.fromEntries(keys.map((key) => [key, { [key]: ["int"] }])));
    const value = Object.fromEntries(keys.map((key, i) => [key, { [key]: [i] }]));
    const text = keys.map((_, i) => `{[${i}]}`).join(",");
    assert.deepEqual(layout.decode(Buffer.from(text)), { value, problems: [] });
    assert.equal(toText(layout.encode(value)), text);
  });

  it("reads surplus values, null elements, a byte order mark and a last line break", () => {
    const { value, problems } = layoutOf([{ a: "int", b: "bool" }]).decode(
      Buffer.from('\ufeff{12px,1,["}"],{2}},null\r\n'),
    );
    assert.deepEqual({ value, problems }, { value: [{ a: 12, b: true }, null], problems: [] });
  });

  it("reports text that is no part of any value", () => {
    assert.match(layoutOf([{ a: "int" }]).decode(Buffer.from("{1}x,{2}")).problems[0].message, /no part/);
    assert.match(layoutOf({ a: "int" }).decode(Buffer.from("1]")).problems[0].message, /no part/);
  });

  it("refuses a value that would read back as another", () => {
    assert.throws(() => layoutOf(["string"]).encode(['x","y']), /\[0\]: has a delimiter/);
    assert.throws(() => layoutOf(["int"]).encode([1.5]), /\[0\]: is 1.5, but would read back as 1/);
    assert.throws(() => layoutOf({ a: ["string"] }).encode({ a: [5] }), /a\[0\]: is 5/);
    assert.throws(() => layoutOf({ a: "int", b: "int" }).encode({ a: 1 }), /b: is missing/);
  });

  it("gives each value its span, through the command line", () => {
    const folder = folderWith({ "s.json": '{"s": "string", "n": ["int"]}', "data.txt": '"ab",[7,80]' });
    assert.equal(bitfmt(folder, "import s.json --from josc -o s.bitfmt").status, 0);
    const lines = bitfmt(folder, "decode data.txt -l s.bitfmt --format spans").out.trim().split("\n");
    assert.deepEqual(
      lines.map((line) => JSON.parse(line)).filter(({ path }) => path && !path.endsWith("_")),
      [
        { path: "s", bit: 0, bits: 32, value: "ab" },
        { path: "n[0]", bit: 48, bits: 8, value: 7 },
        { path: "n[1]", bit: 64, bits: 16, value: 80 },
      ],
    );
  });

  it("warns of a type that joscompress does not know", () => {
    const warnings: string[] = [];
    importJosc('{\n"a": "Int"}', { name: "", warn: (line, message) => warnings.push(`${line}: ${message}`) });
    assert.match(warnings.join(), /^2: .*"Int".*Did you mean 'int'/);
  });

  it("refuses what is no schema, by line", () => {
    const refusals: [string, number][] = [
      ['{\n"a": 5}', 2],
      ['{\n\n"a": []}', 3],
      ['"int"', 1],
      ['{"a":\n', 2],
    ];
    for (const [text, line] of refusals)
      assert.throws(() => importJosc(text, { name: "" }), { name: "ImportError", line });
  });
});
