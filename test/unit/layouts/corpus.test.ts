// Real files against what independent tools say of them. The corpus is read in place, where there is one.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { findLayout, type FoundLayout } from "../../../src/project/find-layout";
import { archives } from "./facts/archives";
import { captures } from "./facts/captures";
import type { Agreement } from "./facts/comparing";
import { images } from "./facts/images";
import { media } from "./facts/media";
import { serializations } from "./facts/serializations";
import { systems } from "./facts/systems";
import { bundled, decodeSound } from "./support";

const corpus = join(__dirname, "../../../../shared/corpus");
const agreements: Record<string, Agreement> = {
  ...images,
  ...media,
  ...archives,
  ...captures,
  ...systems,
  ...serializations,
};

/** These formats have no magic number, and these files no name that tells. */
const UNRECOGNISABLE = ["protobuf/golden_message", "msgpack/cases.msg"];

function pick(name: string, data: Buffer): Promise<FoundLayout | undefined> {
  return findLayout({
    name,
    folders: [],
    list: async () => [],
    join,
    read: async () => undefined,
    readData: async (offset, length) => data.subarray(offset, offset + length),
  });
}

describe("bundled layouts on the corpus", () => {
  const index = join(corpus, "expected.json");
  if (!existsSync(index)) return void it.skip("skipped: there is no corpus at ../shared/corpus");

  for (const { file, format, facts } of JSON.parse(readFileSync(index, "utf8")).files) {
    if (!(format in agreements)) continue;
    it(file, async () => {
      const data = readFileSync(join(corpus, file));
      assert.deepEqual(
        await pick(basename(file), data),
        UNRECOGNISABLE.includes(file) ? undefined : { bundled: format },
      );
      agreements[format](decodeSound(format, data), facts, { root: bundled(format).open(data), corpus });
    });
  }
});
