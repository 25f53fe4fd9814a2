import * as vscode from "vscode";
import { readAs } from "./captures/read-as";
import { viewTypeFor, type EditorProvider } from "./editor-provider";
import type { EditorView } from "./editor-view";
import { copyBundledLayout } from "./layouts/copy-bundled-layout";
import { createLayout, openLayout } from "./layouts/layout-actions";
import { selectLayout } from "./layouts/layout-picker";
import { reportingErrors } from "./reporting-errors";
import { VIEW_COMMANDS } from "./view-protocol";

export function registerCommands(editors: EditorProvider): vscode.Disposable[] {
  const command = (name: string, action: (argument: unknown) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(`bitfmt.${name}`, (argument: unknown) => reportingErrors(() => action(argument)));

  const viewCommand = (name: string, action: (view: EditorView) => unknown): vscode.Disposable =>
    command(name, () => {
      if (!editors.activeView) throw new Error("Open a file in bitfmt first.");
      return action(editors.activeView);
    });

  return [
    command("open", openFile),
    command("import", async (file) => (await import("./layouts/import-layout")).importAsLayout(file)),
    command("copyBundledLayout", () => copyBundledLayout(editors.activeView?.document)),
    viewCommand("selectLayout", (view) => selectLayout(view.document)),
    viewCommand("readAs", (view) => readAs(view.document.file)),
    viewCommand("createLayout", (view) => createLayout(view.document)),
    viewCommand("openLayout", (view) => openLayout(view.document)),
    ...VIEW_COMMANDS.map((name) => viewCommand(name, (view) => view.run(name))),
  ];
}

/** A menu passes the file. From the Command Palette it is the active tab's, or the user is asked. */
async function openFile(argument: unknown): Promise<void> {
  const uri = argument instanceof vscode.Uri ? argument : (activeTabFile() ?? (await askForFile()));
  if (uri) await vscode.commands.executeCommand("vscode.openWith", uri, viewTypeFor(uri));
}

function activeTabFile(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const isFile = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom;
  return isFile && input.uri.scheme !== "untitled" ? input.uri : undefined;
}

async function askForFile(): Promise<vscode.Uri | undefined> {
  return (await vscode.window.showOpenDialog({ title: "Open in bitfmt" }))?.[0];
}
