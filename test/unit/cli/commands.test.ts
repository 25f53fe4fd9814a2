import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import shared from "../../cases/language.json";
import { bitfmt, cliPath, folderWith } from "../support/cli";
import { hex } from "../support/decode";

const [good, damaged] = shared.cases;
const jsonLines = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("the command line", () => {
  let folder;
  const run = (args, options?) => bitfmt(folder, args, options);
  before(() => {
    folder = folderWith({
      "station.bitfmt": good.layout,
      "station-1.bin": hex(good.hex),
      "station-2.bin": hex(damaged.hex),
      "station-3.bin": hex(good.hex.slice(0, 22)),
      "bad.bitfmt": "a: u8\nb: byts(a)",
      "set.bitfmt": 'const N = 1\nconst TAG = "a"\nd: bytes(N)\nlet tag = TAG',
      "text.bitfmt": "t: text(u8)[..]",
      "lib/net.bitfmt": "endian little\nstruct Word { v: u16 }\nenum E: u8 { on = 1 }\nconst ONE = 1",
      "lib/main.bitfmt":
        'endian big\nimport "./net.bitfmt" as net\nw: net.Word, v: u16, e: net.E == net.E.on, d: bytes(net.ONE)',
    });
  });

  it("decodes to JSON, JSON Lines and one value", () => {
    assert.deepEqual(JSON.parse(run("decode station-1.bin --format json").out), good.value);
    assert.deepEqual(
      jsonLines(run("decode - -l station.bitfmt --format jsonl", { input: hex(good.hex) }).out),
      good.value.frames,
    );
    assert.equal(run("decode station-1.bin --format json --path frames[-2].body.temperature").out, "-5.3\n");
  });

  it("decodes to CSV, with the columns of every arm", () => {
    assert.deepEqual(run("decode station-1.bin --format csv").out.split("\n").slice(0, 3), [
      "sync,kind,channel,low_battery,length,body.temperature,body.humidity,body,crc",
      "11732,reading,5,false,3,21.7,48,,36",
      "11732,hello,0,true,4,,,roof,49",
    ]);
    assert.equal(run("decode - -l text.bitfmt --format csv", { input: '\x02=1\x03a,"' }).out, `value\n'=1\n"a,"""\n`);
  });

  it("gives a span for each leaf and gap", () => {
    const layout = folderWith({ "x.bitfmt": "endian big\na: u4 size(1), b: u8[u8]", "x.bin": hex("a0 0107 ff") });
    assert.deepEqual(jsonLines(bitfmt(layout, "decode x.bin --format spans").out), [
      { path: "a", bit: 0, bits: 4, value: 10 },
      { gap: true, bit: 4, bits: 4 },
      { path: "b.length", bit: 8, bits: 8, value: 1 },
      { path: "b[0]", bit: 16, bits: 8, value: 7 },
      { gap: true, bit: 24, bits: 8 },
    ]);
  });

  it("prints a tree, coloured only when asked or on a terminal", () => {
    const { out } = run("decode station-1.bin");
    assert.match(out, /^0x4 +12 bits .*temperature +21\.7 °C$/m);
    assert.ok(!out.includes("\x1b"));
    assert.ok(run("decode station-1.bin", { env: { FORCE_COLOR: "1" } }).out.includes("\x1b["));
  });

  it("keeps what a file holds from acting on a terminal", () => {
    for (const format of ["tree", "json", "jsonl", "csv", "spans"]) {
      const { out } = run(`decode - -l text.bitfmt --format ${format}`, { input: "\x09\x1b[2J\u009b\u202e" });
      assert.ok(out.includes("\\u001b[2J\\u009b\\u202e"), out);
    }
  });

  it("exits with 1 for problems, and still prints valid output", () => {
    const { status, out, err } = run("decode station-2.bin --format json");
    assert.deepEqual([status, JSON.parse(out)], [1, damaged.value]);
    assert.match(err, /^frames\[0\]\.crc at 0x5: is 0x6A, but .* is 0x6B \(station\.bitfmt:22\)\n$/);
  });

  it("counts only the problems of the value at --path", () => {
    assert.equal(run("decode station-2.bin --path frames[1]").status, 0);
    assert.equal(run("decode station-2.bin --path frames[0].body").status, 0);
    assert.equal(run("decode station-2.bin --path frames[0].crc").status, 1);
    const cutOff = run("decode station-3.bin --format json --path frames[1].crc");
    assert.deepEqual([cutOff.status, cutOff.out], [1, "null\n"]);
    assert.match(cutOff.err, /^frames\[1\]\.length at 0xB: needs 1 byte/);
  });

  it("reads only what a path needs, past 4 GiB", () => {
    const large = folderWith({ "big.bitfmt": "endian big\nr: { a: u32, b: u8 where it == 0 }[..]", "big.bin": "" });
    truncateSync(join(large, "big.bin"), 5 * 2 ** 30);
    const [span] = jsonLines(bitfmt(large, "decode big.bin --format spans --path r[-1].b").out);
    assert.deepEqual(span, { path: `r[${2 ** 30 - 1}].b`, bit: 8 * (5 * 2 ** 30 - 1), bits: 8, value: 0 });
  });

  it("follows imports, each with its own byte order", () => {
    const { out } = run("decode - -l lib/main.bitfmt --format json", { input: hex("0100 0100 01 aa") });
    assert.deepEqual(JSON.parse(out), { w: { v: 1 }, v: 256, e: "on", d: "aa" });
  });

  it("sets constants", () => {
    const { out } = run("decode - -l set.bitfmt --format json --set N=0x2 --set TAG=a=b", { input: hex("010203") });
    assert.deepEqual(JSON.parse(out), { d: "0102", tag: "a=b" });
  });

  it("stops quietly when its reader does", () => {
    const command = `head -c 3000000 /dev/zero | "${process.execPath}" "${cliPath()}" decode - -l text.bitfmt --format jsonl 2>&1 | head -n 1`;
    assert.equal(execFileSync("sh", ["-c", command], { cwd: folder, encoding: "utf8" }), '""\n');
  });

  for (const [args, message] of [
    [
      "decode station-1.bin -l bad.bitfmt",
      /^bad\.bitfmt:2:4: error: There is no type 'byts'\. Did you mean 'bytes'\?\n$/,
    ],
    ["decode none.bin", /cannot read none\.bin: there is no such file/],
    ["decode lib", /is a folder/],
    ["decode bad.bitfmt", /found no layout for bad\.bitfmt/],
    ["decode station-1.bin -l station-1.bin", /binary file, not a layout/],
    ["decode station-1.bin -l pgn", /Did you mean 'png'/],
    ["decode station-1.bin --fromat json", /Did you mean '--format'/],
    ["decode station-1.bin --format jsn", /Did you mean 'json'/],
    ["decode station-1.bin --path", /--path needs a value/],
    ["decode station-1.bin --path frames[9]", /it has 4 elements/],
    ["decode station-1.bin --path frames[0].bdy", /Did you mean 'body'/],
    ["decode station-1.bin --path frames[0] --format jsonl", /is not one/],
    ["decode station-1.bin -l set.bitfmt --set M=1", /no constant 'M'/],
    ["decode station-1.bin -l set.bitfmt --set N=abc", /cannot be set to 'abc'/],
    ["decod x", /Did you mean 'decode'/],
    ["encode station-1.bin", /-l/],
    ["encode bad.bitfmt -l station.bitfmt", /bad\.bitfmt:1:1: this is not valid JSON/],
  ]) {
    it(`exits with 2 for ${args}`, () => {
      const { status, out, err } = run(args);
      assert.deepEqual([status, out], [2, ""]);
      assert.match(err, message);
    });
  }

  it("checks layouts", () => {
    assert.deepEqual(run("check station.bitfmt png"), { status: 0, bytes: Buffer.alloc(0), out: "", err: "" });
    const { status, out } = run("check bad.bitfmt station.bitfmt");
    assert.equal(status, 2);
    assert.match(out, /^bad\.bitfmt:2:4: error: /);
  });

  it("lists the bundled layouts", () => assert.match(run("layouts").out, /^png +\S/m));

  it("encodes JSON, without rounding long numbers", () => {
    assert.equal(
      run("encode - -l station.bitfmt", { input: JSON.stringify(good.value) }).bytes.toString("hex"),
      good.hex,
    );
    const wide = folderWith({
      "w.bitfmt": "a: u64be",
      "w.json": Buffer.from('\ufeff{"a": 18446744073709551615}\r\n', "utf16le"),
    });
    assert.equal(bitfmt(wide, "encode w.json -l w.bitfmt -o w.bin").status, 0);
    assert.equal(readFileSync(join(wide, "w.bin"), "hex"), "ff".repeat(8));
  });

  it("leaves no output when a value is refused", () => {
    const input = JSON.stringify({ ...good.value, extra: 1 });
    const { status, err } = run("encode - -l station.bitfmt -o refused.out", { input });
    assert.deepEqual(
      [status, err, existsSync(join(folder, "refused.out"))],
      [1, "extra: is not in the layout.\n", false],
    );
    assert.equal(run("encode - -l station.bitfmt --ignore-unknown", { input }).status, 0);
  });

  it("prints declarations", () =>
    assert.match(run("types station.bitfmt").out, /^export type Root = \{\n {2}frames: Frame\[\];/));
});
