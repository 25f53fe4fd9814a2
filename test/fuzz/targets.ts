// Each target makes one input from a seed, and throws if the product does anything but answer or refuse it clearly.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, EncodeError, LayoutError } from "../../src";
import { parseBitsFile } from "../../src/analysis/bench/bits-file";
import { formatText } from "../../src/analysis/bench/cells";
import { parseFormat } from "../../src/analysis/bench/format";
import { readPasted } from "../../src/analysis/bench/pasted";
import { RowReader } from "../../src/analysis/bench/rows";
import { formatToLayout } from "../../src/analysis/bench/to-layout";
import { memorySource } from "../../src/bytes/byte-source";
import { readCapture } from "../../src/bytes/text/capture";
import { CaptureError, readImage } from "../../src/bytes/text/image";
import { ByteOutput } from "../../src/display/byte-output";
import { declareTypes } from "../../src/display/declarations";
import { JsonText } from "../../src/display/json-sink";
import { TreeWriter } from "../../src/display/tree-text";
import { startDecoding } from "../../src/engine/decoding";
import { Claims } from "../../src/engine/nodes/claims";
import { readNode, writeNode } from "../../src/engine/nodes/values";
import { ImportError } from "../../src/importers";
import { importHeader } from "../../src/importers/c";
import { ABI_NAMES } from "../../src/importers/c/abi";
import { importCopybook } from "../../src/importers/copybook";
import { importJosc } from "../../src/importers/josc";
import { importKaitai } from "../../src/importers/kaitai";
import { listBundledLayouts } from "../../src/project/bundled-layouts";
import { Session } from "../../src/worker/session";
import shared from "../cases/language.json";
import { CASES } from "../unit/engine/more-cases";
import { randomHeader, TARGETS as C_TARGETS } from "../unit/importers/c-random";
import { CASES as KAITAI_CASES, FILES as KAITAI_FILES, withMeta } from "../unit/importers/kaitai-cases";
import { hex, programOf } from "../unit/support/decode";
import bitbench from "../vectors/bitbench.json";
import { mutateBytes, mutateText } from "./mutate";

const project = join(__dirname, "../..");
export const corpus = join(project, "../shared/corpus");
const read = (path) => readFileSync(join(project, path));
const filesIn = (folder) =>
  existsSync(folder) ? readdirSync(folder).map((name) => readFileSync(join(folder, name))) : [];

/** Reads, exports and shows a file, and holds those to the same problems. */
function exercise(program, bytes) {
  const [whenRead, whenWritten] = [[], []];
  const { root, machine } = startDecoding(program, memorySource(bytes));
  const value = readNode(root, machine, ({ message }) => whenRead.push(message));
  const json = new JsonText();
  writeNode(root, machine, json.sink, ({ message }) => whenWritten.push(message));
  JSON.parse(json.take() || "null");
  assert.deepEqual(whenWritten.slice(0, 50), whenRead.slice(0, 50));
  new TreeWriter(root, new ByteOutput(() => {}), { color: false, all: false, claims: new Claims() }).write();
  return value;
}

function showInEditor(text, bytes) {
  const session = new Session({ bytes }, { entry: "x", sources: { x: { text, imports: {} } } });
  session.survey({ yieldToRequests() {}, report() {} });
  for (const { id } of session.rows(session.initiallyExpanded(), 0, 30).rows) session.field(id);
  session.paint("", 0, bytes.length);
  session.fieldsAt("", { start: 0, end: 8 * bytes.length });
  session.problem(0);
}

const layoutCases = [...shared.cases, ...CASES.map(([, layout, data]) => ({ layout, hex: data }))];
const bundled = listBundledLayouts().map(({ name, path }) => ({
  name,
  text: readFileSync(path, "utf8"),
  samples: [...filesIn(join(corpus, name)), ...(name === "png" ? [read("media/icon.png")] : [])].filter(
    ({ length }) => length < 30_000,
  ),
}));

const HEX_TEXTS = [
  [
    "hex",
    "00000000: 2dd4 1a03 0d90 3024 2dd4 2104 726f 6f66  -.....0$-.!.roof\n00000010: 31                                       1\n",
  ],
  [
    "hex",
    "00000000  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|\n*\n00000040  41                                                |A|\n00000041\n",
  ],
  ["hex", "0000000 2d d4 1a 03\n0000004\n"],
  ["hex", "uint8_t frame[] = { 0x2D, 0xD4, /* sync */ 0x1a };"],
  ["hex", "2d:d4:1a:03"],
  ["base64", "LdQaAw2QMCQ=\n"],
  ["ihex", read("examples/bootloader.hex").toString()],
  ["srec", "S00600004844521B\nS1060100010203F2\nS9030000FC\n"],
];

export const TARGETS = {
  layouts(random, note) {
    const example =
      random.below(8) === 0 ? { layout: random.pick(bundled).text, hex: "00".repeat(40) } : random.pick(layoutCases);
    const text = random.below(5) === 0 ? example.layout : mutateText(example.layout, random);
    const bytes = random.below(2) === 0 ? hex(example.hex) : mutateBytes(hex(example.hex), random);
    note(text, bytes);
    try {
      const layout = compile(text);
      const program = programOf(text);
      declareTypes(program);
      const value = exercise(program, bytes);
      if (!/\bimport\b/.test(text)) showInEditor(text, bytes);
      layout.encode(value);
    } catch (error) {
      if (!(error instanceof LayoutError || error instanceof EncodeError)) throw error;
    }
  },

  "bundled layouts"(random, note) {
    const layout = random.pick(bundled);
    const bytes = mutateBytes(
      random.pick(layout.samples) ?? Array.from({ length: 64 }, () => random.below(256)),
      random,
    );
    note(layout.name, bytes);
    exercise((layout.program ??= programOf(layout.text)), bytes);
  },

  "format strings and benches"(random, note) {
    const format = mutateText(
      random.pick(
        bitbench.cases.flatMap((example) => JSON.stringify(example).match(/(?<="formats?":\[?")[^"]+/g) ?? []),
      ),
      random,
    );
    const text = mutateText(read("examples/thermometer.bits").toString(), random);
    note(format, text);
    const { settings, codes } = parseBitsFile(`format = ${JSON.stringify(format)}\n${text.replace(/^format/, "#")}`);
    const rows = new RowReader(settings).read(codes).map(({ capture }) => capture.transformed);
    for (const bits of rows) formatText(bits, parseFormat(settings.format), true);
    readPasted(text);
    const layout = formatToLayout(
      settings.format,
      rows.map(({ length }) => length),
      true,
    );
    if (layout) compile(layout);
  },

  "copybooks and schemas"(random, note) {
    const [importer, file] = random.pick([
      [importCopybook, "orders.cpy"],
      [importJosc, "survey.schema.json"],
    ]);
    const text = mutateText(read(`examples/${file}`).toString(), random);
    note(file, text);
    try {
      compile(importer(text, { name: file, rdw: random.below(2) === 0 })).decode(read("examples/orders.dat"));
    } catch (error) {
      if (!(error instanceof ImportError)) throw error;
    }
  },

  "C headers"(random, note) {
    const sample =
      random.below(2) === 0
        ? read("test/unit/importers/c-logger.h").toString()
        : randomHeader(random, C_TARGETS[0], 2).header;
    const [text, abi] = [mutateText(sample, random), random.pick(ABI_NAMES)];
    note(abi, text);
    try {
      compile(importHeader(text, { name: "fuzz.h", abi, read: () => text })).decode(read("examples/firmware.bin"));
    } catch (error) {
      if (!(error instanceof ImportError)) throw error;
    }
  },

  "Kaitai files"(random, note) {
    const [, ksy, data] = random.pick(KAITAI_CASES);
    const text = random.below(5) === 0 ? withMeta(ksy) : mutateText(withMeta(ksy), random);
    const bytes = mutateBytes(hex(data), random);
    note(text, bytes);
    try {
      exercise(programOf(importKaitai(text, { name: "t.ksy", read: (path) => KAITAI_FILES[path] })), bytes);
    } catch (error) {
      if (!(error instanceof ImportError)) throw error;
    }
  },

  "hex text"(random, note) {
    const [form, sample] = random.pick(HEX_TEXTS);
    const text = mutateText(sample, random);
    note(form, text);
    try {
      const image = readCapture(Buffer.from(text), form);
      readImage(image, 0, Math.min(image.size, 4096));
    } catch (error) {
      if (!(error instanceof CaptureError)) throw error;
    }
  },
};
