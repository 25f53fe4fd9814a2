import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { compile } from "../../../src";
import { CODE_PAGES } from "../../../src/codecs/code-pages";
import { crcCatalogue } from "../../../src/codecs/crc-catalogue";
import { shortestFloat } from "../../../src/codecs/floats";
import { Ratio } from "../../../src/codecs/ratio";
import { showNode } from "../../../src/display/node-text";
import { hex, start } from "../support/decode";

// The CRC of "123456789" under each model, from Greg Cook's Catalogue of parametrised CRC algorithms.
const CHECK_VALUES = `
3: GSM 4, ROHC 6
4: G-704 7, INTERLAKEN b
5: EPC-C1G2 0, G-704 7, USB 19
6: CDMA2000-A d, CDMA2000-B 3b, DARC 26, G-704 6, GSM 13
7: MMC 75, ROHC 53, UMTS 61
8: AUTOSAR df, BLUETOOTH 26, CDMA2000 da, DARC 15, DVB-S2 bc, GSM-A 37, GSM-B 94, HITAG b4, I-432-1 a1, I-CODE 7e, LTE ea
8: MAXIM-DOW a1, MIFARE-MAD 99, NRSC-5 f7, OPENSAFETY 3e, ROHC d0, SAE-J1850 4b, SMBUS f4, TECH-3250 97, WCDMA 25
10: ATM 199, CDMA2000 233, GSM 12a
11: FLEXRAY 5a3, UMTS 61
12: CDMA2000 d4d, DECT f5b, GSM b34, UMTS daf
13: BBC 4fa
14: DARC 82d, GSM 30ae
15: CAN 59e, MPT1327 2566
16: ARC bb3d, CDMA2000 4c06, CMS aee7, DDS-110 9ecf, DECT-R 7e, DECT-X 7f, DNP ea82, EN-13757 c2b7, GENIBUS d64e, GSM ce3c
16: IBM-3740 29b1, IBM-SDLC 906e, ISO-IEC-14443-3-A bf05, KERMIT 2189, LJ1200 bdf4, M17 772b, MAXIM-DOW 44c2, MCRF4XX 6f91
16: MODBUS 4b37, NRSC-5 a066, OPENSAFETY-A 5d38, OPENSAFETY-B 20fe, PROFIBUS a819, RIELLO 63d0, SPI-FUJITSU e5cc
16: T10-DIF d0db, TELEDISK fb3, TMS37157 26b1, UMTS fee8, USB b4c8, XMODEM 31c3
17: CAN-FD 4f03
21: CAN-FD ed841
24: BLE c25a56, FLEXRAY-A 7979bd, FLEXRAY-B 1f23b8, INTERLAKEN b4f3e6, LTE-A cde703, LTE-B 23ef52, OPENPGP 21cf02, OS-9 200fa5
30: CDMA 4c34abf
31: PHILIPS ce9e46c
32: AIXM 3010bf7f, AUTOSAR 1697d06a, BASE91-D 87315576, BZIP2 fc891918, CD-ROM-EDC 6ec2edc4, CKSUM 765e7680, ISCSI e3069283
32: ISO-HDLC cbf43926, JAMCRC 340bc6d9, MEF d2c22f51, MPEG-2 376e6e7, XFER bd0be338
40: GSM d4164fc646
64: ECMA-182 6c40df5f0b497347, GO-ISO b90956c775a41001, MS 75d4b74f024eceea, NVME ae8b14860a799888, REDIS e9c6d914c4b8d9ca
64: WE 62ec59e3f1a4f00a, XZ 995dc9bbdf1939fa
82: DARC 9ea83f625023801fd612`;

describe("CRCs", () => {
  const published = new Map(
    CHECK_VALUES.trim()
      .split("\n")
      .flatMap((line) => {
        const [width, models] = line.split(": ");
        return models
          .split(", ")
          .map((model) => [`CRC-${width}/${model.split(" ")[0]}`, BigInt(`0x${model.split(" ")[1]}`)]);
      }),
  );
  const crcOf = (name) =>
    BigInt(compile(`d: bytes(..)\nlet c = crc("${name}", d)`).decode(Buffer.from("123456789")).value.c);

  it("give their published check values, by name and by alias", () => {
    assert.equal(crcCatalogue().length, published.size);
    for (const { name, aliases } of crcCatalogue())
      for (const written of [name, ...aliases]) assert.equal(crcOf(written), published.get(name), written);
  });

  it("go by the names that people know", () => {
    assert.deepEqual(["crc-16/ccitt-false", "CRC32C", "crc16_x25", "CRC-8/MAXIM"].map(crcOf), [
      0x29b1n,
      0xe3069283n,
      0x906en,
      0xa1n,
    ]);
  });
});

describe("code pages", () => {
  for (const name of Object.keys(CODE_PAGES).filter((page) => page.startsWith("ibm"))) {
    it(`${name} agrees with iconv`, function () {
      const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
      const { status, stdout } = spawnSync("iconv", ["-f", name, "-t", "UTF-8"], { input: bytes });
      if (status !== 0) this.skip();
      assert.equal(compile(`t: text(.., encoding: "${name}")`).decode(bytes).value.t, stdout.toString());
    });
  }
});

describe("numbers", () => {
  it("an f32's shortest form reads back, and has the digits that are known", () => {
    fc.assert(
      fc.property(fc.float({ noNaN: true }), (value) => Object.is(Math.fround(shortestFloat(value, "f32")), value)),
      { seed: 7, numRuns: 2000 },
    );
    // FLT_MAX, FLT_MIN and FLT_TRUE_MIN, as shortest-form printers such as Ryu give them.
    const limits = [2 ** 128 - 2 ** 104, 2 ** -126, 2 ** -149];
    assert.deepEqual(
      limits.map((value) => shortestFloat(value, "f32")),
      [3.4028235e38, 1.1754944e-38, 1e-45],
    );
  });

  it("a ratio's nearest double is the one that JavaScript reads from its digits", () => {
    const decimal = fc
      .tuple(fc.bigInt({ min: -(10n ** 40n), max: 10n ** 40n }), fc.integer({ min: -40, max: 10 }))
      .map(([digits, exponent]) => `${digits}e${exponent}`);
    fc.assert(
      fc.property(decimal, (text) => Ratio.parse(text).toNumber() === Number(text) + 0),
      { seed: 8, numRuns: 500 },
    );
  });
});

describe("attributes", () => {
  for (const [type, data, shown] of [
    ["u12 @hex", "0ab0", "0x0AB"],
    ["u4 @bin", "50", "0b0101"],
    ["u16 @oct", "01ed", "0o000755"],
    ['u8 * 0.5 @unit("V")', "07", "3.5 V"],
    ['u32 @time("unix")', "3b9aca00", "2001-09-09 01:46:40 UTC"],
    ['i32 @time("unix")', "ffffffff", "1969-12-31 23:59:59 UTC"],
    ['u64 @time("unix_ms")', "000000e8d4a5107b", "2001-09-09 01:46:40.123 UTC"],
    ['u64 @time("unix_us")', "00038d7ea4c68001", "2001-09-09 01:46:40.000001 UTC"],
    ['u64 @time("unix_ns")', "0de0b6b3a7640001", "2001-09-09 01:46:40.000000001 UTC"],
    ['u64 @time("unix")', "ffffffffffffffff", "18446744073709551615"],
    ['u64 @time("filetime")', "019db1ded53e8000", "1970-01-01 00:00:00 UTC"],
    ['u32 @time("dos")', "5897 5605", "2024-04-23 10:48:10"],
    ['u32 @time("dos")', "0000 0000", "0"],
    ["u32 @ip", "c0a80001", "192.168.0.1"],
    ["u8[4] @ip", "c0a80001", "192.168.0.1"],
    ["bytes(16) @ip", "20010db8000000000001000000000001", "2001:db8::1:0:0:1"],
    ["bytes(16) @ip", "20010db8000000010001000100010001", "2001:db8:0:1:1:1:1:1"],
    ["bytes(16) @ip", "00".repeat(16), "::"],
    ["u48 @mac", "00005e005301", "00:00:5e:00:53:01"],
    ["bytes(16) @uuid", "f81d4fae7dec11d0a76500a0c91e6bf6", "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"],
    ["bytes(16) @guid", "28732ac11ff8d211ba4b00a0c93ec93b", "c12a7328-f81f-11d2-ba4b-00a0c93ec93b"],
    ["{ r: u8, g: u8, b: u8 } @color", "ff8000", "#ff8000"],
  ]) {
    it(`show ${type} as ${shown}`, () =>
      assert.equal(showNode(start(`endian big\nv: ${type}`, hex(data)).root.field("v")).text, shown));
  }
});
