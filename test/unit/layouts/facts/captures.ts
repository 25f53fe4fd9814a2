import { toHex, type Loose } from "../support";
import { agree, agreeEach, offsetOf, type Agreement } from "./comparing";

const ETHER_TYPES: Loose = { ipv4: 0x0800, arp: 0x0806, ipv6: 0x86dd };
const PROTOCOLS: Loose = { hop_by_hop: 0, icmp: 1, tcp: 6, udp: 17, icmpv6: 58 };
const BLOCK_TYPES: Loose = {
  section_header: 0x0a0d0d0a,
  interface_description: 1,
  simple_packet: 3,
  name_resolution: 4,
  interface_statistics: 5,
  enhanced_packet: 6,
};

const macText = (address?: Uint8Array) => address && toHex(address).replace(/..(?!$)/g, "$&:");
const ipv6Text = (address?: Uint8Array) =>
  address && new URL(`http://[${toHex(address).replace(/.{4}(?!$)/g, "$&:")}]`).hostname.slice(1, -1);
const epochText = (nanoseconds: bigint) =>
  String(nanoseconds)
    .padStart(10, "0")
    .replace(/\d{9}$/, ".$&");

/** A packet under Wireshark's field names. */
function wiresharkFields(packet: Loose, nanoseconds?: bigint): Record<string, unknown> {
  const { ethernet, payload } = packet.frame;
  const { ipv4, ipv6 } = ethernet?.payload ?? payload;
  const { tcp, udp } = (ipv4 ?? ipv6)?.payload ?? {};
  return {
    "frame.time_epoch": nanoseconds === undefined ? undefined : epochText(nanoseconds),
    "frame.len": packet.original_length,
    "frame.cap_len": packet.captured_length,
    "frame.interface_id": packet.interface_id ?? 0,
    "eth.src": macText(ethernet?.source),
    "eth.dst": macText(ethernet?.destination),
    "eth.type": ETHER_TYPES[ethernet?.ether_type],
    "ip.src": ipv4?.source.join("."),
    "ip.dst": ipv4?.destination.join("."),
    "ip.proto": PROTOCOLS[ipv4?.protocol],
    "ip.ttl": ipv4?.time_to_live,
    "ip.flags.df": Number(ipv4?.dont_fragment),
    "ip.flags.mf": Number(ipv4?.more_fragments),
    "ip.frag_offset": ipv4?.fragment_offset,
    "ipv6.src": ipv6Text(ipv6?.source),
    "ipv6.dst": ipv6Text(ipv6?.destination),
    "ipv6.nxt": PROTOCOLS[ipv6?.next_header],
    "udp.srcport": udp?.source_port,
    "udp.dstport": udp?.destination_port,
    "udp.length": udp?.length,
    "tcp.srcport": tcp?.source_port,
    "tcp.dstport": tcp?.destination_port,
    "tcp.seq_raw": tcp?.sequence_number,
    "tcp.flags": tcp?.flags.value,
    "tcp.hdr_len": tcp?.header_length,
  };
}

function agreeOnLengths(packets: Loose[], facts: Loose): void {
  const lengths = packets.map((packet) => packet.captured_length);
  agree({ packet_count: packets.length, captured_lengths: lengths.slice(0, facts.captured_lengths.length) }, facts);
}

const pcap: Agreement = ({ packets }, facts) => {
  agreeOnLengths(packets, facts);
  for (const sample of facts.sample_packets) {
    const packet = packets[sample["frame.number"] - 1];
    const fraction = packet.nanoseconds ?? packet.microseconds * 1000;
    agree(wiresharkFields(packet, BigInt(packet.seconds) * 10n ** 9n + BigInt(fraction)), sample);
  }
};

const pcapng: Agreement = ({ blocks }, facts, { root }) => {
  const bodies = (types: RegExp): Loose[] =>
    blocks.filter((block: Loose) => types.test(block.block_type)).map((block: Loose) => block.body);
  agreeOnLengths(bodies(/packet/), facts);
  agree({ interface_count: bodies(/interface_description/).length }, facts);
  for (const sample of facts.sample_packets) {
    // Wireshark numbers custom blocks as frames too.
    const packet = bodies(/packet|custom/)[sample["frame.number"] - 1];
    agree(wiresharkFields(packet, packet.time === undefined ? undefined : BigInt(packet.time)), sample);
  }
  if (!facts.blocks) return;
  agreeEach(
    blocks.map((block: Loose, i: number) => ({
      type: BLOCK_TYPES[block.block_type],
      offset: offsetOf(root, `blocks[${i}]`),
      length: block.block_total_length,
    })),
    facts.blocks,
  );
};

export const captures = { pcap, pcapng };
