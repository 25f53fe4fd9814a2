import type * as vscode from "vscode";
import { LayoutDiagnostics } from "./layout-diagnostics";

export function registerLanguage(): vscode.Disposable[] {
  return [new LayoutDiagnostics()];
}
