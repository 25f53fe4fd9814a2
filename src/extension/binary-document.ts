import * as vscode from "vscode";
import { DataFile } from "./data-file";
import { Decoder } from "./decoder";
import { DocumentEdits } from "./editing/document-edits";
import type { Stash } from "./editing/stash";
import type { LayoutPicks } from "./layouts/layout-picks";
import { LayoutTracker } from "./layouts/layout-tracker";
import type { DocumentStatus } from "./view-protocol";

/** One open file with its layout and its decoder. All split views share it, and it needs none of them alive. */
export class BinaryDocument implements vscode.CustomDocument {
  readonly file: DataFile;
  readonly layout: LayoutTracker;
  readonly decoder: Decoder;
  readonly edits: DocumentEdits;

  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeStatus = this.changed.event;
  private readonly disposed = new vscode.EventEmitter<void>();
  readonly onDidDispose = this.disposed.event;
  private loaded?: { data: unknown; layout: unknown };

  constructor(
    readonly uri: vscode.Uri,
    picks: LayoutPicks,
    workerScript: string,
    stash: Stash,
  ) {
    this.decoder = new Decoder({ script: workerScript, onChange: () => this.changed.fire() });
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
      file: this.file.status,
      searching: this.layout.searching,
      layout: this.layout.status,
      treeRevision: this.decoder.revision,
      survey: this.decoder.survey,
      fault: this.decoder.fault,
    };
  }

  dispose(): void {
    this.file.dispose();
    this.edits.dispose();
    this.layout.dispose();
    this.decoder.unload();
    this.changed.dispose();
    this.disposed.fire();
  }

  private updateDecoder(): void {
    const data = this.file.location;
    const layout = this.layout.lastGoodBundle;
    if (data !== this.loaded?.data || layout !== this.loaded?.layout) {
      this.loaded = { data, layout };
      if (data && layout) this.decoder.load(data, layout);
      else this.decoder.unload();
    }
    this.changed.fire();
  }
}
