import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { compile } from "../../../src";
import { guessLayout } from "../../../src/analysis/guess";
import { sampleFile } from "../../../src/analysis/guess/capture";
import { mutateBytes, seeded } from "../../fuzz/mutate";
import { bitfmt, folderWith } from "../support/cli";
import { decodeToJson } from "../support/decode";
import { randomCapture, SHAPES } from "./random-captures";
import { draftOf, Rates, score } from "./score";

const random = seeded(7);
const noise = (length) => Buffer.from(Array.from({ length }, () => random.below(256)));
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Sync, counter, time, name, level, temperature, CRC-32. */
function reading(i: number): Buffer {
  const record = Buffer.alloc(26);
  record.writeUInt16LE(0x55aa);
  record.writeUInt16LE(i % 65536, 2);
  record.writeUInt32LE(1_700_000_000 + 10 * i, 4);
  record.write(["north", "boiler", "gate"][i % 3], 8);
  record.writeInt16LE(Math.round(900 * Math.sin(i / 9)), 16);
  record.writeFloatLE(20 + Math.sin(i / 14), 18);
  record.writeUInt32LE(crc32(record.subarray(0, 22)), 22);
  return record;
}

function decoded(bytes: Uint8Array) {
  const { text } = draftOf(bytes);
  return { text, words: text.replace(/ +/g, " "), ...decodeToJson(text, bytes) };
}

describe("guessing a layout", () => {
  it("finds a header, and each kind of field, with its evidence", () => {
    const header = Buffer.from([...Buffer.from("LOG1"), 90, 0, 26, 0, ...noise(5)]);
    const { words, value, problems } = decoded(Buffer.concat([header, ...many(90, reading)]));
    for (const line of [
      'magic: text(4) == "LOG1"',
      "count: u16 /// Equals the number of records",
      "sync: u16 == 0x55AA @hex /// The same in all 90",
      "counter: u16 /// Rises by 1 in all 89 steps, from 0",
      'time: u32 @time("unix") /// Rises by 10 in all 89 steps; as a date, 2023-11-14 22:13',
      'text_8: cstring(8) /// Printable in all 90, such as "north"',
      "value_16: i16 /// From -899 to 900",
      "value_18: f32 /// As a float, from 19 to 21",
      '/// Holds in all 90\n crc: u32 == crc("CRC-32/ISO-HDLC", sync..value_18) @hex',
    ])
      assert.ok(words.includes(line), `${line}\nis not in\n${words}`);
    assert.deepEqual([value.records.length, problems], [90, []]);
  });

  it("finds a length that is nearly always the same", () => {
    const { words, value, problems } = decoded(readFileSync(join(__dirname, "../../../examples/tutorial/tank.bin")));
    assert.match(words, /payload: bytes\(length[^]*crc\("CRC-16\/MODBUS", length\.\./);
    assert.deepEqual([value.header.magic, value.records.length, problems], ["TANK", 40, []]);
  });

  it("finds the frames of the weather station, though three sensors take turns", () => {
    const { words, value } = decoded(readFileSync(join(__dirname, "../../../examples/station-1.bin")));
    assert.match(words, /payload: bytes\(length\).*\n.*\n crc: u8 == crc\("CRC-8\/MAXIM-DOW"/);
    assert.equal(value.records.length, 1204);
  });

  it("reports bad checksums, and nothing for a record that is cut off, erased flash or a footer", () => {
    const records = many(60, reading);
    records[31][17] ^= 4;
    for (const end of [reading(60).subarray(0, 9), Buffer.alloc(700, 0xff), noise(70)]) {
      const { value, problems } = decoded(Buffer.concat([...records, end]));
      assert.deepEqual(
        [value.records.length, value.rest, problems.map(({ path }) => path)],
        [60, end.toString("hex"), ["records[31].crc"]],
      );
    }
  });

  it("finds frames that all have noise between them", () => {
    const { value } = decoded(Buffer.concat(many(40, (i) => Buffer.concat([reading(i), noise(1 + random.below(20))]))));
    assert.deepEqual(
      value.records.map(({ counter }) => counter),
      many(40, (i) => i),
    );
  });

  it("finds records that have a length but no sync word", () => {
    const record = (i, size = 4 + random.below(40)) => [size, 0, i, 0, 0, 0, ...noise(size)];
    const { value } = decoded(Uint8Array.from(many(50, (i) => record(i)).flat()));
    assert.deepEqual(
      value.records.map(({ counter }) => counter),
      many(50, (i) => i),
    );
  });

  it("finds where records start in a capture that starts within one", () => {
    const { value } = decoded(Buffer.concat(many(40, reading)).subarray(7, -3));
    assert.deepEqual(
      value.records.map(({ counter }) => counter),
      many(38, (i) => i + 1),
    );
  });

  it("takes a block of samples for one record", () => {
    const block = (i) => [0xeb, 0x90, i, 0, ...many(100, () => [random.below(256), random.below(8)]).flat()];
    const { words, value } = decoded(Uint8Array.from(many(40, block).flat()));
    assert.equal(value.records.length, 40);
    assert.match(words, /u16\[\d+\]/);
  });

  it("leaves noise as bytes, and finds records by their checksums alone", () => {
    const summed = (bytes) => [...bytes, bytes.reduce((sum, byte) => sum + byte) % 256];
    assert.match(
      decoded(Uint8Array.from(many(50, () => summed(noise(9))).flat())).words,
      /unknown_0: bytes\(9\).*\n.*\n checksum: u8 == sum\(unknown_0\) & 0xFF/,
    );
  });

  it("says that it found nothing in noise, compressed data, one byte repeated, or no bytes", () => {
    const listing = deflateSync(JSON.stringify(many(300, reading)));
    for (const files of [
      [noise(3)],
      [noise(200)],
      [noise(20_000)],
      [listing],
      [Buffer.alloc(999)],
      [noise(0)],
      many(9, () => noise(24)),
    ]) {
      const { isFound, text } = draftOf(...files);
      assert.equal(isFound, false, text);
      assert.match(text, /^\/\/! Found nothing/);
      assert.deepEqual(compile(text).decode(files[0]).problems, []);
    }
  });

  it("reads a megabyte of 5 GiB, and makes no check of what only seems constant", async () => {
    const count = Math.floor((5 * 2 ** 30) / 26);
    let bytesRead = 0;
    const read = (offset, length) => {
      bytesRead += length;
      const first = Math.floor(offset / 26);
      return Buffer.concat(many(Math.ceil(length / 26) + 1, (i) => reading((first + i) % 2 ** 24))).subarray(
        offset % 26,
        (offset % 26) + length,
      );
    };
    const { text } = guessLayout([await sampleFile({ name: "huge.bin", size: 26 * count, read }, 1)]);
    assert.ok(bytesRead <= 2 ** 20);
    assert.deepEqual(text.match(/\w+(?=:.*==)/g), ["sync", "crc"]);
    const records = compile(text)
      .open({ size: 26 * count, read })
      .child("records");
    assert.deepEqual([records.length, records.child(123_456_789).problems], [count, []]);
  });

  it("gets most of some seeded random layouts right", () => {
    const rates = new Rates();
    for (let seed = 500_000; seed < 500_012; seed++)
      for (const [name, isGood] of score(seed, SHAPES[seed % SHAPES.length]).outcomes)
        rates.add(name.split(":")[0], isGood);
    for (const [name, { good, all }] of rates)
      assert.ok(good >= (name.startsWith("no ") ? 1 : 0.85) * all, `${name}: ${good} of ${all}`);
  });

  it("writes a layout that compiles, whatever has happened to a capture", () => {
    for (let seed = 1; seed <= 8; seed++) {
      const { files } = randomCapture(seed, SHAPES[seed % SHAPES.length]);
      const mutated = files.slice(0, 5).map((bytes) => mutateBytes(bytes.subarray(0, 400), seeded(seed)));
      compile(draftOf(...mutated).text);
    }
  });

  describe("from the command line", () => {
    const messages = Object.fromEntries(many(12, (i) => [`m${i}.bin`, reading(i)]));
    const cwd = folderWith({
      ...messages,
      "noise.bin": noise(999),
      "log.hex": Buffer.concat(many(20, reading)).toString("hex"),
    });

    it("takes several captures of one message, as a shell lists them", () => {
      const { status, err } = bitfmt(cwd, ["guess", ...Object.keys(messages).sort(), "-o", "draft.bitfmt"]);
      assert.deepEqual([status, err], [0, "Found 12 records of 26 bytes, with a checksum (CRC-32/ISO-HDLC).\n"]);
      assert.equal(bitfmt(cwd, "decode m11.bin --path records[0].counter --format json").out, "11\n");
    });

    it("reads hex text, says when it finds nothing, and keeps its input", () => {
      assert.match(bitfmt(cwd, "guess log.hex").out, /20 records of 26 bytes/);
      assert.match(bitfmt(cwd, "guess noise.bin").err, /^Found nothing in noise\.bin/);
      for (const args of ["guess", "guess gone.bin", "guess m1.bin -o m1.bin"])
        assert.equal(bitfmt(cwd, args).status, 2);
    });
  });
});
