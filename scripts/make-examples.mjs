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
