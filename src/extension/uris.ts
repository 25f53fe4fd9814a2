import { posix } from "node:path";
import * as vscode from "vscode";

export const nameOf = (uri: vscode.Uri): string => posix.basename(uri.path);

export const folderOf = (uri: vscode.Uri): vscode.Uri => uri.with({ path: posix.dirname(uri.path) });

export const isLayoutName = (name: string): boolean => name.toLowerCase().endsWith(".bitfmt");

export async function exists(uri: vscode.Uri): Promise<boolean> {
  try {
    await vscode.workspace.fs.stat(uri);
    return true;
  } catch {
    return false;
  }
}

/** The names of the files in a folder; none if it cannot be listed. */
export async function listFiles(folder: vscode.Uri): Promise<string[]> {
  try {
    const entries = await vscode.workspace.fs.readDirectory(folder);
    return entries.filter(([, type]) => type & vscode.FileType.File).map(([name]) => name);
  } catch {
    return [];
  }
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
