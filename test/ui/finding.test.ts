import assert from "node:assert/strict";
import fs from "node:fs";
import { eventually } from "../eventually";
import { EditorPage, expectEqual, expectText } from "./editor-page";
import { hex, station, workbench } from "./workbench";

const GIB = 2 ** 30;

const quickBox = () => workbench.page.locator(".quick-input-box input");
const findBox = (editor: EditorPage) => editor.frame.getByRole("textbox", { name: "Find" });
const filterBox = (editor: EditorPage) => editor.frame.getByRole("textbox", { name: "Filter" });
const count = (editor: EditorPage) => editor.frame.locator(".bar .count").first();
const table = (editor: EditorPage) => editor.frame.getByRole("grid", { name: "Table" });
const reading = (editor: EditorPage, type: string) =>
  editor.frame.getByRole("row").filter({ has: editor.frame.getByRole("rowheader", { name: type, exact: true }) });

async function goTo(editor: EditorPage, text: string, listed: string): Promise<void> {
  await editor.frame.locator("footer .cursor").click();
  await quickBox().fill(text);
  await workbench.choose(listed);
}

async function exportAs(choice: string, name: string): Promise<Buffer> {
  await workbench.command("bitfmt: Export");
  await workbench.choose(choice);
  await eventually(async () => assert.ok((await quickBox().inputValue()).startsWith(workbench.path(""))));
  await quickBox().fill(workbench.path(name));
  await workbench.page.keyboard.press("Enter");
  return eventually(() => fs.readFileSync(workbench.path(name)));
}

describe("finding", () => {
  it("goes to an offset, a bit and a path", async () => {
    const editor = await workbench.openNew(station);
    await editor.cell(0).click();
    await editor.press("Control+g");
    await quickBox().fill("frames[900].crc");
    await editor.press("Enter");
    await expectText(editor.footer, "frames[900].crc");
    await goTo(editor, "end-1", "from the end");
    await expectText(editor.footer, "frames[1203].crc");
    await goTo(editor, "0x2.7", "0x2.7");
    await expectText(editor.footer, "frames[0].low_battery", "0x2, bit 0");
  });

  it("finds hex, text, numbers and bits with no layout, and steps through them", async () => {
    const editor = await workbench.openNew({ "a.bin": Buffer.concat([hex("FE DE 00 DE"), Buffer.from("Hi")]) });
    await editor.cell(0).click();
    await editor.press("Control+f");
    await findBox(editor).fill("DE");
    await expectText(count(editor), "1 of 2");
    await expectText(editor.footer, "0x1 ");
    await editor.press("Enter");
    await expectText(count(editor), "2 of 2");
    await expectText(editor.footer, "0x3 ");
    await editor.press("F3");
    await expectText(count(editor), "1 of 2");
    await findBox(editor).fill("D");
    await expectText(editor.alert, "half a byte");
    const queries = { text: ["hI", "48 69"], number: ["0xDE48", "DE 48"], bits: ["0110 1111 0000 0000", "FE DE 00"] };
    for (const [kind, [text, cells]] of Object.entries(queries)) {
      await editor.frame.getByLabel("What to find").selectOption(kind);
      await findBox(editor).fill(text);
      await editor.expectSelectedCells(cells);
    }
    await editor.press("Escape");
    await findBox(editor).waitFor({ state: "detached" });
  });

  it("searches 5 GiB with progress, stops, goes on, and jumps by the overview", async () => {
    workbench.write({ "huge.bin": "" });
    const file = fs.openSync(workbench.path("huge.bin"), "r+");
    fs.writeSync(file, hex("DE AD BE EF"), 0, 4, 5 * GIB - 4);
    fs.closeSync(file);
    const editor = await workbench.openData("huge.bin");
    await workbench.command("bitfmt: Toggle Overview");
    await editor.button(/^Stop measuring/).click();
    await editor.frame.getByRole("slider").click();
    await eventually(async () =>
      assert.equal((parseInt((await editor.scrollPlaces())[0] ?? "", 16) / GIB).toFixed(1), "2.5"),
    );
    await editor.press("Control+f");
    // Bits are the slowest to search for, which leaves time to stop.
    await editor.frame.getByLabel("What to find").selectOption("bits");
    await findBox(editor).fill("0xDEADBEEF");
    await editor.button("Stop searching").click();
    await expectText(editor.frame.getByRole("search"), /Stopped at \d+%/);
    await goTo(editor, "end-100", "from the end");
    await expectText(editor.footer, "0x13FFFFF9C");
    await editor.button(/^Next match/).click();
    await editor.expectSelectedCells("DE AD BE EF");
  });

  it("inspects the cursor and sums a selection", async () => {
    const editor = await workbench.openNew({ "a.bin": "123456789" });
    await editor.button("Inspector").click();
    await editor.cell(1).click();
    await expectText(reading(editor, "u16"), "12851 13106");
    await editor.press("Control+a");
    await expectText(reading(editor, "Length"), "9 bytes");
    await expectText(reading(editor, "CRC-32"), "0xCBF43926");
    await editor.button("Bits").click();
    await editor.cell(0, 4).click();
    await expectText(reading(editor, "hex"), "0x13");
  });

  it("filters a table that shares the selection, plots it and exports it", async () => {
    const layout = `endian big\nrows: { id: u8, level: i16 * 0.1 @unit("V"), sum: u8 == 0 }[..]`;
    const levels = Array.from({ length: 5000 }, (_, i) => (i === 2500 ? 900 : i % 10));
    const bytes = Buffer.from(levels.flatMap((level, i) => [i % 256, level >> 8, level % 256, Number(i === 7)]));
    const editor = await workbench.openNew({ "a.bin": bytes, "a.bitfmt": layout });
    await editor.button("Table").click();
    await expectText(count(editor), "5,000 rows");
    await table(editor).getByRole("gridcell", { name: "0.3 V" }).first().click();
    await expectText(editor.footer, "rows[3].level");
    await editor.press("ArrowDown");
    await editor.expectSelectedCells("00 04");
    await editor.cell(0).click();
    await editor.press("Control+End");
    await expectText(table(editor).getByRole("row", { selected: true }), "4999");

    await table(editor).getByRole("columnheader", { name: "level" }).click();
    await expectText(editor.frame.locator("bitfmt-plot .count"), "0 to 90 V");
    await expectText(table(editor).getByRole("row", { selected: true }), "4999");
    const chart = editor.frame.locator(".u-over");
    await chart.click({ position: { x: ((await chart.boundingBox())?.width ?? 0) / 2, y: 2 } });
    await expectText(editor.footer, "rows[2500]");

    await editor.button("Only rows with problems").click();
    await expectText(count(editor), "1 of 5,000");
    await editor.button("Only rows with problems").click();
    await filterBox(editor).fill("levl > 1");
    await expectText(editor.alert, "'level'");
    await filterBox(editor).fill("level > 1 || $index == 7");
    await expectText(count(editor), "2 of 5,000");
    assert.equal(String(await exportAs("Table as CSV", "out.csv")), "id,level,sum\n7,0.7,1\n196,90,0\n");
  });

  it("leaves out a wide table's empty columns, takes the keys, and keeps its rows under a slip", async () => {
    const unused = Array.from({ length: 30 }, (_, i) => `unused${i}: u8`).join(", ");
    const layout = `rows: { kind: u8, if kind == 9 { ${unused} }, level: u8 }[..]`;
    const editor = await workbench.openNew({ "a.bin": hex("01 0A  01 14  01 0F"), "a.bitfmt": layout });
    const headings = async () => (await table(editor).getByRole("columnheader").allTextContents()).slice(0, 3);
    await editor.cell(0).click();
    await expectText(editor.footer, "rows[0].kind");
    await editor.press("Shift+Alt+T");
    await expectEqual(headings, ["#", "kind", "level"]);
    await table(editor).and(editor.frame.locator(":focus")).waitFor();
    await editor.press("ArrowRight");
    await expectText(editor.footer, "rows[0].level");
    await editor.button(/^Show all 32 columns/).click();
    await expectEqual(headings, ["#", "kind", "unused0"]);

    await filterBox(editor).fill("level < $previous.level");
    await expectText(count(editor), "1 of 3");
    await filterBox(editor).fill("level < $previous.level &&");
    await expectText(editor.alert, "Expected");
    await expectEqual(() => table(editor).getByRole("rowheader").allTextContents(), ["2"]);
  });

  it("copies in other forms, and exports a selection", async () => {
    const editor = await workbench.openNew({ "a.bin": "Hi!", "a.bitfmt": "greeting: { word: text(2) }\nmark: u8" });
    const forms = { "C Array": "const uint8_t data[2] = { 0x48, 0x69 };", Base64: "SGk=", JSON: '{ "word": "Hi" }' };
    await editor.row("greeting").locator(".name").click();
    await expectText(editor.footer, "greeting");
    assert.equal(String(await exportAs("Selection as Bytes", "part.dat")), "Hi");
    for (const [form, text] of Object.entries(forms)) {
      await workbench.command("bitfmt: Copy As");
      await workbench.choose(form);
      await expectEqual(async () => (await workbench.clipboard()).replace(/\s+/g, " "), text);
    }
  });

  it("follows a file that grows", async () => {
    const editor = await workbench.openNew({ "a.bin": Buffer.alloc(4000), "a.bitfmt": "endian big\nwords: u32[..]" });
    await expectText(editor.header, "1,000 words");
    await workbench.command("bitfmt: Toggle Following");
    await editor.row("[999]").waitFor();
    fs.appendFileSync(workbench.path("a.bin"), Buffer.concat([Buffer.alloc(3996), hex("00 00 00 2A")]));
    await editor.expectValue("[1999]", "42");
    await expectText(editor.cell(7999), "2A");
    await expectText(editor.header, "2,000 words");
  });

  it("keeps the offsets in sight where the rows are longer than fits", async () => {
    const editor = await workbench.openNew({ "a.bin": Buffer.alloc(256) });
    await workbench.withSettings({ bytesPerRow: 128 }, async () => {
      await expectEqual(() => editor.grid.getAttribute("aria-colcount"), "129");
      await editor.cell(0).click();
      await editor.press("End");
      await eventually(async () => {
        const parts = [editor.grid, editor.grid.getByRole("rowheader").first(), editor.cell(127)];
        const [grid, offset, last] = await Promise.all(parts.map((part) => part.boundingBox()));
        assert.ok(last.x < grid.x + grid.width && offset.x >= grid.x - 1);
      });
    });
  });

  it("takes the grid's shape from the settings, as they change", async () => {
    const editor = await workbench.openNew({ "a.bin": Buffer.alloc(40, 0xc1) });
    const settings = { bytesPerRow: 10, bytesPerGroup: 5, offsetBase: "decimal", textEncoding: "ibm037" };
    await workbench.withSettings(settings, async () => {
      await expectEqual(
        () => editor.grid.getByRole("rowheader").allTextContents(),
        ["0000", "0010", "0020", "0030", "0040"],
      );
      await expectEqual(
        async () => (await editor.grid.locator(".characters > span").allTextContents()).slice(0, 2),
        ["A", "A"],
      );
      assert.deepEqual(
        [await editor.cell(5).getAttribute("class"), await editor.cell(8).getAttribute("class")].map((names) =>
          names?.includes("group"),
        ),
        [true, false],
      );
    });
  });
});
