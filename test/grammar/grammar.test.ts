import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";

const runner = require.resolve("vscode-tmgrammar-test/dist/unit.js");
const root = path.join(__dirname, "../..");

describe("the TextMate grammar", () => {
  // In each file, the carets under a line name the scope that the text above them must have.
  for (const file of readdirSync(__dirname).filter((name) => /\.(bitfmt|bits)$/.test(name))) {
    it(`colours ${file}`, () => {
      const run = spawnSync(process.execPath, [runner, `test/grammar/${file}`], { cwd: root, encoding: "utf8" });
      assert.equal(run.status, 0, run.stdout + run.stderr);
    });
  }
});
