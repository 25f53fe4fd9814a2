import assert from "node:assert/strict";
import type { LayoutNode } from "../../../../src/index";
import { toHex, type Loose } from "../support";
import { agree, agreeEach, tally, type Agreement } from "./comparing";

const FORMAT_TAGS: Loose = { pcm: 1, ieee_float: 3, extensible: 0xfffe };

const wav: Agreement = ({ chunks }, facts) => {
  const [format, audio] = ["fmt ", "data"].map((id) => chunks.find((chunk: Loose) => chunk.id === id).data);
  agree(
    {
      chunks: chunks.map(({ id, size, data }: Loose) =>
        id === "LIST" ? { id: `LIST_${data.list_type}`, data_bytes: size - 4 } : { id, data_bytes: size },
      ),
      Encoding: FORMAT_TAGS[format.format_tag],
      NumChannels: format.channels,
      SampleRate: format.samples_per_sec,
      AvgBytesPerSec: format.avg_bytes_per_sec,
      BitsPerSample: format.bits_per_sample,
    },
    facts,
  );
  agree({ duration_ts: audio.frames.length, channels: audio.frames[0].length }, facts.ffprobe);
};

const BLOCK_TYPES = ["streaminfo", "padding", "application", "seektable", "vorbis_comment", "cuesheet", "picture"];

const flac: Agreement = ({ blocks }, facts) => {
  const info = blocks[0].data;
  assert.deepEqual(
    {
      "min-blocksize": info.min_block_size,
      "max-blocksize": info.max_block_size,
      "min-framesize": info.min_frame_size,
      "max-framesize": info.max_frame_size,
      "sample-rate": info.sample_rate,
      channels: info.channels,
      bps: info.bits_per_sample,
      "total-samples": info.total_samples,
      md5sum: toHex(info.md5),
    },
    facts.streaminfo,
  );
  agreeEach(
    blocks.map(({ type, last, length }: Loose) => ({ type: BLOCK_TYPES.indexOf(type), last, length })),
    facts.blocks,
  );
};

/** Every box at or below a node, in file order. */
function listBoxes(node: LayoutNode, above: string[] = []): Loose[] {
  const isBox = node.kind === "struct" && node.child("size") && node.child("body");
  const box: Loose = isBox ? node.value : undefined;
  const path = box ? [...above, box.type] : above;
  const inner = [...node.children()].flatMap((child) => listBoxes(child, path));
  return box
    ? [
        { path: path.join("/"), offset: node.bit / 8, size: Number(box.largesize ?? box.size), body: box.body },
        ...inner,
      ]
    : inner;
}

const mp4: Agreement = (_, facts, { root }) => {
  const boxes = listBoxes(root);
  for (const { path, offset, size } of facts.boxes)
    agree(boxes.find((box) => box.offset === offset) ?? {}, { path, offset, size });
  const timescales = boxes.filter(({ path }) => path.endsWith("/mdhd")).map(({ body }) => body.data.timescale);
  const entries = boxes.filter(({ path }) => /\/stsd\/....$/.test(path));
  agreeEach(
    entries.map(({ path, body: { description } }, i) => ({
      codec_tag_string: path.slice(-4),
      time_base: `1/${timescales[i]}`,
      width: description.width,
      height: description.height,
      sample_rate: String(description.samplerate),
      channels: description.boxes.find((box: Loose) => box.type === "esds")?.body.data[0].data.descriptors[0].data
        .descriptors[0].data.channel_configuration,
    })),
    facts.streams,
  );
};

const MIDICSV_NAMES: Loose = {
  note_on: "Note_on_c",
  note_off: "Note_off_c",
  control_change: "Control_c",
  program_change: "Program_c",
  system_exclusive: "System_exclusive",
  text: "Text_t",
  copyright_notice: "Copyright_t",
  track_name: "Title_t",
  set_tempo: "Tempo",
  time_signature: "Time_signature",
  key_signature: "Key_signature",
  end_of_track: "End_track",
};

const midi: Agreement = ({ chunks: [{ data: header }, ...tracks] }, facts) => {
  agree(
    {
      format: ["single_track", "simultaneous_tracks"].indexOf(header.format),
      track_count: header.track_count,
      division: header.division.ticks_per_quarter_note,
    },
    facts,
  );
  agreeEach(
    tracks.map(({ data: { events } }: Loose, i: number) => ({
      event_count: events.length,
      end_tick: events.at(-1).time,
      by_type: tally(events.map((event: Loose) => MIDICSV_NAMES[event.message ?? event.meta_type ?? event.status])),
      first_channel_events: events
        .filter((event: Loose) => event.message)
        .slice(0, facts.tracks[i].first_channel_events?.length)
        .map(({ time, message, channel, data }: Loose) =>
          [i + 1, time, MIDICSV_NAMES[message], channel, ...Object.values(data)].join(", "),
        ),
    })),
    facts.tracks,
  );
};

const FIELD_CONTROLS = [0, "payload_only", "adaptation_field_only", "adaptation_field_and_payload"];

const mpegts: Agreement = ({ packets }, facts) => {
  agree({ packet_count: packets.length, packets_per_pid: tally(packets.map(({ pid }: Loose) => pid)) }, facts);
  for (const sample of facts.sample_packets) {
    const packet = packets[sample["frame.number"] - 1];
    const table = packet.psi?.sections[0].table;
    agree(
      {
        "mp2t.tei": Number(packet.transport_error_indicator),
        "mp2t.pusi": Number(packet.payload_unit_start_indicator),
        "mp2t.tp": Number(packet.transport_priority),
        "mp2t.pid": packet.pid,
        "mp2t.cc": packet.continuity_counter,
        "mp2t.afc": FIELD_CONTROLS.indexOf(packet.adaptation_field_control),
        "mp2t.af.length": packet.adaptation_field_length,
        "mp2t.af.rai": Number(packet.adaptation_field?.random_access_indicator),
        "mp2t.af.pcr": packet.adaptation_field?.pcr?.value,
        "mpeg_pat.prog_num": table?.programs?.[0].program_number,
        "mpeg_pat.prog_map_pid": table?.programs?.[0].program_map_pid,
        "mpeg_pmt.pcr_pid": table?.pcr_pid,
      },
      sample,
    );
  }
  for (const { id, start_pts } of facts.streams.filter((stream: Loose) => "start_pts" in stream)) {
    const times = packets
      .filter(({ pid }: Loose) => pid === Number(id))
      .map((packet: Loose) => packet.pes_packet?.header.pts);
    // ffprobe gives a time just before the clock wraps as negative.
    assert.ok(times.includes((start_pts + 2 ** 33) % 2 ** 33), `${id} starts at ${start_pts}`);
  }
};

export const media = { wav, flac, mp4, midi, mpegts };
