import fc from "fast-check";
import assert from "node:assert/strict";
import fs from "node:fs";
import type { Step } from "../../../src/bytes/edit-history";
import { readBackup, writeBackup } from "../../../src/extension/editing/backup";
import { splicesFor } from "../../../src/extension/editing/byte-edits";
import { changedBits } from "../../../src/extension/editing/changed-bits";
import { readPieces } from "../../../src/extension/editing/piece-io";
import { contentOf } from "../../../src/extension/editing/snapshot";
import type { ByteEdit } from "../../../src/extension/view-protocol";
import { openData } from "../../../src/worker/open-data";
import { folderForEachTest, neverAsked, openCopy, splice } from "./support";

const bytes = fc.uint8Array({ maxLength: 12 });
const action = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant("splice"), offset: fc.nat(40), remove: fc.nat(10), bytes }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("flip"), start: fc.nat(200) }) },
  {
    weight: 6,
    arbitrary: fc.constantFrom("undo", "undo", "undo", "redo", "redo", "save", "save", "revert", "hot exit"),
  },
);

function editArray(array: number[], edit: ByteEdit): number[] {
  if (edit.kind === "splice") return array.toSpliced(edit.offset, edit.remove, ...edit.bytes);
  const offset = Math.floor(edit.start / 8);
  return array.with(offset, array[offset] ^ (0x80 >> (edit.start % 8)));
}

describe("random edits", () => {
  const at = folderForEachTest();

  for (const large of [false, true]) {
    it(`agree with a plain array, in the grid, the decoder and a ${large ? "large" : "small"} file`, async () => {
      const property = fc.asyncProperty(
        fc.uint8Array({ maxLength: 40, size: "max" }),
        fc.array(action, { maxLength: 40, size: "max" }),
        async (first, actions) => {
          fs.writeFileSync(at("a.bin"), first);
          let { copy, stash } = await openCopy(at("a.bin"), large);
          let [array, saved] = [[...first], [...first]];
          let stacks: Record<"undo" | "redo", { step: Step; array: number[] }[]> = { undo: [], redo: [] };

          for (const next of actions) {
            if (next === "undo" || next === "redo") {
              const entry = stacks[next].pop();
              if (!entry) continue;
              assert.ok(copy.turn(entry.step, next));
              stacks[next === "undo" ? "redo" : "undo"].push({ step: entry.step, array });
              array = entry.array;
            } else if (next === "save") {
              await copy.save(neverAsked);
              saved = array;
            } else if (next === "revert") {
              await copy.revert();
              [array, stacks] = [saved, { undo: [], redo: [] }];
            } else if (next === "hot exit") {
              await writeBackup(at("backup"), copy.backup);
              await stash.clear();
              ({ copy, stash } = await openCopy(at("a.bin"), large));
              await copy.restore(await readBackup(at("backup"), stash));
              stacks = { undo: [], redo: [] };
            } else if (next.kind === "splice" || next.start < 8 * array.length) {
              const splices = await splicesFor(next, copy.content ?? []);
              if (splices.length > 0)
                stacks = { undo: [...stacks.undo, { step: copy.apply(splices), array }], redo: [] };
              array = editArray(array, next);
            }
            const pieces = copy.content ?? [];
            const source = openData({ pieces: structuredClone(pieces) });
            assert.deepEqual([...(await readPieces(pieces))], array);
            assert.deepEqual([...(await readPieces(pieces, 3, 7))], array.slice(3, 10));
            assert.deepEqual([...source.read(0, source.size)], array);
            assert.deepEqual([...fs.readFileSync(at("a.bin"))], saved);
          }
          await stash.clear();
        },
      );
      await fc.assert(property, { seed: 4, numRuns: 40 });
    });
  }

  it("marks the bits that differ, inserted bytes, and where bytes were deleted", async () => {
    fs.writeFileSync(at("a.bin"), "abcdefgh");
    const { copy } = await openCopy(at("a.bin"));
    // "a" and "A" differ in the third bit from the top.
    copy.apply([...splice(0, 2, "Ab"), ...splice(3, 0, "++"), ...splice(7, 2, "")]);
    const marks = async (offset: number, length: number): Promise<string> =>
      (await changedBits(copy.content ?? [], contentOf(copy.ground), offset, length))
        .map(({ start, end }) => `${start}-${end}`)
        .join(" ");
    assert.equal(await marks(0, 8), "2-3 24-40 56-56");
    assert.equal(await marks(4, 2), "32-40");
  });
});
