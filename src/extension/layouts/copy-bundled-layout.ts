import * as vscode from "vscode";
import { listBundledLayouts } from "../../project/bundled-layouts";
import { loadBundle, type LayoutBundle } from "../../project/layout-bundle";
import type { BinaryDocument } from "../binary-document";
import { exists, folderOf, nameOf } from "../uris";
import { showBeside, useLayout } from "./layout-actions";
import { bundledUri, layoutFiles } from "./layout-files";

/** Copies a bundled layout beside the open file, or into the workspace. A file that was using it moves to the copy. */
export async function copyBundledLayout(document: BinaryDocument | undefined, name?: string): Promise<void> {
  name ??= await askWhich();
  if (name === undefined) return;
  const folder = document ? folderOf(document.uri) : await askWhere();
  if (!folder) return;

  const bundle = await loadBundle(bundledUri(name).toString(), layoutFiles);
  const copyOf = (id: string): vscode.Uri => vscode.Uri.joinPath(folder, nameOf(vscode.Uri.parse(id)));
  const copy = copyOf(bundle.entry);
  if (await exists(copy)) {
    void vscode.window.showInformationMessage(`${nameOf(copy)} already exists, so it was left as it is.`);
  }
  const wasInUse = document?.layout.status?.id === bundle.entry;
  for (const id of withRelativeImports(bundle)) {
    if (await exists(copyOf(id))) continue;
    await vscode.workspace.fs.writeFile(copyOf(id), new TextEncoder().encode(bundle.sources[id].text));
  }
  if (document && wasInUse) await useLayout(document, copy);
  await (document ? showBeside(copy) : vscode.window.showTextDocument(copy));
}

/** An import by name still finds the bundled layout from the copy. One by path needs its file copied too. */
function withRelativeImports(bundle: LayoutBundle): Set<string> {
  const ids = new Set([bundle.entry]);
  for (const id of ids) {
    for (const [written, imported] of Object.entries(bundle.sources[id].imports)) {
      if (written.endsWith(".bitfmt")) ids.add(imported);
    }
  }
  return ids;
}

async function askWhich(): Promise<string | undefined> {
  const items = listBundledLayouts().map(({ name, description }) => ({ label: name, description }));
  const options = { placeHolder: "Select a bundled layout to copy", matchOnDescription: true };
  return (await vscode.window.showQuickPick(items, options))?.label;
}

async function askWhere(): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 1) return folders[0].uri;
  if (folders.length > 1) return (await vscode.window.showWorkspaceFolderPick())?.uri;
  const options = { canSelectFiles: false, canSelectFolders: true, openLabel: "Copy Here" };
  return (await vscode.window.showOpenDialog(options))?.[0];
}
