import assert from "node:assert/strict";
import fs from "node:fs";
import { eventually } from "../eventually";
import { expectEqual, type EditorPage } from "./editor-page";
import { hex, workbench } from "./workbench";

const COPYBOOK = `       01 ACCT-REC.
          05 ACCT-NO PIC 9(4).
          05 HOLDER  PIC X(5).
          05 BALANCE PIC S9(3)V99 COMP-3.
          05 ADJUST  PIC S9(2) SIGN LEADING.
`;
const RECORD = hex("f4f7f1f1 c18481ba40 52075d c1f2");

async function edit(editor: EditorPage, name: string, text: string, shown = text): Promise<void> {
  await editor.row(name).locator(".value").dblclick();
  await editor.frame.locator(".value-box input:focus").fill(text);
  await editor.press("Enter");
  await editor.expectValue(name, shown);
}

describe("mainframe records", () => {
  it("imports a copybook from the Explorer, shows EBCDIC, and edits its fields", async () => {
    const { page } = workbench;
    workbench.write({ "acct.bin": RECORD, "acct.cpy": COPYBOOK });
    await workbench.open("acct.cpy");
    await workbench.command("File: Reveal Active File in Explorer View");
    await page.getByRole("treeitem", { name: "acct.cpy" }).click({ button: "right" });
    // The menu ignores a click that comes as soon as it opens.
    await page.getByRole("menuitem", { name: "Import as bitfmt Layout…" }).hover();
    await page.keyboard.press("Enter");
    await workbench.choose(/ibm037/);
    await workbench.choose(/One after another/);
    await eventually(async () => assert.ok(fs.existsSync(workbench.path("acct.bitfmt"))));
    await workbench.closeEditors();

    const editor = await workbench.openData("acct.bin");
    const characters = async (): Promise<string> =>
      (await editor.frame.locator(".characters > span").allTextContents()).slice(0, 8).join("");
    await expectEqual(characters, "4711Ada[");
    await editor.expectValue("BALANCE", "-520.75");
    await editor.frame.locator(".caption.encoding").click();
    await workbench.choose(/ibm1047/);
    await expectEqual(characters, "4711AdaÝ");

    await edit(editor, "ACCT_NO", "42");
    await edit(editor, "HOLDER", "Bob", '"Bob  "');
    await edit(editor, "BALANCE", "1.5");
    await edit(editor, "ADJUST", "-7");
    await editor.cell(8).click();
    await editor.press("Tab", "Y");
    await editor.expectValue("HOLDER", '"Bob Y"');
    await editor.press("Control+s");
    const saved = (): string => fs.readFileSync(workbench.path("acct.bin")).toString("hex");
    await expectEqual(saved, "f0f0f4f2c2968240e800150cd0f7");
  });
});
