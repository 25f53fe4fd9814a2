import { createHash } from "node:crypto";
import { rename } from "node:fs/promises";
import * as vscode from "vscode";
import type { BinaryDocument } from "../binary-document";
import { messageOf } from "../errors";
import { reportingErrors } from "../reporting-errors";
import { exists, nameOf } from "../uris";
import { readBackup, writeBackup, type Backup } from "./backup";
import { resolveConflict } from "./saving";
import { removeQuietly } from "./temporary-files";

export type Folders = Pick<vscode.ExtensionContext, "globalStorageUri" | "storageUri">;

/**
 * One document's backups. VS Code notes a backup's id only now and then, so after a crash it has an old id or none.
 * Hence a document has one path in the workspace's storage, which is replaced whole and is looked at on opening.
 */
export class HotExit {
  /** Absent with no workspace: all such windows share their storage, and two may edit one file. */
  private readonly ownPath?: string;
  /** Those that hold this document's edits. */
  private readonly paths = new Set<string>();
  private written?: Backup["pieces"];
  private count = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly document: BinaryDocument,
    private readonly viewType: string,
    private readonly folders: Folders,
  ) {
    this.ownPath = folders.storageUri && this.pathFor(document.uri);
    let wasEdited = false;
    document.onDidChangeStatus(() => {
      const { isEdited } = document.file.copy;
      if (wasEdited && !isEdited) this.discard();
      wasEdited = isEdited;
    });
  }

  async backUp(destination: vscode.Uri): Promise<vscode.CustomDocumentBackup> {
    const path = this.ownPath ?? destination.fsPath;
    const count = ++this.count;
    await this.write(path);
    const remove = (): void => {
      if (count === this.count) this.discard();
      else if (!this.ownPath) void removeQuietly(path);
    };
    return { id: path, delete: remove };
  }

  /** VS Code asks for a backup a second after an edit, and a save may be killed sooner. It goes on even without. */
  async beforeSave(): Promise<void> {
    const { ownPath } = this;
    const { copy } = this.document.file;
    await copy.exclusively(async () => {
      if (ownPath && copy.isEdited && copy.backup.pieces !== this.written)
        await this.write(ownPath).catch(() => undefined);
    });
  }

  /** VS Code opens a renamed file afresh, and would drop its edits. */
  async handOver(renames: vscode.FileWillRenameEvent["files"]): Promise<void> {
    const { uri, file } = this.document;
    const move = renames.find(({ oldUri }) => `${uri}/`.startsWith(`${oldUri}/`));
    if (!move || !file.copy.isEdited) return;
    const path = this.pathFor(vscode.Uri.joinPath(move.newUri, uri.path.slice(move.oldUri.path.length)));
    await this.inTurn(() => writeBackup(path, file.copy.backup));
  }

  async open(backupId: string | undefined): Promise<void> {
    const { document } = this;
    const path = this.pathFor(document.uri);
    if (!(await exists(vscode.Uri.file(path)))) return backupId ? this.restore(backupId) : undefined;
    await this.restore(path);
    if (backupId || !document.file.copy.isEdited) return;
    // VS Code does not say so if edits are given up as it quits, so these may be unwanted.
    void reportingErrors(async () => {
      const message = `The unsaved edits to ${nameOf(document.uri)} have been restored.`;
      if (await vscode.window.showInformationMessage(message, "Discard Edits"))
        await resolveConflict(document, "discard");
    });
  }

  private pathFor(uri: vscode.Uri): string {
    const { storageUri, globalStorageUri } = this.folders;
    const name = createHash("sha256").update(uri.toString()).digest("hex").slice(0, 32);
    return vscode.Uri.joinPath(storageUri ?? globalStorageUri, `${this.viewType}-${name}.backup`).fsPath;
  }

  /** A backup that cannot be used is set aside, where the next cannot replace it. */
  private async restore(path: string): Promise<void> {
    const { file } = this.document;
    try {
      await file.copy.exclusively(async () => file.copy.restore(await readBackup(path, file.stash)));
      this.paths.add(path);
      if (!file.copy.isEdited) this.discard();
    } catch (error) {
      const aside = `${path}.unread`;
      const place = await rename(path, aside).then(
        () => aside,
        () => path,
      );
      const message = `The unsaved edits to ${nameOf(file.uri)} cannot be restored from ${place}: ${messageOf(error)}`;
      void vscode.window.showErrorMessage(message);
    }
  }

  private async write(path: string): Promise<void> {
    const { backup } = this.document.file.copy;
    await this.inTurn(() => writeBackup(path, backup));
    this.paths.add(path);
    this.written = backup.pieces;
  }

  private discard(): void {
    this.written = undefined;
    for (const path of this.paths) void this.inTurn(() => removeQuietly(path));
    this.paths.clear();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }
}
