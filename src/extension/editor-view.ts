import { createBirpc, type BirpcReturn } from "birpc";
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { BinaryDocument } from "./binary-document";
import { reportingErrors } from "./reporting-errors";
import { createLayout, openLayout } from "./layouts/layout-actions";
import { selectLayout } from "./layouts/layout-picker";
import type { HostApi, ViewApi, ViewCommand } from "./view-protocol";

/** The host's end of one webview. */
export class EditorView {
  private readonly rpc: BirpcReturn<ViewApi, HostApi>;

  constructor(
    readonly document: BinaryDocument,
    readonly panel: vscode.WebviewPanel,
    assets: vscode.Uri,
  ) {
    const { webview } = panel;
    const subscriptions: vscode.Disposable[] = [];
    let closed = false;
    this.rpc = createBirpc<ViewApi, HostApi>(hostApi(document), {
      post: (message) => closed || webview.postMessage(message),
      on: (listener) => subscriptions.push(webview.onDidReceiveMessage(listener)),
      eventNames: ["statusChanged", "run"],
    });
    // A hidden webview does not exist. It asks for the status when it is created again.
    subscriptions.push(document.onDidChangeStatus(() => panel.visible && void this.rpc.statusChanged(document.status)));
    panel.onDidDispose(() => {
      closed = true;
      vscode.Disposable.from(...subscriptions).dispose();
    });
    webview.options = { enableScripts: true, localResourceRoots: [assets] };
    webview.html = pageHtml(webview, assets);
  }

  run(command: ViewCommand): void {
    void this.rpc.run(command);
  }
}

function hostApi(document: BinaryDocument): HostApi {
  return {
    status: () => document.status,
    readFile: (offset, length) => document.file.read(offset, length),
    query: (name, args) => document.decoder.query(name, args),
    selectLayout: () => reportingErrors(() => selectLayout(document)),
    createLayout: () => reportingErrors(() => createLayout(document)),
    openLayout: (place) => reportingErrors(() => openLayout(document, place)),
    restartDecoder: () => document.decoder.retry(),
    dismissFault: () => document.decoder.dismissFault(),
  };
}

function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const { cspSource } = webview;
  const policy = `default-src 'none'; style-src ${cspSource}; font-src ${cspSource}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${asset("main.css")}">
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    <script nonce="${nonce}" src="${asset("main.js")}"></script>
  </body>
</html>`;
}
