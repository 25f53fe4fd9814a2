import assert from "node:assert/strict";
import fs from "node:fs";
import { eventually } from "../eventually";
import type { Locator } from "../vscode/launcher";
import { EditorPage, expectEqual, expectText } from "./editor-page";
import { example, hex, workbench } from "./workbench";

class BenchPage extends EditorPage {
  box(name: string): Locator {
    return this.frame.getByRole("textbox", { name, exact: true });
  }

  expectRows(...lines: string[]): Promise<void> {
    return expectEqual(() => this.grid.locator(".text").allTextContents(), lines);
  }
}

async function openBench(name: string, content: string | Buffer): Promise<BenchPage> {
  workbench.write({ [name]: content });
  await workbench.open(name);
  const bench = new BenchPage(workbench.page);
  await bench.grid.waitFor();
  return bench;
}

describe("a bit bench", () => {
  it("follows typing, and undoes and saves as text does", async () => {
    const bench = await openBench("a.bits", "# mine\r\n1234 [<b>]\r\n1235\r\n");
    await bench.expectRows("12 34", "12 35");
    await expectEqual(() => bench.grid.locator(".differs").allTextContents(), ["4", "5"]);
    await expectText(bench.grid, "[<b>]");

    await bench.box("Format").fill("<16d");
    await bench.expectRows("13330", "13586");
    await workbench.page.locator(".tab.dirty").waitFor();
    await bench.grid.getByRole("gridcell").first().hover();
    await expectText(bench.tooltip, "As stored 1234 4660");

    await bench.button("Invert").click();
    await bench.expectRows("52205", "51949");
    await workbench.command("File: Save");
    await expectEqual(
      () => fs.readFileSync(workbench.path("a.bits"), "utf8"),
      'format = "<16d"\r\ninvert = on\r\n\r\n# mine\r\n1234 [<b>]\r\n1235\r\n',
    );
    await bench.box("Captures").press("Control+z");
    await bench.expectRows("13330", "13586");
  });

  it("imports a pasted link and rtl_433's output into a new bench", async () => {
    await workbench.command("bitfmt: New Bit Bench");
    const bench = new BenchPage(workbench.page);
    for (const text of ["https://triq.net/bitbench#c=163228&f=ID%3A8h%20%3C16d%20", "model : x\ncodes : {12}668"]) {
      await bench.box("Captures").press("Control+End");
      await workbench.page.keyboard.insertText(text);
    }
    await bench.expectRows("ID:16 10290", "ID:66 00128");
    await workbench.command("View: Revert and Close Editor");
  });

  it("finds the checksum, and converts its format to a layout that fills a table", async () => {
    const bench = await openBench("thermometer.bits", example("thermometer.bits"));
    await bench.button("Find Checksum").click();
    await expectText(bench.frame.getByRole("listitem"), 'checksum: u8 == crc("CRC-8/MAXIM-DOW", data)', "every row");
    await bench.button("Convert to Layout").click();
    await expectText(bench.grid.getByRole("columnheader"), "type id low ch temp hum crc");
    await expectText(bench.grid, "0x30 0x58 0 2 -35 81");
    await workbench.append("let kelvin = temp / 10 + 273");
    await expectText(bench.grid.getByRole("columnheader"), "crc kelvin");
  });

  it("takes an array's elements from the hex editor", async () => {
    const editor = await workbench.openNew({ "a.bin": hex("AB CD EF"), "a.bitfmt": "endian big\nitems: u12[2]" });
    await editor.row("items").click();
    await expectText(editor.footer, "items");
    await workbench.command("bitfmt: Send to Bit Bench");
    await expectEqual(() => new BenchPage(workbench.page, 1).box("Captures").inputValue(), "{12}abc\n{12}def\n");
    await workbench.command("View: Revert and Close Editor");
  });

  it("takes a selection of bytes from the hex editor", async () => {
    const editor = await workbench.openNew({ "plain.bin": Buffer.from("2dd41a03", "hex") });
    await editor.drag(editor.cell(1), editor.cell(2));
    await editor.expectSelectedCells("D4 1A");
    await workbench.command("bitfmt: Send to Bit Bench");
    await eventually(async () =>
      assert.match(await new BenchPage(workbench.page, 1).box("Captures").inputValue(), /^(\{16\})?d41a\n$/),
    );
    await workbench.command("View: Revert and Close Editor");
  });
});

describe("a capture saved as text", () => {
  it("has real addresses and holes, and reports a bad record by line", async () => {
    workbench.write({
      "a.hex": ":020000040800F2\n:020100000102FB\n:020104000304F2\n:00000001FF\n",
      "a.bitfmt": "a: u8 at(4), b: u8 at(2)",
    });
    await workbench.open("a.hex");
    const editor = new EditorPage(workbench.page);
    await expectEqual(() => editor.grid.getByRole("gridcell").allTextContents(), "01 02 -- -- 03 04".split(" "));
    await expectText(editor.grid.getByRole("rowheader"), "8000100");
    await expectText(editor.alert, "Line 2: the record's checksum is FB, but should be FA");
    await editor.expectValue("a", "3");
    await expectText(editor.header, "1 problem");

    await editor.button("Intel HEX").click();
    await workbench.choose("Binary");
    await expectText(editor.cell(0), "3A");
  });

  it("opens from the clipboard", async () => {
    await workbench.page.locator(".statusbar").click({ position: { x: 600, y: 5 } });
    await workbench.page.evaluate("navigator.clipboard.writeText('char a[] = { 0xde, 0xad };')");
    await workbench.command("bitfmt: Inspect Clipboard");
    const { grid } = new EditorPage(workbench.page);
    await eventually(async () => assert.deepEqual(await grid.getByRole("gridcell").allTextContents(), ["DE", "AD"]));
  });
});
