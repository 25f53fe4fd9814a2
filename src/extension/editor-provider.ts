import * as vscode from "vscode";
import { formOfName } from "../bytes/text/text-forms";
import { BinaryDocument } from "./binary-document";
import { HotExit } from "./editing/hot-exit";
import { save, saveAs } from "./editing/saving";
import { Stash } from "./editing/stash";
import { EditorView } from "./editor-view";
import type { LayoutPicks } from "./layouts/layout-picks";

/** A view type has one priority, so being the default for `*.bin` and an option for the rest takes two. */
const VIEW_TYPES = { default: "bitfmt.editor", optional: "bitfmt.anyFile" };

export const viewTypeFor = (uri: vscode.Uri): string =>
  /\.bin$/i.test(uri.path) || formOfName(uri.path) !== "binary" ? VIEW_TYPES.default : VIEW_TYPES.optional;

export class EditorProvider {
  private readonly views = new Set<EditorView>();

  constructor(
    private readonly dist: vscode.Uri,
    private readonly picks: LayoutPicks,
    private readonly storage: Pick<vscode.ExtensionContext, "globalStorageUri" | "storageUri">,
  ) {}

  get activeView(): EditorView | undefined {
    return [...this.views].find((view) => view.panel.active);
  }

  register(): vscode.Disposable[] {
    return Object.values(VIEW_TYPES).map((viewType) =>
      vscode.window.registerCustomEditorProvider(viewType, this.provider(viewType), {
        supportsMultipleEditorsPerDocument: true,
      }),
    );
  }

  /** One for each view type, as VS Code takes every event of a provider to be about that type's documents. */
  private provider(viewType: string): vscode.CustomEditorProvider<BinaryDocument> {
    const edited = new vscode.EventEmitter<vscode.CustomDocumentContentChangeEvent<BinaryDocument>>();
    const hotExits = new WeakMap<BinaryDocument, HotExit>();
    const { globalStorageUri, storageUri } = this.storage;
    return {
      onDidChangeCustomDocument: edited.event,
      openCustomDocument: async (uri, { backupId }) => {
        const worker = vscode.Uri.joinPath(this.dist, "worker.js").fsPath;
        const document = new BinaryDocument(uri, this.picks, worker, new Stash(globalStorageUri.fsPath));
        document.edits.onDidEdit((event) => edited.fire({ ...event, document }));
        const hotExit = new HotExit(document, viewType, storageUri);
        hotExits.set(document, hotExit);
        if (backupId) await hotExit.restore(backupId);
        else void hotExit.offerLeftOver();
        await document.file.refresh();
        return document;
      },
      resolveCustomEditor: (document, panel) => this.resolveCustomEditor(document, panel),
      saveCustomDocument: (document) => save(document),
      saveCustomDocumentAs: saveAs,
      revertCustomDocument: ({ file: { copy } }) => copy.exclusively(() => copy.revert()),
      backupCustomDocument: (document, { destination }) =>
        hotExits.get(document)?.backUp(destination) ?? Promise.reject(new Error("The document is not open.")),
    };
  }

  private resolveCustomEditor(document: BinaryDocument, panel: vscode.WebviewPanel): void {
    const view = new EditorView(document, panel, vscode.Uri.joinPath(this.dist, "webview"));
    this.views.add(view);
    panel.onDidDispose(() => this.views.delete(view));
  }
}
