import assert from "node:assert/strict";
import fs from "node:fs";
import { eventually } from "../eventually";
import { workbench } from "./workbench";

const record = (i: number): number[] => [0xaa, 0x55, 40 + i, (i * 73) % 251, (40 + i + ((i * 73) % 251)) % 256];

describe("Guess Layout", () => {
  it("opens a draft beside the data, which it decodes at once, and keeps the layout that is there", async () => {
    const editor = await workbench.openNew({
      "log.bin": Buffer.from(Array.from({ length: 30 }, (_, i) => record(i)).flat()),
      "log.bitfmt": "mine: u8\n",
    });
    await editor.expectValue("mine", "170");
    await workbench.command("bitfmt: Guess Layout");
    await eventually(async () => assert.match(await workbench.textEditor.innerText(), /struct\sRecord/));
    await editor.expectValue("counter", "40");
    assert.match(fs.readFileSync(workbench.path("log-draft.bitfmt"), "utf8"), /checksum: +u8 == sum\(/);
    assert.equal(fs.readFileSync(workbench.path("log.bitfmt"), "utf8"), "mine: u8\n");
  });
});
