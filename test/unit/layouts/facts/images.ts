import assert from "node:assert/strict";
import type { Loose } from "../support";
import { agree, agreeEach, offsetOf, type Agreement } from "./comparing";

const COLOR_TYPES: Loose = {
  greyscale: 0,
  truecolor: 2,
  indexed_color: 3,
  greyscale_with_alpha: 4,
  truecolor_with_alpha: 6,
};

const png: Agreement = ({ chunks }, facts, { root }) => {
  const header = chunks[0].data;
  agree(
    {
      ImageWidth: header.width,
      ImageHeight: header.height,
      BitDepth: header.bit_depth,
      ColorType: COLOR_TYPES[header.color_type],
      Interlace: ["none", "adam7"].indexOf(header.interlace_method),
      chunks: chunks.map(({ type, length }: Loose, i: number) => ({
        type,
        length,
        type_offset: offsetOf(root, `chunks[${i}].type`),
      })),
    },
    facts,
  );
};

const gif: Agreement = ({ version, logical_screen: { width, height }, global_color_table, blocks }, facts) => {
  const images = blocks.filter((block: Loose) => block.introducer === "image").map((block: Loose) => block.body);
  agree(
    {
      version,
      width,
      height,
      global_color_table_entries: global_color_table?.length ?? null,
      image_count: images.length,
    },
    facts,
  );
  assert.deepEqual(
    images.map(
      (image: Loose) =>
        `${image.width}x${image.height}` + (image.left || image.top ? ` at ${image.left},${image.top}` : ""),
    ),
    facts.printed.join("\n").match(/(?<=image #\d+ )\d+x\d+( at \d+,\d+)?/g),
  );
};

const bmp: Agreement = ({ header }, facts) => {
  agree(
    {
      BMPVersion: header.size,
      ImageWidth: header.width,
      ImageHeight: Math.abs(header.height),
      Planes: header.planes,
      BitDepth: header.bit_count,
      Compression: ["rgb", "rle8", "rle4", "bitfields"].indexOf(header.compression),
      ImageLength: header.size_image,
      NumColors: header.colors_used,
      RedMask: header.red_mask,
      AlphaMask: header.alpha_mask,
    },
    facts,
  );
  assert.ok(facts.file.includes(`${header.width} x ${header.height} x ${header.bit_count}`));
};

const MARKERS: Loose = {
  dht: 0xc4,
  soi: 0xd8,
  eoi: 0xd9,
  sos: 0xda,
  dqt: 0xdb,
  dri: 0xdd,
  com: 0xfe,
  sof: 0xc0,
  app: 0xe0,
};

function markerCode(name: string): string {
  const [kind, number = 0] = name.split(/(\d+)/);
  return (0xff00 + MARKERS[kind] + Number(number)).toString(16);
}

const jpeg: Agreement = ({ segments }, facts, { root }) => {
  const { marker, data: frame } = segments.find((segment: Loose) => segment.marker.startsWith("sof"));
  agree(
    {
      ImageWidth: frame.samples_per_line,
      ImageHeight: frame.number_of_lines,
      EncodingProcess: Number(marker.slice(3)),
      BitsPerSample: frame.sample_precision,
      ColorComponents: frame.components.length,
      restart_marker_count: segments.flatMap((segment: Loose) => segment.restarts ?? []).length,
      ExifByteOrder: segments.find((segment: Loose) => segment.data?.identifier === "Exif")?.data.data.tiff.byte_order,
    },
    facts,
  );
  agreeEach(
    segments.map(({ marker, length }: Loose, i: number) => ({
      marker: markerCode(marker),
      length,
      offset: offsetOf(root, `segments[${i}].marker`),
    })),
    facts.segments,
  );
};

export const images = { png, gif, bmp, jpeg };
