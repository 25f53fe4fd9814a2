import * as vscode from "vscode";
import { formOfName } from "../bytes/text/text-forms";
import { BinaryDocument } from "./binary-document";
import { backUp, restore, save, saveAs } from "./editing/saving";
import { Stash } from "./editing/stash";
import { removeQuietly } from "./editing/temporary-files";
import { EditorView } from "./editor-view";
import type { LayoutPicks } from "./layouts/layout-picks";

/** A view type has one priority, so being the default for `*.bin` and an option for the rest takes two. */
const VIEW_TYPES = { default: "bitfmt.editor", optional: "bitfmt.anyFile" };

export const viewTypeFor = (uri: vscode.Uri): string =>
  /\.bin$/i.test(uri.path) || formOfName(uri.path) !== "binary" ? VIEW_TYPES.default : VIEW_TYPES.optional;

export class EditorProvider {
  private readonly views = new Set<EditorView>();
  /** VS Code deletes only the backups that were made since it started. */
  private readonly restoredBackups = new WeakMap<BinaryDocument, string>();

  constructor(
    private readonly dist: vscode.Uri,
    private readonly picks: LayoutPicks,
    private readonly storage: vscode.Uri,
  ) {}

  get activeView(): EditorView | undefined {
    return [...this.views].find((view) => view.panel.active);
  }

  register(): vscode.Disposable[] {
    return Object.values(VIEW_TYPES).map((viewType) =>
      vscode.window.registerCustomEditorProvider(viewType, this.provider(), {
        supportsMultipleEditorsPerDocument: true,
      }),
    );
  }

  /** One for each view type, as VS Code takes every event of a provider to be about that type's documents. */
  private provider(): vscode.CustomEditorProvider<BinaryDocument> {
    const edited = new vscode.EventEmitter<vscode.CustomDocumentContentChangeEvent<BinaryDocument>>();
    return {
      onDidChangeCustomDocument: edited.event,
      openCustomDocument: async (uri, { backupId }) => {
        const document = await this.openDocument(uri, backupId);
        document.edits.onDidEdit((event) => edited.fire({ ...event, document }));
        return document;
      },
      resolveCustomEditor: (document, panel) => this.resolveCustomEditor(document, panel),
      saveCustomDocument: (document) => this.ending(document, save(document)),
      saveCustomDocumentAs: saveAs,
      revertCustomDocument: (document) => {
        const { copy } = document.file;
        return this.ending(
          document,
          copy.exclusively(() => copy.revert()),
        );
      },
      backupCustomDocument: (document, { destination }) => backUp(document, destination),
    };
  }

  /** Once the edits are saved or given up, the backup that they came from can go. */
  private async ending(document: BinaryDocument, work: Promise<void>): Promise<void> {
    await work;
    const backup = this.restoredBackups.get(document);
    if (backup) await removeQuietly(backup);
  }

  private async openDocument(uri: vscode.Uri, backup: string | undefined): Promise<BinaryDocument> {
    const worker = vscode.Uri.joinPath(this.dist, "worker.js").fsPath;
    const document = new BinaryDocument(uri, this.picks, worker, new Stash(this.storage.fsPath));
    if (backup && (await restore(document, backup))) this.restoredBackups.set(document, backup);
    await document.file.refresh();
    return document;
  }

  private resolveCustomEditor(document: BinaryDocument, panel: vscode.WebviewPanel): void {
    const view = new EditorView(document, panel, vscode.Uri.joinPath(this.dist, "webview"));
    this.views.add(view);
    panel.onDidDispose(() => this.views.delete(view));
  }
}
