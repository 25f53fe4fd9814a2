import { createBirpc, type BirpcReturn } from "birpc";
import * as vscode from "vscode";
import { sendToBench } from "./bench/send-to-bench";
import type { BinaryDocument } from "./binary-document";
import { openAsText, readAs } from "./captures/read-as";
import { resolveConflict } from "./editing/saving";
import { pickTextEncoding } from "./encoding-picker";
import { firstScreenOf } from "./first-screen";
import { reportingErrors } from "./reporting-errors";
import { createLayout, openLayout } from "./layouts/layout-actions";
import { selectLayout } from "./layouts/layout-picker";
import type { HostApi, SelectionTarget, ViewApi, ViewCommand, ViewSelection } from "./view-protocol";
import { showPage } from "./webview-page";

/** The host's end of one webview. */
export class EditorView {
  selection?: ViewSelection;
  private readonly rpc: BirpcReturn<ViewApi, HostApi>;
  /** Present while there is no page to hear of a selection: it is hidden, or still loading. */
  private waiting?: { target?: SelectionTarget } = {};

  constructor(
    readonly document: BinaryDocument,
    readonly panel: vscode.WebviewPanel,
    assets: vscode.Uri,
    onSelect: () => void,
  ) {
    const { webview } = panel;
    const subscriptions: vscode.Disposable[] = [];
    let closed = false;
    const selectionChanged: HostApi["selectionChanged"] = (selection) => {
      this.selection = selection ?? undefined;
      onSelect();
    };
    const status: HostApi["status"] = () => {
      const target = this.waiting?.target;
      this.waiting = undefined;
      // After the answer to this handshake.
      if (target) setTimeout(() => this.select(target));
      return document.status;
    };
    this.rpc = createBirpc<ViewApi, HostApi>(
      { ...documentApi(document), selectionChanged, status },
      {
        post: (message) => closed || webview.postMessage(message),
        on: (listener) => subscriptions.push(webview.onDidReceiveMessage(listener)),
        eventNames: ["statusChanged", "run", "select"],
      },
    );
    // A hidden webview does not exist. It asks for the status when it is created again.
    subscriptions.push(document.onDidChangeStatus(() => panel.visible && void this.rpc.statusChanged(document.status)));
    panel.onDidChangeViewState(() => panel.visible || (this.waiting ??= {}));
    panel.onDidDispose(() => {
      closed = true;
      vscode.Disposable.from(...subscriptions).dispose();
    });
    const context = { preventDefaultContextMenuItems: true };
    void firstScreenOf(document).then((screen) => closed || showPage(webview, assets, "main", context, screen));
  }

  select(target: SelectionTarget): void {
    if (this.waiting) this.waiting.target = target;
    else void this.rpc.select(target);
  }

  run(command: ViewCommand): void {
    void this.rpc.run(command);
  }
}

function documentApi(document: BinaryDocument): Omit<HostApi, "selectionChanged" | "status"> {
  return {
    readFile: (offset, length) => document.file.read(offset, length),
    readChanges: (offset, length) => document.file.changes(offset, length),
    editBytes: (edit, label) => document.edits.editBytes(edit, label),
    editField: (id, text) => document.edits.editField(id, text),
    fixField: (id) => document.edits.editField(id, undefined),
    resolveConflict: (resolution) => reportingErrors(() => resolveConflict(document, resolution)),
    copyText: async (text) => vscode.env.clipboard.writeText(text),
    query: (name, args) => document.query(name, args),
    pickTarget: async (origin) => (await import("./finding/go-to")).pickTarget(document, origin),
    pickCopyForm: async (hasField) => (await import("./finding/copy-forms")).pickCopyForm(hasField),
    export: (selection, table) =>
      reportingErrors(async () =>
        (await import("./finding/export")).exportFrom(document, selection ?? undefined, table ?? undefined),
      ),
    setFollowing: (isFollowing) => document.setFollowing(isFollowing),
    runCommand: async (name) => vscode.commands.executeCommand(`bitfmt.${name}`),
    selectLayout: () => reportingErrors(() => selectLayout(document)),
    createLayout: () => reportingErrors(() => createLayout(document)),
    openLayout: (place) => reportingErrors(() => openLayout(document, place)),
    pickTextEncoding,
    readAs: () => reportingErrors(() => readAs(document.file)),
    openAsText: (line) => reportingErrors(() => openAsText(document.uri, line)),
    sendToBench: (space, ranges, field) => reportingErrors(() => sendToBench(document, space, ranges, field)),
    restartDecoder: () => document.decoder.retry(),
    dismissFault: () => document.decoder.dismissFault(),
  };
}
