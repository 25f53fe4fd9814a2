import * as vscode from "vscode";
import { differences, sharedStart, sizeOf, type Piece } from "../bytes/pieces";
import { readImage } from "../bytes/text/image";
import type { Form } from "../bytes/text/text-forms";
import type { BitRange, DataLocation } from "../worker/protocol";
import { TextCapture } from "./captures/text-capture";
import { CoalescedJob } from "./coalesced-job";
import { DiskWatcher } from "./disk-watcher";
import { changedBits } from "./editing/changed-bits";
import { readPieces } from "./editing/piece-io";
import { contentOf, heldBytes, type Snapshot } from "./editing/snapshot";
import type { Stash } from "./editing/stash";
import { storageFor } from "./editing/storage";
import { WorkingCopy } from "./editing/working-copy";
import { nameOf } from "./uris";
import type { FileStatus } from "./view-protocol";

/** The bytes of the file under inspection, with their unsaved edits, followed as the file changes on disk. */
export class DataFile implements vscode.Disposable {
  readonly copy: WorkingCopy;
  readonly capture: TextCapture;
  /** Where the decoder finds the bytes; absent while the file cannot be read. A new object whenever they change. */
  location?: DataLocation;
  revisited?: FileStatus["revisited"];
  isFollowing = false;

  private seen: { content?: readonly Piece[]; disk?: Snapshot } = {};
  private revision = 0;
  private readingText?: Promise<void>;
  private readonly check = new CoalescedJob(() => this.copy.exclusively(() => this.copy.refresh()), 150);
  private readonly watcher = new DiskWatcher(() => this.check.request());

  constructor(
    readonly uri: vscode.Uri,
    readonly stash: Stash,
    private readonly onChange: (isOnDisk: boolean) => void,
  ) {
    this.capture = new TextCapture(uri);
    this.copy = new WorkingCopy(storageFor(uri), stash, () => this.update());
    if (uri.scheme !== "untitled") this.watcher.watch([uri]);
  }

  get status(): FileStatus {
    const { content = [], ground, disk, conflict } = this.copy;
    const name = nameOf(this.uri);
    return {
      name,
      size: this.capture.isText ? (this.capture.image?.size ?? 0) : sizeOf(content),
      revision: this.revision,
      error: ground.error ?? this.capture.error,
      readOnly: this.capture.readOnly ?? disk.readOnly,
      capture: this.capture.status,
      revisited: this.revisited,
      isFollowing: this.isFollowing,
      conflict: conflict && { message: disk.error ?? `${name} has changed on disk.`, choices: conflict },
    };
  }

  async refresh(): Promise<void> {
    await this.check.runNow();
    await this.readingText;
  }

  /** Shows the bytes that the file holds in this form. */
  async readAs(form: Form): Promise<void> {
    const { capture, copy } = this;
    capture.form = form;
    if (!(await capture.load(copy.content))) return;
    this.revision++;
    this.location = capture.isText
      ? capture.image && { image: capture.image }
      : copy.content && { pieces: copy.content };
    this.onChange(true);
  }

  /** The result owns its whole buffer, as `postMessage` sends all of a buffer. */
  read(offset: number, length: number): Promise<Uint8Array> {
    const { isText, image } = this.capture;
    if (isText) return Promise.resolve(image ? readImage(image, offset, length) : new Uint8Array());
    return this.orElse(readPieces(this.copy.content ?? [], offset, length), new Uint8Array());
  }

  changes(offset: number, length: number): Promise<BitRange[]> {
    const { content = [], ground } = this.copy;
    if (this.capture.isText) return Promise.resolve([]);
    return this.orElse(changedBits(content, contentOf(ground), offset, length), []);
  }

  dispose(): void {
    this.watcher.dispose();
    this.check.dispose();
    this.capture.dispose();
    void this.copy.exclusively(() => this.stash.clear());
  }

  private orElse<Result>(reading: Promise<Result>, nothing: Result): Promise<Result> {
    return reading.catch(() => {
      this.check.request(); // The next snapshot says what is wrong.
      return nothing;
    });
  }

  /** The size that it had, if it has only been added to. Bytes that are not held cannot be compared. */
  private grewFrom({ content = [], disk: old }: DataFile["seen"]): number | undefined {
    const { disk, isEdited } = this.copy;
    if (!old || disk.size <= old.size || isEdited || differences(content, old.size).length > 0) return undefined;
    const [before, after] = [heldBytes(old), heldBytes(disk)];
    const isSameStart = before && after ? Buffer.compare(before, after.subarray(0, old.size)) === 0 : this.isFollowing;
    return isSameStart ? old.size : undefined;
  }

  private update(): void {
    const { content, disk } = this.copy;
    const before = this.seen;
    this.seen = { content, disk };
    if (content !== before.content && this.capture.isText) {
      this.readingText = this.readAs(this.capture.form);
    } else if (content !== before.content) {
      this.revision++;
      const kept = disk === before.disk ? content : this.copy.savedFrom;
      const unchanged = sharedStart(before.content ?? [], kept ?? []);
      this.location = content && { pieces: content, unchanged, grewFrom: this.grewFrom(before) };
    }
    this.onChange(disk !== before.disk);
  }
}
