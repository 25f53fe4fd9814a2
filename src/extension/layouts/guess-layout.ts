// Writes a first layout from the data alone, and opens it beside that data.
import { tmpdir } from "node:os";
import { posix } from "node:path";
import * as vscode from "vscode";
import type { Draft } from "../../analysis/guess";
import { sampleFile, type Capture } from "../../analysis/guess/capture";
import { DataFile } from "../data-file";
import { Stash } from "../editing/stash";
import { viewTypeFor, type EditorProvider } from "../editor-provider";
import { JobThread } from "../job-thread";
import { reportingErrors } from "../reporting-errors";
import { exists, folderOf, nameOf } from "../uris";
import { showBeside, useLayout } from "./layout-actions";

export function registerGuessing(editors: EditorProvider): vscode.Disposable[] {
  const command = (clicked: unknown, selected: unknown): unknown =>
    reportingErrors(async () => {
      const files = await chosenFiles(editors, clicked, selected);
      if (files.length > 0) await guessLayout(editors, files);
    });
  return [vscode.commands.registerCommand("bitfmt.guessLayout", command)];
}

/** The Explorer passes the file that was clicked, and all that are selected. From the Command Palette it is the open one, or the user is asked. */
async function chosenFiles(editors: EditorProvider, clicked: unknown, selected: unknown): Promise<vscode.Uri[]> {
  const passed = [Array.isArray(selected) && selected.length > 0 ? selected : clicked]
    .flat()
    .filter((uri) => uri instanceof vscode.Uri);
  if (passed.length > 0) return passed.sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }));
  if (editors.activeView) return [editors.activeView.document.uri];
  return (await vscode.window.showOpenDialog({ title: "Guess Layout", openLabel: "Guess", canSelectMany: true })) ?? [];
}

async function guessLayout(editors: EditorProvider, files: vscode.Uri[]): Promise<void> {
  const [first] = files;
  const draft = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: "Guessing a layout", cancellable: true },
    (progress, token) => draftOf(editors, files, progress, token),
  );
  if (!draft) return;
  if (!draft.isFound) return void vscode.window.showInformationMessage(draft.summary);

  const target = await freeTarget(first);
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(draft.text));
  const open = viewOf(editors, first);
  if (open) open.panel.reveal();
  else await vscode.commands.executeCommand("vscode.openWith", first, viewTypeFor(first), { preview: false });
  for (const document of new Set(files.flatMap((file) => viewOf(editors, file)?.document ?? [])))
    await useLayout(document, target);
  await showBeside(target);
}

function viewOf({ activeView, views }: EditorProvider, file: vscode.Uri): EditorProvider["activeView"] {
  return [activeView, ...views].find((view) => String(view?.document.uri) === String(file));
}

/** Undefined if it is cancelled. */
async function draftOf(
  editors: EditorProvider,
  files: vscode.Uri[],
  progress: vscode.Progress<{ message: string }>,
  token: vscode.CancellationToken,
): Promise<Draft | undefined> {
  const captures: Capture[] = [];
  for (const file of files) {
    progress.report({ message: `reading ${nameOf(file)}` });
    captures.push(await captureOf(editors, file, files.length));
    if (token.isCancellationRequested) return undefined;
  }
  progress.report({ message: "looking for records, fields and checksums" });
  const thread = new JobThread();
  token.onCancellationRequested(() => thread.dispose());
  return thread.run("guessLayout", captures);
}

/** The bytes as the editor shows them: with unsaved edits, and out of hex text. */
async function captureOf(editors: EditorProvider, uri: vscode.Uri, fileCount: number): Promise<Capture> {
  const open = viewOf(editors, uri)?.document.file;
  const file = open ?? new DataFile(uri, new Stash(tmpdir()), () => undefined);
  try {
    if (!open) await file.refresh();
    const { name, size, error } = file.status;
    if (error) throw new Error(error);
    return await sampleFile({ name, size, read: (offset, length) => file.read(offset, length) }, fileCount);
  } finally {
    if (!open) file.dispose();
  }
}

/** `NAME.bitfmt` beside the data or, so that no layout is written over, `NAME-draft.bitfmt` and so on. */
async function freeTarget(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  if (file.scheme === "untitled" || vscode.workspace.fs.isWritableFileSystem(file.scheme) === false)
    return vscode.window.showSaveDialog({ title: "Save the Draft", filters: { Layouts: ["bitfmt"] } });
  for (let attempt = 0; ; attempt++) {
    const suffix = attempt === 0 ? "" : `-draft${attempt > 1 ? `-${attempt}` : ""}`;
    const target = vscode.Uri.joinPath(folderOf(file), `${posix.parse(file.path).name}${suffix}.bitfmt`);
    if (!(await exists(target))) return target;
  }
}
