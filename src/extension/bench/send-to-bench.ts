// From the hex editor to a bench.
import { toCodeLine } from "../../analysis/bench/code-line";
import { bytesToBits, MAX_ROW_BITS } from "../../analysis/bit-text";
import { firstHoleAfter } from "../../bytes/byte-source";
import type { BitRange, DecoderApi, NodeId, SpaceId } from "../../worker/protocol";
import type { BinaryDocument } from "../binary-document";
import { addToBench } from "./bench-provider";

const MOST_BYTES = 4 * 2 ** 20;

/** An array gives a row for each element, and anything else one row. */
export async function sendToBench(
  document: BinaryDocument,
  space: SpaceId,
  ranges: BitRange[],
  field?: NodeId,
): Promise<void> {
  const elements = field ? await elementsOf(document, field) : undefined;
  const rows = (elements?.rows ?? [ranges]).filter((row) => row.length > 0);
  if (rows.length === 0) throw new Error("Select some bytes, a field or an array first.");
  const all = rows.flat();
  const first = Math.floor(all.reduce((least, { start }) => Math.min(least, start), Infinity) / 8);
  const length = Math.ceil(all.reduce((most, { end }) => Math.max(most, end), 0) / 8) - first;
  if (length > MOST_BYTES || all.some(({ start, end }) => end - start > MAX_ROW_BITS))
    throw new Error(
      `A bench takes ${MOST_BYTES / 2 ** 20} MiB at a time, and ${MAX_ROW_BITS / 2 ** 13} KiB in a row. Select less.`,
    );

  const bytes = await read(document, elements?.space ?? space, first, length);
  const bitsOf = ({ start, end }: BitRange): string =>
    bytesToBits(bytes.subarray(Math.floor(start / 8) - first, Math.ceil(end / 8) - first)).slice(
      start % 8,
      (start % 8) + end - start,
    );
  await addToBench(rows.map((row) => toCodeLine(row.map(bitsOf).join(""))));
}

async function elementsOf(
  { decoder }: BinaryDocument,
  field: NodeId,
): Promise<{ space: SpaceId; rows: BitRange[][] } | undefined> {
  for (;;) {
    const answer = (await decoder.query("elements", [field])) as ReturnType<DecoderApi["elements"]> | undefined;
    if (answer?.refusal) throw new Error(answer.refusal);
    if (!answer?.pending) return answer?.elements;
  }
}

async function read(
  { file, decoder }: BinaryDocument,
  space: SpaceId,
  offset: number,
  length: number,
): Promise<Uint8Array> {
  const hole = space ? undefined : firstHoleAfter(file.capture.status?.holes ?? [], offset);
  if (hole && hole.start < offset + length)
    throw new Error("The selection takes in a hole, which has no bits to send.");
  const bytes = space
    ? ((await decoder.query("readSpace", [space, offset, length])) as ReturnType<DecoderApi["readSpace"]> | undefined)
        ?.bytes
    : await file.read(offset, length);
  if (bytes?.length !== length) throw new Error("The data changed while it was being read.");
  return bytes;
}
