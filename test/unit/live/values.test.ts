import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { Spots } from "../../../src/worker/live/spots";
import { hex, open, settled } from "./support";

/** The text as the editor shows it, with each hint in «». */
function withHints(text, values) {
  const spots = new Spots("", text);
  return values
    .flatMap(({ key, hint }) => (hint && spots.withKey(key) ? [{ at: spots.withKey(key).headEnd, hint }] : []))
    .sort((a, b) => b.at - a.at)
    .reduce((shown, { at, hint }) => `${shown.slice(0, at)} «${hint}»${shown.slice(at)}`, text);
}

const withoutHints = (text) => text.replace(/ «.*?»/g, "");

function valuesOf(layout, data, anchor = undefined) {
  const { live } = open(layout, data);
  return settled(() => live.liveValues(anchor)).values;
}

function check(expected, data, anchor = undefined) {
  const layout = withoutHints(expected);
  assert.equal(withHints(layout, valuesOf(layout, data, anchor)), expected);
}

const FRAMES = "01 00D9  02 6869  01 FFDD";
const frames = (record, kind, tenths, name) => `endian big
struct Frame { «frames[${record}]»
  kind: u8 «${kind}» // what follows
  body: switch kind {${record === 1 ? ' «"hi"»' : ""}
    1 => {${record === 1 ? " «in frames[0]»" : ""}
      temperature: i16 * 0.1 @unit("°C") «${tenths} °C»
    }
    2 => text(..) «${name}»
    _ => bytes(..)
  } size(2)
}
frames: Frame[..] «3 elements»`;

describe("live values", () => {
  it("come from the first record in which each field occurs", () =>
    check(frames(0, 1, 21.7, '"hi" in frames[1]'), FRAMES));

  it("come from the selected record, whichever of its rows is selected", () => {
    for (const anchor of ["frames/2", "frames/2/kind", "frames/2/body/temperature", "frames/2/@64-72"])
      check(frames(2, 1, -3.5, '"hi" in frames[1]'), FRAMES, anchor);
    check(frames(1, 2, 21.7, '"hi"'), FRAMES, "frames/1/body");
  });

  it("follow the selection into one of a struct's uses, and into a struct that holds itself", () => {
    check("struct P { «b»\n x: u8 «2» }\na: P «x 1»\nb: P «x 2»", "01 02", "b/x");
    check(
      "struct N { «n.kids[0]»\n id: u8 «8», kids: N[u8] «1 element» }\nn: N «id 7»",
      "07 01 08 01 09 00",
      "n/kids/0/kids",
    );
  });

  it("are given to registers' bits, branches, lets, padding and fields that share a line", () => {
    check(
      "s: bits u8 { on: 0 «true», level: 4..7 «10» }\nif s.on { a: u8 «5» } else { a: i8 }\n_: u8 «6»\nlet twice = 2 * a «10»",
      "A1 05 06",
    );
  });

  it("mark a field that fails, keep to the room that VS Code gives, and escape the data", () => {
    check('a: u8 == 2 «1 ✗»\nt: text(2) «"\\n\\u001b"»\nb: u8 «no value ✗»', "01 0A 1B");
    check(`t: text(..) «"${"a".repeat(38)}…»`, "61".repeat(99));
  });

  it("name the file of an imported struct", () => {
    const sources = {
      main: { text: 'import "./r.bitfmt" as r\nr: r.R', imports: { "./r.bitfmt": "other" } },
      other: { text: "\ufeffstruct R {\r\n  a: u8\r\n}", imports: {} },
    };
    const values = valuesOf({ entry: "main", sources }, "07").filter(({ source }) => source === "other");
    assert.equal(withHints("struct R {\n  a: u8\n}", values), "struct R { «r»\n  a: u8 «7»\n}");
  });

  it("stay on their own lines in a later text that has errors", () => {
    const values = valuesOf("struct R {\n  a: u8\n  _: u8\n  b: u8\n}\nr: R", "01 02 03");
    for (const later of [
      "// new\n\nstruct R { «r»\n  a: u8 «1»\n  half\n  _: u8 «2»\n  b: u8 * «3»\n}\nr: R «a 1 · b 3»",
      "struct R { «r»\n  _: oops\n  b: u8 «3»\n  _: u8\n  a: u8 «1»\nr: R «a 1 · b 3»",
    ])
      assert.equal(withHints(withoutHints(later), values), later);
  });

  it("say whether a field that is absent could still come", () => {
    const layout = "r: { k: u8, if k == 1 { rare: u8 } }[..]";
    const rare = { source: "test.bitfmt", key: new Spots("", layout).at(layout.indexOf("rare")).key };
    const detail = (data) => {
      const { live } = open(layout, data);
      return settled(() => live.liveDetail(undefined, rare));
    };
    assert.equal(detail(hex(`${"00".repeat(5000)} 01 09`)).field.path, "r[5000].rare");
    assert.deepEqual(detail(hex("00 00")), { field: undefined, isExhaustive: true, pending: false });
    assert.deepEqual(detail(new Uint8Array(200_000)), { field: undefined, isExhaustive: false, pending: false });
  });

  it("end on pointers that lead round in a ring", () => {
    const layout = "struct N { a: N at(0), b: N at(0), k: u8, if k == 1 { never: u8 } }\nn: N";
    assert.ok(valuesOf(layout, "00").some(({ id, hint }) => id === "n/k" && hint === "0"));
  });

  it("read little of 5 GiB, for the last record and for what follows the records", () => {
    const size = 5 * 2 ** 30;
    const tail = hex("01 07 09");
    const pieces = [
      { offset: 0, length: size - 2 },
      { source: tail, offset: 0, length: 3 },
    ];
    const layout = `struct R { k: u8, b: switch k { 1 => u8, 2 => i8, _ => u8 } }\nr: (R size(2))[${size / 2}]\nend: u8`;
    const { session, live } = open(layout, { pieces });
    let bytesRead = 0;
    const read = session.source.read.bind(session.source);
    session.source.read = (offset, length) => ((bytesRead += length), read(offset, length));
    const { values } = settled(() => live.liveValues(`r/${size / 2 - 1}`));
    const hintOf = (id) => values.find((value) => value.id === id && !value.key.includes("=>"))?.hint;
    assert.deepEqual([hintOf(`r/${size / 2 - 1}/b`), hintOf("end")], ["7", "9"]);
    assert.ok(bytesRead > 0 && bytesRead < 2 ** 22, String(bytesRead));
  });

  it("cover every line of the example that its capture uses", () => {
    const [layout, data] = ["station.bitfmt", "station-1.bin"].map((name) =>
      fs.readFileSync(path.join(__dirname, "../../../examples", name)),
    );
    const lines = withHints(String(layout), valuesOf(String(layout), data)).split("\n");
    const bare = lines.filter((line) => /^\s*\w+(:| +=>).*[^{»]$/.test(line)).map((line) => line.replace(/\s+/g, " "));
    assert.deepEqual(bare, [" _ => bytes(..)"]);
  });
});

describe("the link between lines and bytes", () => {
  const layout = withoutHints(frames(0));
  const spots = new Spots("", layout);
  const nameOf = (spot) => spot && layout.slice(spot.name.start, spot.name.end);

  it("finds what the cursor is on", () => {
    const at = (text) => nameOf(spots.at(layout.indexOf(text)));
    const texts = ["  kind:", "what follows", "0.1", "text(", "Frame {", "size(2)", "endian", "  body"];
    assert.deepEqual(texts.map(at), ["kind", "kind", "temperature", "2", "Frame", undefined, undefined, "body"]);
  });

  it("finds the lines that read a field, an element or a span", () => {
    const { live } = open(layout, FRAMES);
    const lines = (selection) =>
      settled(() => live.spotsAt({ space: "", ranges: [], ...selection })).spots.map(({ key }) =>
        nameOf(spots.withKey(key)),
      );
    assert.deepEqual(lines({ row: "frames/0/body/temperature", isField: true }), ["temperature"]);
    assert.deepEqual(lines({ row: "frames/1/body", isField: true }), ["2"]);
    assert.deepEqual(lines({ row: "frames/1", isField: true }), ["frames"]);
    assert.deepEqual(lines({ ranges: [{ start: 20, end: 28 }], isField: false }), ["temperature", "kind"]);
  });
});
