// "Open Example": a capture beside its layout, for the Getting Started walkthrough.
import * as vscode from "vscode";
import { viewTypeFor } from "../editor-provider";
import { exists } from "../uris";

const LAYOUT = "station.bitfmt";
const CAPTURE = "station-1.bin";
/** A short capture in which some frames are damaged. */
const DAMAGED = "station-2.bin";

/** Opens copies, which can be edited and saved. Those from an earlier time are kept as they are. */
export async function openExample(
  { extensionUri, globalStorageUri }: vscode.ExtensionContext,
  which: unknown,
): Promise<void> {
  // On the desktop, storage has a scheme of its own, for which bytes could not be read in ranges.
  const folder = vscode.Uri.joinPath(vscode.Uri.file(globalStorageUri.fsPath), "example");
  const copyOf = (name: string): vscode.Uri => vscode.Uri.joinPath(folder, name);
  await vscode.workspace.fs.createDirectory(folder);
  for (const name of [LAYOUT, CAPTURE, DAMAGED]) {
    if (await exists(copyOf(name))) continue;
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extensionUri, "examples", name));
    await vscode.workspace.fs.writeFile(copyOf(name), bytes);
  }
  const capture = copyOf(which === "damaged" ? DAMAGED : CAPTURE);
  const { One, Two } = vscode.ViewColumn;
  await vscode.commands.executeCommand("vscode.openWith", capture, viewTypeFor(capture), {
    viewColumn: One,
    preview: false,
  });
  await vscode.window.showTextDocument(copyOf(LAYOUT), { viewColumn: Two, preview: false });
}
