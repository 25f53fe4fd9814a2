// The PDUs are the examples of the Modbus Application Protocol V1.1b3, section 6.
import assert from "node:assert/strict";
import { be, concat, corrupt, decodeSound, hex, le, problemPaths, toHex, type Loose } from "./support";

/** As the serial line guide describes it. */
function crc16(data: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of data) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

const rtu = (pdu: string) => concat(hex(`11 ${pdu}`), le(2, crc16(hex(`11 ${pdu}`))));
const tcp = (pdu: string, i: number) => concat(be(2, i >> 1), be(2, 0), be(2, hex(pdu).length + 1), hex(`11 ${pdu}`));
const flags = (digits: string) => Array.from(digits, (digit) => digit === "1");

/** Requests and their responses, in turn. */
const DIALOGUE: [pdu: string, data: unknown][] = [
  ["01 0013 0013", { starting_address: 19, quantity: 19 }],
  ["01 03 CD6B05", { byte_count: 3, coils: flags("101100111101011010100000") }],
  ["03 006B 0003", { starting_address: 107, quantity: 3 }],
  ["03 06 022B 0000 0064", { byte_count: 6, registers: [555, 0, 100] }],
  ["05 00AC FF00", { output_address: 172, output_value: "on" }],
  ["05 00AC FF00", { output_address: 172, output_value: "on" }],
  ["07", {}],
  ["07 6D", { output_data: 0x6d }],
  ["0F 0013 000A 02 CD01", { starting_address: 19, quantity: 10, byte_count: 2, coils: flags("1011001110") }],
  ["0F 0013 000A", { starting_address: 19, quantity: 10 }],
  ["10 0001 0002 04 000A 0102", { starting_address: 1, quantity: 2, byte_count: 4, registers: [10, 258] }],
  ["10 0001 0002", { starting_address: 1, quantity: 2 }],
  ["18 04DE", { fifo_pointer_address: 1246 }],
  ["18 0006 0002 01B8 1284", { byte_count: 6, fifo_count: 2, registers: [440, 4740] }],
];

describe("the modbus layout", () => {
  for (const [name, frame] of Object.entries({ rtu, tcp })) {
    const stream = (...pdus: string[]) => concat(...pdus.map(frame));

    it(`tells requests from responses in ${name}`, () => {
      const { frames } = decodeSound("modbus", stream(...DIALOGUE.map(([pdu]) => pdu)));
      assert.deepEqual(
        frames.map(({ direction, pdu }: Loose) => [direction, pdu.data]),
        DIALOGUE.map(([, data], i) => [i % 2 ? "response" : "request", data]),
      );
    });

    it(`reads one side of a dialogue in ${name}`, () => {
      const directions = (...pdus: string[]) =>
        decodeSound("modbus", stream(...pdus)).frames.map((found: Loose) => found.direction);
      assert.deepEqual(directions("03 0000 0002", "03 0000 0002"), ["request", "request"]);
      assert.deepEqual(directions("03 02 0001", "04 04 0001 0002"), ["response", "response"]);
    });

    it(`reads exceptions and unknown functions in ${name}`, () => {
      const { frames } = decodeSound("modbus", stream("41 010203", "C1 01"));
      assert.equal(toHex(frames[0].pdu.data), "010203");
      assert.deepEqual(frames[1].pdu, { exception: true, function_code: 0x41, exception_code: "illegal_function" });
    });
  }

  it("puts the CRC's low byte first", () => {
    // The serial line guide's own example: the CRC of 02 07 is 0x1241.
    assert.equal(decodeSound("modbus", hex("02 07 41 12")).frames[0].crc, 0x1241);
  });

  it("marks the CRC of a corrupted frame, and goes on", () => {
    const data = concat(...DIALOGUE.slice(2).map(([pdu]) => rtu(pdu)));
    assert.deepEqual(problemPaths("modbus", corrupt(data, 3)), ["frames[0].crc"]);
    assert.deepEqual(problemPaths("modbus", corrupt(data, 12)), ["frames[1].crc"]);
  });

  it("does not take a corrupted RTU frame for TCP", () => {
    const request = rtu("03 0000 0002");
    assert.deepEqual(problemPaths("modbus", concat(corrupt(request, -1), rtu("03 04 0001 0002"))), ["frames[0].crc"]);
  });

  it("obeys FRAMING", () => {
    const data = rtu("03 0000 0002");
    assert.equal(decodeSound("modbus", data, { FRAMING: "rtu" }).frames[0].address, 0x11);
    assert.notDeepEqual(problemPaths("modbus", data, { FRAMING: "tcp" }), []);
  });
});
