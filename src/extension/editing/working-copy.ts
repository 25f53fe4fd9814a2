// A file with its unsaved edits: what is shown, what is on disk, and how the one becomes the other.
import { EditHistory, type Step } from "../../bytes/edit-history";
import { differences, rebase, sizeOf, wholeFile, type Piece, type Splice } from "../../bytes/pieces";
import type { Resolution } from "../../bytes/resolutions";
import type { Backup } from "./backup";
import { readPieces } from "./piece-io";
import type { WriteOptions } from "./replace-file";
import { contentOf, hasSameContent, heldBytes, type Snapshot } from "./snapshot";
import type { Stash } from "./stash";

/** Where a file lives. */
export interface Storage {
  name: string;
  /** Never throws: a snapshot says what is wrong. */
  snapshot(): Promise<Snapshot>;
  write(pieces: readonly Piece[], options: WriteOptions): Promise<void>;
}

const NOTHING: Snapshot = { stamp: "", size: 0 };

/** Whatever changes it must run inside `exclusively`, so that a save sees no edit and no snapshot halfway. */
export class WorkingCopy {
  /** The file at the last look. */
  disk = NOTHING;
  /** What is shown, as a new list after each change. Absent while the file cannot be read. */
  content?: readonly Piece[];
  /** The list before this one, if a save has put the same bytes in the same places on disk. */
  savedFrom?: readonly Piece[];
  /** The file that the edits were made on. */
  private base = NOTHING;
  private history = new EditHistory([]);
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly storage: Storage,
    private readonly stash: Stash,
    private readonly onChange: () => void,
  ) {}

  get isEdited(): boolean {
    return differences(this.history.pieces, this.base.size).length > 0;
  }

  get canReturnToSave(): boolean {
    return this.history.canReturnToSave;
  }

  /** What the user may choose from, if the file has changed under the edits. */
  get conflict(): Resolution[] | undefined {
    if (this.base === this.disk) return undefined;
    const overwrite = heldBytes(this.base) ? (["overwrite"] as const) : [];
    return [...overwrite, ...(this.disk.error ? [] : (["apply"] as const)), "discard"];
  }

  /** The file that `content` lies over. */
  get ground(): Snapshot {
    return heldBytes(this.base) ? this.base : this.disk;
  }

  /** Why there can be no edit now, as a sentence. */
  get refusal(): string | undefined {
    if (this.ground.error) return this.ground.error;
    if (this.ground !== this.base) return `${this.storage.name} has changed on disk. First apply or discard the edits.`;
    return this.disk.readOnly;
  }

  /** Safe at any moment, even during a save. */
  get backup(): Backup {
    return { base: this.base, pieces: this.history.pieces };
  }

  exclusively<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Looks at the file again, and follows it unless there are edits. */
  async refresh(): Promise<void> {
    const [before, next] = [this.disk, await this.storage.snapshot()];
    const isSame = hasSameContent(before, next);
    if (!isSame) this.disk = next;
    // The edits point at the bytes that they were made on, so only the rest is news.
    else Object.assign(before, next, { source: before.source });
    if (!isSame) this.settle();
    else this.onChange();
  }

  async restore({ base, pieces }: Backup): Promise<void> {
    const disk = (this.disk = await this.storage.snapshot());
    const onDisk = heldBytes(disk);
    // A save may have ended just before the window did.
    const wasSaved =
      onDisk && heldBytes(base) && sizeOf(pieces) === disk.size && !Buffer.compare(await readPieces(pieces), onDisk);
    this.base = wasSaved ? disk : base;
    this.history = new EditHistory(wasSaved ? contentOf(disk) : pieces, Infinity);
    this.settle();
  }

  apply(splices: Splice[]): Step {
    if (this.refusal) throw new Error(this.refusal);
    const step = this.history.apply(splices);
    this.publish();
    return step;
  }

  /** False if the step was made on a file that has since been replaced. */
  turn(step: Step, direction: "undo" | "redo"): boolean {
    const isKnown = this.history[direction](step);
    if (isKnown) this.settle();
    return isKnown;
  }

  async revert(): Promise<void> {
    if (this.history.canReturnToSave) this.history.returnToSave();
    else this.forgetEdits();
    this.settle();
    await this.refresh();
  }

  forgetEdits(): void {
    this.history = new EditHistory(contentOf(this.base));
    this.settle();
  }

  /** Makes the same edits, at the same offsets, on the file as it is now. */
  applyToDisk(): void {
    if (!this.conflict?.includes("apply")) return;
    this.moveTo(this.disk);
    this.publish();
  }

  /** `ask` throws to cancel. Gives false if the bytes that undo needs could not be kept. */
  async save(ask: (choices: Resolution[]) => Promise<Resolution>, options: WriteOptions = {}): Promise<boolean> {
    await this.refresh();
    const isRecreated = this.disk.isMissing && heldBytes(this.base);
    const resolution = this.conflict && !isRecreated ? await ask(this.conflict) : undefined;
    if (resolution === "discard") await this.revert();
    if (resolution === "apply") this.applyToDisk();
    const { history, disk, storage } = this;
    if (!this.isEdited) {
      history.saved(history.pieces, new Map());
      return true;
    }
    if (disk.readOnly) throw new Error(disk.readOnly);

    let copies: Map<Piece, Piece> | undefined;
    await storage.write(history.pieces, {
      ...options,
      beforeReplacing: async () => {
        copies = await this.stash.keep(history.displaced).catch(() => undefined);
        await options.beforeReplacing?.();
        if (!hasSameContent(disk, await storage.snapshot()))
          throw new Error(`${storage.name} changed on disk during the save, and was left alone. The edits are kept.`);
      },
    });
    const saved = await storage.snapshot();
    const isWhole = saved.size === sizeOf(history.pieces);
    const movedBytes = differences(history.pieces, this.base.size).some(
      (edit) => sizeOf(edit.pieces) !== edit.originalLength,
    );
    const savedFrom = isWhole && !movedBytes ? this.content : undefined;
    this.base = this.disk = saved;
    if (copies && isWhole) history.saved(contentOf(saved), copies);
    else this.history = new EditHistory(contentOf(saved));
    this.publish(savedFrom);
    return copies !== undefined;
  }

  /** Takes the file on disk as the base, where that loses nothing. */
  private settle(): void {
    if (this.base !== this.disk) {
      if (!this.isEdited) [this.base, this.history] = [this.disk, new EditHistory(contentOf(this.disk))];
      else if (hasSameContent(this.base, this.disk)) this.returnTo(this.disk);
    }
    this.publish();
  }

  /** The file is again what it was. If its bytes were held, undo goes on as before. */
  private returnTo(disk: Snapshot): void {
    const source = heldBytes(this.base);
    if (source) this.base = this.disk = { ...disk, source };
    else this.moveTo(disk);
  }

  private moveTo(disk: Snapshot): void {
    this.history = new EditHistory(rebase(this.history.pieces, this.base.size, contentOf(disk)), Infinity);
    this.base = disk;
  }

  private publish(savedFrom?: readonly Piece[]): void {
    const { ground, base, history } = this;
    this.savedFrom = savedFrom;
    if (ground.source === undefined) this.content = undefined;
    else if (ground === base) this.content = history.pieces;
    else this.content = rebase(history.pieces, base.size, wholeFile(ground.source, ground.size));
    this.onChange();
  }
}
