import { createBirpc, type BirpcReturn } from "birpc";
import * as vscode from "vscode";
import { openAsText } from "../captures/read-as";
import { reportingErrors } from "../reporting-errors";
import { showPage } from "../webview-page";
import { BenchLayout } from "./bench-layout";
import type { BenchCommand, BenchHostApi, BenchViewApi } from "./bench-protocol";
import { replaceText, textOf } from "./bench-text";
import { JobThread } from "../job-thread";

/** The host's end of one bench's webview. The text document is the bench; the view only edits it. */
export class BenchView {
  private readonly rpc: BirpcReturn<BenchViewApi, BenchHostApi>;
  private readonly layout: BenchLayout;
  private readonly search = new JobThread();
  /** What the view believes the text to be. */
  private viewText = "";
  private edits: Promise<void> = Promise.resolve();
  private pendingEdits = 0;

  constructor(
    readonly document: vscode.TextDocument,
    readonly panel: vscode.WebviewPanel,
    dist: vscode.Uri,
  ) {
    this.layout = new BenchLayout(document.uri, () => void this.rpc.layoutChanged());
    const subscriptions: vscode.Disposable[] = [
      this.layout,
      this.search,
      vscode.workspace.onDidChangeTextDocument((event) => event.document === document && this.pushText()),
      vscode.workspace.onWillSaveTextDocument((event) => event.document === document && event.waitUntil(this.edits)),
    ];
    let isOpen = true;
    this.rpc = createBirpc<BenchViewApi, BenchHostApi>(this.hostApi(), {
      post: (message) => isOpen && panel.webview.postMessage(message),
      on: (listener) => subscriptions.push(panel.webview.onDidReceiveMessage(listener)),
      eventNames: ["textChanged", "layoutChanged", "run"],
    });
    panel.onDidDispose(() => {
      isOpen = false;
      for (const subscription of subscriptions) subscription.dispose();
    });
    showPage(panel.webview, vscode.Uri.joinPath(dist, "webview"), "bench", {});
  }

  run(command: BenchCommand): void {
    void this.rpc.run(command);
  }

  /** Not while the view's own edits are on their way, which it would take for older text. */
  private pushText(): void {
    if (this.pendingEdits > 0) return;
    const text = textOf(this.document);
    if (text !== this.viewText) void this.rpc.textChanged((this.viewText = text));
  }

  private async setText(text: string): Promise<string | undefined> {
    this.viewText = text;
    this.pendingEdits++;
    this.edits = this.edits.then(async () => {
      // Text that a later keystroke has already replaced is passed over.
      if (text === this.viewText) await reportingErrors(() => replaceText(this.document, text));
    });
    await this.edits;
    if (--this.pendingEdits > 0) return undefined;
    this.viewText = textOf(this.document);
    return this.viewText === text ? undefined : this.viewText;
  }

  private hostApi(): BenchHostApi {
    const { document, layout } = this;
    const reporting = async <Result>(action: () => Promise<Result>): Promise<Result | undefined> => {
      let result: Result | undefined;
      await reportingErrors(async () => (result = await action()));
      return result;
    };
    return {
      text: () => (this.viewText = textOf(document)),
      setText: (text) => this.setText(text),
      findChecksums: (rows) => reporting(() => this.search.run("findChecksums", rows)),
      tabulate: (setting, rows) => layout.tabulate(setting, rows),
      selectLayout: () => reporting(() => layout.select()),
      createLayout: (text) => reporting(() => layout.create(text)),
      openLayout: (setting, place) => reportingErrors(() => layout.open(setting, place)),
      openAsText: (line) => reportingErrors(() => openAsText(document.uri, line)),
      async copy(text, message) {
        await vscode.env.clipboard.writeText(text);
        void vscode.window.showInformationMessage(message);
      },
      tell: (message) => void vscode.window.showInformationMessage(message),
    };
  }
}
