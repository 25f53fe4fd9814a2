import { posix } from "node:path";
import * as vscode from "vscode";
import type { Bits } from "../../analysis/bit-text";
import { listBundledLayouts } from "../../project/bundled-layouts";
import { loadBundle, resolveImport } from "../../project/layout-bundle";
import type { LayoutPlace } from "../../worker/protocol";
import { CoalescedJob } from "../coalesced-job";
import { DiskWatcher } from "../disk-watcher";
import { messageOf } from "../errors";
import { layoutBeside, showBeside } from "../layouts/layout-actions";
import { idsIn, layoutFiles, watchable } from "../layouts/layout-files";
import { findWorkspaceLayouts } from "../layouts/layout-picker";
import { exists, folderOf, nameOf } from "../uris";
import type { BenchHostApi } from "./bench-protocol";
import { JobThread } from "../job-thread";

/** The layout that decodes a bench's rows, followed through typing and through changes on disk. */
export class BenchLayout implements vscode.Disposable {
  /** For a bench that has no file yet, and so no folder to name a layout from. */
  private unsaved?: vscode.Uri;
  private sourceIds: string[] = [];
  private readonly thread = new JobThread();
  private readonly watcher: DiskWatcher;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly bench: vscode.Uri,
    onChange: () => void,
  ) {
    const notify = new CoalescedJob(async () => onChange(), 200);
    const edited = ({ uri }: vscode.TextDocument): unknown =>
      this.sourceIds.includes(uri.toString()) && notify.requestAfterPause();
    this.watcher = new DiskWatcher(() => notify.request());
    this.subscriptions = vscode.Disposable.from(
      notify,
      this.thread,
      this.watcher,
      vscode.workspace.onDidChangeTextDocument(({ document }) => edited(document)),
      vscode.workspace.onDidCloseTextDocument(edited),
    );
  }

  private get isUntitled(): boolean {
    return this.bench.scheme === "untitled";
  }

  async tabulate(setting: string, rows: Bits[]): ReturnType<BenchHostApi["tabulate"]> {
    const uri = this.resolve(setting);
    if (!uri)
      return setting ? { name: setting, result: { error: "It is neither a .bitfmt file nor a bundled layout." } } : {};
    const name = nameOf(uri);
    this.follow([uri.toString()]);
    if (!setting && !this.unsaved && !(await exists(uri))) return {};
    try {
      const bundle = await loadBundle(uri.toString(), layoutFiles);
      this.follow(idsIn(bundle));
      return { name, result: await this.thread.run("tabulate", bundle, rows) };
    } catch (error) {
      return { name, result: { error: `It cannot be used: ${messageOf(error)}.` } };
    }
  }

  async open(setting: string, place?: LayoutPlace): Promise<void> {
    const uri = place ? vscode.Uri.parse(place.source) : this.resolve(setting);
    if (uri) await showBeside(uri, place && new vscode.Position(place.line - 1, place.column - 1));
  }

  async select(): Promise<string | undefined> {
    const files = (await findWorkspaceLayouts(this.bench)).map((uri) => ({
      label: `$(file-code) ${nameOf(uri)}`,
      description: vscode.workspace.asRelativePath(uri).slice(0, -nameOf(uri).length - 1),
      setting: () => this.settingFor(uri),
    }));
    const bundled = listBundledLayouts().map(({ name, description }) => ({
      label: `$(library) ${name}`,
      description,
      setting: () => name,
    }));
    const choice = await vscode.window.showQuickPick([...files, ...bundled], {
      placeHolder: "Select a layout to decode each row",
    });
    return choice?.setting();
  }

  /** Beside the bench, under a name that is free. */
  async create(content: string): Promise<string> {
    let uri = layoutBeside(this.bench);
    if (this.isUntitled) {
      ({ uri } = await vscode.workspace.openTextDocument({ language: "bitfmt", content }));
    } else {
      const stem = posix.parse(uri.path).name;
      for (let n = 2; await exists(uri); n++) uri = vscode.Uri.joinPath(folderOf(uri), `${stem}-${n}.bitfmt`);
      await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(content));
    }
    await showBeside(uri);
    return this.settingFor(uri);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private settingFor(uri: vscode.Uri): string {
    if (uri.toString() === layoutBeside(this.bench).toString()) return "";
    if (!this.isUntitled) return posix.relative(folderOf(this.bench).path, uri.path);
    this.unsaved = uri;
    return "";
  }

  private resolve(setting: string): vscode.Uri | undefined {
    if (!setting) return this.isUntitled ? this.unsaved : layoutBeside(this.bench);
    const id = resolveImport(setting, this.bench.toString(), layoutFiles);
    return id === undefined ? undefined : vscode.Uri.parse(id);
  }

  private follow(ids: string[]): void {
    this.sourceIds = ids;
    this.watcher.watch(watchable(ids));
  }
}
