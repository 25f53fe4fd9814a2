import * as vscode from "vscode";
import type { Diagnostic } from "../../language/diagnostics";
import { checkBundle, loadBundle } from "../../project/layout-bundle";
import { CoalescedJob } from "../coalesced-job";
import { DiskWatcher } from "../disk-watcher";
import { idsIn, layoutFiles, watchable } from "../layouts/layout-files";

const LANGUAGE = "bitfmt";

/** Checks every open layout as it is typed, and offers the checker's fixes. */
export class LayoutDiagnostics implements vscode.CodeActionProvider, vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection(LANGUAGE);
  private readonly check = new CoalescedJob(() => this.checkOpenLayouts(), 150);
  private readonly watcher = new DiskWatcher(() => this.check.request());
  private readonly subscriptions: vscode.Disposable;
  private found = new Map<string, Diagnostic[]>();
  /** A fix holds positions, so it applies only to the version of the text that was checked. */
  private checkedVersions = new Map<string, number>();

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
      vscode.languages.registerCodeActionsProvider(LANGUAGE, this, {
        providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
      }),
    );
    void this.check.runNow();
  }

  provideCodeActions(document: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] {
    const id = document.uri.toString();
    if (this.checkedVersions.get(id) !== document.version) return [];
    return (this.found.get(id) ?? []).flatMap((diagnostic) => {
      const { fix } = diagnostic;
      if (!fix || !rangeOf(diagnostic).intersection(range)) return [];
      const action = new vscode.CodeAction(fix.title, vscode.CodeActionKind.QuickFix);
      action.diagnostics = [toVscode(diagnostic)];
      action.isPreferred = true;
      action.edit = new vscode.WorkspaceEdit();
      action.edit.replace(document.uri, rangeOf(fix), fix.text);
      return [action];
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** All of them, because an edit to one can break another that imports it. */
  private async checkOpenLayouts(): Promise<void> {
    const documents = vscode.workspace.textDocuments.filter(({ languageId }) => languageId === LANGUAGE);
    const texts = new Map(documents.map((document) => [document.uri.toString(), document.getText()]));
    const versions = new Map(documents.map((document) => [document.uri.toString(), document.version]));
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
    this.checkedVersions = versions;
    for (const [id, diagnostics] of found) this.collection.set(vscode.Uri.parse(id), diagnostics.map(toVscode));
    this.watcher.watch(watchable(imported));
  }
}

function rangeOf(span: Pick<Diagnostic, "line" | "column" | "endLine" | "endColumn">): vscode.Range {
  return new vscode.Range(span.line - 1, span.column - 1, span.endLine - 1, span.endColumn - 1);
}

function toVscode(diagnostic: Diagnostic): vscode.Diagnostic {
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const severity = diagnostic.severity === "error" ? Error : Warning;
  return Object.assign(new vscode.Diagnostic(rangeOf(diagnostic), diagnostic.message, severity), { source: LANGUAGE });
}
