import assert from "node:assert/strict";
import { be, concat, corrupt, decodeSound, hex, le, problemPaths, toText } from "./support";

/** The ones' complement sum of RFC 1071. */
function onesSum(data: Uint8Array): number {
  const sum = data.reduce((total, byte, i) => total + (i % 2 ? byte : byte << 8), 0);
  return ((sum - 1) % 0xffff) + 1;
}

const IPV4_ADDRESSES = hex("0A000001 0A000002");
const IPV6_ADDRESSES = hex("FE80" + "1".padStart(28, "0") + "FE80" + "2".padStart(28, "0"));
const [TCP, UDP] = [6, 17];

/** `fill` gives the checksum from the pseudo-header and the segment. */
function segment(
  protocol: number,
  addresses: Buffer,
  fill = (pseudo: Buffer, rest: Buffer) => 0xffff - onesSum(concat(pseudo, rest)),
): Buffer {
  const header = protocol === UDP ? "0400 0035 000D 0000" : "0400 0050 00000001 00000000 6002 2000 0000 0000 020405B4";
  const data = concat(hex(header), "hello");
  data.writeUInt16BE(fill(concat(addresses, be(2, protocol), be(2, data.length)), data), protocol === UDP ? 6 : 16);
  return data;
}

function ipv4(protocol: number, payload: Buffer, fragment = 0): Buffer {
  const header = concat(
    hex("4500"),
    be(2, 20 + payload.length),
    be(2, 1),
    be(2, fragment),
    be(1, 64),
    be(1, protocol),
    be(2, 0),
    IPV4_ADDRESSES,
  );
  header.writeUInt16BE(0xffff - onesSum(header), 10);
  return concat(hex("0800"), header, payload);
}

const ipv6 = (next: number, payload: Buffer) =>
  concat(hex("86DD 60000000"), be(2, payload.length), be(1, next), be(1, 64), IPV6_ADDRESSES, payload);
const ethernet = (...parts: Buffer[]) => concat(hex("020000000002 020000000001"), ...parts);
const udpFrame = ethernet(ipv4(UDP, segment(UDP, IPV4_ADDRESSES)));
const tcpFrame = ethernet(hex("8100 0005"), ipv6(0, concat(hex("06 00 0104 00000000"), segment(TCP, IPV6_ADDRESSES))));

describe("the net layout", () => {
  it("goes through VLAN, IPv6 and an extension header to TCP", () => {
    const { vlan } = decodeSound("net", tcpFrame).ethernet.payload;
    const { tcp } = vlan.payload.ipv6.payload.extension_header.payload;
    assert.deepEqual([vlan.vlan_id, tcp.destination_port, tcp.flags.syn, toText(tcp.data)], [5, 80, true, "hello"]);
    assert.deepEqual(tcp.options, [{ kind: "maximum_segment_size", length: 4, value: 1460 }]);
  });

  it("leaves a frame's padding out of the datagram", () => {
    const { payload } = decodeSound("net", concat(udpFrame, hex("AAAAAA"))).ethernet;
    assert.deepEqual([toText(payload.ipv4.payload.udp.data), payload.trailer.length], ["hello", 3]);
  });

  it("verifies checksums, unless told not to", () => {
    assert.deepEqual(problemPaths("net", corrupt(udpFrame, 22)), ["ethernet.payload.ipv4.header_checksum"]);
    assert.deepEqual(problemPaths("net", corrupt(udpFrame, -1)), ["ethernet.payload.ipv4.payload.udp.checksum"]);
    assert.match(problemPaths("net", corrupt(tcpFrame, -1)).join(), /^[^,]*\.tcp\.checksum$/);
    assert.deepEqual(problemPaths("net", corrupt(udpFrame, -1), { VERIFY_CHECKSUMS: false }), []);
  });

  it("accepts checksums that were left to the network card", () => {
    for (const protocol of [TCP, UDP]) {
      for (const fill of [() => 0, (pseudo: Buffer) => onesSum(pseudo)]) {
        assert.deepEqual(problemPaths("net", ethernet(ipv4(protocol, segment(protocol, IPV4_ADDRESSES, fill)))), []);
      }
    }
  });

  it("looks for no header in a later fragment", () => {
    const { ipv4: packet } = decodeSound("net", ethernet(ipv4(TCP, concat("the rest"), 185))).ethernet.payload;
    assert.deepEqual([packet.fragment_offset, toText(packet.fragment)], [185, "the rest"]);
  });
});

describe("the pcap layout", () => {
  const capture = (...frames: Buffer[]) =>
    concat(
      hex("D4C3B2A1 0200 0400 00000000 00000000 FFFF0000 01000000"),
      ...frames.map((frame) => concat(le(4, 1), le(4, 2), le(4, frame.length), le(4, tcpFrame.length), frame)),
    );

  it("accepts a packet cut at any snap length", () => {
    const cuts = [udpFrame, tcpFrame].flatMap((frame) => Array.from(frame, (_, length) => frame.subarray(0, length)));
    assert.equal(decodeSound("pcap", capture(...cuts)).packets.length, cuts.length);
  });

  it("hands VERIFY_CHECKSUMS on", () => {
    const data = capture(corrupt(udpFrame, -1));
    assert.equal(problemPaths("pcap", data).length, 1);
    assert.deepEqual(problemPaths("pcap", data, { VERIFY_CHECKSUMS: false }), []);
  });
});

describe("the pcapng layout", () => {
  /** Two interfaces: Ethernet in microseconds, and raw IP in milliseconds. */
  function section(int: typeof be): Buffer {
    const block = (type: number, ...parts: Buffer[]) => {
      const body = concat(...parts);
      const padded = concat(body, Buffer.alloc(-body.length & 3));
      return concat(int(4, type), int(4, padded.length + 12), padded, int(4, padded.length + 12));
    };
    const packet = (id: number, frame: Buffer) =>
      block(6, int(4, id), int(4, 0), int(4, 7), int(4, frame.length), int(4, frame.length), frame);
    return concat(
      block(0x0a0d0d0a, int(4, 0x1a2b3c4d), int(2, 1), int(2, 0), hex("FF".repeat(8))),
      block(1, int(2, 1), int(2, 0), int(4, 0)),
      block(1, int(2, 101), int(2, 0), int(4, 0), int(2, 9), int(2, 1), hex("03")),
      packet(0, udpFrame),
      packet(1, udpFrame.subarray(14)),
    );
  }

  it("follows each section's byte order and each packet's interface", () => {
    const { blocks } = decodeSound("pcapng", concat(section(le), section(be)));
    for (const [framed, raw] of [blocks.slice(3), blocks.slice(8)]) {
      assert.deepEqual([Number(framed.body.time), Number(raw.body.time)], [7_000, 7_000_000]);
      assert.equal(framed.body.frame.ethernet.payload.ipv4.payload.udp.destination_port, 53);
      assert.equal(raw.body.frame.payload.ipv4.payload.udp.destination_port, 53);
    }
  });
});
