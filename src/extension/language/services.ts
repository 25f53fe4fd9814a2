// Gives the language service the layouts that a question needs, as the editor has them.
import { posix } from "node:path";
import * as vscode from "vscode";
import { LanguageService, type Importable, type Sources } from "../../language/service";
import { listBundledLayouts } from "../../project/bundled-layouts";
import { loadBundle } from "../../project/layout-bundle";
import { outlineLayout } from "../../project/layout-outline";
import { isBundled, layoutFiles } from "../layouts/layout-files";
import { folderOf, isLayoutName, listFiles } from "../uris";
import { LANGUAGE } from "./layout-diagnostics";

const MAX_OFFERED_IMPORTS = 200;

const isReadOnly = (id: string): boolean => isBundled(vscode.Uri.parse(id));

async function read(id: string): Promise<string | undefined> {
  const open = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === id);
  return open ? open.getText() : layoutFiles.read(id).catch(() => undefined);
}

/** The document's text is taken at once, since it may change while its imports are read. */
function bundleOf(document: vscode.TextDocument): Promise<Sources> {
  const [entry, text] = [document.uri.toString(), document.getText()];
  return loadBundle(entry, { ...layoutFiles, read: async (id) => (id === entry ? text : read(id)) });
}

let last: { key: string; service: LanguageService } | undefined;

/** For a layout and what it imports. Each move of the cursor asks several questions of the same text. */
export async function serviceFor(document: vscode.TextDocument): Promise<LanguageService> {
  const bundle = await bundleOf(document);
  const key = JSON.stringify(bundle);
  if (last?.key !== key) last = { key, service: new LanguageService(bundle, isReadOnly) };
  return last.service;
}

/** Also for the workspace's other layouts that may name a word of this one: those that import something, and have it. */
export async function wideServiceFor(document: vscode.TextDocument, word: string): Promise<LanguageService> {
  const { entry, sources } = await bundleOf(document);
  for (const id of await layoutsAround(document.uri)) {
    const text = id in sources ? undefined : await read(id);
    if (!text?.includes("import") || !text.includes(word)) continue;
    const other = await loadBundle(id, { ...layoutFiles, read: async (each) => sources[each]?.text ?? read(each) });
    if (Object.keys(other.sources).some((each) => each in sources)) Object.assign(sources, other.sources);
  }
  return new LanguageService({ entry, sources }, isReadOnly);
}

/** In the workspace, in the layout's folder even if that is outside it, and in open editors. */
async function layoutsAround(uri: vscode.Uri): Promise<string[]> {
  const folder = folderOf(uri);
  const beside = (await listFiles(folder)).filter(isLayoutName).map((name) => vscode.Uri.joinPath(folder, name));
  const found = await vscode.workspace.findFiles("**/*.[bB][iI][tT][fF][mM][tT]", "**/node_modules/**");
  // A file's older version, in a diff, is no layout to change.
  const open = vscode.workspace.textDocuments.filter(
    (document) => document.languageId === LANGUAGE && (document.isUntitled || document.uri.scheme === uri.scheme),
  );
  const uris = [...beside, ...found, ...open.map((each) => each.uri)];
  return [...new Set(uris.map((each) => each.toString()))];
}

export async function importableFrom(uri: vscode.Uri): Promise<Importable[]> {
  const others = (await layoutsAround(uri)).filter((id) => id !== uri.toString() && id.startsWith(`${uri.scheme}:`));
  const files = others.slice(0, MAX_OFFERED_IMPORTS).map(async (id): Promise<Importable> => {
    const path = posix.relative(folderOf(uri).path, vscode.Uri.parse(id).path);
    const [head] = ((await read(id)) ?? "").split(/\n\r?\n/, 1);
    return { path: path.startsWith("../") ? path : `./${path}`, description: outlineLayout(head).description };
  });
  const bundled = listBundledLayouts().map(({ name, description }) => ({ path: name, description }));
  return [...(await Promise.all(files)), ...bundled];
}
