import * as vscode from "vscode";
import type { BytesApi } from "../worker/bytes/protocol";
import { DataFile } from "./data-file";
import { Decoder } from "./decoder";
import { DocumentEdits } from "./editing/document-edits";
import type { Stash } from "./editing/stash";
import type { LayoutPicks } from "./layouts/layout-picks";
import { LayoutTracker } from "./layouts/layout-tracker";
import { readSettings } from "./settings";
import type { SpareThread } from "./spare-thread";
import type { DocumentStatus, Query, Settings } from "./view-protocol";

const ABOUT_BYTES: Record<keyof BytesApi, true> = {
  countMatches: true,
  findMatch: true,
  matchIndex: true,
  matchesIn: true,
  overview: true,
  inspect: true,
  checksums: true,
};

/** One open file with its layout and its decoder. All split views share it, and it needs none of them alive. */
export class BinaryDocument implements vscode.CustomDocument {
  readonly file: DataFile;
  readonly layout: LayoutTracker;
  readonly decoder: Decoder;
  readonly edits: DocumentEdits;
  /** Searches and measures the file's bytes. It starts when it is first asked. */
  private scanner?: Decoder;

  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeStatus = this.changed.event;
  private readonly disposed = new vscode.EventEmitter<void>();
  readonly onDidDispose = this.disposed.event;
  private settings: Settings;
  private readonly configuration: vscode.Disposable;
  private loaded?: { data: unknown; layout: unknown };

  constructor(
    readonly uri: vscode.Uri,
    picks: LayoutPicks,
    readonly threads: SpareThread,
    stash: Stash,
  ) {
    this.settings = readSettings(uri);
    this.configuration = vscode.workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration("bitfmt", uri)) return;
      this.settings = readSettings(uri);
      this.changed.fire();
    });
    this.decoder = new Decoder({ startThread: () => threads.take(), onChange: () => this.changed.fire() });
    this.file = new DataFile(uri, stash, (isOnDisk) => {
      this.updateDecoder();
      // Other bytes may match another layout's `magic`. Typing over it must not take the layout away.
      if (isOnDisk) void this.layout.search();
    });
    this.edits = new DocumentEdits(this.file, this.decoder);
    this.layout = new LayoutTracker(this.file, picks, () => this.updateDecoder());
  }

  get status(): DocumentStatus {
    return {
      settings: this.settings,
      file: this.file.status,
      searching: this.layout.searching,
      layout: this.layout.status,
      treeRevision: this.decoder.revision,
      survey: this.decoder.survey,
      fault: this.decoder.fault,
    };
  }

  /** Undefined if there is no answer. */
  query(name: Query, args: unknown[]): Promise<unknown> {
    if (!Object.hasOwn(ABOUT_BYTES, name) || args[0] !== "") return this.decoder.query(name, args);
    if (!this.scanner) {
      this.scanner = new Decoder({ startThread: () => this.threads.take(), onChange: () => undefined });
      if (this.file.location) this.scanner.load(this.file.location);
    }
    return this.scanner.query(name, args);
  }

  /** While it is on, a large file that gets longer is taken to have been added to, and the views stay at its end. */
  setFollowing(isFollowing: boolean): void {
    this.file.isFollowing = isFollowing;
    this.changed.fire();
  }

  dispose(): void {
    this.configuration.dispose();
    this.file.dispose();
    this.edits.dispose();
    this.layout.dispose();
    this.decoder.unload();
    this.scanner?.unload();
    this.changed.dispose();
    this.disposed.fire();
  }

  private updateDecoder(): void {
    const data = this.file.location;
    const layout = this.layout.lastGoodBundle;
    if (!data) this.scanner?.unload();
    else if (data !== this.loaded?.data) this.scanner?.load(data);
    if (data !== this.loaded?.data || layout !== this.loaded?.layout) {
      this.loaded = { data, layout };
      if (data && layout) this.decoder.load(data, layout);
      else this.decoder.unload();
    }
    this.changed.fire();
  }
}
