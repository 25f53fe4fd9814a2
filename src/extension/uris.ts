import { readdir, readFile, stat } from "node:fs/promises";
import { join, posix } from "node:path";
import * as vscode from "vscode";

export const nameOf = (uri: vscode.Uri): string => posix.basename(uri.path);

export const folderOf = (uri: vscode.Uri): vscode.Uri => uri.with({ path: posix.dirname(uri.path) });

export const isLayoutName = (name: string): boolean => name.toLowerCase().endsWith(".bitfmt");

// On a disk these go straight to Node. `workspace.fs` goes through the window, which is at its busiest as an editor opens.

export function exists(uri: vscode.Uri): Promise<boolean> {
  return Promise.resolve<unknown>(uri.scheme === "file" ? stat(uri.fsPath) : vscode.workspace.fs.stat(uri)).then(
    () => true,
    () => false,
  );
}

/** Undefined if it cannot be read, or is no regular file. */
export async function readWhole(uri: vscode.Uri): Promise<Uint8Array | undefined> {
  try {
    if (uri.scheme !== "file") return await vscode.workspace.fs.readFile(uri);
    return (await stat(uri.fsPath)).isFile() ? await readFile(uri.fsPath) : undefined;
  } catch {
    return undefined;
  }
}

/** The names of the files in a folder; none if it cannot be listed. */
export async function listFiles(folder: vscode.Uri): Promise<string[]> {
  try {
    if (folder.scheme === "file") return await listOnDisk(folder.fsPath);
    const entries = await vscode.workspace.fs.readDirectory(folder);
    return entries.filter(([, type]) => type & vscode.FileType.File).map(([name]) => name);
  } catch {
    return [];
  }
}

async function listOnDisk(folder: string): Promise<string[]> {
  const names: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const target = entry.isSymbolicLink() ? await stat(join(folder, entry.name)).catch(() => undefined) : entry;
    if (target?.isFile()) names.push(entry.name);
  }
  return names;
}

/** The file's folder, then each parent within its workspace folder. */
export function foldersAbove(file: vscode.Uri): vscode.Uri[] {
  let folder = folderOf(file);
  const folders = [folder];
  while (folder.path !== "/" && vscode.workspace.getWorkspaceFolder(folderOf(folder))) {
    folder = folderOf(folder);
    folders.push(folder);
  }
  return folders;
}
