// Layouts as VS Code sees them. A layout's id is its URI as a string.
import { readFile } from "node:fs/promises";
import { posix } from "node:path";
import * as vscode from "vscode";
import { bundledLayoutPath } from "../../project/bundled-layouts";
import type { LayoutBundle, LayoutFiles } from "../../project/layout-bundle";
import { decodeLayoutText } from "../../project/layout-text";
import { folderOf, readWhole } from "../uris";

/** A scheme of their own makes bundled layouts read-only, and keeps their ids the same across releases. */
const BUNDLED_SCHEME = "bitfmt-bundled";

export const isBundled = (uri: vscode.Uri): boolean => uri.scheme === BUNDLED_SCHEME;

export const bundledName = (uri: vscode.Uri): string => posix.basename(uri.path, ".bitfmt");

export const bundledUri = (name: string): vscode.Uri =>
  vscode.Uri.from({ scheme: BUNDLED_SCHEME, path: `/${name}.bitfmt` });

export const layoutFiles: LayoutFiles = {
  async read(id) {
    const uri = vscode.Uri.parse(id);
    if (isBundled(uri)) return readBundled(uri);
    const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === id);
    if (open?.isDirty) return open.getText();
    const bytes = await readWhole(uri);
    return bytes && decodeLayoutText(bytes);
  },
  resolve(from, relative) {
    const folder = folderOf(vscode.Uri.parse(from));
    return folder.with({ path: posix.resolve("/", folder.path, relative) }).toString();
  },
  bundled: (name) => (bundledLayoutPath(name) ? bundledUri(name).toString() : undefined),
};

/** The ids of every file that the bundle holds or wants, including imports that are missing. */
export function idsIn(bundle: LayoutBundle): string[] {
  const imported = Object.values(bundle.sources).flatMap((source) => Object.values(source.imports));
  return [...new Set([bundle.entry, ...imported])];
}

export function watchable(ids: string[]): vscode.Uri[] {
  return ids.map((id) => vscode.Uri.parse(id)).filter((uri) => !isBundled(uri) && uri.scheme !== "untitled");
}

export function registerBundledLayouts(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(BUNDLED_SCHEME, {
    provideTextDocumentContent: readBundled,
  });
}

async function readBundled(uri: vscode.Uri): Promise<string | undefined> {
  const path = bundledLayoutPath(bundledName(uri));
  return path && decodeLayoutText(await readFile(path));
}
