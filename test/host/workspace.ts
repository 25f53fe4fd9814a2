import assert from "node:assert/strict";
import * as vscode from "vscode";

let folders = 0;

/** Writes the files into a new folder of the workspace, and gives a function from their names to their URIs. */
export async function folderWith(files: Record<string, string | number[]>): Promise<(name: string) => vscode.Uri> {
  const workspace = vscode.workspace.workspaceFolders?.[0];
  assert.ok(workspace);
  const folder = vscode.Uri.joinPath(workspace.uri, `case-${++folders}`);
  const uriOf = (name: string): vscode.Uri => vscode.Uri.joinPath(folder, name);
  for (const [name, content] of Object.entries(files)) {
    const bytes = typeof content === "string" ? Buffer.from(content) : Uint8Array.from(content);
    await vscode.workspace.fs.writeFile(uriOf(name), bytes);
  }
  return uriOf;
}

export async function closeEditors(): Promise<void> {
  await vscode.workspace.saveAll();
  await vscode.commands.executeCommand("workbench.action.closeAllEditors");
}
