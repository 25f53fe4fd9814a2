import assert from "node:assert/strict";
import { listBundledLayouts } from "../../../src/project/bundled-layouts";
import { bundled } from "./support";

describe("bundled layouts", () => {
  for (const { name, description } of listBundledLayouts()) {
    it(`${name} has a description and no warning`, () => {
      assert.ok(description);
      assert.deepEqual(bundled(name).warnings, []);
    });
  }
});
