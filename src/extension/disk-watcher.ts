import { unwatchFile, watchFile } from "node:fs";
import * as vscode from "vscode";
import { folderOf, isLayoutName } from "./uris";

const POLL_MS = 1000;

/** Says when something may have changed on disk. It can say so needlessly: the listener compares. */
export class DiskWatcher implements vscode.Disposable {
  private readonly watches = new Map<string, vscode.Disposable>();
  private disposed = false;

  constructor(private readonly onChange: () => void) {}

  /** Replaces what is watched: these files, which need not exist, and every layout in these folders. */
  watch(files: vscode.Uri[], layoutFolders: vscode.Uri[] = []): void {
    if (this.disposed) return;
    const wanted = new Map<string, () => vscode.Disposable>();
    for (const file of files) {
      const id = file.toString();
      wanted.set(id, () => this.start(file, folderOf(file), (changed) => changed.toString() === id));
    }
    for (const folder of layoutFolders) {
      wanted.set(folder.toString(), () => this.start(folder, folder, (changed) => isLayoutName(changed.path)));
    }
    for (const [id, watch] of this.watches) {
      if (wanted.has(id)) continue;
      watch.dispose();
      this.watches.delete(id);
    }
    for (const [id, start] of wanted) if (!this.watches.has(id)) this.watches.set(id, start());
  }

  dispose(): void {
    this.watch([]);
    this.disposed = true;
  }

  private start(target: vscode.Uri, folder: vscode.Uri, matters: (changed: vscode.Uri) => boolean): vscode.Disposable {
    // "*" and a filter, because a file's name may hold glob characters.
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, "*"));
    for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) {
      event((changed) => matters(changed) && this.onChange());
    }
    if (target.scheme !== "file") return watcher;

    // VS Code's watcher starts late, and misses symbolic links, network mounts and excluded folders.
    const poll = (): void => this.onChange();
    watchFile(target.fsPath, { interval: POLL_MS, persistent: false }, poll);
    return vscode.Disposable.from(watcher, { dispose: () => unwatchFile(target.fsPath, poll) });
  }
}
