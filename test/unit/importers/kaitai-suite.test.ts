// Half of Kaitai's own test suite, with the values that its tests assert. It is read in place, from outside the repository.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { importLayout } from "../../../src";
import { parsePath } from "../../../src/engine/path";
import { decodeEveryWay } from "./kaitai-support";

const folder = join(__dirname, "../../../../shared/kaitai");
const cases = existsSync(folder) ? JSON.parse(readFileSync(join(folder, "cases.json"), "utf8")) : [];

/** The suite's paths may end in `size` or `length`, and may index bytes. What is absent is null. */
function valueAt(root, path) {
  return parsePath(path).reduce((value, step) => {
    if (value instanceof Uint8Array || Array.isArray(value) || typeof value === "string")
      return typeof step === "number" ? value[step] : value.length;
    return value?.[step] ?? null;
  }, root);
}

function inSuiteForm(value) {
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString("hex") };
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return Array.isArray(value) ? value.map(inSuiteForm) : value;
}

describe("Kaitai's test suite", () => {
  if (cases.length === 0) it.skip(`needs ${folder}, which is absent`);
  for (const { id, ksy, data, expect = {}, problem = false } of cases) {
    it(id, () => {
      const path = join(folder, ksy);
      const layout = importLayout(readFileSync(path, "utf8"), { from: "kaitai", path });
      const { value, problems } = decodeEveryWay(layout, readFileSync(join(folder, data)));
      assert.equal(problems.length > 0, problem, problems.join("\n"));
      for (const [at, expected] of Object.entries(expect)) {
        const found = inSuiteForm(valueAt(value, at));
        // The suite writes a single-precision float as its shortest digits.
        const isSingle = typeof expected === "number" && !Number.isInteger(expected) && found === Math.fround(expected);
        if (!isSingle) assert.deepEqual({ [at]: found }, { [at]: expected });
      }
    });
  }
});
