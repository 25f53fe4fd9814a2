import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** Loads `name.js` and `name.css`. `context` is what the `when` clauses of context menus see. */
export function showPage(
  webview: vscode.Webview,
  assets: vscode.Uri,
  name: string,
  context: Record<string, boolean>,
): void {
  const nonce = randomUUID();
  const asset = (extension: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name + extension)).toString();
  const { cspSource } = webview;
  const policy = `default-src 'none'; style-src ${cspSource}; font-src ${cspSource}; script-src 'nonce-${nonce}'`;
  webview.options = { enableScripts: true, localResourceRoots: [assets] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${asset(".css")}">
  </head>
  <body data-vscode-context='${JSON.stringify(context)}'>
    <script nonce="${nonce}" src="${asset(".js")}"></script>
  </body>
</html>`;
}
