import assert from "node:assert/strict";
import os from "node:os";
import * as vscode from "vscode";
import { piecesOf } from "../../src/bytes/pieces";
import { Stash } from "../../src/extension/editing/stash";
import { storageFor } from "../../src/extension/editing/storage";
import { WorkingCopy } from "../../src/extension/editing/working-copy";

/** A file system of one file, which keeps no times. */
function holding(file: { text: string }): vscode.FileSystemProvider {
  const refuse = (): never => {
    throw vscode.FileSystemError.NoPermissions();
  };
  return {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: ({ path }) => {
      const type = path === "/" ? vscode.FileType.Directory : vscode.FileType.File;
      return { type, size: file.text.length, ctime: 0, mtime: 0 };
    },
    readFile: () => Buffer.from(file.text),
    writeFile: (_, bytes) => void (file.text = Buffer.from(bytes).toString()),
    readDirectory: refuse,
    createDirectory: refuse,
    delete: refuse,
    rename: refuse,
  };
}

describe("a file that is not on a disk", () => {
  const edit = [{ offset: 1, remove: 1, insert: piecesOf(Buffer.from("X")) }];
  const neverAsked = (): Promise<never> => Promise.reject(new Error("The user was asked."));
  let registration: vscode.Disposable | undefined;
  afterEach(() => registration?.dispose());

  async function open(scheme: string, file: { text: string }, isReadonly = false): Promise<WorkingCopy> {
    registration = vscode.workspace.registerFileSystemProvider(scheme, holding(file), { isReadonly });
    const uri = vscode.Uri.parse(`${scheme}:/a.bin`);
    const copy = new WorkingCopy(storageFor(uri), new Stash(os.tmpdir()), () => undefined);
    await copy.refresh();
    return copy;
  }

  it("is saved, undone across the save, and not overwritten unasked", async () => {
    const file = { text: "abc" };
    const copy = await open("writable", file);
    const step = copy.apply(edit);
    await copy.save(neverAsked);
    assert.equal(file.text, "aXc");
    copy.turn(step, "undo");
    await copy.save(neverAsked);
    assert.equal(file.text, "abc");
    copy.turn(step, "redo");
    file.text = "theirs";
    await assert.rejects(copy.save(neverAsked), /was asked/);
  });

  it("says so if it is read-only", async () => {
    const copy = await open("locked", { text: "abc" }, true);
    assert.throws(() => copy.apply(edit), /a\.bin is read-only/);
  });
});
