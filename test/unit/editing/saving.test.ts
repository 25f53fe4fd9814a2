import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { wholeFile } from "../../../src/bytes/pieces";
import { readBackup } from "../../../src/extension/editing/backup";
import { readPieces } from "../../../src/extension/editing/piece-io";
import { replaceFile } from "../../../src/extension/editing/replace-file";
import { folderForEachTest, neverAsked, openCopy, shown, splice } from "./support";

const onPosix = process.platform === "win32" ? it.skip : it;
const SAVER = [process.execPath, "--require", "tsx/cjs", path.join(__dirname, "saver.ts")];

describe("saving", () => {
  const at = folderForEachTest();
  const text = (name: string): string => fs.readFileSync(at(name), "latin1");
  const temporaries = (): string[] => fs.readdirSync(at()).filter((name) => name.endsWith(".tmp"));

  async function edited(name = "a.bin"): ReturnType<typeof openCopy> {
    const opened = await openCopy(at(name));
    opened.copy.apply(splice(1, 1, "XY"));
    return opened;
  }

  beforeEach(() => fs.writeFileSync(at("a.bin"), "abc"));

  it("writes nothing before Save, and nothing if there are no edits", async () => {
    const { copy } = await edited();
    assert.deepEqual([fs.readdirSync(at()), text("a.bin")], [["a.bin"], "abc"]);
    await copy.save(neverAsked);
    assert.deepEqual([fs.readdirSync(at()), text("a.bin")], [["a.bin"], "aXYc"]);
    const { ino } = fs.statSync(at("a.bin"));
    await copy.save(neverAsked);
    assert.equal(fs.statSync(at("a.bin")).ino, ino);
  });

  for (const moment of ["writing", "written"]) {
    onPosix(`leaves the old file and keeps the edits when killed with the new one ${moment}`, async () => {
      const { signal } = spawnSync(SAVER[0], [...SAVER.slice(1), at("a.bin"), at("backup"), moment]);
      assert.deepEqual([signal, text("a.bin"), temporaries().length], ["SIGKILL", "abc", 1]);
      const { copy, stash } = await openCopy(at("a.bin"), true);
      await copy.restore(await readBackup(at("backup"), stash));
      await copy.save(neverAsked);
      assert.deepEqual([text("a.bin"), temporaries()], ["anewbc", []]);
    });
  }

  onPosix("leaves the new file when killed just after, and never makes the edits twice unasked", async () => {
    spawnSync(SAVER[0], [...SAVER.slice(1), at("a.bin"), at("backup"), "saved"]);
    const { copy, stash } = await openCopy(at("a.bin"), true);
    await copy.restore(await readBackup(at("backup"), stash));
    await assert.rejects(copy.save(neverAsked), /was asked/);
    assert.equal(text("a.bin"), "anewbc");
  });

  onPosix("leaves the old file and keeps the edits when the system takes only part of the new one", () => {
    const old = "abc".repeat(2 ** 20);
    fs.writeFileSync(at("a.bin"), old);
    const limited = ["-c", 'ulimit -f 2048 && exec "$@"', "sh", ...SAVER, at("a.bin"), at("backup")];
    const { stdout } = spawnSync("sh", limited, { encoding: "utf8" });
    assert.match(stdout, /the edits are kept\.\nanewb\n$/);
    assert.ok(text("a.bin") === old);
    assert.deepEqual(temporaries(), []);
  });

  it("says that the disk is full, and saves once it is not", async () => {
    const { copy } = await edited();
    const onProgress = (): never => {
      throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
    };
    await assert.rejects(copy.save(neverAsked, { onProgress }), /The disk is full/);
    assert.deepEqual([text("a.bin"), await shown(copy), temporaries()], ["abc", "aXYc", []]);
    await copy.save(neverAsked);
    assert.equal(text("a.bin"), "aXYc");
  });

  it("saves, and gives up undo, if there is no room for the deleted bytes", async () => {
    const { copy } = await openCopy(at("a.bin"), true);
    fs.writeFileSync(at("stash"), "not a folder");
    const step = copy.apply(splice(0, 2, ""));
    assert.equal(await copy.save(neverAsked), false);
    assert.deepEqual([copy.turn(step, "undo"), await shown(copy), text("a.bin")], [false, "c", "c"]);
  });

  onPosix("keeps the mode, the owner and every link of a chain of symbolic links", async () => {
    if (process.getuid?.() === 0) fs.chownSync(at("a.bin"), 1234, 5678);
    fs.chmodSync(at("a.bin"), 0o4751);
    fs.mkdirSync(at("links"));
    fs.symlinkSync("../a.bin", at("links/first"));
    fs.symlinkSync("links/first", at("second"));
    const before = fs.statSync(at("a.bin"));
    await (await edited("second")).copy.save(neverAsked);
    const after = fs.statSync(at("a.bin"));
    assert.deepEqual([after.mode, after.uid, after.gid], [before.mode, before.uid, before.gid]);
    assert.deepEqual([fs.readlinkSync(at("second")), fs.readlinkSync(at("links/first"))], ["links/first", "../a.bin"]);
    assert.equal(text("a.bin"), "aXYc");
  });

  onPosix("writes through a link whose target has gone, and leaves other hard links their old bytes", async () => {
    fs.symlinkSync("a.bin", at("soft"));
    fs.linkSync(at("a.bin"), at("hard"));
    const { copy } = await edited("soft");
    await copy.save(neverAsked);
    copy.apply(splice(0, 1, ""));
    fs.rmSync(at("a.bin"));
    await copy.save(neverAsked);
    assert.deepEqual([fs.readlinkSync(at("soft")), text("a.bin"), text("hard")], ["a.bin", "XYc", "abc"]);
  });

  it("refuses to edit or replace a read-only file, and does not take a new mode for new content", async () => {
    const { copy } = await openCopy(at("a.bin"), true);
    copy.apply(splice(0, 1, "X"));
    fs.chmodSync(at("a.bin"), 0o444);
    await assert.rejects(copy.save(neverAsked), /a\.bin is read-only/);
    assert.throws(() => copy.apply(splice(0, 1, "Y")), /a\.bin is read-only/);
    await assert.rejects(replaceFile(at("a.bin"), []), /a\.bin is read-only/);
    fs.chmodSync(at("a.bin"), 0o644);
    await copy.save(neverAsked);
    assert.equal(text("a.bin"), "Xbc");
  });

  it("leaves alone a file that changes while the new one is being written", async () => {
    const { copy } = await edited();
    const onProgress = (): void => fs.writeFileSync(at("a.bin"), "theirs");
    await assert.rejects(copy.save(neverAsked, { onProgress }), /changed on disk during the save/);
    assert.deepEqual([text("a.bin"), await shown(copy), temporaries()], ["theirs", "aXYc", []]);
  });

  onPosix("moves bytes past 4 GiB, keeps a sparse file sparse, and undoes after that", async () => {
    const size = 2 ** 32 + 2 ** 20;
    fs.truncateSync(at("a.bin"), size - 3);
    fs.appendFileSync(at("a.bin"), "end");
    const { copy } = await openCopy(at("a.bin"));
    const step = copy.apply([...splice(size - 2, 1, "N!"), ...splice(0, 2, "")]);
    await copy.save(neverAsked);
    const stats = fs.statSync(at("a.bin"));
    assert.equal(stats.size, size - 1);
    assert.ok(stats.blocks * 512 < 2 ** 20);
    assert.equal(String(Buffer.from(await readPieces(wholeFile(at("a.bin"), stats.size), size - 6))), "\0eN!d");
    copy.turn(step, "undo");
    const ends = [await readPieces(copy.content ?? [], 0, 3), await readPieces(copy.content ?? [], size - 3)];
    assert.equal(String(Buffer.concat(ends)), "abcend");
  });
});
