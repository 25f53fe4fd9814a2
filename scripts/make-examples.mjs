// Writes the captures in examples/. It shares no code with the engine, so tests can hold the engine to these values.
import { writeFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";

const write = (name, parts) => writeFileSync(new URL(`../examples/${name}`, import.meta.url), Buffer.concat(parts));

function littleEndian(value, size) {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE(value, 0, size);
  return bytes;
}

/** CRC-8/MAXIM-DOW: polynomial 0x31, reflected. */
function crc8(bytes) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8c : crc >> 1;
  }
  return crc;
}

function frame(kind, channel, lowBattery, body) {
  const checked = [(kind << 4) | (channel << 1) | Number(lowBattery), body.length, ...body];
  return Buffer.from([0x2d, 0xd4, ...checked, crc8(checked)]);
}

function reading(channel, lowBattery, tenths, humidity) {
  return frame(1, channel, lowBattery, [(tenths >> 4) & 0xff, (tenths << 4) & 0xf0, humidity]);
}

/** Three sensors report in turn. The first frame is 21.7 °C and 48% on channel 5. */
function stationFrames(count) {
  const sensors = [
    { channel: 5, name: "greenhouse", tenths: 217, humidity: 48 },
    { channel: 2, name: "north field", tenths: -35, humidity: 81 },
    { channel: 7, name: "cellar", tenths: 112, humidity: 66 },
  ];
  return Array.from({ length: count }, (_, index) => {
    const { channel, name, tenths, humidity } = sensors[index % 3];
    if (index % 20 === 3) return frame(2, channel, false, Buffer.from(name));
    const drift = Math.sin(Math.floor(index / 3) / 30);
    const lowBattery = channel === 2 && index > count / 2;
    return reading(channel, lowBattery, tenths + Math.round(40 * drift), humidity - Math.round(9 * drift));
  });
}

write("station-1.bin", stationFrames(1204));

// A noisy link: one bit is flipped in each of two frames, and the capture stops inside the last.
const noisy = stationFrames(120);
for (const index of [7, 58]) noisy[index][4] ^= 0x20;
noisy.push(noisy.pop().subarray(0, 6));
write("station-2.bin", noisy);

function firmware() {
  const presets = [
    { name: "sunrise", colour: "ff8c42", brightness: 60 },
    { name: "daylight", colour: "f4f1de", brightness: 100 },
    { name: "lagoon", colour: "2ec4b6", brightness: 45 },
    { name: "night", colour: "3d348b", brightness: 5 },
  ];
  const stringsAt = 0xa0;
  const names = presets.map(({ name }) => Buffer.from(`${name}\0`));
  const settings = deflateSync(
    Buffer.concat([
      littleEndian(115200, 4),
      littleEndian(3300, 2),
      Buffer.from("02005e100001", "hex"),
      Buffer.from("Light, more light, and yet more light."),
    ]),
  );
  const body = Buffer.concat([
    Buffer.from("LEDC"),
    littleEndian(Date.UTC(2025, 2, 14, 9, 30) / 1000, 4),
    littleEndian(0x18dd, 2), // divider 24, trim -3, the PLL, no watchdog, enabled
    littleEndian(presets.length, 2),
    ...presets.flatMap(({ colour, brightness }, index) => [
      littleEndian(stringsAt + Buffer.concat(names.slice(0, index)).length, 2),
      Buffer.from(colour, "hex"),
      Buffer.from([brightness]),
    ]),
    littleEndian(settings.length, 2),
    settings,
  ]);
  const erasedFlash = Buffer.alloc(stringsAt - body.length - 4, 0xff);
  return [body, littleEndian(crc32(body), 4), erasedFlash, ...names];
}

write("firmware.bin", firmware());

/** A thermometer's frames as a receiver gives them: a preamble of uneven length, a sync word, then Manchester code. */
function thermometerBench() {
  const binary = (value, width) => (value & (2 ** width - 1)).toString(2).padStart(width, "0");
  const readings = [
    [0x5c, 1, 217, 48, "kitchen"],
    [0x5c, 1, 219, 47, "kitchen"],
    [0x5c, 1, 236, 61, "kitchen, kettle on"],
    [0x5c, 9, 221, 50, "kitchen, battery low"],
    [0x58, 2, -35, 81, "porch"],
    [0x58, 2, -41, 83, "porch"],
    [0x58, 2, 4, 78, "porch, noon"],
    [0x58, 3, 6, 77, "porch, channel 3"],
  ];
  const lines = readings.map(([id, flags, tenths, humidity, note], index) => {
    const data = [0x30, id, (flags << 4) | ((tenths >> 8) & 15), tenths & 255, humidity];
    const coded = [...data, crc8(data)].map((byte) =>
      binary(byte, 8).replace(/./g, (bit) => (bit === "1" ? "10" : "01")),
    );
    const bits = "10".repeat(6 + (index % 3)) + binary(0x2dd4, 16) + coded.join("");
    const digits = bits.match(/.{1,4}/g).map((digit) => parseInt(digit.padEnd(4, "0"), 2).toString(16));
    return `{${bits.length}}${digits.join("")} [${note}]\n`;
  });
  const settings = 'format = "TYPE:8h ID:8h LOW:b CH:3d TEMP:12s HUM:8d CRC:8h "\npreamble = 2dd4\ncoding = mc\n\n';
  return [settings, ...lines].map((text) => Buffer.from(text));
}

write("thermometer.bits", thermometerBench());

/** A vector table at the start of flash, a hole, and then a block that describes the build. */
function bootloaderHex() {
  const record = (address, type, data) => {
    const bytes = [data.length, address >> 8, address & 255, type, ...data];
    const checksum = -bytes.reduce((sum, byte) => sum + byte) & 255;
    return Buffer.from(
      `:${Buffer.from([...bytes, checksum])
        .toString("hex")
        .toUpperCase()}\n`,
    );
  };
  const vectors = Buffer.concat([0x20005000, 0x08000141, 0x08000189, 0x0800018b].map((word) => littleEndian(word, 4)));
  const build = Buffer.concat([Buffer.from("BOOT"), Buffer.from([2, 7]), Buffer.from("rev-c\0\0\0\0\0")]);
  return [record(0, 4, [0x08, 0x00]), record(0, 0, vectors), record(0x40, 0, build), record(0, 1, [])];
}

write("bootloader.hex", bootloaderHex());

/** Code page 037, for the few characters that the orders have. */
function ebcdic(text, length) {
  const runs = { ABCDEFGHI: 0xc1, JKLMNOPQR: 0xd1, STUVWXYZ: 0xe2, "0123456789": 0xf0, " ": 0x40, "-": 0x60 };
  return Buffer.from(
    Array.from(text.padEnd(length), (character) => {
      const [run, first] = Object.entries(runs).find(([characters]) => characters.includes(character));
      return first + run.indexOf(character);
    }),
  );
}

function packed(value, bytes, sign = value < 0 ? "d" : "c") {
  return Buffer.from(String(Math.abs(value)).padStart(2 * bytes - 1, "0") + sign, "hex");
}

/** Records of orders.cpy, each after a record descriptor word. */
function orders() {
  const customers = ["ADA BYRON", "GRACE HOPPER", "JEAN SAMMET", "MARY HAWES"];
  return Array.from({ length: 40 }, (_, index) => {
    const items = Array.from({ length: 1 + (index % 3) }, (_, line) => ({
      quantity: index % 7 === 6 ? -1 : 1 + ((index + line) % 4),
      cents: 1995 + 1250 * ((index + line) % 5),
    }));
    const byCard = index % 2 === 0;
    const record = Buffer.concat([
      ebcdic(String(4711 + index).padStart(6, "0"), 6),
      ebcdic(customers[index % 4], 14),
      packed(1240201 + (index % 29), 4, "f"),
      ebcdic(byCard ? "C" : "I", 1),
      byCard
        ? Buffer.concat([packed(1111 + 37 * index, 3, "f"), packed(2612, 3, "f")])
        : ebcdic(`INV-${10 + index}`, 6),
      Buffer.from([0, items.length]),
      ...items.flatMap(({ quantity, cents }, line) => [
        ebcdic(`AB${line}`, 4),
        packed(quantity, 2),
        packed(cents, 3, "f"),
      ]),
      packed(
        items.reduce((total, { quantity, cents }) => total + quantity * cents, 0),
        5,
      ),
    ]);
    return Buffer.concat([Buffer.from([0, record.length + 4, 0, 0]), record]);
  });
}

write("orders.dat", orders());

/** A Scrypto tuple: 250 of one resource were swapped for 12.0625 of another. */
function swapEvent() {
  const resource = (seed) => Buffer.from([0x80, 0x5d, ...Array.from({ length: 29 }, (_, i) => (seed * (i + 3)) % 251)]);
  const decimal = (attos) => Buffer.from(`${attos.toString(16).padStart(48, "0")}a0`, "hex").reverse();
  const fields = [
    resource(17),
    decimal(250n * 10n ** 18n),
    resource(59),
    decimal(120625n * 10n ** 14n),
    Buffer.from([1, 1]),
  ];
  return [Buffer.from([0x5c, 0x21, fields.length]), ...fields];
}

write("swap.sbor", swapEvent());

write("survey.josc", [Buffer.from('"north field",[37,142,-2],[{51.4779,-0.0015,1},{51.4781,-0.0012,0}],null')]);

/** A receiver that drifts north. It has no fix in its first second. */
function sentences() {
  const bodies = Array.from({ length: 12 }, (_, second) => {
    const time = `0930${String(second).padStart(2, "0")}`;
    const place = second === 0 ? ",,," : `5128.${674 + second},N,00000.090,W`;
    return [
      `GPRMC,${time},${second === 0 ? "V" : "A"},${place},${second === 0 ? "," : "3.6,1.5"},140325,,`,
      `GPGSA,A,${second === 0 ? 1 : 3},04,05,,09,12,,,24,,,,,2.5,1.3,2.1`,
    ];
  });
  return bodies.flat().map((body) => {
    const checksum = Buffer.from(body).reduce((sum, byte) => sum ^ byte);
    return Buffer.from(`$${body}*${checksum.toString(16).toUpperCase().padStart(2, "0")}\r\n`);
  });
}

write("gps.nmea", sentences());
