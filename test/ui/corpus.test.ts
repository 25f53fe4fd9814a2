// Real files against what pngcheck, ExifTool and Wireshark say of them. Fields are found by where the formats'
// specifications put them, so nothing here depends on the names in a layout.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { eventually } from "../eventually";
import { root } from "../vscode/server";
import { expectText, type EditorPage } from "./editor-page";
import { workbench } from "./workbench";

const corpus = path.join(root, "../shared/corpus");

/** A byte, the bit within it at which a field starts, and its value. An absent value is not checked. */
type Fact = [offset: number, bit: number, value: number | string | undefined];

interface PngFacts extends Record<"ImageWidth" | "ImageHeight" | "BitDepth" | "ColorType" | "Interlace", number> {
  chunks: { type: string; type_offset: number; length: number }[];
}

interface StreamFacts {
  packet_count: number;
  sample_packets: Record<string, number>[];
}

/** One file has hundreds of one-byte chunks, of which the ends are enough. */
const CHUNKS_AT_EACH_END = 5;

function pngFacts(facts: PngFacts): Fact[][] {
  const chunks = facts.chunks.filter((_, at, all) => at < CHUNKS_AT_EACH_END || at >= all.length - CHUNKS_AT_EACH_END);
  return [
    [
      [16, 0, facts.ImageWidth],
      [20, 0, facts.ImageHeight],
      [24, 0, facts.BitDepth],
      [25, 0, facts.ColorType],
      [28, 0, facts.Interlace],
    ],
    ...chunks.map(({ type, type_offset, length }): Fact[] => [
      [type_offset - 4, 0, length],
      [type_offset, 0, type],
    ]),
  ];
}

function packetFacts(packet: Record<string, number>): Fact[] {
  const start = (packet["frame.number"] - 1) * 188;
  const pcr: number | undefined = packet["mp2t.af.pcr"];
  return [
    [start + 1, 0, packet["mp2t.tei"]],
    [start + 1, 1, packet["mp2t.pusi"]],
    [start + 1, 2, packet["mp2t.tp"]],
    [start + 1, 3, packet["mp2t.pid"]],
    [start + 3, 0, packet["mp2t.tsc"]],
    [start + 3, 2, packet["mp2t.afc"]],
    [start + 3, 4, packet["mp2t.cc"]],
    [start + 4, 0, packet["mp2t.af.length"]],
    [start + 5, 1, packet["mp2t.af.rai"]],
    [start + 6, 0, pcr && Math.floor(pcr / 300)],
    [start + 10, 7, pcr && pcr % 300],
    [start + 13, 0, packet["mpeg_pat.prog_num"]],
    [start + 13, 3, packet["mpeg_pmt.pcr_pid"]],
    [start + 15, 3, packet["mpeg_pat.prog_map_pid"]],
  ];
}

const positionOf = ([offset, bit]: Fact): string => `0x${offset.toString(16).toUpperCase()}${bit ? `.${bit}` : ""}`;

/** The number that a flag, a decimal or a hex value shows. */
function numberIn(text: string): number {
  if (text === "true" || text === "false") return Number(text === "true");
  return Number(/0x[0-9A-F]+|[\d,]+/.exec(text)?.[0].replaceAll(",", ""));
}

/** Checks the fact on hover, and gives the value as it was shown. */
async function checkHover(editor: EditorPage, fact: Fact): Promise<string> {
  const [offset, , wanted] = fact;
  return eventually(async () => {
    const sections = await editor.tooltip
      .locator("section")
      .evaluateAll((all) =>
        all.map((each) => [".position", ".value", ".raw"].map((part) => each.querySelector(part)?.textContent)),
      );
    const [, value, raw] =
      sections.find(([position]) => position?.split(/[– ]/)[0].replace(/\.0$/, "") === positionOf(fact)) ?? [];
    assert.ok(value, `No field starts at ${positionOf(fact)}, in byte ${offset}: ${JSON.stringify(sections)}`);
    if (typeof wanted === "string") assert.equal(value, `"${wanted}"`);
    else
      assert.equal(
        numberIn(/^(\d|true$|false$)/.test(value) ? value : (raw ?? value)),
        wanted,
        `at ${positionOf(fact)}`,
      );
    return value;
  });
}

/** The facts lie close together, in ascending order. */
async function checkOnScreen(editor: EditorPage, facts: Fact[]): Promise<void> {
  const known = facts.filter(([, , value]) => value !== undefined);
  const offsets = [...new Set(known.map(([offset]) => offset))];
  const shown = new Map<Fact, string>();
  await editor.scrollToByte(offsets[0]);
  for (const offset of offsets) {
    await editor.cell(offset).hover();
    for (const fact of known.filter(([at]) => at === offset)) shown.set(fact, await checkHover(editor, fact));
  }
  for (const [fact, value] of shown) {
    const isInTree = async (): Promise<boolean> =>
      (await editor.rowTexts()).some((row) => row[1] === value && row[2] === positionOf(fact));
    await eventually(async () => {
      if (await isInTree()) return;
      await editor.cell(fact[0]).click(); // Each click reveals the byte's next field.
      assert.ok(await isInTree(), `The tree has no ${value} at ${positionOf(fact)}.`);
    });
  }
}

describe("real files", () => {
  const index = path.join(corpus, "expected.json");
  if (!fs.existsSync(index)) {
    it.skip(`are not checked, because ${index} is absent`);
    return;
  }
  const { files } = JSON.parse(fs.readFileSync(index, "utf8")) as {
    files: { file: string; format: string; facts: unknown }[];
  };

  for (const { file, format, facts } of files.filter((entry) => ["png", "mpegts"].includes(entry.format))) {
    it(`${file} agrees, on hover and in the tree`, async () => {
      const editor = await workbench.openData(path.join(corpus, file));
      const [png, stream] = [facts as PngFacts, facts as StreamFacts];
      const count = format === "png" ? `${png.chunks.length} chunks` : `${stream.packet_count} packets`;
      await expectText(editor.header, format, count, "No problems");
      const groups = format === "png" ? pngFacts(png) : stream.sample_packets.map(packetFacts);
      for (const group of groups) await checkOnScreen(editor, group);
    });
  }
});
