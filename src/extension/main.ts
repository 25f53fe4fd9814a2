import * as vscode from "vscode";
import { registerBenches } from "./bench/bench-provider";
import { registerClipboard } from "./captures/clipboard";
import { keepFormsIn } from "./captures/form-picks";
import { registerCommands } from "./commands";
import { EditorProvider } from "./editor-provider";
import { registerLanguage } from "./language";
import { registerBundledLayouts } from "./layouts/layout-files";
import { registerGuessing } from "./layouts/guess-layout";
import { LayoutPicks } from "./layouts/layout-picks";
import { registerLive } from "./live";

export function activate(context: vscode.ExtensionContext): void {
  const picks = new LayoutPicks(context.globalState);
  const editors = new EditorProvider(vscode.Uri.joinPath(context.extensionUri, "dist"), picks, context);
  keepFormsIn(context.workspaceState);
  context.subscriptions.push(
    ...editors.register(),
    ...registerCommands(editors),
    ...registerBenches(vscode.Uri.joinPath(context.extensionUri, "dist")),
    ...registerClipboard(),
    registerBundledLayouts(),
    ...registerLanguage(),
    ...registerLive(editors, context),
    ...registerGuessing(editors),
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      for (const { oldUri, newUri } of files) await picks.rename(oldUri.toString(), newUri.toString());
    }),
  );
}
