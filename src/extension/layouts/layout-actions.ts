import { posix } from "node:path";
import * as vscode from "vscode";
import type { LayoutPlace } from "../../worker/protocol";
import type { BinaryDocument } from "../binary-document";
import { exists, folderOf, nameOf } from "../uris";

const STARTER_LAYOUT = `// List the fields in order. The view follows as you type.
// Types to try: u8  i16  u3  flag  f32  text(4)  bytes(8)  u16[10]
endian big

first: u8
`;

/** `NAME.bitfmt` beside `NAME.EXT`. */
export function layoutBeside(file: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(folderOf(file), `${posix.parse(file.path).name}.bitfmt`);
}

export function refuseReadOnly(uri: vscode.Uri, verb: "created" | "changed"): void {
  if (vscode.workspace.fs.isWritableFileSystem(uri.scheme) !== false) return;
  throw new Error(`${nameOf(uri)} cannot be ${verb}, because this folder is read-only. Select a layout instead.`);
}

/** Creates the layout beside the file, unless it is there already, and opens it. */
export async function createLayout(document: BinaryDocument): Promise<void> {
  const uri = layoutBeside(document.uri);
  refuseReadOnly(uri, "created");
  if (!(await exists(uri))) await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(STARTER_LAYOUT));
  await useLayout(document, uri);
  const { lineCount } = await vscode.workspace.openTextDocument(uri);
  await showBeside(uri, new vscode.Position(lineCount - 1, 0));
}

/** Remembers a pick only if the layout would not be found without one. */
export async function useLayout(document: BinaryDocument, uri: vscode.Uri): Promise<void> {
  await document.layout.setPick(undefined);
  await document.layout.search();
  if (document.layout.status?.id === uri.toString()) return;
  await document.layout.setPick({ kind: "file", uri: uri.toString() });
}

export async function openLayout(document: BinaryDocument, place?: LayoutPlace): Promise<void> {
  if (document.layout.searching) await document.layout.search();
  const id = place?.source ?? document.layout.status?.id;
  if (id === undefined) throw new Error(`${nameOf(document.uri)} has no layout yet. Create or select one first.`);
  await showBeside(vscode.Uri.parse(id), place && new vscode.Position(place.line - 1, place.column - 1));
}

/** Keeps the data in sight: uses another group that has the layout open, else the group to the side. */
export async function showBeside(
  uri: vscode.Uri,
  position?: vscode.Position,
  preserveFocus = false,
): Promise<vscode.TextEditor> {
  const holdsLayout = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();
  const group = vscode.window.tabGroups.all.find(({ isActive, tabs }) => !isActive && tabs.some(holdsLayout));
  return vscode.window.showTextDocument(uri, {
    viewColumn: group?.viewColumn ?? vscode.ViewColumn.Beside,
    selection: position && new vscode.Range(position, position),
    preview: false,
    preserveFocus,
  });
}
