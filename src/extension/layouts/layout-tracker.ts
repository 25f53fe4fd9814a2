import * as vscode from "vscode";
import { findLayout } from "../../project/find-layout";
import { checkBundle, loadBundle, type LayoutBundle } from "../../project/layout-bundle";
import { CoalescedJob } from "../coalesced-job";
import type { DataFile } from "../data-file";
import { DiskWatcher } from "../disk-watcher";
import { messageOf } from "../errors";
import { exists, foldersAbove, listFiles, nameOf } from "../uris";
import type { LayoutError, LayoutStatus } from "../view-protocol";
import { bundledName, bundledUri, idsIn, isBundled, layoutFiles, watchable } from "./layout-files";
import type { LayoutPick, LayoutPicks } from "./layout-picks";

const PAUSE_MS = 150;

/** Finds a data file's layout, and follows it through typing and through changes on disk. */
export class LayoutTracker implements vscode.Disposable {
  searching = true;
  status?: LayoutStatus;
  /** The newest text of this layout that had no errors. The same object until that text changes. */
  lastGoodBundle?: LayoutBundle;

  private endFirstSearch = (): void => undefined;
  readonly firstSearch = new Promise<void>((resolve) => (this.endFirstSearch = resolve));

  private sourceIds: string[] = [];
  private needsSearch = true;
  private disposed = false;
  private editedAt = 0;
  private readonly update = new CoalescedJob(() => this.refresh(), PAUSE_MS);
  private readonly watcher = new DiskWatcher(() => {
    this.needsSearch = true;
    this.update.request();
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly file: DataFile,
    private readonly picks: LayoutPicks,
    private readonly onChange: () => void,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.update,
      this.watcher,
      picks.onDidChange(() => void this.search()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.edited(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.edited(document)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => void this.search()),
    );
  }

  get pick(): LayoutPick | undefined {
    return this.picks.get(this.file.uri.toString());
  }

  setPick(pick: LayoutPick | undefined): Promise<void> {
    return this.picks.set(this.file.uri.toString(), pick);
  }

  search(): Promise<void> {
    this.needsSearch = true;
    return this.update.runNow();
  }

  dispose(): void {
    this.disposed = true;
    this.subscriptions.dispose();
  }

  private edited(document: vscode.TextDocument): void {
    if (document.languageId !== "bitfmt" && !this.sourceIds.includes(document.uri.toString())) return;
    // Typing never takes a layout away, but it can give a file one: a `files` line comes to match.
    this.needsSearch ||= !this.status || this.status.bundled;
    this.editedAt = Date.now();
    this.update.requestAfterPause(0);
  }

  private async refresh(): Promise<void> {
    const search = this.needsSearch;
    this.needsSearch = false;
    const id = search ? await this.choose() : this.status?.id;
    const loaded = id === undefined ? undefined : await loadAndCheck(id);
    if (this.disposed) return;
    // A sound layout shows at once, but an error waits for a pause: it is mostly a word that is half typed.
    if (loaded?.errors.length && Date.now() - this.editedAt < PAUSE_MS) {
      this.needsSearch ||= search;
      return this.update.request();
    }

    if (id !== this.status?.id) this.lastGoodBundle = undefined;
    const good = loaded?.errors.length === 0 ? loaded.bundle : undefined;
    if (good && JSON.stringify(good) !== JSON.stringify(this.lastGoodBundle)) this.lastGoodBundle = good;
    // Like the tree, the text column stays as it was while the layout has an error.
    const encoding = good || id !== this.status?.id ? loaded?.encoding : this.status?.encoding;
    this.status = loaded && { ...describe(loaded), encoding };
    this.sourceIds = loaded ? (loaded.bundle ? idsIn(loaded.bundle) : [loaded.id]) : [];
    this.searching = false;

    const { pick } = this;
    const picked = pick?.kind === "file" ? [pick.uri] : [];
    this.watcher.watch(watchable([...this.sourceIds, ...picked]), foldersAbove(this.file.uri));
    this.onChange();
    this.endFirstSearch();
  }

  private async choose(): Promise<string | undefined> {
    const { pick, status } = this;
    if (pick?.kind === "none") return undefined;
    if (pick?.kind === "file" && (await exists(vscode.Uri.parse(pick.uri)))) return pick.uri;
    const bundled = pick?.kind === "bundled" ? layoutFiles.bundled(pick.name) : undefined;
    if (bundled) return bundled;

    const found = await findAutomatically(this.file);
    // A typo in its `files` line must not make a layout vanish while it is being worked on.
    if (!found && status?.error && (await exists(vscode.Uri.parse(status.id)))) return status.id;
    return found;
  }
}

async function findAutomatically(file: DataFile): Promise<string | undefined> {
  const found = await findLayout({
    name: nameOf(file.uri),
    folders: foldersAbove(file.uri).map(String),
    list: (folder) => listFiles(vscode.Uri.parse(folder)),
    join: (folder, name) => vscode.Uri.joinPath(vscode.Uri.parse(folder), name).toString(),
    read: (id) => layoutFiles.read(id).catch(() => undefined),
    readData: (offset, length) => file.read(offset, length),
  });
  return found && ("id" in found ? found.id : bundledUri(found.bundled).toString());
}

interface LoadedLayout {
  id: string;
  bundle?: LayoutBundle;
  errors: LayoutError[];
  encoding?: string;
}

async function loadAndCheck(id: string): Promise<LoadedLayout> {
  try {
    const bundle = await loadBundle(id, layoutFiles);
    const { diagnostics, program } = checkBundle(bundle);
    const errors = diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ message, source, line, column }) => ({ message, place: { source, line, column } }));
    return { id, bundle, errors, encoding: program?.encoding };
  } catch (error) {
    return { id, errors: [{ message: `It cannot be read: ${messageOf(error)}` }] };
  }
}

function describe({ id, errors }: LoadedLayout): LayoutStatus {
  const uri = vscode.Uri.parse(id);
  const bundled = isBundled(uri);
  const error = errors.length > 0 ? { ...errors[0], count: errors.length } : undefined;
  return { id, name: bundled ? bundledName(uri) : nameOf(uri), bundled, error };
}
