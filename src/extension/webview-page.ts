import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";

const contents = new Map<string, string>();

function contentOf({ fsPath }: vscode.Uri): string {
  const content = contents.get(fsPath) ?? readFileSync(fsPath, "utf8");
  contents.set(fsPath, content);
  return content;
}

/** Shows `name.js` and `name.css`. They go in the page itself, since fetching them would hold up its first paint.
 * `context` is what the `when` clauses of context menus see, and `data` is in the element #data. */
export function showPage(
  webview: vscode.Webview,
  assets: vscode.Uri,
  name: string,
  context: Record<string, boolean>,
  data: unknown = null,
): void {
  const nonce = randomUUID();
  const asset = (extension: string): string => contentOf(vscode.Uri.joinPath(assets, name + extension));
  const styles = asset(".css").replaceAll('url("./', `url("${webview.asWebviewUri(assets)}/`);
  // The bundler escapes what would close the element, but not what would open a comment in it.
  const script = asset(".js").replaceAll("<!--", "\\x3C!--");
  const { cspSource } = webview;
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; font-src ${cspSource}; script-src 'nonce-${nonce}'`;
  webview.options = { enableScripts: true, localResourceRoots: [assets] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <style nonce="${nonce}">${styles}</style>
  </head>
  <body data-vscode-context='${JSON.stringify(context)}' data-assets="${webview.asWebviewUri(assets)}">
    <script id="data" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003C")}</script>
    <script nonce="${nonce}">${script}</script>
  </body>
</html>`;
}
