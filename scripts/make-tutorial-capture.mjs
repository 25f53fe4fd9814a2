// Writes the capture that docs/tutorial.md takes apart, without using the engine.
import { writeFileSync } from "node:fs";

function modbusCrc(bytes) {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

const little = (value, length) => Array.from({ length }, (_, i) => (value >>> (8 * i)) & 255);
const ALARMS = { 9: "HIGH LEVEL", 27: "PUMP STALLED" };
const START = Date.UTC(2026, 0, 1) / 1000;

const records = Array.from({ length: 40 }, (_, i) => {
  const tank = 1 + (i % 3);
  const detail = ALARMS[i] ? Buffer.from(ALARMS[i]) : little(1244 - 310 * (tank - 1) + 3 * i, 2);
  const body = [((ALARMS[i] ? 2 : 1) << 5) | tank, ...little(START + 60 * i, 4), ...detail];
  return [0xa5, body.length, ...body, ...little(modbusCrc([body.length, ...body]), 2)];
});

const log = [...Buffer.from("TANK"), 2, ...little(records.length, 2), ...records.flat()];
writeFileSync(new URL("../examples/tutorial/tank.bin", import.meta.url), Buffer.from(log));
