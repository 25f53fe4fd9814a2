import { expectText, EditorPage } from "./editor-page";
import { hex, workbench } from "./workbench";
import { truncateSync } from "node:fs";

describe("a virtual file system", () => {
  it("opens a file through the layout beside it, and that layout's import", async () => {
    await workbench.openNew({
      "virtual.bin": hex("0102"),
      "virtual.bitfmt": 'import "./word.bitfmt" as word\nlevel: word.Word',
      "word.bitfmt": "endian little\ntype Word = u16",
    });
    await workbench.command("Open Through a Virtual File System");
    const editor = new EditorPage(workbench.page);
    await workbench.page.getByText("Opened as mirror:").waitFor();
    await editor.expectValue("level", "513");
    await expectText(editor.cell(1), "02");
  });
});

describe("long work", () => {
  it("shows its progress, and can be stopped with the tree still there", async () => {
    workbench.write({ "long.bin": "", "long.bitfmt": "records: { text: text(u8) }[..]" });
    truncateSync(workbench.path("long.bin"), 5 * 2 ** 30);
    const editor = await workbench.openData("long.bin");
    await editor.frame.getByRole("progressbar").waitFor({ state: "attached" });
    await editor.button("Stop checking the file").click();
    await expectText(editor.header, /Stopped at \d+%/);
    await editor.expectValue("text", '""');
    await editor.button("Check the file again").click();
    await editor.frame.getByRole("progressbar").waitFor({ state: "attached" });
  });
});
