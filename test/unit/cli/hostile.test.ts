// Whatever the data or the layout, the command ends by itself, within a 256 MB heap, with a message and no stack trace.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { bitfmt, cliPath, folderWith } from "../support/cli";
import { hex } from "../support/decode";

const SMALL_HEAP = ["--max-old-space-size=256"];
const ones = hex("ff".repeat(8));
const bomb = deflateSync(new Uint8Array(200e6), { level: 3 });
const inflates = (megabytes) => deflateSync(new Uint8Array(megabytes * 1e6), { level: 3 });
const noise = new Uint8Array(2e6).map((_, i) => 1 + (((i * 2654435761) >>> 24) % 100));
const TOO_MUCH = /far more work/;

function run(layout, data, format) {
  const folder = folderWith({ "x.bitfmt": layout, "x.bin": data });
  const result = bitfmt(folder, `decode x.bin --format ${format}`, { nodeFlags: SMALL_HEAP });
  rmSync(folder, { recursive: true });
  assert.doesNotMatch(result.err, /^\s+at |heap|RangeError/m);
  return result;
}

describe("hostile data", () => {
  for (const [name, layout, data, message, formats = ["json", "tree"]] of [
    ["a count of 2^64", "n: u64be, a: u16be[n]", ones, /needs 2 bytes/, ["json", "tree", "csv", "spans"]],
    ["a length of 2^64", "n: u64be, a: text(n)", ones, /needs 1.84e\+19 bytes/],
    ["a size of 2^64", "n: u64be, a: u8[..] size(n)", ones, /needs 1.84e\+19 bytes/],
    ["an offset of 2^64", "n: u64be, a: u8 at(n)", ones, /past the end/],
    ["an alignment of 2^64", "n: u64be\nalign n\nb: u8", ones, /needs 1 byte/],
    ["elements of no size", "n: u64be, a: {}[n]", ones, TOO_MUCH],
    ["a ring of pointers", "struct N { a: N at(0), b: u8 }\nn: N", hex("00"), /ring/, ["json", "tree", "spans"]],
    [
      "pointers that fan out",
      "struct N { o: u8\n if o < 60 { a: N at(o), b: N at(o) } }\n_: N",
      Uint8Array.from({ length: 60 }, (_, i) => i + 1),
      TOO_MUCH,
    ],
    [
      "deep recursion",
      "struct N { more: bool\n if more { next: N } }\nn: N",
      new Uint8Array(1e5).fill(1),
      /nested more than 1000/,
      ["json", "tree", "spans"],
    ],
    ["a stream that inflates too far", "a: u8[..] via(zlib)", bomb, /limit of 128 MiB/],
    [
      "streams within a stream",
      "_: ({} via(zlib))[..] via(zlib)",
      deflateSync(Buffer.concat(Array(200).fill(inflates(100)))),
      TOO_MUCH,
      ["json"],
    ],
    ["text that inflates too far", "a: text(..) via(zlib)", inflates(100), /limit is 32 MiB/],
    ["a huge shift", "n: u64be\nlet a = 1 << n, let b = pow(3, n)", ones, /more than 65536 bits/],
    ["resync that scans the rest from each byte", "a: { s: cstring }[..] resync", noise, TOO_MUCH],
    ["resync that walks the rest from each byte", "a: { s: u8[until it == 0] }[..] resync", noise, TOO_MUCH, ["json"]],
    [
      "a search of the whole for each part",
      "_: { n: u8 where any(root.all, it == 0) || true }[..], all: u8[..] at(0)",
      noise.subarray(0, 1e5),
      TOO_MUCH,
      ["json"],
    ],
    ["an empty file", "a: u8", new Uint8Array(), /the data ends here/, ["json", "tree", "spans"]],
  ]) {
    it(name, () => {
      for (const format of formats) {
        const { status, out, err } = run(layout, data, format);
        assert.deepEqual([format, status], [format, 1], err.slice(0, 500));
        assert.match(err.slice(0, 20_000), message);
        if (format === "json") JSON.parse(out);
      }
    });
  }

  it("resync over a file with no frames", () => {
    const { status, out } = run(
      "a: { _: u16be == 0xAAAA, n: u8, d: bytes(n) }[..] resync(bits)",
      noise.map((byte) => byte & 0x11),
      "json",
    );
    assert.deepEqual([status, JSON.parse(out)], [0, { a: [] }]);
  });

  it("long text that is all escapes", () => {
    assert.equal(run("a: text(..) via(zlib)", inflates(10), "json").bytes.length, '{\n  "a": ""\n}\n'.length + 6e7);
  });

  it("fields that straddle a page", () => {
    const data = Buffer.from(new Uint8Array(3 * 65536).map((_, i) => i * 7));
    const { out } = run("endian big\nr: { a: u8, b: u64, c: bytes(4) }[15000]", data, "jsonl");
    const expected = (at) => ({
      a: data[at],
      b: String(data.readBigUInt64BE(at + 1)),
      c: data.toString("hex", at + 9, at + 13),
    });
    const records = out
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      records.map((record) => ({ ...record, b: String(record.b) })),
      records.map((_, i) => expected(13 * i)),
    );
  });

  for (const [name, change, status, message] of [
    ["shrinks", (path) => truncateSync(path, 10), 2, /^bitfmt: x\.bin became shorter while it was being read\n$/],
    ["vanishes", (path) => rmSync(path), 0, /^$/],
  ]) {
    it(`a file that ${name} while it is read`, async () => {
      const folder = folderWith({ "x.bitfmt": "a: u8[..]", "x.bin": new Uint8Array(3e6) });
      const child = spawn(process.execPath, [...SMALL_HEAP, cliPath(), "decode", "x.bin", "--format", "json"], {
        cwd: folder,
      });
      let [out, err] = ["", ""];
      child.stderr.on("data", (text) => (err += text));
      // The command is held up by its pipe until this reads on.
      child.stdout.once("data", () => change(join(folder, "x.bin"))).on("data", (text) => (out += text));
      assert.deepEqual(await once(child, "close"), [status, null]);
      assert.match(err, message);
      assert.ok(JSON.parse(out).a.length > 0);
    });
  }

  it("is too much for the library to hold, which says so", () => {
    const program = `const { compile } = require(${JSON.stringify(join(__dirname, "../../../src"))});
      console.log(compile("a: { v: u8 }[..] via(zlib)").decode(require("node:fs").readFileSync(0)).problems[0].message)`;
    const { stdout, stderr } = spawnSync(process.execPath, [...SMALL_HEAP, "--require", "tsx/cjs", "-e", program], {
      input: inflates(100),
      encoding: "utf8",
    });
    assert.match(stdout, /too large to hold in memory/, stderr);
  });
});

describe("hostile layouts", () => {
  it("may import each other in a ring", () => {
    const folder = folderWith({
      "x.bitfmt": 'import "./y.bitfmt" as y\nstruct A { more: bool\n if more { b: y.B } }\na: A',
      "y.bitfmt": 'import "./x.bitfmt" as x\nstruct B { a: x.A }',
    });
    const { out } = bitfmt(folder, "decode - -l x.bitfmt --format json", { input: hex("0100"), nodeFlags: SMALL_HEAP });
    assert.deepEqual(JSON.parse(out), { a: { more: true, b: { a: { more: false } } } });
  });

  for (const [name, layout, message] of [
    ["deep nesting", `a: ${"(".repeat(1e5)}u8`, /nested more than 200/],
    [
      "a long chain of structs",
      Array.from({ length: 20_000 }, (_, i) => `struct S${i} { a: S${i + 1} }`).join("\n") +
        "\nstruct S20000 {}\ns: S0",
      /expand too far/,
    ],
    [
      "constants that double",
      `const A0 = "x"\n${Array.from({ length: 60 }, (_, i) => `const A${i + 1} = A${i} + A${i}`).join("\n")}`,
      /limit is 32 MiB/,
    ],
    ["a binary file", noise, /binary file, not a layout/],
    ["an import of something else", 'import "./x.bin" as x', /Only \.bitfmt files/],
  ]) {
    it(`are refused for ${name}`, () => {
      const { status, err } = run(layout, hex("00"), "json");
      assert.equal(status, 2);
      assert.match(err, message);
    });
  }
});
