import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { runExport } from "../../../src/worker/export";
import { IndexSet } from "../../../src/worker/records/index-set";
import { bundle } from "../editing/support";
import { bitfmt, folderWith } from "../support/cli";
import { hex } from "../support/decode";
import { ask, open } from "./support";

const LAYOUT = `endian big
enum Kind: u8 { reading = 1, hello = 2 }
const HOT = 30
limit: u8
frames: {
  kind: Kind
  body: switch kind {
    reading => { temperature: i16 * 0.1 @unit("°C") }
    hello => { name: text(2) }
  }
  sum: u8 == 0
}[..]`;
// 21.7, "=a", 35.5 with a bad sum, and -4.
const BYTES = hex("15  01 00D9 00  02 3D61 00  01 0163 09  01 FFD8 00");
const all = { array: "frames", where: "", onlyProblems: false };

function matching(where, onlyProblems = false) {
  const [session, query] = [open(LAYOUT, BYTES), { ...all, where, onlyProblems }];
  const { error } = ask(session, "filter", query);
  return error
    ? `${error.column}: ${error.message}`
    : ask(session, "tableRows", query, 0, 9, [0, 0]).rows.map(({ index }) => index);
}

describe("a table", () => {
  it("has a column for each field of every arm", () => {
    const session = open(LAYOUT, BYTES);
    assert.deepEqual(ask(session, "arraysNear", "limit").arrays, [{ id: "frames", path: "frames" }]);
    assert.deepEqual(
      ask(session, "tableColumns", "frames").table.columns.map(({ name }) => name),
      ["kind", "body.temperature", "body.name", "sum"],
    );
    const { rows, total } = ask(session, "tableRows", all, 0, 2, [0, 9]);
    assert.deepEqual(
      rows.map(({ cells }) => cells.map((cell) => cell?.text)),
      [
        ["reading", "21.7 °C", undefined, "0"],
        ["hello", undefined, '"=a"', "0"],
      ],
    );
    assert.equal(total, 4);
  });

  const filters = {
    "kind == Kind.reading && body.temperature > 30": [2],
    "kind == hello": [1],
    "body.temperature == 21.7": [0],
    'body.temperature > HOT || body.name == "=a"': [1, 2],
    "body.temperature != 21.7": [2, 3],
    "!(body.temperature > 0)": [1, 3],
    "body.temperature > root.limit": [0, 2],
    "has(it.body.name)": [1],
    "$index % 2": [1, 3],
    "$problems > 0": [2],
    "any([1, 9], it == sum)": [2],
    "1 / sum == 0": [2],
    "!has($previous)": [0],
    "kind != $previous.kind": [1, 2],
    "body.temperature < $previous.body.temperature": [3],
  };
  for (const [where, rows] of Object.entries(filters))
    it(`keeps the rows where ${where}`, () => assert.deepEqual(matching(where), rows));

  it("keeps the rows with problems, among those that match", () => {
    assert.deepEqual([matching("", true), matching("kind == hello", true)], [[2], []]);
  });

  it("says what is wrong with a filter, and where", () => {
    assert.match(matching("body.temprature > 1"), /^6: 'body' has no field 'temprature'.*'temperature'/);
    assert.match(matching("temperature > 1"), /^1: .*Write 'body.temperature'/);
    assert.match(matching("kind = 1"), /^6: .*'=='/);
    assert.match(matching("kind == Kind.nope"), /Kind has no member 'nope'/);
    assert.match(matching("kind >"), /Expected/);
    assert.match(matching('"a"'), /must be true or false/);
    assert.match(matching("sum }"), /Expected/);
    assert.match(matching("sum > 1 and sum < 5"), /^9: Write '&&' for 'and'/);
    assert.match(matching("1 < sum < 5"), /do not chain/);
    assert.match(matching("$previous.summ > 1"), /^11: .*'sum'/);
  });

  it("does not take a number that is cut short for zero", () => {
    const session = open("endian big\nrows: u16[..]", hex("0101 0001 07"));
    const matches = (where) => ask(session, "filter", { ...all, array: "rows", where }).matches;
    assert.deepEqual(["it < 5", "value < 5", "$problems > 0", "it < $previous"].map(matches), [1, 1, 1, 1]);
  });

  it("puts what a struct yields in the struct's column", () => {
    const layout = `struct List { items: u8[2], yield items }
      rows: { kind: u8, body: switch kind { 0 => List, 1 => { items: u8 } } }[..]`;
    const session = open(layout, hex("00 07 08  01 09"));
    const query = { ...all, array: "rows" };
    const names = ask(session, "tableColumns", "rows").table.columns.map(({ name }) => name);
    const { rows } = ask(session, "tableRows", query, 0, 2, [0, 9]);
    assert.deepEqual(
      rows.map(({ cells }) => names.filter((_, at) => cells[at])),
      [
        ["kind", "body"],
        ["kind", "body.items"],
      ],
    );
  });

  it("keeps the filters of two views apart, and has rows before it is asked to filter", () => {
    const session = open(LAYOUT, BYTES);
    const totals = ["sum == 0", "sum == 9", "sum == 0"].map(
      (where) => ask(session, "tableRows", { ...all, where }, 0, 9, [0, 0]).total,
    );
    assert.deepEqual(totals, [3, 1, 3]);
  });

  it("filters and plots 300,000 rows of different sizes, and a spike survives", () => {
    const count = 300_000;
    const value = (i) => (i === 123_457 ? 250 : i === 200_001 ? 1 : 100 + (i % 7));
    const bytes = Uint8Array.from(
      Array.from({ length: count }, (_, i) => (i % 3 ? [0, value(i)] : [1, value(i), 0])).flat(),
    );
    const session = open("rows: { n: u8, y: u8, _: bytes(n) }[..]", bytes);
    const query = { array: "rows", where: "y == 106", onlyProblems: false };
    const expected = Array.from({ length: count }, (_, i) => i).filter((i) => value(i) === 106);
    assert.equal(ask(session, "filter", query).matches, expected.length);
    assert.equal(ask(session, "tableRows", query, 40_000, 1, [1, 2]).rows[0].index, expected[40_000]);
    assert.deepEqual(
      [ask(session, "tableRowOf", query, expected[33_333]).row, ask(session, "tableRowOf", query, 0).row],
      [33_333, undefined],
    );

    const whole = { ...query, where: "" };
    const { xs, ys, indexes } = ask(session, "plot", whole, { y: "y" });
    assert.ok(xs.length < 10_000);
    assert.deepEqual([indexes[ys.indexOf(250)], indexes[ys.indexOf(1)]], [123_457, 200_001]);
    assert.deepEqual(
      ask(session, "plot", whole, { y: "y", range: [123_455.5, 123_458] }).ys,
      [123_456, 123_457, 123_458].map(value),
    );
    const against = ask(session, "plot", whole, { x: "n", y: "y" });
    assert.deepEqual(
      [against.xs, against.ys.toSorted((a, b) => a - b)],
      [
        [0, 0, 1, 1],
        [1, 100, 106, 250],
      ],
    );
  });

  it("keeps indexes as a list does", () => {
    const steps = fc.array(fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 70_000 })));
    const agrees = fc.property(steps, fc.nat(200_000), (gaps, cut) => {
      const list = gaps.map((_, i) => gaps.slice(0, i + 1).reduce((sum, gap) => sum + gap, -1));
      const set = new IndexSet();
      for (const index of list) set.add(index);
      set.truncate(cut);
      set.add(cut + 33);
      const kept = [...list.filter((index) => index < cut), cut + 33];
      assert.deepEqual(
        [...kept, 0].map((_, place) => set.at(place)),
        [...kept, undefined],
      );
      assert.deepEqual(
        kept.map((index) => set.placeOf(index)),
        [...kept.keys()],
      );
    });
    fc.assert(agrees, { seed: 1 });
  });

  it("finds a field by its path, and offers what a path begins", () => {
    const paths = (text) => ask(open(LAYOUT, BYTES), "fieldsByPath", text);
    assert.deepEqual(paths("frames[-1].body.temperature").fields, [
      { id: "frames/3/body/temperature", path: "frames[3].body.temperature", value: "-4 °C", isExact: true },
    ]);
    assert.deepEqual(
      paths("frames[1].BO").fields.map(({ path }) => path),
      ["frames[1].body"],
    );
    assert.match(paths("frames[4]").error, /has 4 elements/);
  });
});

describe("an export from the editor", () => {
  function exported(what, layout = LAYOUT, bytes = BYTES) {
    const path = join(folderWith({}), "out");
    const problems = runExport({ data: { bytes }, layout: bundle(layout), what, path }, () => undefined);
    return { problems, text: readFileSync(path, "latin1") };
  }

  it("writes the filtered table", () => {
    const { text, problems } = exported({ format: "csv", table: { ...all, where: "$index == 1 || sum" } });
    assert.deepEqual([text, problems], ["kind,body.temperature,body.name,sum\nhello,,'=a,0\nreading,35.5,,9\n", 1]);
  });

  it("writes a node, as one line where it is no array", () => {
    assert.deepEqual(JSON.parse(exported({ format: "json", node: "frames/3" }).text), {
      kind: "reading",
      body: { temperature: -4 },
      sum: 0,
    });
    assert.equal(exported({ format: "csv", node: "frames/3/body" }).text, "temperature\n-4\n");
    assert.equal(exported({ format: "jsonl", node: "limit" }).text, "21\n");
    assert.equal(exported({ format: "jsonl", node: "" }).text.split("\n").length, 5);
  });

  it("writes a selection, and a transformed field's bytes", () => {
    assert.equal(exported({ format: "bytes", space: "", start: 6, end: 8 }).text, "=a");
    assert.equal(
      exported({ format: "bytes", space: "z", start: 0, end: 99 }, "z: bytes(..) via(gzip)", gzipSync("inner")).text,
      "inner",
    );
  });
});

describe("bitfmt decode --where", () => {
  const folder = folderWith({ "a.bin": BYTES, "a.bitfmt": LAYOUT, "cut.bin": BYTES.subarray(0, 7) });
  const run = (where, ...rest) => bitfmt(folder, ["decode", "a.bin", "--where", where, ...rest]);

  it("gives the records that match, in each format", () => {
    const record = { kind: "reading", body: { temperature: -4 }, sum: 0 };
    const outputs = ["json", "jsonl", "csv", "tree", "spans"].map((format) =>
      run("body.temperature < 0", "--format", format),
    );
    assert.deepEqual(
      outputs.map(({ status, err }) => [status, err]),
      outputs.map(() => [0, ""]),
    );
    const [json, jsonl, csv, tree, spans] = outputs.map(({ out }) => out);
    assert.deepEqual(
      [JSON.parse(json), JSON.parse(jsonl), csv],
      [[record], record, "kind,body.temperature,body.name,sum\nreading,-4,,0\n"],
    );
    for (const text of [tree, spans]) assert.deepEqual([...new Set(text.match(/frames\[\d\]/g))], ["frames[3]"]);
    assert.deepEqual(JSON.parse(run("false", "--format", "json", "--path", "frames").out), []);
  });

  it("reports the problems of those records, and what ends the array", () => {
    const { status, err } = run("$problems", "--format", "jsonl");
    assert.deepEqual([status, err.match(/frames\[\d\]\.\w+/g)], [1, ["frames[2].sum"]]);
    const cut = bitfmt(folder, [
      "decode",
      "cut.bin",
      "-l",
      "a.bitfmt",
      "--where",
      "kind == reading",
      "--format",
      "jsonl",
    ]);
    assert.deepEqual([cut.status, cut.err.match(/frames\[\d\]/g)], [1, ["frames[1]"]]);
  });

  it("refuses a wrong filter, and what is no array", () => {
    assert.deepEqual([run("knd == 1").status, run("knd == 1").out], [2, ""]);
    assert.match(run("knd == 1").err, /--where, column 1: .*'kind'/);
    assert.match(run("true", "--path", "limit").err, /limit is not one/);
  });
});
