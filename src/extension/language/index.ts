import * as vscode from "vscode";
import { LANGUAGE, LayoutDiagnostics } from "./layout-diagnostics";

export function registerLanguage(): vscode.Disposable[] {
  let providers: Promise<vscode.Disposable> | undefined;
  // The service is loaded with the first layout that is opened, which reading a binary file does not need.
  const opened = ({ languageId }: vscode.TextDocument): void => {
    if (languageId === LANGUAGE)
      providers ??= import("./providers").then(({ registerProviders }) => registerProviders());
  };
  vscode.workspace.textDocuments.forEach(opened);
  return [
    new LayoutDiagnostics(),
    vscode.workspace.onDidOpenTextDocument(opened),
    { dispose: () => providers?.then((registered) => registered.dispose()) },
  ];
}
