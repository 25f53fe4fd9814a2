import type * as vscode from "vscode";
import type { EditorProvider } from "../editor-provider";

/** Not built yet. */
export function registerLive(_editors: EditorProvider, _context: vscode.ExtensionContext): vscode.Disposable[] {
  return [];
}
