import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { EditorProvider } from "./editor-provider";
import { LayoutDiagnostics } from "./language/layout-diagnostics";
import { registerBundledLayouts } from "./layouts/layout-files";
import { LayoutPicks } from "./layouts/layout-picks";

export function activate(context: vscode.ExtensionContext): void {
  const picks = new LayoutPicks(context.globalState);
  const editors = new EditorProvider(vscode.Uri.joinPath(context.extensionUri, "dist"), picks);
  context.subscriptions.push(
    ...editors.register(),
    ...registerCommands(editors),
    registerBundledLayouts(),
    new LayoutDiagnostics(),
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      for (const { oldUri, newUri } of files) await picks.rename(oldUri.toString(), newUri.toString());
    }),
  );
}
