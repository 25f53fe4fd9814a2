// Records that give the length of their payload.
export const layout = `
endian little
struct Record { kind: u8, length: u8, sequence: u16, time: u32, payload: bytes(length) }
records: Record[..]`;

export const ksy = `
meta: { id: prefixed, endian: le }
seq: [{ id: records, type: record, repeat: eos }]
types:
  record:
    seq:
      - { id: kind, type: u1 }
      - { id: length, type: u1 }
      - { id: sequence, type: u2 }
      - { id: time, type: u4 }
      - { id: payload, size: length }`;

export const header = Buffer.alloc(0);

export function record(random) {
  const bytes = random.bytes(8 + random.below(24));
  bytes[1] = bytes.length - 8;
  return bytes;
}

export function binaryParser(Parser) {
  const type = new Parser()
    .uint8("kind")
    .uint8("length")
    .uint16le("sequence")
    .uint32le("time")
    .buffer("payload", { length: "length" });
  return new Parser().array("records", { type, readUntil: "eof" });
}

function read(bytes, view, at) {
  const length = view.getUint8(at + 1);
  return {
    kind: view.getUint8(at),
    length,
    sequence: view.getUint16(at + 2, true),
    time: view.getUint32(at + 4, true),
    payload: bytes.subarray(at + 8, at + 8 + length),
  };
}

export function decodeByHand(bytes, view) {
  const records = [];
  for (let at = 0; at < bytes.length; at += 8 + view.getUint8(at + 1)) records.push(read(bytes, view, at));
  return records;
}

export function lastByHand(bytes, view) {
  let [count, start] = [0, 0];
  for (let at = 0; at < bytes.length; at += 8 + view.getUint8(at + 1), count++) start = at;
  return { count, last: read(bytes, view, start) };
}
