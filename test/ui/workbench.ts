// One VS Code, with the packaged extension installed, serves every UI test. Each test has a folder of its own.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { eventually } from "../eventually";
import { launch, waitForExtensions, type Locator, type Page, type VsCode } from "../vscode/launcher";
import { packagedCompanion, packagedExtension, root } from "../vscode/server";
import { EditorPage } from "./editor-page";

export const example = (name: string): Buffer => fs.readFileSync(path.join(root, "examples", name));
export const hex = (digits: string): Buffer => Buffer.from(digits.replaceAll(" ", ""), "hex");
export const station = { "station-1.bin": example("station-1.bin"), "station.bitfmt": example("station.bitfmt") };

type Files = Record<string, string | Buffer>;

class Workbench {
  page!: Page;
  private vscode!: VsCode;
  private workspace = "";
  private folder = "";

  /** Where the package was unpacked. */
  get installedExtension(): string {
    const extensions = path.join(this.vscode.home, "extensions");
    return path.join(extensions, fs.readdirSync(extensions).find((name) => name.startsWith("bitfmt.")) ?? "");
  }

  /** The text editor that has the focus. */
  get textEditor(): Locator {
    return this.page.locator(".editor-group-container.active .editor-instance .monaco-editor");
  }

  async start(): Promise<void> {
    this.workspace = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bitfmt-ui-")));
    fs.mkdirSync(path.join(this.workspace, ".vscode"));
    fs.writeFileSync(path.join(this.workspace, ".vscode/settings.json"), "{}");
    // Restricted Mode throughout: whatever works there works in a trusted folder too.
    const settings = {
      "security.workspace.trust.startupPrompt": "never",
      "security.workspace.trust.banner": "never",
      "workbench.editor.enablePreview": false,
      "editor.quickSuggestions": { other: "off" },
      // Or opening a transport stream, whose name ends in .ts, starts the TypeScript server.
      "files.associations": { "*.ts": "plaintext" },
    };
    this.vscode = await launch({ vsix: [packagedExtension(), packagedCompanion()], workspaceTrust: true, settings });
    this.page = await this.vscode.open(this.workspace);
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    this.page.setDefaultTimeout(20_000);
  }

  async stop(): Promise<void> {
    await this.vscode.close();
    fs.rmSync(this.workspace, { recursive: true, force: true });
  }

  newFolder(): void {
    this.folder = fs.mkdtempSync(path.join(this.workspace, "case-"));
  }

  path(name: string): string {
    return path.resolve(this.folder, name);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) fs.writeFileSync(this.path(name), content);
  }

  /** Writes the files, and opens the first. */
  async openNew(files: Files): Promise<EditorPage> {
    this.write(files);
    return this.openData(Object.keys(files)[0]);
  }

  async openData(name: string): Promise<EditorPage> {
    await this.open(name);
    if (!name.endsWith(".bin")) {
      await this.quickOpen(">View: Reopen Editor With", "View: Reopen Editor With...", "bitfmt (any file)");
    }
    const editor = new EditorPage(this.page);
    await editor.grid.waitFor();
    return editor;
  }

  async open(name: string): Promise<void> {
    await this.quickOpen(this.path(name), path.basename(name));
    await this.page
      .locator(".tab.active", { hasText: path.basename(name) })
      .first()
      .waitFor();
  }

  command(title: string): Promise<void> {
    return this.quickOpen(`>${title}`, title);
  }

  /** Clicks an item of the quick pick that is showing. */
  choose(label: string | RegExp, options?: { timeout: number }): Promise<void> {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first().click(options);
  }

  clipboard(): Promise<string> {
    return this.page.evaluate("navigator.clipboard.readText()");
  }

  /** Runs `work` with these `bitfmt.*` settings in the workspace. */
  async withSettings(settings: object, work: () => Promise<void>): Promise<void> {
    const file = path.join(this.workspace, ".vscode/settings.json");
    const named = Object.entries(settings).map(([name, value]) => [`bitfmt.${name}`, value]);
    fs.writeFileSync(file, JSON.stringify(Object.fromEntries(named)));
    await work().finally(() => fs.writeFileSync(file, "{}"));
  }

  /** Types at the end of the text editor that has the focus. */
  async append(text: string): Promise<void> {
    // Below the text, since a cursor on a field's line would select that field.
    const lines = this.textEditor.locator(".view-lines");
    await lines.click({ position: { x: 5, y: ((await this.textEditor.boundingBox())?.height ?? 0) - 30 } });
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  /** A browser cannot wait for a backup as its window goes, so this waits for one that ends in these bytes. */
  async reloadWhenBackedUp(lastBytes: Buffer): Promise<void> {
    const filesIn = (folder: string): Buffer[] =>
      fs
        .readdirSync(path.join(this.vscode.home, "data/User", folder), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && !entry.name.endsWith(".tmp"))
        .map((entry) => fs.readFileSync(path.join(entry.parentPath, entry.name)));
    await eventually(() => {
      assert.ok(filesIn("workspaceStorage").some((file) => file.subarray(-lastBytes.length).equals(lastBytes)));
      assert.ok(
        filesIn("Backups").some((file) => file.includes(path.basename(this.folder)) && file.includes("backupId")),
      );
    });
    this.page.once("dialog", (dialog) => void dialog.accept());
    await this.page.reload();
    await waitForExtensions(this.page);
  }

  async closeEditors(): Promise<void> {
    const { page } = this;
    await page.keyboard.press("Escape");
    if ((await page.locator(".tab").count()) === 0) return;
    const untitled = page.locator(".tab.dirty[data-resource-name^=Untitled]");
    for (let left = await untitled.count(); left > 0; left--) {
      await untitled.first().click();
      await this.command("View: Revert and Close Editor");
      await eventually(async () => assert.equal(await untitled.count(), left - 1));
    }
    if ((await page.locator(".tab").count()) === 0) return;
    if ((await page.locator(".tab.dirty").count()) > 0) await this.command("File: Save All Files");
    await eventually(async () => assert.equal(await page.locator(".tab.dirty").count(), 0));
    await this.command("View: Close All Editors");
    await eventually(async () => assert.equal(await page.locator(".tab").count(), 0));
  }

  /**
   * A webview that is still loading takes the focus, which closes the box, and a box that opened too early lacks the
   * new editor's commands. So this starts afresh until it gets through.
   */
  private quickOpen(text: string, ...labels: string[]): Promise<void> {
    const { page } = this;
    const briefly = { timeout: 3000 };
    return eventually(async () => {
      if (await page.locator(".quick-input-widget").isVisible()) await page.keyboard.press("Escape");
      await page.keyboard.press("F1");
      await page.locator(".quick-input-box input").fill(text, briefly);
      for (const label of labels) await this.choose(label, briefly);
    });
  }
}

export const workbench = new Workbench();

before(() => workbench.start());
after(() => workbench.stop());
beforeEach(() => workbench.newFolder());
afterEach(async function () {
  if (this.currentTest && this.currentTest.state !== "passed" && !this.currentTest.isPending()) {
    if (!this.currentTest.state) console.log(`    failed, and is tried again: ${this.currentTest.title}`);
    const name = this.currentTest.title.replace(/\W+/g, "-");
    await workbench.page.screenshot({ path: path.join(root, "out/failures", `${name}.png`) });
  }
  await workbench.closeEditors();
});
