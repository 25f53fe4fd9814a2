import assert from "node:assert/strict";
import fs from "node:fs";
import { eventually } from "../eventually";
import { hex, workbench } from "./workbench";

describe("C headers", () => {
  it("imports one from the Explorer, for the ABI and the struct that are chosen", async () => {
    const { page } = workbench;
    workbench.write({
      "meter.bin": hex("07 000000 00000102"),
      "meter.h": '#include "units.h"\nstruct reading { uint8_t channel; watts_t power; };\nstruct spare { int x; };\n',
      "units.h": "typedef long watts_t;\n",
    });
    await workbench.open("meter.h");
    await workbench.command("File: Reveal Active File in Explorer View");
    await page.getByRole("treeitem", { name: "meter.h" }).click({ button: "right" });
    await page.getByRole("menuitem", { name: "Import as bitfmt Layout…" }).hover();
    await page.keyboard.press("Enter");
    await workbench.choose(/be32/);
    await workbench.choose(/reading/);
    await eventually(async () => assert.ok(fs.existsSync(workbench.path("meter.bitfmt"))));
    await page.getByRole("tab", { name: /meter\.bitfmt/ }).waitFor();
    await workbench.closeEditors();

    const editor = await workbench.openData("meter.bin");
    await editor.expectValue("power", "258");
  });
});
