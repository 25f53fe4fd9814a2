import assert from "node:assert/strict";
import { LayoutPicks, type Storage } from "../../../src/extension/layouts/layout-picks";

function storageHolding(json: string): Storage {
  const values = JSON.parse(json) as Record<string, unknown>;
  return { get: (key) => values[key], update: async (key, value) => void (values[key] = value) };
}

/** As the first release stores it. Every later release must read this: never edit it. */
const VERSION_1 = `{ "layoutPicks": { "version": 1, "picks": {
  "file:///w/a.bin": { "kind": "file", "uri": "file:///w/layouts/a.bitfmt" },
  "file:///w/b.bin": { "kind": "bundled", "name": "png" },
  "file:///w/c.bin": { "kind": "none" }
} } }`;

describe("remembered layout picks", () => {
  it("reads version 1", () => {
    const picks = new LayoutPicks(storageHolding(VERSION_1));
    assert.deepEqual(picks.get("file:///w/a.bin"), { kind: "file", uri: "file:///w/layouts/a.bitfmt" });
    assert.deepEqual(picks.get("file:///w/b.bin"), { kind: "bundled", name: "png" });
    assert.deepEqual(picks.get("file:///w/c.bin"), { kind: "none" });
  });

  it("forgets one pick and keeps the others", async () => {
    const picks = new LayoutPicks(storageHolding(VERSION_1));
    await picks.set("file:///w/a.bin", undefined);
    assert.equal(picks.get("file:///w/a.bin"), undefined);
    assert.deepEqual(picks.get("file:///w/c.bin"), { kind: "none" });
  });

  it("follows renamed files and folders, but not names that only begin alike", async () => {
    const picks = new LayoutPicks(storageHolding(VERSION_1));
    await picks.rename("file:///w/layouts", "file:///w/formats");
    await picks.rename("file:///w/a.bin", "file:///w/z.bin");
    await picks.rename("file:///w/b", "file:///w/y");
    assert.deepEqual(picks.get("file:///w/z.bin"), { kind: "file", uri: "file:///w/formats/a.bitfmt" });
    assert.deepEqual(picks.get("file:///w/b.bin"), { kind: "bundled", name: "png" });
  });

  it("ignores what it does not understand", () => {
    for (const stored of ["7", "null", '{ "picks": { "f": { "kind": "new" } } }', '{ "picks": { "f": null } }']) {
      assert.equal(new LayoutPicks(storageHolding(`{ "layoutPicks": ${stored} }`)).get("f"), undefined);
    }
  });
});
