import assert from "node:assert/strict";
import { deflateSync, gzipSync } from "node:zlib";
import { be, concat, corrupt, decodeSound, hex, problemPaths, toHex, type Loose } from "./support";

describe("the png layout", () => {
  function chunk(type: string, data: Buffer): Buffer {
    const crc = gzipSync(concat(type, data)).subarray(-8, -4).reverse();
    return concat(be(4, data.length), type, data, crc);
  }
  const image = concat(
    hex("89504E470D0A1A0A"),
    chunk("IHDR", hex("00000001 00000002 08 00 00 00 00")),
    chunk("zTXt", concat("Title\0\0", deflateSync(hex("E9")))),
    chunk("prVt", hex("ABCD")),
    chunk("IEND", hex("")),
  );

  it("inflates Latin-1 text, and leaves an unknown chunk as bytes", () => {
    const { chunks } = decodeSound("png", concat(image, "trailing"));
    assert.deepEqual([chunks[0].data.height, chunks[1].data.text, toHex(chunks[2].data)], [2, "é", "abcd"]);
  });

  it("verifies the CRC", () => {
    assert.deepEqual(problemPaths("png", corrupt(image, 19)), ["chunks[0].crc"]);
  });
});

describe("the gif layout", () => {
  it("reads an animation that lacks its trailer", () => {
    const { blocks } = decodeSound(
      "gif",
      concat(
        "GIF89a",
        hex("0100 0100 00 00 00"),
        hex("21FF0B"),
        "NETSCAPE2.0",
        hex("03 01 0500 00"),
        hex("21F9 04 08 0A00 00 00"),
        hex("2C 0000 0000 0100 0100 80 FF0000 0000FF 02 02 4401 00"),
      ),
    );
    const [application, control, image] = blocks.map((block: Loose) => block.body);
    assert.deepEqual(
      [application.loop_count, control.disposal_method, control.delay_time],
      [5, "restore_to_background", 100],
    );
    assert.deepEqual(image.local_color_table, [0xff0000, 0x0000ff]);
  });
});

describe("the bmp layout", () => {
  it("stops a short color table where the pixels start", () => {
    const { color_table, rows } = decodeSound(
      "bmp",
      concat(
        "BM",
        hex("00000000 00000000 3A000000"),
        hex("28000000 01000000 FEFFFFFF 0100 0800"),
        Buffer.alloc(24),
        hex("0000FF00"),
        hex("01000000 02000000"),
      ),
    );
    assert.deepEqual([color_table, rows.map(toHex)], [[{ color: 0xff0000, reserved: 0 }], ["01000000", "02000000"]]);
  });
});

describe("the jpeg layout", () => {
  it("finds the end of a scan past stuffed bytes, restart markers and fill bytes", () => {
    const { segments } = decodeSound("jpeg", hex("FFD8 FFDA 0008 01 0100 003F00 12FF0034 FFD0 56 FFFFD9"));
    assert.deepEqual(
      segments.map((segment: Loose) => segment.marker),
      ["soi", "sos", "eoi"],
    );
    assert.deepEqual([toHex(segments[1].entropy_coded_data), segments[1].restarts[0].marker], ["12ff0034", "rst0"]);
  });

  it("reads little-endian Exif, and follows no offset out of it", () => {
    const entries = hex("0200 1201 0300 01000000 06000000 0F01 0200 10000000 00F00000 00F00000");
    const exif = concat("Exif\0\0II", hex("2A00 08000000"), entries);
    const { segments } = decodeSound("jpeg", concat(hex("FFD8 FFE1"), be(2, exif.length + 2), exif, hex("FFD9")));
    const found = segments[1].data.data.tiff.ifd0.entries.map(({ tag, value }: Loose) => [tag, value]);
    assert.deepEqual(found, [
      ["orientation", [6]],
      ["make", undefined],
    ]);
  });
});
