import assert from "node:assert/strict";
import fs from "node:fs";
import { EditorPage, expectEqual, expectText } from "./editor-page";
import { hex, workbench } from "./workbench";

// CRC-8/MAXIM-DOW of "123456789" is 0xA1, its check value in the CRC catalogue.
const LAYOUT = `endian big
enum Kind: u4 { reading = 1, hello = 2, alarm = 3 }
kind: Kind
low: flag
channel: u3
temperature: i16 * 0.1 @unit("°C")
name: text(9)
crc: u8 == crc("CRC-8/MAXIM-DOW", name)`;
const RECORD = Buffer.concat([hex("15 00 C8"), Buffer.from("123456780"), hex("00")]);

const onDisk = (name: string): string => fs.readFileSync(workbench.path(name)).toString("hex");
const type = (text: string): Promise<void> => workbench.page.keyboard.type(text);
const expectDirty = (dirty: boolean): Promise<void> =>
  expectEqual(async () => (await workbench.page.locator(".tab.dirty").count()) > 0, dirty);
const expectBytes = (editor: EditorPage, text: string): Promise<void> =>
  expectEqual(async () => (await editor.grid.locator(".cells > span:not(.append)").allTextContents()).join(" "), text);
const expectChanged = (editor: EditorPage, text: string): Promise<void> =>
  expectEqual(async () => (await editor.grid.locator("[aria-description=changed]").allTextContents()).join(" "), text);

async function save(editor: EditorPage): Promise<void> {
  await editor.press("Control+s");
  await expectDirty(false);
}

async function openValue(editor: EditorPage, name: string): Promise<void> {
  await editor.row(name).locator(".value").dblclick();
  await editor.frame.locator(".value-box input:focus").waitFor();
}

describe("editing", () => {
  it("types, inserts, deletes, flips and pastes, and writes nothing before Save", async () => {
    const editor = await workbench.openNew({ "a.bin": hex("00 11 22 33") });
    await editor.cell(1).click();
    await type("aBc");
    await editor.press("ArrowRight");
    await expectBytes(editor, "00 AB C2 33");
    await expectChanged(editor, "AB C2");
    await expectDirty(true);
    await editor.press("Insert", "Tab");
    await type("h!?");
    await expectBytes(editor, "00 AB C2 68 21 3F 33");
    await editor.press("Backspace", "Delete", "Shift+Tab", "Home", "Shift+ArrowRight", "Control+x");
    await expectBytes(editor, "C2 68 21");
    await editor.press("End", "ArrowRight", "Control+v");
    await expectBytes(editor, "C2 68 21 00 AB");
    await editor.button("Bits").click();
    await editor.cell(0, 7).dblclick();
    await editor.button("Hex").click();
    await expectBytes(editor, "C3 68 21 00 AB");
    assert.equal(onDisk("a.bin"), "00112233");
    await save(editor);
    assert.equal(onDisk("a.bin"), "c3682100ab");
    await expectChanged(editor, "");
  });

  it("undoes across a save, reverts, and shares its edits between split views", async () => {
    const editor = await workbench.openNew({ "a.bin": hex("00 11 22") });
    await editor.cell(0).click();
    await editor.press("Delete");
    await expectDirty(true);
    await save(editor);
    await editor.press("Control+z");
    await expectBytes(editor, "00 11 22");
    await expectDirty(true);
    await editor.press("Control+y");
    // VS Code drops an undo that comes while a redo runs, and the tab turns clean as the redo starts.
    await expectBytes(editor, "11 22");
    await expectDirty(false);
    await editor.press("Control+z");
    await expectBytes(editor, "00 11 22");
    await type("ff");
    await expectBytes(editor, "FF 11 22");
    await expectDirty(true);
    await workbench.command("View: Split Editor Right");
    const second = new EditorPage(workbench.page, 1);
    await second.cell(2).click();
    await type("ee");
    await expectBytes(editor, "FF 11 EE");
    await workbench.command("File: Revert File");
    await expectBytes(editor, "11 22");
    await expectBytes(second, "11 22");
    await expectDirty(false);
  });

  it("edits fields as values, fixes a check, and keeps a checksum that holds", async () => {
    const editor = await workbench.openNew({ "a.bin": RECORD, "a.bitfmt": LAYOUT });
    await openValue(editor, "temperature");
    await type("21.75\n");
    await expectText(editor.alert, "the nearest are 21.7 and 21.8");
    await editor.press("Backspace", "Enter");
    await editor.expectValue("temperature", "21.7 °C");
    await openValue(editor, "kind");
    await editor.frame.getByRole("option", { name: "alarm" }).click();
    await editor.expectValue("kind", "alarm");
    await editor.press("ArrowDown", "Enter");
    await editor.frame.getByRole("combobox").waitFor();
    await editor.press("ArrowDown", "Enter");
    await editor.expectValue("low", "true");

    await editor.row("crc").click();
    await editor.button(/^Set to 0x/).click();
    await expectText(editor.header, "No problems");
    await editor.row("name").click();
    await editor.press("F2");
    await editor.frame.getByRole("textbox").fill("123456789");
    await editor.press("Enter");
    await expectText(editor.frame.locator(".notice"), /Updated the checksum crc from \w+ to 161/);
    await save(editor);
    assert.equal(onDisk("a.bin"), "3d00d9313233343536373839a1");
    await editor.press("Control+z");
    await editor.expectValue("name", '"123456780"');
    await expectText(editor.header, "No problems");
  });

  it("fills an empty file, and saves it under another name", async () => {
    const editor = await workbench.openNew({ "a.bin": "" });
    await editor.grid.click();
    await type("0102");
    await expectBytes(editor, "01 02");
    await workbench.command("File: Save As...");
    const box = workbench.page.locator(".quick-input-box input");
    await expectEqual(() => box.inputValue(), workbench.path("a.bin"));
    await box.fill(workbench.path("b.bin"));
    await editor.press("Enter");
    await workbench.page.locator(".tab.active", { hasText: "b.bin" }).waitFor();
    assert.deepEqual([onDisk("a.bin"), onDisk("b.bin")], ["", "0102"]);
  });

  it("keeps the edits of a file that is renamed", async () => {
    const editor = await workbench.openNew({ "old.bin": hex("00 11") });
    await editor.cell(0).click();
    await type("ff");
    await expectDirty(true);
    await workbench.command("File: Reveal Active File in Explorer View");
    await workbench.page
      .locator(".explorer-folders-view .monaco-list:focus .focused", { hasText: "old.bin" })
      .waitFor();
    await editor.press("F2");
    await workbench.page.locator(".explorer-item input").fill("new.bin");
    await editor.press("Enter");
    await workbench.page.locator(".tab.dirty", { hasText: "new.bin" }).waitFor();
    await expectBytes(editor, "FF 11");
  });

  it("says that a file is read-only, and edits it once it is not", async () => {
    fs.writeFileSync(workbench.path("a.bin"), hex("00"), { mode: 0o444 });
    const editor = await workbench.openData("a.bin");
    await expectText(editor.header, "Read-only");
    await editor.cell(0).click();
    await type("f");
    await expectText(editor.frame.locator(".notice"), "a.bin is read-only");
    fs.chmodSync(workbench.path("a.bin"), 0o644);
    await editor.button("Overwrite").waitFor();
    await type("12");
    await expectBytes(editor, "12");
  });

  it("asks when the file changes on disk under edits", async () => {
    const editor = await workbench.openNew({ "a.bin": hex("00 11") });
    await editor.cell(0).click();
    await type("ff");
    await expectDirty(true);
    workbench.write({ "a.bin": hex("22 33 44") });
    await expectText(editor.alert, "a.bin has changed on disk");
    await expectBytes(editor, "FF 11");
    await editor.press("Control+s");
    await workbench.page.getByRole("dialog").getByRole("button", { name: "Cancel" }).click();
    await expectDirty(true);
    assert.equal(onDisk("a.bin"), "223344");
    await editor.button("Apply Edits").click();
    await expectBytes(editor, "FF 33 44");
    await editor.press("Control+z");
    await expectText(workbench.page.locator(".statusbar"), "Cannot undo");
    await expectDirty(true);
    workbench.write({ "a.bin": hex("55") });
    await editor.button("Discard Edits").click();
    await expectBytes(editor, "55");
    await expectDirty(false);
  });

  it("keeps edits to the end of a 5 GiB file through a reload of the window", async () => {
    const size = 5 * 2 ** 30;
    workbench.write({ "a.bin": "" });
    fs.truncateSync(workbench.path("a.bin"), size);
    const editor = await workbench.openData("a.bin");
    await editor.cell(0).click();
    await editor.press("Control+End");
    await type("c0de");
    await expectChanged(editor, "C0 DE");
    await workbench.reloadWhenBackedUp(hex("C0 DE"));
    await workbench.openData("a.bin");
    await expectDirty(true);
    await editor.grid.click();
    await editor.press("Control+End");
    await expectChanged(editor, "C0 DE");
    await workbench.command("File: Revert File");
    await expectChanged(editor, "");
    assert.equal(fs.statSync(workbench.path("a.bin")).size, size);
  });
});
