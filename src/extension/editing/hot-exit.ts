import { createHash } from "node:crypto";
import * as vscode from "vscode";
import type { BinaryDocument } from "../binary-document";
import { messageOf } from "../errors";
import { reportingErrors } from "../reporting-errors";
import { exists, nameOf } from "../uris";
import { readBackup, writeBackup } from "./backup";
import { removeQuietly } from "./temporary-files";

/**
 * One document's backups. VS Code notes a backup's id only now and then, so after a crash it has an old id or none.
 * Hence a document has one path in the workspace's storage, which is replaced whole and is looked at on opening.
 */
export class HotExit {
  /** Absent with no workspace: all such windows share their storage, and two may edit one file. */
  private readonly ownPath?: string;
  /** Those that hold this document's edits. */
  private readonly paths = new Set<string>();
  private count = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly document: BinaryDocument,
    viewType: string,
    workspaceStorage: vscode.Uri | undefined,
  ) {
    const name = createHash("sha256").update(`${viewType} ${document.uri}`).digest("hex").slice(0, 32);
    this.ownPath = workspaceStorage && vscode.Uri.joinPath(workspaceStorage, `${name}.backup`).fsPath;
    document.onDidChangeStatus(() => this.paths.size > 0 && !document.file.copy.isEdited && this.discard());
  }

  async backUp(destination: vscode.Uri): Promise<vscode.CustomDocumentBackup> {
    const path = this.ownPath ?? destination.fsPath;
    const count = ++this.count;
    const { backup } = this.document.file.copy;
    await this.inTurn(() => writeBackup(path, backup));
    this.paths.add(path);
    const remove = (): void => {
      if (count === this.count) this.discard();
      else if (!this.ownPath) void removeQuietly(path);
    };
    return { id: path, delete: remove };
  }

  /** A backup that cannot be used is left where it is. */
  async restore(path: string): Promise<void> {
    const { file } = this.document;
    try {
      await file.copy.exclusively(async () => file.copy.restore(await readBackup(path, file.stash)));
      this.paths.add(path);
    } catch (error) {
      const message = `The unsaved edits to ${nameOf(file.uri)} cannot be restored from ${path}: ${messageOf(error)}`;
      void vscode.window.showErrorMessage(message);
    }
  }

  /** For a backup that VS Code has lost track of. It may also be one that the user gave up on quitting, so they say. */
  async offerLeftOver(): Promise<void> {
    const { ownPath, document } = this;
    if (!ownPath || !(await exists(vscode.Uri.file(ownPath)))) return;
    const message = `${nameOf(document.uri)} had unsaved edits when this window last ended.`;
    const choice = await vscode.window.showWarningMessage(message, "Restore Edits", "Discard Edits");
    await reportingErrors(async () => {
      if (!choice) return;
      if (this.count > 0 || document.file.copy.isEdited) throw new Error("Newer edits have taken their place.");
      if (choice === "Discard Edits") return removeQuietly(ownPath);
      await this.restore(ownPath);
      if (document.file.copy.isEdited) document.edits.markDirty();
    });
  }

  private discard(): void {
    for (const path of this.paths) void this.inTurn(() => removeQuietly(path));
    this.paths.clear();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }
}
