import assert from "node:assert/strict";
import { eventually } from "../eventually";
import { expectText } from "./editor-page";
import { station, workbench } from "./workbench";

// The first two frames are 2D D4 1A 03 0D 90 30 24 and 2D D4 14 03 FD D0 51 AB.
describe("the one selection", () => {
  it("goes from a byte to its deepest field, and from a field to its bytes", async () => {
    const editor = await workbench.openNew(station);
    await editor.cell(12).click();
    await editor.expectSelectedRows("temperature");
    await expectText(editor.footer, "frames[1].body.temperature", "-3.5 °C");
    await editor.expectSelectedCells("FD D0");

    for (const name of ["kind", "channel", "low_battery"]) {
      await editor.cell(2).click();
      await editor.expectSelectedRows(name);
    }

    await editor.scrollToByte(0x2000);
    await editor.row("sync").click();
    await editor.expectSelectedCells("2D D4");
    assert.equal(await editor.cell(0).getAttribute("aria-selected"), "true");
  });

  it("follows a drag, Shift and the keyboard in the grid", async () => {
    const editor = await workbench.openNew(station);
    await editor.drag(editor.cell(3), editor.cell(1));
    await editor.expectSelectedCells("D4 1A 03");
    await editor.cell(6).click({ modifiers: ["Shift"] });
    await editor.expectSelectedCells("03 0D 90 30");
    await editor.press("ArrowRight");
    await editor.expectSelectedRows("crc");
    await editor.press("Shift+ArrowRight", "Shift+ArrowRight");
    await editor.expectSelectedCells("24 2D D4");
    await expectText(editor.footer, "3 bytes selected");
  });

  it("follows a drag, Shift and the keyboard in the tree", async () => {
    const editor = await workbench.openNew(station);
    await editor.cell(0).click();
    await editor.expectSelectedRows("sync");
    await editor.drag(editor.row("kind"), editor.row("length"));
    await editor.expectSelectedRows("kind", "channel", "low_battery", "length");
    await editor.expectSelectedCells("1A 03");

    await editor.row("sync").click();
    await editor.press("Shift+ArrowDown");
    await editor.expectSelectedRows("sync", "kind");
    await editor.row("channel").click({ modifiers: ["Shift"] });
    await expectText(editor.footer, "23 bits selected");

    await editor.press("ArrowLeft", "ArrowLeft", "ArrowDown", "ArrowRight", "ArrowRight", "ArrowDown", "ArrowDown");
    await expectText(editor.footer, "frames[1].channel");
    await editor.press("End");
    await editor.expectSelectedRows("[1203]");
    await eventually(async () => assert.ok(parseInt((await editor.scrollPlaces())[0] ?? "", 16) > 0x2000));
  });

  it("takes single bits in Bits mode", async () => {
    const editor = await workbench.openNew(station);
    await editor.button("Bits").click();
    await editor.cell(2, 4).click();
    await editor.expectSelectedCells("1");
    await editor.expectSelectedRows("channel");
    await editor.press("Shift+ArrowRight", "Shift+ArrowRight");
    await editor.expectSelectedCells("1 0 1");
    await expectText(editor.footer, "0x2, bit 1", "3 bits selected");
  });

  it("jumps to the field's line in the layout", async () => {
    const editor = await workbench.openNew(station);
    await editor.cell(6).click();
    await editor.expectSelectedRows("humidity");
    await editor.press("F12");
    const lines = station["station.bitfmt"].toString().split("\n");
    const line = lines.findIndex((text) => text.includes("humidity:")) + 1;
    await expectText(workbench.page.locator(".statusbar"), `Ln ${line}, Col 7`);
  });
});
