import assert from "node:assert/strict";
import { deflateRawSync, gzipSync } from "node:zlib";
import { concat, corrupt, decodeSound, hex, le, problemPaths, toText, type Loose } from "./support";

/** The text whose CRC-32 is the published check value. */
const [TEXT, CRC] = ["123456789", 0xcbf43926];

describe("the zip layout", () => {
  function archive({ deflated = false, streamed = false, name = concat("é.txt") } = {}): Buffer {
    const data = deflated ? deflateRawSync(TEXT) : concat(TEXT);
    const sizes = concat(le(4, CRC), le(4, data.length), le(4, TEXT.length));
    const start = concat(le(2, 20), le(2, streamed ? 8 : 0), le(2, deflated ? 8 : 0), hex("0000 2100"));
    const lengths = concat(le(2, name.length), le(2, 0));
    const local = concat(
      "PK\x03\x04",
      start,
      streamed ? Buffer.alloc(12) : sizes,
      lengths,
      name,
      data,
      streamed ? sizes : "",
    );
    const central = concat("PK\x01\x02", le(2, 20), start, sizes, lengths, Buffer.alloc(14), name);
    return concat(
      local,
      central,
      "PK\x05\x06",
      hex("0000 0000 0100 0100"),
      le(4, central.length),
      le(4, local.length),
      le(2, 0),
    );
  }
  const files = (data: Buffer) =>
    decodeSound("zip", data).central_directory.map((entry: Loose) => [entry.file_name, toText(entry.local_file.data)]);

  it("reads stored and deflated files, with and without a data descriptor", () => {
    for (const deflated of [false, true])
      for (const streamed of [false, true]) assert.deepEqual(files(archive({ deflated, streamed })), [["é.txt", TEXT]]);
  });

  it("reads a name in code page 437", () => {
    assert.deepEqual(files(archive({ name: hex("82") })), [["é", TEXT]]);
  });

  it("finds an archive between other data", () => {
    assert.deepEqual(files(concat("#!/bin/sh\n", archive(), "more")), [["é.txt", TEXT]]);
  });

  it("verifies the CRC", () => {
    assert.deepEqual(problemPaths("zip", corrupt(archive(), 40)).sort(), [
      "central_directory[0].crc32",
      "central_directory[0].local_file.header.crc32",
    ]);
  });

  it("reports an archive that was cut short", () => {
    assert.notDeepEqual(problemPaths("zip", archive().subarray(0, 50)), []);
  });
});

describe("the gzip layout", () => {
  it("reads members up to the padding", () => {
    const { members } = decodeSound("gzip", concat(gzipSync(TEXT), gzipSync(""), Buffer.alloc(20)));
    assert.deepEqual(
      members.map(({ data, crc32 }: Loose) => [toText(data), crc32]),
      [
        [TEXT, CRC],
        ["", 0],
      ],
    );
  });

  it("verifies the data's CRC and the header's", () => {
    assert.deepEqual(problemPaths("gzip", corrupt(gzipSync(TEXT, { level: 0 }), 16)), ["members[0].crc32"]);
    const header = hex("1F8B 08 02 00000000 00 03");
    const headerCrc = gzipSync(header).subarray(-8, -6);
    const data = concat(header, headerCrc, gzipSync(TEXT).subarray(10));
    assert.deepEqual(problemPaths("gzip", data), []);
    assert.deepEqual(problemPaths("gzip", corrupt(data, 4)), ["members[0].header_crc16"]);
  });

  it("leaves a large file compressed", () => {
    const [member] = decodeSound("gzip", gzipSync(TEXT), { MAX_COMPRESSED_BYTES: 10 }).members;
    assert.deepEqual([member.data, member.crc32, member.isize], [undefined, CRC, TEXT.length]);
  });
});

describe("the tar layout", () => {
  function entry(name: string, type: string, content: string, { signed = false, prefix = "" } = {}): Buffer {
    const header = Buffer.alloc(512);
    const fields = {
      0: name,
      100: "0000644",
      124: content.length.toString(8),
      148: " ".repeat(8),
      156: type,
      257: "ustar\x0000",
      345: prefix,
    };
    for (const [offset, text] of Object.entries(fields)) header.write(text, Number(offset));
    const sum = [...(signed ? new Int8Array(header) : header)].reduce((total, byte) => total + byte);
    header.write(sum.toString(8).padStart(6, "0") + "\0", 148);
    return concat(header, content, Buffer.alloc(-content.length & 511));
  }
  const lastPath = (...entries: Buffer[]) =>
    decodeSound("tar", concat(...entries, Buffer.alloc(1024))).entries.at(-1).path;

  it("puts a path together in each of the three ways", () => {
    const file = entry("short", "0", TEXT);
    assert.equal(lastPath(entry("b", "0", TEXT, { prefix: "a" })), "a/b");
    assert.equal(lastPath(entry("pax", "x", "13 path=long\n"), file), "long");
    assert.equal(lastPath(entry("gnu", "L", "long\0"), entry("gnu", "K", "target\0"), file), "long");
    assert.equal(lastPath(entry("gnu", "L", "long\0"), file, file), "short");
  });

  it("verifies the checksum, signed or not", () => {
    assert.equal(lastPath(entry("é", "0", "", { signed: true })), "é");
    assert.deepEqual(problemPaths("tar", corrupt(entry("name", "0", ""), 1)), ["entries[0].header.chksum"]);
  });
});
