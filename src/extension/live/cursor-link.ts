// The layout's cursor selects bytes, and selected bytes mark their line. A mark moves no cursor, so there is no loop.
import * as vscode from "vscode";
import type { Range } from "../../language/diagnostics";
import type { DataProblems } from "./data-problems";
import type { LiveChange, LiveViews } from "./live-views";
import { showBytes } from "./show-bytes";
import { rangeIn, spotsIn } from "./texts";

/** A cursor that moves so soon after an edit, or into what it wrote, was moved by it. */
const TYPING_MS = 100;
/** Lines that a held arrow key passes are not shown. */
const REST_MS = 60;

export class CursorLink implements vscode.Disposable {
  private readonly mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.rangeHighlightBackground"),
    borderColor: new vscode.ThemeColor("focusBorder"),
    borderStyle: "solid",
    borderWidth: "0 0 0 2px",
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  /** Each layout's last edit. `written` holds until the cursor has next moved. */
  private readonly edits = new WeakMap<vscode.TextDocument, { time: number; written?: Range }>();
  private timer?: NodeJS.Timeout;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly views: LiveViews,
    private readonly problems: DataProblems,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.mark,
      views.onDidChange((change) => this.markLines(change)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.markLines()),
      vscode.window.onDidChangeTextEditorSelection((event) => this.cursorMoved(event)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0 || !views.speakerFor(document.uri)) return;
        clearTimeout(this.timer);
        const { rangeOffset: start, text } = contentChanges[contentChanges.length - 1];
        this.edits.set(document, { time: Date.now(), written: { start, end: start + text.length } });
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private cursorMoved({ textEditor, kind }: vscode.TextEditorSelectionChangeEvent): void {
    const { document } = textEditor;
    const isMouse = kind === vscode.TextEditorSelectionChangeKind.Mouse;
    if (!this.views.speakerFor(document.uri)) return;
    if (this.followsEdit(textEditor) && !isMouse) return;
    clearTimeout(this.timer);
    const isByHand = isMouse || kind === vscode.TextEditorSelectionChangeKind.Keyboard;
    this.timer = setTimeout(() => this.selectBytes(textEditor, isByHand), REST_MS);
  }

  private followsEdit({ document, selection }: vscode.TextEditor): boolean {
    const { time = 0, written } = this.edits.get(document) ?? {};
    this.edits.set(document, { time });
    const offset = document.offsetAt(selection.active);
    return Date.now() - time < TYPING_MS || (written !== undefined && written.start <= offset && offset <= written.end);
  }

  private selectBytes({ document, selection }: vscode.TextEditor, isByHand: boolean): void {
    // Choosing a row of the Problems panel selects just its range.
    const problem = isByHand ? undefined : this.problems.at(document.uri, selection);
    if (problem) return void showBytes(problem.view, problem.target, true);
    const speaker = this.views.speakerFor(document.uri);
    const spot = spotsIn(document).at(document.offsetAt(selection.active));
    if (!speaker?.view.panel.visible || !spot) return;
    const source = document.uri.toString();
    // "Go to Field in Layout" comes from the bytes, which stay as they are.
    const comesFromBytes = speaker.selected.some((line) => line.source === source && line.key.startsWith(spot.key));
    if (isByHand || !comesFromBytes) speaker.select({ source, key: spot.key });
  }

  private markLines(change?: LiveChange): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      if (document.languageId !== "bitfmt") continue;
      const speaker = this.views.speakerFor(document.uri);
      const lines = speaker?.view.panel.visible ? speaker.selected : [];
      const ranges = lines.flatMap(({ source, key }) => {
        const spot = source === document.uri.toString() ? spotsIn(document).withKey(key) : undefined;
        return spot ? [rangeIn(spotsIn(document), spot.name)] : [];
      });
      editor.setDecorations(this.mark, ranges);
      // The text scrolls only while the user is at work in the bytes.
      if (ranges.length > 0 && change?.what === "selection" && change.from === speaker && speaker?.view.panel.active)
        editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }
}
