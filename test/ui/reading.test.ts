import assert from "node:assert/strict";
import { expectEqual, expectText } from "./editor-page";
import { example, hex, station, workbench } from "./workbench";

// The first frame is 2D D4 1A 03 0D 90 30 24; scripts/make-examples.mjs says what it holds.
describe("reading through a layout", () => {
  it("gives name, value, offset and size, and tints each field to the bit", async () => {
    const editor = await workbench.openNew(station);
    await expectText(editor.header, "station.bitfmt", "1,204 frames", "100% covered", "No problems");
    await editor.cell(4).click();
    await editor.expectValue("temperature", "21.7 °C");
    assert.deepEqual(await editor.rowTexts(editor.row("channel")), [["channel", "5", "0x2.4", "3 bits"]]);
    await expectEqual(async () => (await editor.markStarts("field")).slice(0, 9), [0, 16, 20, 23, 24, 32, 44, 48, 56]);
  });

  it("shows a field's whole story on hover, over its bytes and its row", async () => {
    const editor = await workbench.openNew(station);
    const story = ["frames[0].body.temperature", "21.7 °C", "217 = 0x0D9", "i12 * 0.1", "0x4–0x5.3", "Air temperature"];
    await editor.cell(4).hover();
    await expectText(editor.tooltip, ...story);
    assert.equal((await editor.tooltip.locator(".taken").allTextContents()).join(""), "000011011001");

    await editor.cell(2).hover();
    await expectText(editor.tooltip, /kind.*reading.*channel.*5.*low_battery.*false/);

    await editor.cell(4).click();
    await editor.row("temperature").hover();
    await expectText(editor.tooltip, ...story);
    await editor.press("Escape");
    await editor.tooltip.waitFor({ state: "detached" });
    await editor.press("Space");
    await expectText(editor.tooltip, ...story);
  });

  it("shows unclaimed bytes as gaps, and markup as text", async () => {
    const markup = "<img src=x>";
    const layout = `/// <b>bold</b>\nname: text(${markup.length}) size(13)\nlast: u8`;
    const editor = await workbench.openNew({ "a.bin": `${markup}..!?`, "a.bitfmt": layout });
    await expectEqual(() => editor.markStarts("gap"), [11 * 8, 14 * 8]);
    await editor.cell(0).hover();
    await expectText(editor.tooltip, markup, "<b>bold</b>");
    await expectText(editor.tree, markup);
    assert.equal(await editor.frame.locator("img").count(), 0);
  });

  it("marks, counts and steps to each problem, and keeps what decoded", async () => {
    const layout = "items: { id: u8, check: u8 == id }[..]";
    const data = Buffer.concat([hex("01 01 02 09"), Buffer.alloc(4000), hex("03 04")]);
    const editor = await workbench.openNew({ "a.bin": data, "a.bitfmt": layout });
    await expectText(editor.header, "2 problems");
    await expectEqual(() => editor.markStarts("problem"), [24]);
    assert.equal(await editor.cell(3).getAttribute("aria-invalid"), "true");

    await editor.button("Next problem (F8)").click();
    await expectText(editor.footer, "items[1].check", "1 of 2");
    await editor.expectSelectedCells("09");
    await editor.tree.locator("[aria-invalid=true][aria-selected=true]").waitFor();
    assert.deepEqual(await editor.selectedRows(), [["check", "9", "0x3", "1 B"]]);
    await editor.press("F8");
    await expectText(editor.footer, "items[2002].check", "2 of 2");
    await editor.expectSelectedCells("04");
    await editor.press("Shift+F8");
    await expectText(editor.footer, "1 of 2");
  });

  it("steps to where a capture was cut off", async () => {
    const editor = await workbench.openNew({ "station-2.bin": example("station-2.bin"), ...station });
    await expectText(editor.header, /[34] problems/);
    await editor.button("Previous problem (Shift+F8)").click();
    await expectText(editor.footer, "frames[119]");
  });
});

describe("pointers, registers and transforms", () => {
  const firmware = { "firmware.bin": example("firmware.bin"), "firmware.bitfmt": example("firmware.bitfmt") };

  it("tints a pointer's target, which its bytes and the pointer's both reach", async () => {
    const editor = await workbench.openNew(firmware);
    await editor.cell(0xa8).click();
    await expectText(editor.footer, "presets[1].name", "daylight");
    assert.ok((await editor.markStarts("field")).includes(0xa0 * 8));

    await editor.cell(12).click();
    await editor.button("presets[0].name").click();
    await editor.expectSelectedCells("73 75 6E 72 69 73 65 00");
    await editor.expectSelectedRows("name");
    const swatch = editor.row("colour").locator(".swatch");
    assert.equal(await swatch.evaluate((element) => getComputedStyle(element).backgroundColor), "rgb(255, 140, 66)");

    await editor.cell(8).hover();
    await expectText(editor.tooltip, /trim.*-3/, /clock.*pll/, /enable.*true/);
  });

  it("opens a transformed field's bytes, with a way back", async () => {
    const editor = await workbench.openNew(firmware);
    await editor.row("settings").click();
    await editor.button("Show bytes").click();
    await editor.expectSelectedCells("00 C2 01 00"); // 115,200, little-endian
    await editor.expectSelectedRows("baud");
    await editor.button("Back").click();
    await editor.expectSelectedRows("settings");
    await expectText(editor.cell(0), "4C");

    await editor.row("supply").click();
    await editor.expectSelectedCells("E4 0C"); // 3,300
    await editor.press("Escape");
    await expectText(editor.cell(0), "4C");
  });
});
