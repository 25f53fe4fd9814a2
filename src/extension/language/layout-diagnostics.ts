import * as vscode from "vscode";
import type { Diagnostic, LineRange } from "../../language/diagnostics";
import { checkBundle, loadBundle } from "../../project/layout-bundle";
import { CoalescedJob } from "../coalesced-job";
import { DiskWatcher } from "../disk-watcher";
import { idsIn, layoutFiles, watchable } from "../layouts/layout-files";

export const LANGUAGE = "bitfmt";

/** Checks every open layout as it is typed. */
export class LayoutDiagnostics implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection(LANGUAGE);
  private readonly check = new CoalescedJob(() => this.checkOpenLayouts(), 150);
  private readonly watcher = new DiskWatcher(() => this.check.request());
  private readonly subscriptions: vscode.Disposable;
  private found = new Map<string, Diagnostic[]>();

  constructor() {
    const changed = ({ languageId }: vscode.TextDocument): void => {
      if (languageId === LANGUAGE) this.check.requestAfterPause();
    };
    this.subscriptions = vscode.Disposable.from(
      this.collection,
      this.check,
      this.watcher,
      vscode.workspace.onDidOpenTextDocument(changed),
      vscode.workspace.onDidCloseTextDocument(changed),
      vscode.workspace.onDidChangeTextDocument(({ document }) => changed(document)),
    );
    void this.check.runNow();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** All of them, because an edit to one can break another that imports it. */
  private async checkOpenLayouts(): Promise<void> {
    const documents = vscode.workspace.textDocuments.filter(({ languageId }) => languageId === LANGUAGE);
    const texts = new Map(documents.map((document) => [document.uri.toString(), document.getText()]));
    const read = async (id: string): Promise<string | undefined> =>
      texts.get(id) ?? layoutFiles.read(id).catch(() => undefined);

    const found = new Map<string, Diagnostic[]>();
    const imported: string[] = [];
    for (const id of texts.keys()) {
      const bundle = await loadBundle(id, { ...layoutFiles, read });
      const { diagnostics } = checkBundle(bundle);
      // An open layout speaks for itself; a closed one is reported through whichever layout imports it.
      const reported = idsIn(bundle).filter((source) => source === id || !texts.has(source));
      for (const source of reported)
        found.set(
          source,
          diagnostics.filter((each) => each.source === source),
        );
      imported.push(...reported.filter((source) => source !== id));
    }

    for (const id of this.found.keys()) if (!found.has(id)) this.collection.delete(vscode.Uri.parse(id));
    this.found = found;
    for (const [id, diagnostics] of found) this.collection.set(vscode.Uri.parse(id), diagnostics.map(toVscode));
    this.watcher.watch(watchable(imported));
  }
}

export function rangeOf(span: LineRange): vscode.Range {
  return new vscode.Range(span.line - 1, span.column - 1, span.endLine - 1, span.endColumn - 1);
}

export function toVscode(diagnostic: Diagnostic): vscode.Diagnostic {
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const severity = diagnostic.severity === "error" ? Error : Warning;
  return Object.assign(new vscode.Diagnostic(rangeOf(diagnostic), diagnostic.message, severity), { source: LANGUAGE });
}
