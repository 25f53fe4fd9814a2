import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../eventually";
import { closeEditors, folderWith } from "./workspace";

const { executeCommand } = vscode.commands;
const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";

function activeViewType(): string | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  return input instanceof vscode.TabInputCustom ? input.viewType : undefined;
}

/** Opens the file, then its layout, and gives the layout's URI. */
async function layoutOf(file: vscode.Uri, command = "bitfmt.openLayout"): Promise<string> {
  await executeCommand("bitfmt.open", file);
  await eventually(() => assert.ok(activeViewType()));
  await executeCommand(command);
  return eventually(() => {
    const document = vscode.window.activeTextEditor?.document;
    assert.equal(document?.languageId, "bitfmt");
    return document.uri.toString();
  });
}

/** A read-only file system that is not a disk. */
function inMemory(files: Record<string, string>): vscode.FileSystemProvider {
  const refuse = (): never => {
    throw vscode.FileSystemError.NoPermissions();
  };
  const readFile = ({ path }: vscode.Uri): Uint8Array => {
    if (!(path.slice(1) in files)) throw vscode.FileSystemError.FileNotFound();
    return Buffer.from(files[path.slice(1)], "latin1");
  };
  return {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: (uri) =>
      uri.path === "/"
        ? { type: vscode.FileType.Directory, size: 0, ctime: 0, mtime: 0 }
        : { type: vscode.FileType.File, size: readFile(uri).length, ctime: 0, mtime: 0 },
    readDirectory: () => Object.keys(files).map((name) => [name, vscode.FileType.File]),
    readFile,
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };
}

describe("the editor, in the extension host", () => {
  afterEach(closeEditors);

  it("is the default for *.bin, and opens any other file on request", async () => {
    const uri = await folderWith({ "a.bin": [1], "a.txt": "text" });
    await executeCommand("vscode.open", uri("a.bin"));
    await eventually(() => assert.equal(activeViewType(), "bitfmt.editor"));
    await executeCommand("vscode.open", uri("a.txt"));
    await eventually(() => assert.equal(activeViewType(), undefined));
    await executeCommand("bitfmt.open", uri("a.txt"));
    await eventually(() => assert.equal(activeViewType(), "bitfmt.anyFile"));
  });

  it("registers exactly the commands that it declares", async () => {
    const extension = vscode.extensions.getExtension("bitfmt.bitfmt");
    await extension?.activate();
    const declared: { command: string }[] = extension?.packageJSON.contributes.commands;
    const registered = (await vscode.commands.getCommands()).filter((name) => name.startsWith("bitfmt."));
    assert.deepEqual(registered.sort(), declared.map(({ command }) => command).sort());
  });

  it("prefers the layout of the same name to one whose `files` matches", async () => {
    const uri = await folderWith({ "a.bin": [1], "a.bitfmt": "id: u8", "all.bitfmt": 'files "*.bin"\nid: u8' });
    assert.equal(await layoutOf(uri("a.bin")), uri("a.bitfmt").toString());
  });

  it("finds a layout in a folder above", async () => {
    const uri = await folderWith({ "day/one/a.cap": [1], "all.bitfmt": 'files "*.cap"\nid: u8' });
    assert.equal(await layoutOf(uri("day/one/a.cap")), uri("all.bitfmt").toString());
  });

  it("finds a bundled layout by its magic", async () => {
    const uri = await folderWith({ "image.bin": [...Buffer.from(PNG_SIGNATURE, "latin1")] });
    assert.equal(await layoutOf(uri("image.bin")), "bitfmt-bundled:/png.bitfmt");
  });

  it("never overwrites a layout when asked to create it", async () => {
    const uri = await folderWith({ "a.bin": [1], "a.bitfmt": "mine: u8" });
    assert.equal(await layoutOf(uri("a.bin"), "bitfmt.createLayout"), uri("a.bitfmt").toString());
    assert.equal(String(Buffer.from(await vscode.workspace.fs.readFile(uri("a.bitfmt")))), "mine: u8");
  });

  it("reads a file that is not on a disk", async () => {
    const files = inMemory({ "a.bin": "x", "a.bitfmt": "id: u8", "b.bin": PNG_SIGNATURE, "c.bitfmt": "id: u8" });
    const registration = vscode.workspace.registerFileSystemProvider("memory", files, { isReadonly: true });
    try {
      assert.equal(await layoutOf(vscode.Uri.parse("memory:/a.bin")), "memory:/a.bitfmt");
      await closeEditors();
      assert.equal(await layoutOf(vscode.Uri.parse("memory:/b.bin")), "bitfmt-bundled:/png.bitfmt");
    } finally {
      await closeEditors();
      registration.dispose();
    }
  });
});
