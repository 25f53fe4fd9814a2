import type * as vscode from "vscode";
import type { EditorProvider } from "../editor-provider";

/** Not built yet. */
export function registerGuessing(_editors: EditorProvider): vscode.Disposable[] {
  return [];
}
