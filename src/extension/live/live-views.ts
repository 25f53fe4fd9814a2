// Decides which open capture speaks for each layout: the one used last, among those in sight if there are any.
import * as vscode from "vscode";
import type { EditorProvider } from "../editor-provider";
import type { EditorView } from "../editor-view";
import { LiveValues } from "./live-values";

export interface LiveChange {
  what: "values" | "lines" | "selection";
  from?: LiveValues;
}

export class LiveViews implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<LiveChange>();
  readonly onDidChange = this.changed.event;
  /** The one used last comes last. */
  private readonly views = new Map<EditorView, { values: LiveValues; subscription: vscode.Disposable }>();
  private speakers: (LiveValues | undefined)[] = [];
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly editors: EditorProvider) {
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      editors.onDidChangeView((view) => this.viewChanged(view)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.elect()),
    );
  }

  speakerFor(layout: vscode.Uri): LiveValues | undefined {
    const id = layout.toString();
    const users = [...this.views.values()]
      .map(({ values }) => values)
      .filter(({ view }) => Object.hasOwn(view.document.layout.lastGoodBundle?.sources ?? {}, id));
    return users.findLast(({ view }) => view.panel.visible) ?? users.at(-1);
  }

  dispose(): void {
    for (const { subscription } of this.views.values()) subscription.dispose();
    this.subscriptions.dispose();
  }

  private viewChanged(view: EditorView): void {
    let known = this.views.get(view);
    if (!this.editors.views.has(view)) {
      known?.subscription.dispose();
      this.views.delete(view);
      return this.elect();
    }
    if (!known) {
      const values: LiveValues = new LiveValues(view, (what) => this.changed.fire({ what, from: values }));
      const electing = view.document.onDidChangeStatus(() => this.elect());
      known = { values, subscription: vscode.Disposable.from(values, electing) };
    }
    if (view.panel.active) this.views.delete(view);
    this.views.set(view, known);
    known.values.viewChanged();
    this.elect();
  }

  private elect(): void {
    const before = this.speakers;
    const speakers = (this.speakers = vscode.window.visibleTextEditors.map(({ document }) =>
      this.speakerFor(document.uri),
    ));
    for (const { values } of this.views.values()) values.setShown(speakers.includes(values));
    if (speakers.length !== before.length || speakers.some((speaker, i) => speaker !== before[i]))
      this.changed.fire({ what: "values" });
  }
}
