import assert from "node:assert/strict";
import fs from "node:fs";
import { eventually } from "../eventually";
import { EditorPage, expectEqual, expectText } from "./editor-page";
import { hex, workbench } from "./workbench";

const LAYOUT = `endian big
struct Frame {
  id:    u8
  level: i16 * 0.1 @unit("V")
  check: u8 == id
}
frames: Frame[..]
`;
const CAPTURE = { "a.bin": hex("01 00D9 01  02 FFDD 07  03 0064 08"), "a.bitfmt": LAYOUT };

const layoutEditor = () => workbench.page.locator(".editor-instance .monaco-editor").first();
const lineOf = (start: string) => layoutEditor().locator(".view-line", { hasText: new RegExp(`^\\s*${start}`) });
const squeezed = (text: string) => text.replace(/[\s\u200b]/g, "");
/** A line's text, and then its hint. */
const expectLine = (start: string, text: string, hint = "") =>
  expectEqual(async () => squeezed((await lineOf(start).allInnerTexts()).join()), squeezed(text + hint));
const hover = () => workbench.page.locator(".monaco-hover:visible", { hasText: "a.bin" });
const clickName = (name: string) => lineOf(name).getByText(name).first().click();

/** The numbers of the lines that are marked as reading the selection. */
const markedLines = () =>
  layoutEditor()
    .locator(".view-overlays > div:has([class*=TextEditorDecorationType])")
    .evaluateAll((lines) => lines.map(({ offsetTop, offsetHeight }) => Math.round(offsetTop / offsetHeight) + 1));

async function openBoth(files): Promise<EditorPage> {
  const editor = await workbench.openNew(files);
  await workbench.command("bitfmt: Open Layout to the Side");
  await layoutEditor().locator(".view-line").first().waitFor();
  return editor;
}

async function addField(type: RegExp, name: string): Promise<void> {
  const { page } = workbench;
  await workbench.command("bitfmt: Add Field…");
  await workbench.choose(type);
  await expectText(page.locator(".quick-input-message"), "A name for");
  await page.locator(".quick-input-box input").fill(name);
  await page.keyboard.press("Enter");
}

describe("a layout beside its capture", () => {
  it("shows the selected record's values, and links its lines with the bytes", async () => {
    const editor = await openBoth(CAPTURE);
    await expectLine("level", 'level: i16 * 0.1 @unit("V")', "21.7 V");

    await editor.cell(5).click();
    await expectLine("level", 'level: i16 * 0.1 @unit("V")', "-3.5 V");
    await expectLine("struct", "struct Frame {", "frames[1]");
    await expectEqual(markedLines, [4]);

    await clickName("id");
    await editor.expectSelectedCells("02");
    await expectEqual(markedLines, [3]);
    // The focus is still in the text.
    await editor.press("ArrowDown");
    await editor.expectSelectedCells("FF DD");

    // New hints close a hover that is opening.
    await eventually(async () => {
      await layoutEditor().hover({ position: { x: 300, y: 300 } });
      await lineOf("level").getByText("level").first().hover();
      await hover().waitFor({ timeout: 3000 });
    });
    await expectText(hover(), "-3.5 V", "0x5–0x6", "2 B", "frames[1].level");
  });

  it("follows unsaved typing, and keeps values on their lines through an error", async () => {
    const editor = await openBoth({ "a.bin": hex("01 02 03"), "a.bitfmt": "first: u8\n" });
    await expectLine("first", "first: u8", "1");
    await clickName("first");
    await editor.expectSelectedCells("01");
    await workbench.append("second: u8");
    await expectLine("second", "second: u8", "2");
    await editor.expectSelectedCells("01");

    await editor.press("Control+Home");
    await workbench.page.keyboard.insertText("zero: u\n");
    await editor.alert.waitFor();
    await expectLine("zero", "zero: u");
    await expectLine("second", "second: u8", "2");
    await editor.press("ArrowLeft", "8");
    await expectLine("second", "second: u8", "3");
  });

  it("groups the data's problems, leads to their bytes, and forgets them with the capture", async () => {
    const { page } = workbench;
    const editor = await workbench.openNew(CAPTURE);
    await workbench.command("View: Focus Problems");
    const row = page.locator(".markers-panel .monaco-list-row", { hasText: "check fails in 2 of 3 frames" });
    await row.getByText("0x7").click();
    await editor.expectSelectedCells("07");

    // The row opens the layout over the capture, which then moves to the side.
    await editor.cell(0).click();
    await editor.expectSelectedCells("01");
    await row.getByText("check fails").click();
    await layoutEditor().locator(".squiggly-warning").waitFor({ state: "attached" });
    await expectEqual(() => page.locator(".editor-group-container").count(), 2);
    await editor.expectSelectedCells("07");

    await page.locator(".tab", { hasText: "a.bin" }).click({ button: "middle" });
    await row.waitFor({ state: "detached" });
    await expectLine("id", "id: u8");
    await workbench.command("View: Toggle Panel Visibility");
    await page.locator(".markers-panel").waitFor({ state: "hidden" });
  });

  it("shows values in a bundled layout", async () => {
    await openBoth({ "a.bin": hex("1F8B 08 00 00000000 00 03 0300 00000000 00000000") });
    await expectText(lineOf("members"), "1 element");
  });
});

describe("Add Field", () => {
  it("starts a layout, adds to it with padding, and is undone in one step", async () => {
    const editor = await workbench.openNew({ "a.bin": hex("34 12 00 00 68 69 21") });
    await editor.drag(editor.cell(0), editor.cell(1));
    await editor.expectSelectedCells("34 12");
    await addField(/u16le\s*4660/, "id");
    await editor.expectValue("id", "4660");

    await editor.drag(editor.cell(4), editor.cell(6));
    await editor.expectSelectedCells("68 69 21");
    await addField(/text\(3\)\s*"hi!"/, "greeting");
    await editor.expectValue("greeting", '"hi!"');
    await expectLine("_", "_: bytes(2)", "00 00");

    await editor.cell(0).click();
    await editor.expectSelectedCells("34 12");
    await workbench.command("bitfmt: Add Field…");
    await expectText(workbench.page.locator(".notification-toast"), "id already reads these bits");
    await workbench.command("Notifications: Clear All Notifications");

    await clickName("id");
    await editor.press("Control+z");
    await lineOf("greeting").waitFor({ state: "detached" });
    await editor.press("Control+s");
    await eventually(() =>
      assert.equal(fs.readFileSync(workbench.path("a.bitfmt"), "utf8"), "endian little\n\nid: u16\n"),
    );
  });
});

describe("the example", () => {
  it("opens from the installed package, with its values", async () => {
    await workbench.command("bitfmt: Open Example");
    await expectText(new EditorPage(workbench.page).header, "1,204 frames");
    await expectText(lineOf("temperature"), "21.7 °C");
  });
});
