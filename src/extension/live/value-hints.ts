import * as vscode from "vscode";
import type { LiveValues } from "./live-values";
import type { LiveViews } from "./live-views";
import { isSameText, spotsIn } from "./texts";

/** How long hints wait for the values of what has just been typed. Meanwhile VS Code goes on showing the old ones. */
const PATIENCE_MS = 400;
/** With only the padding that VS Code gives, a `u3` whose value is 2 reads as `u32`. */
const roomy = (hint: string): string => ` ${hint} `;

export class ValueHints implements vscode.InlayHintsProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeInlayHints = this.changed.event;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly views: LiveViews) {
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      views.onDidChange(({ what }) => what === "values" && this.changed.fire()),
      vscode.languages.registerInlayHintsProvider("bitfmt", this),
    );
  }

  async provideInlayHints(document: vscode.TextDocument, range: vscode.Range): Promise<vscode.InlayHint[]> {
    const speaker = this.views.speakerFor(document.uri);
    if (!speaker) return [];
    if (isBehind(speaker, document)) await this.newValues();
    const source = document.uri.toString();
    return spotsIn(document).all.flatMap(({ key, headEnd }) => {
      const label = speaker.valueOf({ source, key })?.hint;
      const position = document.positionAt(headEnd);
      if (!label || position.line < range.start.line || position.line > range.end.line) return [];
      return [Object.assign(new vscode.InlayHint(position, roomy(label)), { paddingLeft: true })];
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private newValues(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(end, PATIENCE_MS);
      const subscription = this.changed.event(end);
      function end(): void {
        clearTimeout(timer);
        subscription.dispose();
        resolve();
      }
    });
  }
}

function isBehind({ layout, view }: LiveValues, document: vscode.TextDocument): boolean {
  const read = layout?.sources[document.uri.toString()]?.text;
  return !view.document.layout.status?.error && !isSameText(read ?? "", document.getText());
}
