import * as vscode from "vscode";
import { formOfName } from "../bytes/text/text-forms";
import { BinaryDocument } from "./binary-document";
import { HotExit, type Folders } from "./editing/hot-exit";
import { save, saveAs } from "./editing/saving";
import { Stash } from "./editing/stash";
import { EditorView } from "./editor-view";
import type { LayoutPicks } from "./layouts/layout-picks";
import { SpareThread } from "./spare-thread";

/** A view type has one priority, so being the default for `*.bin` and an option for the rest takes two. */
const VIEW_TYPES = { default: "bitfmt.editor", optional: "bitfmt.anyFile" };

export const viewTypeFor = (uri: vscode.Uri): string =>
  /\.bin$/i.test(uri.path) || formOfName(uri.path) !== "binary" ? VIEW_TYPES.default : VIEW_TYPES.optional;

export class EditorProvider {
  readonly views = new Set<EditorView>();
  private readonly viewChanged = new vscode.EventEmitter<EditorView>();
  /** A view has opened, closed, been shown or hidden, or has another selection. */
  readonly onDidChangeView = this.viewChanged.event;
  private readonly threads: SpareThread;
  private readonly hotExits = new Map<BinaryDocument, HotExit>();

  constructor(
    private readonly dist: vscode.Uri,
    private readonly picks: LayoutPicks,
    private readonly folders: Folders,
  ) {
    this.threads = new SpareThread(vscode.Uri.joinPath(dist, "worker.js").fsPath);
  }

  get activeView(): EditorView | undefined {
    return [...this.views].find((view) => view.panel.active);
  }

  register(): vscode.Disposable[] {
    const providers = Object.values(VIEW_TYPES).map((viewType) =>
      vscode.window.registerCustomEditorProvider(viewType, this.provider(viewType), {
        supportsMultipleEditorsPerDocument: true,
      }),
    );
    const renaming = vscode.workspace.onWillRenameFiles((event) =>
      event.waitUntil(Promise.all([...this.hotExits.values()].map((hotExit) => hotExit.handOver(event.files)))),
    );
    return [...providers, renaming, this.threads];
  }

  /** One for each view type, as VS Code takes every event of a provider to be about that type's documents. */
  private provider(viewType: string): vscode.CustomEditorProvider<BinaryDocument> {
    const edited = new vscode.EventEmitter<vscode.CustomDocumentContentChangeEvent<BinaryDocument>>();
    const { hotExits, folders } = this;
    return {
      onDidChangeCustomDocument: edited.event,
      openCustomDocument: async (uri, { backupId }) => {
        this.threads.prepare();
        const document = new BinaryDocument(uri, this.picks, this.threads, new Stash(folders.globalStorageUri.fsPath));
        document.edits.onDidEdit((event) => edited.fire({ ...event, document }));
        const hotExit = new HotExit(document, viewType, folders);
        hotExits.set(document, hotExit);
        document.onDidDispose(() => hotExits.delete(document));
        await hotExit.open(backupId);
        await document.file.refresh();
        return document;
      },
      resolveCustomEditor: (document, panel) => this.resolveCustomEditor(document, panel),
      saveCustomDocument: async (document) => {
        await hotExits.get(document)?.beforeSave();
        await save(document);
      },
      saveCustomDocumentAs: saveAs,
      revertCustomDocument: ({ file: { copy } }) => copy.exclusively(() => copy.revert()),
      backupCustomDocument: (document, { destination }) =>
        hotExits.get(document)?.backUp(destination) ?? Promise.reject(new Error("The document is not open.")),
    };
  }

  private resolveCustomEditor(document: BinaryDocument, panel: vscode.WebviewPanel): void {
    const announce = (): void => this.viewChanged.fire(view);
    const view = new EditorView(document, panel, vscode.Uri.joinPath(this.dist, "webview"), announce);
    this.views.add(view);
    // Edits that did not come through VS Code. It listens only now that the document is open.
    const { copy } = document.file;
    if (copy.isEdited && !copy.canReturnToSave) document.edits.markDirty();
    panel.onDidChangeViewState(announce);
    panel.onDidDispose(() => {
      this.views.delete(view);
      announce();
    });
    announce();
  }
}
