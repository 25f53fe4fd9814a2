import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { eventually } from "../eventually";
import { EditorPage, expectEqual, expectText } from "./editor-page";
import { hex, station, workbench } from "./workbench";

const GIB = 2 ** 30;

describe("opening a file", () => {
  it("shows offsets, bytes and text with no layout, in Restricted Mode", async () => {
    const editor = await workbench.openNew({ "plain.bin": Buffer.from("Hi\0\x7f<b>", "latin1") });
    await expectEqual(() => editor.grid.getByRole("gridcell").allTextContents(), "48 69 00 7F 3C 62 3E".split(" "));
    await expectText(editor.grid.getByRole("rowheader"), "0000");
    assert.equal((await editor.grid.locator(".characters").innerText()).replace(/\s/g, ""), "Hi··<b>");
    await expectText(editor.header, "No layout", "7 bytes");
    await expectText(workbench.page.locator(".statusbar"), "Restricted Mode");
  });

  it("says that an empty file is empty, and follows it as it fills", async () => {
    const editor = await workbench.openNew({ "empty.bin": "", "empty.bitfmt": "items: u8[..]" });
    await expectText(editor.frame.locator("bitfmt-grid"), "The file is empty.");
    workbench.write({ "empty.bin": hex("2A") });
    await expectText(editor.cell(0), "2A");
    await editor.cell(0).click();
    await expectText(editor.footer, "items[0]", "42");
  });

  it("offers any file through the Explorer's menu", async () => {
    workbench.write({ "notes.log": "abc" });
    await workbench.open("notes.log");
    const { page } = workbench;
    await page.locator(".explorer-item", { hasText: "notes.log" }).click({ button: "right" });
    const item = page.getByRole("menuitem", { name: "Open in bitfmt" });
    await item.hover();
    await page.keyboard.press("Enter");
    await expectText(new EditorPage(page).cell(2), "63");
  });

  it("reaches every end of 5 GiB, in the grid and in a tree of 1.3 billion rows", async () => {
    workbench.write({ "huge.bin": "", "huge.bitfmt": "endian big\nwords: u32[..]" });
    const file = fs.openSync(workbench.path("huge.bin"), "r+");
    fs.writeSync(file, hex("DE AD BE EF"), 0, 4, 5 * GIB - 4);
    fs.closeSync(file);
    const editor = await workbench.openData("huge.bin");
    await expectText(editor.header, "5 GiB");

    await editor.cell(0).click();
    await editor.press("Control+End");
    await editor.expectSelectedCells("DE AD BE EF");
    await editor.expectSelectedRows("[1342177279]");
    await expectText(editor.footer, /3,?735,?928,?559/, "0x13FFFFFFF");

    await editor.row("[1342177279]").click();
    await editor.press("ArrowUp");
    await expectText(editor.footer, "words[1342177278]", "0x13FFFFFF8");

    // The middle of each scrollbar is the middle of the file.
    for (const pane of ["bitfmt-grid", "bitfmt-tree"]) await editor.frame.locator(`${pane} .track`).click();
    await eventually(async () => {
      const [offset, row] = await editor.scrollPlaces();
      for (const place of [offset, row?.[2]]) assert.equal((parseInt(place ?? "", 16) / GIB).toFixed(1), "2.5");
    });
  });

  it("keeps its place while hidden, and gives each split view its own", async () => {
    const editor = await workbench.openNew({ ...station, "other.txt": "text" });
    await editor.scrollToByte(0x1000);
    await editor.cell(0x1010).click();
    await editor.button("Bits").click();
    await expectText(editor.footer, "frames[");
    await eventually(async () => assert.equal((await editor.selectedRows()).length, 1));
    await editor.cell(0x1010, 7).waitFor();
    const snapshot = async (): Promise<unknown> => [await editor.scrollPlaces(), await editor.selectedRows()];
    const before = await snapshot();

    await workbench.open("other.txt");
    await editor.grid.waitFor({ state: "detached" });
    await workbench.open("station-1.bin");
    await expectEqual(snapshot, before);

    await workbench.command("View: Split Editor Right");
    const second = new EditorPage(workbench.page, 1);
    await expectText(second.header, "station.bitfmt");
    workbench.write({ "station.bitfmt": 'files "station-*.bin"\nall: bytes(..)' });
    for (const view of [editor, second]) await view.row("all").waitFor();
  });

  it("keeps the grid when the decoder crashes, and restarts it", async () => {
    const worker = path.join(workbench.installedExtension, "dist/worker.js");
    const sound = fs.readFileSync(worker);
    try {
      fs.writeFileSync(worker, 'throw new Error("out of order");');
      // The spare thread has loaded the sound script, so another file takes that.
      await workbench.openNew({ "first.bin": hex("01"), "first.bitfmt": "a: u8" });
      await workbench.closeEditors();
      const editor = await workbench.openNew({ "a.bin": hex("01 02"), "a.bitfmt": "a: u8, b: u8" });
      await expectText(editor.alert, "The decoder crashed (out of order) again.");
      await editor.cell(1).click();
      await editor.expectSelectedCells("02");
      fs.writeFileSync(worker, sound);
      await editor.button("Restart").click();
      await editor.expectValue("b", "2");
      assert.equal(await editor.alert.count(), 0);
    } finally {
      fs.writeFileSync(worker, sound);
    }
  });
});
