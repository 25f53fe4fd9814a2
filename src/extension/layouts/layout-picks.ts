/** Which layout a file is read through. This shape is stored: add to it, never change it. */
export type LayoutPick = { kind: "file"; uri: string } | { kind: "bundled"; name: string } | { kind: "none" };

/** The part of `vscode.Memento` that is used. */
export interface Storage {
  get(key: string): unknown;
  update(key: string, value: unknown): PromiseLike<void>;
}

const KEY = "layoutPicks";
const VERSION = 1;
const MOST_REMEMBERED = 1000;

/** The layouts that the user has picked, by the data file's URI. Stored as `{ version, picks }`, oldest first. */
export class LayoutPicks {
  private readonly listeners = new Set<() => void>();

  constructor(private readonly storage: Storage) {}

  onDidChange(listener: () => void): { dispose(): void } {
    this.listeners.add(listener);
    return { dispose: () => this.listeners.delete(listener) };
  }

  get(file: string): LayoutPick | undefined {
    const pick = this.read().get(file);
    return isPick(pick) ? pick : undefined;
  }

  /** With no pick, the file's layout is found automatically again. */
  async set(file: string, pick: LayoutPick | undefined): Promise<void> {
    const picks = this.read();
    picks.delete(file);
    if (pick) picks.set(file, pick);
    await this.write([...picks]);
  }

  /** Follows a data file, a layout or a folder of them to its new name. */
  async rename(from: string, to: string): Promise<void> {
    const moved = (uri: string): string =>
      uri === from || uri.startsWith(`${from}/`) ? to + uri.slice(from.length) : uri;
    const picks = [...this.read()].map(([file, pick]): [string, unknown] => [
      moved(file),
      isPick(pick) && pick.kind === "file" ? { ...pick, uri: moved(pick.uri) } : pick,
    ]);
    if (picks.length > 0) await this.write(picks);
  }

  /** Entries that a later release wrote are kept, though not understood. */
  private read(): Map<string, unknown> {
    const stored = this.storage.get(KEY);
    return new Map(isRecord(stored) && isRecord(stored.picks) ? Object.entries(stored.picks) : []);
  }

  private async write(picks: [string, unknown][]): Promise<void> {
    await this.storage.update(KEY, { version: VERSION, picks: Object.fromEntries(picks.slice(-MOST_REMEMBERED)) });
    for (const listener of this.listeners) listener();
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function isPick(value: unknown): value is LayoutPick {
  if (!isRecord(value)) return false;
  if (value.kind === "file") return typeof value.uri === "string";
  if (value.kind === "bundled") return typeof value.name === "string";
  return value.kind === "none";
}
