// Save and Save As, with what the user is asked and told about them.
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { sizeOf } from "../../bytes/pieces";
import { RESOLUTIONS, type Resolution } from "../../bytes/resolutions";
import type { BinaryDocument } from "../binary-document";
import { followLinks, type WriteOptions } from "./replace-file";
import { storageFor } from "./storage";

/** A larger file takes long enough to write for a progress bar. */
const PROGRESS_BYTES = 64 * 2 ** 20;
/** VS Code counts as saved every edit that it hears of before it hears that the save has ended. */
const PAUSE_AFTER_SAVE_MS = 50;

/** `resolution` is what to do if the file has changed on disk, where the user has said so already. */
export async function save(document: BinaryDocument, resolution?: Resolution): Promise<void> {
  const { file, edits } = document;
  edits.saving++;
  const saving = file.copy.exclusively(() =>
    withProgress(document, (options) =>
      file.copy.save(
        async (choices) => (resolution && choices.includes(resolution) ? resolution : ask(document, choices)),
        options,
      ),
    ),
  );
  void file.copy.exclusively(() => sleep(PAUSE_AFTER_SAVE_MS));
  const keptUndo = await saving.finally(() => edits.saving--);
  edits.isMiscounted = false;
  if (!keptUndo) {
    const message = `${file.status.name} is saved. There was no room to keep the deleted bytes, so earlier edits cannot be undone.`;
    void vscode.window.showWarningMessage(message);
  }
}

export async function saveAs(document: BinaryDocument, destination: vscode.Uri): Promise<void> {
  const { copy } = document.file;
  if (await isSameFile(document.uri, destination)) return save(document);
  await copy.exclusively(async () => {
    await copy.refresh();
    const { content, ground } = copy;
    if (!content) throw new Error(ground.error);
    await withProgress(document, (options) => storageFor(destination).write(content, options));
    // VS Code now counts this document as saved, and may still show it in another group.
    copy.forgetEdits();
  });
}

/** Outside a save. Saving is what tells VS Code that the document is clean, and with no edits it writes nothing. */
export async function resolveConflict(document: BinaryDocument, resolution: Resolution): Promise<void> {
  const { copy } = document.file;
  if (resolution === "apply") return copy.exclusively(() => copy.applyToDisk());
  if (resolution === "overwrite") await save(document, resolution);
  else await copy.exclusively(() => copy.revert());
  await vscode.workspace.save(document.uri);
}

async function ask({ file }: BinaryDocument, choices: Resolution[]): Promise<Resolution> {
  const items = choices.map((resolution) => ({ resolution, ...RESOLUTIONS[resolution] }));
  const detail = items.map(({ title, effect }) => `${title} ${effect}.`).join("\n");
  const message = `${file.status.conflict?.message} What should happen to your edits?`;
  const chosen = await vscode.window.showWarningMessage(message, { modal: true, detail }, ...items);
  if (!chosen) throw new vscode.CancellationError();
  return chosen.resolution;
}

export async function isSameFile(a: vscode.Uri, b: vscode.Uri): Promise<boolean> {
  if (a.scheme !== "file" || b.scheme !== "file") return a.toString() === b.toString();
  return (await followLinks(a.fsPath)) === (await followLinks(b.fsPath));
}

async function withProgress<Result>(
  { file }: BinaryDocument,
  write: (options: WriteOptions) => Promise<Result>,
): Promise<Result> {
  const size = sizeOf(file.copy.content ?? []);
  if (size < PROGRESS_BYTES) return write({});
  const title = `Saving ${file.status.name}`;
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, (progress, token) => {
    let reported = 0;
    return write({
      onProgress(written) {
        if (token.isCancellationRequested) throw new vscode.CancellationError();
        const percent = Math.floor((100 * written) / size);
        if (percent > reported) progress.report({ increment: percent - reported });
        reported = percent;
      },
    });
  });
}
