import assert from "node:assert/strict";
import { be, concat, corrupt, decodeSound, hex, le, problemPaths, toHex, type Loose } from "./support";

describe("the wav layout", () => {
  const sound = (riffSize: number, dataSize: number) =>
    concat(
      "RIFF",
      le(4, riffSize),
      "WAVEfmt ",
      hex("10000000 0100 0200 401F0000 007D0000 0400 1000"),
      "data",
      le(4, dataSize),
      hex("0100 FFFF 0200 FEFF"),
    );

  it("reads the samples, whether or not the sizes were filled in", () => {
    for (const data of [sound(44, 8), sound(0xffffffff, 0xffffffff), sound(36, 0)])
      assert.deepEqual(decodeSound("wav", data).chunks[1].data.frames, [
        [1, -1],
        [2, -2],
      ]);
  });

  it("accepts audio that comes before its format", () => {
    const data = sound(44, 8);
    const swapped = concat(data.subarray(0, 12), data.subarray(36), data.subarray(12, 36));
    assert.equal(decodeSound("wav", swapped).chunks[1].data.channels, 2);
  });

  it("reports audio that was cut short", () => {
    assert.deepEqual(problemPaths("wav", sound(48, 12)), ["chunks[1].data"]);
  });

  it("leaves the samples as bytes if told to", () => {
    assert.equal(
      toHex(decodeSound("wav", sound(44, 8), { SAMPLES: false }).chunks[1].data.samples),
      "0100ffff0200feff",
    );
  });
});

describe("the midi layout", () => {
  it("carries running status across a meta event", () => {
    const track = hex("00 92 3C40  8100 3E40  00 FF5103 07A120  10 3E00  00 FF2F00");
    const data = concat("MThd", hex("00000006 0000 0001 E728"), "MTrk", be(4, track.length), track);
    const [
      header,
      {
        data: { events },
      },
    ] = decodeSound("midi", data).chunks;
    assert.deepEqual(header.data.division, { smpte: true, frames_per_second: 25, ticks_per_frame: 40 });
    assert.deepEqual(events[2].data, { tempo: 500_000 });
    assert.deepEqual(events[3], {
      delta_time: 16,
      time: 144,
      message: "note_on",
      channel: 2,
      data: { key: 62, velocity: 0 },
    });
  });
});

describe("the mpegts layout", () => {
  const packet = (digits: string) => concat(hex(digits), Buffer.alloc(188 - hex(digits).length, 0xff));
  // The program association table that FFmpeg writes.
  const association = packet("47400010 00 00B00D 0001 C1 00 00 0001F000 2AB104B2");

  it("verifies a section's CRC", () => {
    const [section] = decodeSound("mpegts", association).packets[0].psi.sections;
    assert.deepEqual(section.table.programs, [{ program_number: 1, program_map_pid: 0x1000 }]);
    assert.deepEqual(problemPaths("mpegts", corrupt(association, 9)), ["packets[0].psi.sections[0].crc_32"]);
  });

  it("reads 33-bit clocks", () => {
    const [found] = decodeSound(
      "mpegts",
      packet("47410030 07 10 FFFFFFFFFF2B 000001E0 0000 8080 05 2FFFFFFFFF"),
    ).packets;
    assert.equal(found.adaptation_field.pcr.value, (2 ** 33 - 1) * 300 + 299);
    assert.equal(found.pes_packet.header.pts, 2 ** 33 - 1);
  });

  it("reads packets of 192 bytes", () => {
    const { packets } = decodeSound("mpegts", concat(be(4, 5), association, be(4, 6), association));
    assert.deepEqual(
      packets.map((found: Loose) => [found.arrival_time_stamp, found.packet.pid]),
      [
        [5, 0],
        [6, 0],
      ],
    );
  });
});

describe("the mp4 layout", () => {
  it("reads all three kinds of size, and QuickTime's end of a list", () => {
    const { boxes } = decodeSound(
      "mp4",
      concat(
        be(4, 20),
        "udta",
        be(4, 8),
        "free",
        be(4, 0),
        be(4, 1),
        "free",
        be(8, 17),
        hex("AA"),
        be(4, 0),
        "mdat",
        hex("BBCC"),
      ),
    );
    assert.deepEqual([boxes[0].body.length, toHex(boxes[1].body), toHex(boxes[2].body)], [1, "aa", "bbcc"]);
  });
});

describe("the flac layout", () => {
  it("reads the stream info after an ID3 tag", () => {
    const info = concat(hex("80000022 1000 1000 000000 000000 0AC442F0 00000001"), Buffer.alloc(16));
    const { blocks } = decodeSound("flac", concat("ID3", hex("0400 00 00000100"), Buffer.alloc(128), "fLaC", info));
    const { sample_rate, channels, bits_per_sample, total_samples } = blocks[0].data;
    assert.deepEqual([sample_rate, channels, bits_per_sample, total_samples], [44100, 2, 16, 1]);
  });
});
