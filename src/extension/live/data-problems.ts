// Puts the problems of each open capture on the lines of its layout.
import * as vscode from "vscode";
import type { LayoutBundle } from "../../project/layout-bundle";
import type { ProblemGroup } from "../../worker/live/protocol";
import { Spots } from "../../worker/live/spots";
import type { BinaryDocument } from "../binary-document";
import { CoalescedJob } from "../coalesced-job";
import type { EditorProvider } from "../editor-provider";
import type { EditorView } from "../editor-view";
import { nameOf } from "../uris";
import type { SelectionTarget } from "../view-protocol";
import { briefly, settle } from "../ask";
import { SHOW_BYTES, showBytesLink, viewOf } from "./show-bytes";
import { openDocument, rangeIn, spotsIn } from "./texts";

const DELAY_MS = 100;

interface Found {
  layout: LayoutBundle;
  groups: ProblemGroup[];
}

interface Shown {
  capture: BinaryDocument;
  group: ProblemGroup;
  diagnostic: vscode.Diagnostic;
}

export class DataProblems implements vscode.CodeActionProvider, vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("bitfmt data");
  private readonly found = new Map<BinaryDocument, Found | undefined>();
  /** By the id of the layout's file. */
  private shown = new Map<string, Shown[]>();
  private readonly publishing = new CoalescedJob(async () => this.publish(), DELAY_MS);
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly editors: EditorProvider) {
    const textChanged = ({ languageId }: vscode.TextDocument): void => {
      if (languageId === "bitfmt" && this.found.size > 0) this.publishing.request();
    };
    this.subscriptions = vscode.Disposable.from(
      this.collection,
      this.publishing,
      editors.onDidChangeView(({ document }) => this.follow(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => textChanged(document)),
      vscode.workspace.onDidCloseTextDocument(textChanged),
      vscode.languages.registerCodeActionsProvider("bitfmt", this, {
        providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
      }),
    );
  }

  /** The first problem of the group that has exactly this range. */
  at(layout: vscode.Uri, range: vscode.Range): { view: EditorView; target: SelectionTarget } | undefined {
    const places = (this.shown.get(layout.toString()) ?? []).flatMap(({ capture, group, diagnostic }) => {
      const view = diagnostic.range.isEqual(range) && viewOf(this.editors, capture.uri.toString());
      return view ? [{ view, target: group.examples[0].target }] : [];
    });
    return places.find(({ view }) => view.panel.visible) ?? places.at(0);
  }

  provideCodeActions(document: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] {
    return (this.shown.get(document.uri.toString()) ?? [])
      .filter(({ diagnostic }) => diagnostic.range.start.line === range.start.line)
      .flatMap(({ capture, group, diagnostic }) =>
        group.examples.map(({ path, offset, target }) => {
          const title = `Show ${path || "the problem"} at ${offset} in ${nameOf(capture.uri)}`;
          const command = { title, command: SHOW_BYTES, arguments: [capture.uri.toString(), target] };
          const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
          return Object.assign(action, { command, diagnostics: [diagnostic] });
        }),
      );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private follow(capture: BinaryDocument): void {
    if (this.found.has(capture) || !viewOf(this.editors, capture.uri.toString())) return;
    this.found.set(capture, undefined);
    const job = new CoalescedJob(() => this.fetch(capture), DELAY_MS);
    capture.onDidChangeStatus(() => job.request());
    capture.onDidDispose(() => {
      job.dispose();
      this.found.delete(capture);
      this.publish();
    });
    job.request();
  }

  private async fetch(capture: BinaryDocument): Promise<void> {
    const { decoder } = capture;
    const { revision, survey } = decoder;
    const layout = capture.layout.lastGoodBundle;
    const old = this.found.get(capture);
    let found: Found | undefined;
    if (layout && survey?.problems) {
      const answer = await settle(decoder, briefly, "problemGroups");
      if (!answer) return;
      found = { layout, groups: answer.groups };
    } else if (revision !== undefined && !survey && layout?.entry === old?.layout.entry) {
      // After a keystroke the old ones stay until the new pass has something to say, so that they do not blink.
      return;
    }
    if (!this.found.has(capture) || (!found && !old)) return;
    this.found.set(capture, found);
    this.publish();
  }

  private publish(): void {
    const shown = new Map<string, Shown[]>();
    const parsed = new Map<string, Spots>();
    for (const [capture, found] of this.found) {
      if (!found) continue;
      for (const group of found.groups) {
        const source = group.spot?.source ?? found.layout.entry;
        const open = openDocument(source);
        const spots = open
          ? spotsIn(open)
          : (parsed.get(source) ?? new Spots(source, found.layout.sources[source].text));
        parsed.set(source, spots);
        const name = group.spot ? spots.withKey(group.spot.key)?.name : { start: 0, end: 0 };
        if (!name) continue;
        const diagnostic = diagnosticFor(capture, group, rangeIn(spots, name));
        shown.set(source, [...(shown.get(source) ?? []), { capture, group, diagnostic }]);
      }
    }
    for (const id of this.shown.keys()) if (!shown.has(id)) this.collection.delete(vscode.Uri.parse(id));
    this.shown = shown;
    for (const [id, list] of shown)
      this.collection.set(
        vscode.Uri.parse(id),
        list.map(({ diagnostic }) => diagnostic),
      );
  }
}

/** A warning, since it may be the data that is wrong. */
function diagnosticFor(
  capture: BinaryDocument,
  { message, examples: [first] }: ProblemGroup,
  range: vscode.Range,
): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity.Warning);
  diagnostic.source = nameOf(capture.uri);
  diagnostic.code = { value: first.offset, target: vscode.Uri.parse(showBytesLink(capture, first.target)) };
  return diagnostic;
}
