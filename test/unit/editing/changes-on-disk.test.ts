import assert from "node:assert/strict";
import fs from "node:fs";
import type { Resolution } from "../../../src/bytes/resolutions";
import { readBackup, writeBackup } from "../../../src/extension/editing/backup";
import type { WorkingCopy } from "../../../src/extension/editing/working-copy";
import { folderForEachTest, neverAsked, openCopy, shown, splice } from "./support";

describe("edits whose file changes on disk", () => {
  const at = folderForEachTest();
  const onDisk = (): string => fs.readFileSync(at("a.bin"), "latin1");

  async function edited(large = false): Promise<WorkingCopy> {
    fs.writeFileSync(at("a.bin"), "abcdef");
    const { copy } = await openCopy(at("a.bin"), large);
    copy.apply(splice(4, 1, "XY"));
    return copy;
  }

  async function restored(large = false): Promise<WorkingCopy> {
    const { copy, stash } = await openCopy(at("a.bin"), large);
    await copy.restore(await readBackup(at("backup"), stash));
    fs.rmSync(at("backup"));
    return copy;
  }

  const outcomes: [Resolution, string][] = [
    ["overwrite", "abcdXYf"],
    ["apply", "0123XY56789"],
    ["discard", "0123456789"],
  ];
  for (const large of [false, true]) {
    const choices = outcomes.slice(large ? 1 : 0);
    for (const viaBackup of [false, true]) {
      for (const [resolution, result] of choices) {
        it(`asks, and can ${resolution}: ${large ? "large" : "small"} file${viaBackup ? ", backup" : ""}`, async () => {
          let copy = await edited(large);
          if (viaBackup) await writeBackup(at("backup"), copy.backup);
          fs.writeFileSync(at("a.bin"), "0123456789");
          if (viaBackup) copy = await restored(large);
          let offered: Resolution[] = [];
          await copy.save(async (all) => ((offered = all), resolution));
          assert.deepEqual(
            offered,
            choices.map(([name]) => name),
          );
          assert.deepEqual([onDisk(), await shown(copy), copy.conflict], [result, result, undefined]);
        });
      }
    }
  }

  it("notices other bytes of the same size and time", async () => {
    fs.writeFileSync(at("a.bin"), "abcdef");
    fs.utimesSync(at("a.bin"), 1000, 1000);
    const { copy } = await openCopy(at("a.bin"));
    copy.apply(splice(0, 1, "X"));
    fs.writeFileSync(at("a.bin"), "abcdeF");
    fs.utimesSync(at("a.bin"), 1000, 1000);
    await assert.rejects(copy.save(neverAsked), /was asked/);
  });

  it("does not ask about a small file that is written again with the same bytes", async () => {
    const copy = await edited();
    const step = copy.apply(splice(0, 1, ""));
    for (const content of ["", "abcdef"]) {
      fs.writeFileSync(at("a.bin"), content);
      await copy.refresh();
    }
    assert.ok(copy.turn(step, "undo"));
    await copy.save(neverAsked);
    assert.equal(onDisk(), "abcdXYf");
  });

  it("keeps the offsets of edits that lie past the end of the new file", async () => {
    const copy = await edited(true);
    fs.writeFileSync(at("a.bin"), "01");
    await copy.refresh();
    assert.throws(() => copy.apply(splice(0, 1, "")), /First apply or discard/);
    await copy.save(async () => "apply");
    assert.equal(onDisk(), "01\0\0XY");
  });

  it("follows the file once the edits are undone, and undoes nothing on the new bytes", async () => {
    fs.writeFileSync(at("a.bin"), "abc");
    const { copy } = await openCopy(at("a.bin"));
    const step = copy.apply(splice(0, 1, "X"));
    fs.writeFileSync(at("a.bin"), "012");
    await copy.refresh();
    copy.turn(step, "undo");
    assert.deepEqual([copy.turn(step, "redo"), await shown(copy), copy.conflict], [false, "012", undefined]);
  });

  it("sees that a backup's edits were saved after all", async () => {
    const copy = await edited();
    await writeBackup(at("backup"), copy.backup);
    await copy.save(neverAsked);
    const again = await restored();
    assert.deepEqual([await shown(again), again.conflict, again.isEdited], ["abcdXYf", undefined, false]);
  });

  it("brings back from a backup a small file that has been deleted", async () => {
    await writeBackup(at("backup"), (await edited()).backup);
    fs.rmSync(at("a.bin"));
    await (await restored()).save(neverAsked);
    assert.equal(onDisk(), "abcdXYf");
  });

  describe("a backup of version 1, as the documentation gives it", () => {
    const header = `{"file":{"size":6,"stamp":"","included":true},"pieces":[["file",2,0],["new",3],["zeros",1],["file",1,5]]}`;
    const backup = (version: number): Buffer =>
      Buffer.from(
        `bitfmtBK\0\0\0${String.fromCharCode(version)}\0\0\0${String.fromCharCode(header.length)}${header}abcdefXYZ`,
      );

    beforeEach(() => fs.writeFileSync(at("a.bin"), "abcdef"));

    it("opens", async () => {
      fs.writeFileSync(at("backup"), backup(1));
      const copy = await restored();
      assert.deepEqual([await shown(copy), copy.conflict], ["abXYZ\0f", undefined]);
    });

    it("is refused if it is cut short anywhere, or is of a later version", async () => {
      for (let length = 0; length < backup(1).length; length++) {
        fs.writeFileSync(at("backup"), backup(1).subarray(0, length));
        await assert.rejects(restored(), /damaged/);
      }
      fs.writeFileSync(at("backup"), backup(2));
      await assert.rejects(restored(), /newer release/);
    });
  });
});
