import * as vscode from "vscode";
import { listBundledLayouts } from "../../project/bundled-layouts";
import type { BinaryDocument } from "../binary-document";
import { exists, folderOf, isLayoutName, listFiles, nameOf } from "../uris";
import { copyBundledLayout } from "./copy-bundled-layout";
import { createLayout, layoutBeside, openLayout } from "./layout-actions";
import { bundledUri } from "./layout-files";

const MOST_WORKSPACE_LAYOUTS = 500;

interface Choice extends vscode.QuickPickItem {
  run?(): Promise<void>;
}

export async function selectLayout(document: BinaryDocument): Promise<void> {
  const choice = await vscode.window.showQuickPick(listChoices(document), {
    placeHolder: `Select a layout for ${nameOf(document.uri)}`,
    matchOnDescription: true,
  });
  await choice?.run?.();
}

async function listChoices(document: BinaryDocument): Promise<Choice[]> {
  const { layout } = document;
  const icon = (uri: vscode.Uri, otherwise: string): string =>
    uri.toString() === layout.status?.id ? "$(check)" : otherwise;
  const separator = (label: string): Choice => ({ label, kind: vscode.QuickPickItemKind.Separator });

  return [
    ...(await listActions(document)),
    separator("workspace"),
    ...(await findWorkspaceLayouts(document.uri)).map((uri) => ({
      label: `${icon(uri, "$(file-code)")} ${nameOf(uri)}`,
      description: vscode.workspace.asRelativePath(uri).slice(0, -nameOf(uri).length - 1),
      run: () => layout.setPick({ kind: "file", uri: uri.toString() }),
    })),
    separator("bundled"),
    ...listBundledLayouts().map(({ name, description }) => ({
      label: `${icon(bundledUri(name), "$(library)")} ${name}`,
      description,
      run: () => layout.setPick({ kind: "bundled", name }),
    })),
  ];
}

async function listActions(document: BinaryDocument): Promise<Choice[]> {
  const { layout } = document;
  const { status } = layout;
  const beside = layoutBeside(document.uri);
  const actions: Choice[] = [];
  const add = (label: string, run: () => Promise<void>): number => actions.push({ label, run });

  if (status) add(`$(go-to-file) Open ${status.name}`, () => openLayout(document));
  if (status?.bundled)
    add(`$(copy) Copy ${status.name} into the Workspace`, () => copyBundledLayout(document, status.name));
  if (!(await exists(beside))) add(`$(new-file) Create ${nameOf(beside)}`, () => createLayout(document));
  add("$(folder-opened) Browse…", () => browse(document));
  if (layout.pick) add("$(search) Find Automatically", () => layout.setPick(undefined));
  if (status) add("$(circle-slash) No Layout", () => layout.setPick({ kind: "none" }));
  return actions;
}

/** Those beside the file come first, and are listed even when it lies outside the workspace. */
export async function findWorkspaceLayouts(file: vscode.Uri): Promise<vscode.Uri[]> {
  const folder = folderOf(file);
  const [names, elsewhere] = await Promise.all([
    listFiles(folder),
    vscode.workspace.findFiles("**/*.bitfmt", "**/node_modules/**", MOST_WORKSPACE_LAYOUTS),
  ]);
  const beside = names.filter(isLayoutName).map((name) => vscode.Uri.joinPath(folder, name));
  const ids = new Set([...beside.map(String).sort(), ...elsewhere.map(String).sort()]);
  return [...ids].map((id) => vscode.Uri.parse(id));
}

async function browse(document: BinaryDocument): Promise<void> {
  const chosen = await vscode.window.showOpenDialog({
    title: "Select a Layout",
    defaultUri: folderOf(document.uri),
    filters: { Layouts: ["bitfmt"] },
  });
  if (chosen) await document.layout.setPick({ kind: "file", uri: chosen[0].toString() });
}
