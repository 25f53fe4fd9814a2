// A capture of UDP over IPv4 over Ethernet.
export const layout = `
endian big
struct Udp { source_port: u16, target_port: u16, length: u16, checksum: u16, data: bytes(length - 8) }
struct Ipv4 {
  version: u4, words: u4, service: u8, length: u16, id: u16, flags: u3, fragment: u13
  ttl: u8, protocol: u8, checksum: u16, source: u32, target: u32
  udp: switch protocol { 17 => Udp }
}
struct Ethernet { target: bytes(6), source: bytes(6), type: u16, ip: switch type { 0x0800 => Ipv4 } }
struct Packet { seconds: u32le, micros: u32le, captured: u32le, original: u32le, frame: Ethernet size(captured) }
_: bytes(24)
records: Packet[..]`;

export const ksy = `
meta: { id: pcap, endian: be }
seq: [{ size: 24 }, { id: records, type: packet, repeat: eos }]
types:
  packet:
    seq:
      - { id: seconds, type: u4le }
      - { id: micros, type: u4le }
      - { id: captured, type: u4le }
      - { id: original, type: u4le }
      - { id: frame, type: ethernet, size: captured }
  ethernet:
    seq:
      - { id: target, size: 6 }
      - { id: source, size: 6 }
      - { id: type, type: u2 }
      - { id: ip, type: { switch-on: type, cases: { 0x0800: ipv4 } } }
  ipv4:
    seq:
      - { id: version, type: b4 }
      - { id: words, type: b4 }
      - { id: service, type: u1 }
      - { id: length, type: u2 }
      - { id: id, type: u2 }
      - { id: flags, type: b3 }
      - { id: fragment, type: b13 }
      - { id: ttl, type: u1 }
      - { id: protocol, type: u1 }
      - { id: checksum, type: u2 }
      - { id: source, type: u4 }
      - { id: target, type: u4 }
      - { id: udp, type: { switch-on: protocol, cases: { 17: udp } } }
  udp:
    seq:
      - { id: source_port, type: u2 }
      - { id: target_port, type: u2 }
      - { id: length, type: u2 }
      - { id: checksum, type: u2 }
      - { id: data, size: length - 8 }`;

export const header = Buffer.from("d4c3b2a1020004000000000000000000ffff000001000000", "hex");

export function record(random) {
  const data = 4 + random.below(28);
  const bytes = random.bytes(58 + data);
  bytes.writeUInt32LE(random.below(1e6), 4);
  bytes.writeUInt32LE(42 + data, 8);
  bytes.writeUInt32LE(42 + data, 12);
  bytes.write("08004500", 28, "hex");
  bytes.writeUInt16BE(28 + data, 32);
  bytes.write("40004011", 36, "hex");
  bytes.writeUInt16BE(8 + data, 54);
  return bytes;
}

export function binaryParser(Parser) {
  const udp = new Parser()
    .uint16be("source_port")
    .uint16be("target_port")
    .uint16be("length")
    .uint16be("checksum")
    .buffer("data", {
      length() {
        return this.length - 8;
      },
    });
  const ip = new Parser()
    .bit4("version")
    .bit4("words")
    .uint8("service")
    .uint16be("length")
    .uint16be("id")
    .bit3("flags")
    .bit13("fragment")
    .uint8("ttl")
    .uint8("protocol")
    .uint16be("checksum")
    .uint32be("source")
    .uint32be("target")
    .choice("udp", { tag: "protocol", choices: { 17: udp } });
  const frame = new Parser()
    .buffer("target", { length: 6 })
    .buffer("source", { length: 6 })
    .uint16be("type")
    .choice("ip", { tag: "type", choices: { 2048: ip } });
  const type = new Parser()
    .uint32le("seconds")
    .uint32le("micros")
    .uint32le("captured")
    .uint32le("original")
    .nest("frame", { type: frame });
  return new Parser().seek(24).array("records", { type, readUntil: "eof" });
}

function readUdp(bytes, view, at) {
  const length = view.getUint16(at + 4);
  return {
    source_port: view.getUint16(at),
    target_port: view.getUint16(at + 2),
    length,
    checksum: view.getUint16(at + 6),
    data: bytes.subarray(at + 8, at + length),
  };
}

function readIp(bytes, view, at) {
  const [first, word, protocol] = [view.getUint8(at), view.getUint16(at + 6), view.getUint8(at + 9)];
  return {
    version: first >> 4,
    words: first & 15,
    service: view.getUint8(at + 1),
    length: view.getUint16(at + 2),
    id: view.getUint16(at + 4),
    flags: word >> 13,
    fragment: word & 0x1fff,
    ttl: view.getUint8(at + 8),
    protocol,
    checksum: view.getUint16(at + 10),
    source: view.getUint32(at + 12),
    target: view.getUint32(at + 16),
    udp: protocol === 17 ? readUdp(bytes, view, at + 20) : undefined,
  };
}

function read(bytes, view, at) {
  const type = view.getUint16(at + 28);
  return {
    seconds: view.getUint32(at, true),
    micros: view.getUint32(at + 4, true),
    captured: view.getUint32(at + 8, true),
    original: view.getUint32(at + 12, true),
    frame: {
      target: bytes.subarray(at + 16, at + 22),
      source: bytes.subarray(at + 22, at + 28),
      type,
      ip: type === 0x0800 ? readIp(bytes, view, at + 30) : undefined,
    },
  };
}

export function decodeByHand(bytes, view) {
  const records = [];
  for (let at = 24; at < bytes.length; at += 16 + view.getUint32(at + 8, true)) records.push(read(bytes, view, at));
  return records;
}

export function lastByHand(bytes, view) {
  let [count, start] = [0, 0];
  for (let at = 24; at < bytes.length; at += 16 + view.getUint32(at + 8, true), count++) start = at;
  return { count, last: read(bytes, view, start) };
}
