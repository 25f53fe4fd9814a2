import * as vscode from "vscode";
import { BinaryDocument } from "./binary-document";
import { EditorView } from "./editor-view";
import type { LayoutPicks } from "./layouts/layout-picks";

/** A view type has one priority, so being the default for `*.bin` and an option for the rest takes two. */
const VIEW_TYPES = { default: "bitfmt.editor", optional: "bitfmt.anyFile" };

export const viewTypeFor = (uri: vscode.Uri): string =>
  uri.path.toLowerCase().endsWith(".bin") ? VIEW_TYPES.default : VIEW_TYPES.optional;

export class EditorProvider implements vscode.CustomReadonlyEditorProvider<BinaryDocument> {
  private readonly views = new Set<EditorView>();

  constructor(
    private readonly dist: vscode.Uri,
    private readonly picks: LayoutPicks,
  ) {}

  get activeView(): EditorView | undefined {
    return [...this.views].find((view) => view.panel.active);
  }

  register(): vscode.Disposable[] {
    return Object.values(VIEW_TYPES).map((viewType) =>
      vscode.window.registerCustomEditorProvider(viewType, this, { supportsMultipleEditorsPerDocument: true }),
    );
  }

  async openCustomDocument(uri: vscode.Uri): Promise<BinaryDocument> {
    const document = new BinaryDocument(uri, this.picks, vscode.Uri.joinPath(this.dist, "worker.js").fsPath);
    await document.file.refresh();
    return document;
  }

  resolveCustomEditor(document: BinaryDocument, panel: vscode.WebviewPanel): void {
    const view = new EditorView(document, panel, vscode.Uri.joinPath(this.dist, "webview"));
    this.views.add(view);
    panel.onDidDispose(() => this.views.delete(view));
  }
}
