import assert from "node:assert/strict";
import fs from "node:fs";
import { expectEqual, expectText } from "./editor-page";
import { hex, workbench } from "./workbench";

describe("following changes", () => {
  it("follows unsaved typing, keeps its place, and marks the tree stale while there are errors", async () => {
    const layout = "items: Item[..]\nstruct Item { low: u8, high: Level }\ntype Level = u8";
    const editor = await workbench.openNew({ "a.bin": Buffer.alloc(4000, 21), "a.bitfmt": layout });
    await editor.button("Open the layout to the side").click();
    await expectText(workbench.textEditor, "Level");
    await editor.frame.locator("main.stacked").waitFor();
    await editor.scrollToByte(2001);
    await editor.cell(2001).click();
    await editor.expectSelectedRows("high");
    const placeOf = async (): Promise<unknown> => {
      const [offset, row] = await editor.scrollPlaces();
      return [offset, row?.[0]];
    };
    const place = await placeOf();

    await workbench.page.locator(".tab", { hasText: "a.bitfmt" }).click();
    await workbench.append(" *");
    await expectText(editor.alert, "Stale", "a.bitfmt has 1 error");
    await editor.expectValue("high", "21");

    await workbench.append(" 2");
    await editor.expectValue("high", "42");
    await editor.expectSelectedRows("high");
    await expectText(editor.footer, "items[1000].high", "42");
    await expectEqual(placeOf, place);
    assert.equal(await editor.alert.count(), 0);
    assert.equal(fs.readFileSync(workbench.path("a.bitfmt"), "utf8"), layout);
  });

  it("follows an imported file, on disk and as it is typed in", async () => {
    const editor = await workbench.openNew({
      "a.bin": hex("FE"),
      "a.bitfmt": 'import "./units.bitfmt" as units\nlevel: units.Level',
    });
    await expectText(editor.alert, "units.bitfmt");
    workbench.write({ "units.bitfmt": "type Level = i8" });
    await editor.expectValue("level", "-2");

    await editor.button("Open the layout to the side").click();
    await expectText(workbench.textEditor, "import");
    await workbench.open("units.bitfmt");
    await expectText(workbench.textEditor, "i8");
    await workbench.append(" + 10");
    await editor.expectValue("level", "8");
  });

  it("follows files that are replaced, shrunk, deleted and restored on disk", async () => {
    const replace = (name: string, content: string | Buffer): void => {
      workbench.write({ "next.tmp": content });
      fs.renameSync(workbench.path("next.tmp"), workbench.path(name));
    };
    const editor = await workbench.openNew({ "a.bin": Buffer.alloc(9000, 1), "a.bitfmt": "id: u8" });
    await editor.expectValue("id", "1");
    await editor.scrollToByte(8000);

    replace("a.bin", hex("FF 03"));
    await editor.expectValue("id", "255");
    await expectEqual(() => editor.grid.getByRole("gridcell").allTextContents(), ["FF", "03"]);
    replace("a.bitfmt", "id: i8");
    await editor.expectValue("id", "-1");

    fs.rmSync(workbench.path("a.bin"));
    await expectText(editor.alert, "a.bin is no longer on disk.");
    workbench.write({ "a.bin": hex("04") });
    await editor.expectValue("id", "4");
  });
});
