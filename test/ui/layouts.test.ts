import assert from "node:assert/strict";
import fs from "node:fs";
import { expectText } from "./editor-page";
import { hex, workbench } from "./workbench";

describe("a file's layout", () => {
  it("is created by one button, and opens to the side", async () => {
    const editor = await workbench.openNew({ "new.v2.bin": hex("07 08") });
    await editor.button("Create Layout").click();
    await expectText(workbench.textEditor, "first: u8");
    assert.ok(fs.existsSync(workbench.path("new.v2.bitfmt")));
    assert.equal(await workbench.page.locator(".editor-group-container").count(), 2);
    await expectText(editor.header, "new.v2.bitfmt");
    await editor.expectValue("first", "7");
  });

  it("is picked with a click, and the pick is remembered", async () => {
    let editor = await workbench.openNew({ "a.bin": hex("FF"), "a.bitfmt": "plain: u8", "signed.bitfmt": "minus: i8" });
    await editor.button("a.bitfmt").click();
    await workbench.choose("signed.bitfmt");
    await editor.expectValue("minus", "-1");

    await workbench.closeEditors();
    editor = await workbench.openData("a.bin");
    await editor.button("signed.bitfmt").click();
    await workbench.choose("Find Automatically");
    await editor.expectValue("plain", "255");
  });

  it("may be a bundled one, which can be copied into the workspace", async () => {
    const editor = await workbench.openNew({ "a.bin": hex("00") });
    await editor.button("select a layout").click();
    await workbench.page.locator(".quick-input-box input").fill("png");
    await workbench.choose(/^\s*png/);
    await editor.button("png").click();
    await workbench.choose("Copy png into the Workspace");
    await expectText(editor.header, "png.bitfmt");
    assert.match(fs.readFileSync(workbench.path("png.bitfmt"), "utf8"), /IHDR/);
  });

  it("follows layouts that are created, renamed and deleted beside the file", async () => {
    const editor = await workbench.openNew({ "a.bin": hex("05") });
    await expectText(editor.header, "No layout");
    workbench.write({ "a.bitfmt": "id: u8" });
    await editor.expectValue("id", "5");
    fs.renameSync(workbench.path("a.bitfmt"), workbench.path("only.bitfmt"));
    await expectText(editor.header, "only.bitfmt");
    fs.rmSync(workbench.path("only.bitfmt"));
    await editor.button("Create Layout").waitFor();
    assert.deepEqual(await editor.markStarts("field"), []);
  });

  it("is coloured, and a typo is underlined as it is typed", async () => {
    workbench.write({ "a.bitfmt": "// note\nid: u8 == 12\n" });
    await workbench.open("a.bitfmt");
    const token = (text: string): Promise<string | null> =>
      workbench.textEditor.locator(".view-line span span", { hasText: text }).first().getAttribute("class");
    await workbench.textEditor.locator(".view-line span span", { hasText: /^u8$/ }).waitFor();
    assert.equal(new Set(await Promise.all(["note", "u8", "12"].map(token))).size, 3);

    await workbench.append("name: cstrng");
    await workbench.textEditor.locator(".squiggly-error").waitFor({ state: "attached" });
    await workbench.page.keyboard.press("F8");
    await expectText(workbench.textEditor.locator(".marker-widget"), /did you mean .?cstring/i);
  });
});
