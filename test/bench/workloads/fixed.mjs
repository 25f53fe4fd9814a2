// Records of 12 bytes, with bit fields.
export const layout = `
endian big
struct Record {
  sync: u16, kind: u4, channel: u3, low_battery: u1
  time: u32, temperature: u12, quality: u4, humidity: u8, pressure: u16
}
records: Record[..]`;

export const ksy = `
meta: { id: fixed, endian: be }
seq: [{ id: records, type: record, repeat: eos }]
types:
  record:
    seq:
      - { id: sync, type: u2 }
      - { id: kind, type: b4 }
      - { id: channel, type: b3 }
      - { id: low_battery, type: b1 }
      - { id: time, type: u4 }
      - { id: temperature, type: b12 }
      - { id: quality, type: b4 }
      - { id: humidity, type: u1 }
      - { id: pressure, type: u2 }`;

export const header = Buffer.alloc(0);

export function record(random) {
  const bytes = random.bytes(12);
  bytes.writeUInt16BE(0x2dd4);
  return bytes;
}

export function binaryParser(Parser) {
  const type = new Parser()
    .uint16be("sync")
    .bit4("kind")
    .bit3("channel")
    .bit1("low_battery")
    .uint32be("time")
    .bit12("temperature")
    .bit4("quality")
    .uint8("humidity")
    .uint16be("pressure");
  return new Parser().array("records", { type, readUntil: "eof" });
}

function read(view, at) {
  const flags = view.getUint8(at + 2);
  const word = view.getUint16(at + 7);
  return {
    sync: view.getUint16(at),
    kind: flags >> 4,
    channel: (flags >> 1) & 7,
    low_battery: flags & 1,
    time: view.getUint32(at + 3),
    temperature: word >> 4,
    quality: word & 15,
    humidity: view.getUint8(at + 9),
    pressure: view.getUint16(at + 10),
  };
}

export function decodeByHand(bytes, view) {
  const records = [];
  for (let at = 0; at < bytes.length; at += 12) records.push(read(view, at));
  return records;
}

export const lastByHand = (bytes, view) => ({ count: bytes.length / 12, last: read(view, bytes.length - 12) });
