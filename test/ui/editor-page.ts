// The editor as a user meets it: by role, by name and by what is on screen.
import assert from "node:assert/strict";
import { eventually } from "../eventually";
import type { FrameLocator, Locator, Page } from "../vscode/launcher";

/** Name, value, offset and size. */
export type RowText = [string, string, string, string];

export async function expectText(locator: Locator, ...wanted: (string | RegExp)[]): Promise<void> {
  await eventually(async () => {
    const text = (await locator.allInnerTexts()).join("\n").replace(/\s+/g, " ");
    for (const each of wanted) {
      assert.ok(typeof each === "string" ? text.includes(each) : each.test(text), `${each} is not in: ${text}`);
    }
  });
}

export const expectEqual = <Value>(read: () => Value | Promise<Value>, wanted: Value): Promise<void> =>
  eventually(async () => assert.deepEqual(await read(), wanted));

export class EditorPage {
  readonly frame: FrameLocator;
  readonly grid: Locator;
  readonly tree: Locator;
  readonly header: Locator;
  readonly footer: Locator;
  readonly tooltip: Locator;
  readonly alert: Locator;

  /** `which` counts the visible webviews in the order that they were opened. */
  constructor(
    readonly page: Page,
    which = 0,
  ) {
    this.frame = page.locator("iframe.webview.ready:visible").nth(which).contentFrame().frameLocator("#active-frame");
    this.grid = this.frame.getByRole("grid", { name: /^(?!Table$)/ });
    this.tree = this.frame.getByRole("tree");
    this.header = this.frame.locator("header");
    this.footer = this.frame.locator("footer");
    this.tooltip = this.frame.getByRole("tooltip");
    this.alert = this.frame.getByRole("alert");
  }

  button(name: string | RegExp): Locator {
    return this.frame.getByRole("button", { name, exact: true });
  }

  /** In Bits mode, `bit` counts from the top of the byte. */
  cell(offset: number, bit = 0): Locator {
    return this.grid.locator(`#cell-${offset * 8 + bit}`);
  }

  /** The first row on screen with this name. */
  row(name: string): Locator {
    return this.tree
      .getByRole("treeitem")
      .filter({ has: this.frame.locator(`.name:text-is(${JSON.stringify(name)})`) })
      .first();
  }

  rowTexts(rows = this.tree.getByRole("treeitem")): Promise<RowText[]> {
    return rows.evaluateAll((elements) =>
      elements.map((row) =>
        [".name", ".value", ".offset", ".size"].map((part) => row.querySelector(part)?.textContent),
      ),
    ) as Promise<RowText[]>;
  }

  selectedRows(): Promise<RowText[]> {
    return this.rowTexts(this.tree.getByRole("treeitem", { selected: true }));
  }

  expectValue(name: string, value: string): Promise<void> {
    return expectEqual(async () => (await this.rowTexts(this.row(name))).at(0)?.[1], value);
  }

  expectSelectedRows(...names: string[]): Promise<void> {
    return expectEqual(async () => (await this.selectedRows()).map(([name]) => name), names);
  }

  expectSelectedCells(text: string): Promise<void> {
    return expectEqual(async () => (await this.grid.locator("[aria-selected=true]").allTextContents()).join(" "), text);
  }

  /** The first offset in the grid and the first row in the tree. */
  async scrollPlaces(): Promise<[string | null, RowText | undefined]> {
    return [await this.grid.getByRole("rowheader").first().textContent(), (await this.rowTexts()).at(0)];
  }

  /** Where each mark of this kind starts, as a bit position. */
  markStarts(kind: "field" | "gap" | "problem"): Promise<number[]> {
    return this.grid
      .locator(`.cells .mark.${kind}`)
      .evaluateAll((marks) => marks.map((mark) => Number(mark.getAttribute("data-start"))));
  }

  /** Turns the wheel, by whole rows, so that the byte is on screen. */
  async scrollToByte(offset: number): Promise<void> {
    const bytesPerRow = Number(await this.grid.getAttribute("aria-colcount")) - 1;
    const turn = (rows: number): Promise<void> => this.grid.dispatchEvent("wheel", { deltaY: rows, deltaMode: 1 });
    await turn(-Number(await this.grid.getAttribute("aria-rowcount")));
    await turn(Math.floor(offset / bytesPerRow));
    await expectText(this.cell(offset), /\w/);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async drag(from: Locator, to: Locator): Promise<void> {
    await from.hover();
    await this.page.mouse.down();
    await to.hover({ force: true });
    await this.page.mouse.up();
  }
}
