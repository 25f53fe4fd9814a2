import { firstHoleAfter } from "../../src/bytes/byte-source";
import type { TextEncoding } from "../../src/codecs/text";
import type { FirstScreen } from "../../src/extension/view-protocol";
import type { BitRange, PaintSpan, SpaceId } from "../../src/worker/protocol";
import { byteOf } from "../pure/bit-ranges";
import { fitGrid, type GridGeometry, type GridMode } from "../pure/grid-geometry";
import { clampTop, topToReveal, type ScrollPosition } from "../pure/scroll-model";
import { SerialTask } from "../pure/serial-task";
import { columnEncoding } from "../pure/text-column";
import type { Context } from "./context";

export const FILE_SPACE: SpaceId = "";

/** The bytes that came out of a `via` field. */
export interface OpenedSpace {
  id: SpaceId;
  path: string;
  size: number;
}

export interface SavedGrid {
  mode: GridMode;
  /** The byte at the top, so that the place outlives a change of row length. */
  topOffset: number;
  opened?: OpenedSpace;
  /** Of the text column, where the user has chosen another than the layout's. */
  encoding?: string;
}

/** A stretch of a space that has been fetched. `key` says of what, and of which revision. */
interface Fetched {
  key: string;
  space: SpaceId;
  offset: number;
  length: number;
}

/** What the grid shows and where it is scrolled to. It holds three screens of bytes, whatever the file's size. */
export class GridModel {
  private viewport = { width: 600, rows: 0, charWidth: 8 };
  private bytes?: Fetched & { data: Uint8Array; changes: BitRange[]; topOffset: number };
  private paint?: Fetched & { spans: PaintSpan[]; pending: boolean };
  private readonly placesLeft = new Map<SpaceId, number>();
  // Two tasks, so that the file's bytes never wait for the decoder.
  private readonly fetchBytes = new SerialTask(() => this.updateBytes());
  private readonly fetchPaint = new SerialTask(() => this.updatePaint());

  constructor(
    private readonly context: Context,
    readonly saved: SavedGrid = { mode: "hex", topOffset: 0 },
  ) {}

  get space(): SpaceId {
    return this.saved.opened?.id ?? FILE_SPACE;
  }

  get size(): number {
    return this.saved.opened?.size ?? this.context.status.file.size;
  }

  /** Changes whenever the bytes may have. */
  get revision(): number | undefined {
    const { treeRevision, file } = this.context.status;
    return this.saved.opened ? treeRevision : file.revision;
  }

  /** Of the text column. */
  get encoding(): TextEncoding {
    const { settings, layout } = this.context.status;
    return columnEncoding(this.saved.encoding ?? settings.textEncoding ?? layout?.encoding);
  }

  async selectEncoding(): Promise<void> {
    const chosen = await this.context.host.call.pickTextEncoding(this.saved.encoding ?? null);
    if (!chosen) return;
    this.saved.encoding = chosen.encoding ?? undefined;
    this.context.changed();
  }

  /** The address of the first byte. */
  get base(): number {
    return this.saved.opened ? 0 : (this.context.status.file.capture?.base ?? 0);
  }

  get isEditable(): boolean {
    const { error, readOnly } = this.context.status.file;
    return this.space === FILE_SPACE && !error && !readOnly;
  }

  /** The bytes that the cursor can be on: the one after the last is where more are added. */
  get reach(): number {
    return this.size + (this.isEditable ? 1 : 0);
  }

  /** The bits that differ from the file on disk. An empty range is where bytes were deleted. */
  get changes(): BitRange[] {
    return this.bytes?.space === this.space ? this.bytes.changes : [];
  }

  get geometry(): GridGeometry {
    return fitGrid(
      this.saved.mode,
      this.viewport.width,
      this.viewport.charWidth,
      this.base + this.size,
      this.context.status.settings,
    );
  }

  get position(): ScrollPosition {
    const { bytesPerRow } = this.geometry;
    const extent = { top: 0, visible: this.viewport.rows, total: Math.ceil(this.reach / bytesPerRow) };
    return { ...extent, top: clampTop(extent, this.saved.topOffset / bytesPerRow) };
  }

  /** Until the bytes for a new place arrive the old place stays, which is calmer than a blank. */
  get drawnTop(): number {
    const { bytes, position } = this;
    if (bytes?.space !== this.space || this.covers(bytes, 0)) return position.top;
    return clampTop(position, bytes.topOffset / this.geometry.bytesPerRow);
  }

  get spans(): PaintSpan[] {
    return this.paint?.space === this.space ? this.paint.spans : [];
  }

  /** Whether a text capture has no data for any of these bytes. */
  hasHole(offset: number, length = 1): boolean {
    const hole = this.saved.opened ? undefined : firstHoleAfter(this.context.status.file.capture?.holes ?? [], offset);
    return hole !== undefined && hole.start < offset + length;
  }

  byteAt(offset: number): number | undefined {
    if (this.hasHole(offset)) return undefined;
    return this.bytes?.space === this.space ? this.bytes.data[offset - this.bytes.offset] : undefined;
  }

  startWith({ bytes, changes }: FirstScreen): void {
    const fetched = { key: this.keyFor(this.revision), space: FILE_SPACE, offset: 0, length: bytes.length };
    this.bytes = { ...fetched, data: Uint8Array.from(bytes), changes, topOffset: 0 };
  }

  resize(width: number, rows: number, charWidth: number): void {
    this.reshape(() => (this.viewport = { width, rows, charWidth }));
  }

  setMode(mode: GridMode): void {
    this.reshape(() => (this.saved.mode = mode));
  }

  scrollTo(top: number): void {
    this.saved.topOffset = clampTop(this.position, top) * this.geometry.bytesPerRow;
    this.refresh();
  }

  /** Shows the start of the range, and its end too if both fit. */
  reveal(range: BitRange): void {
    const rowOf = (bit: number): number => Math.floor(byteOf(bit) / this.geometry.bytesPerRow);
    const [first, last] = [rowOf(range.start), rowOf(Math.max(range.start, range.end - 1))];
    const { position } = this;
    const top = last - first < position.visible ? topToReveal(position, last) : position.top;
    this.scrollTo(topToReveal({ ...position, top }, first));
  }

  isVisible(bit: number): boolean {
    const { top, visible } = this.position;
    const row = Math.floor(byteOf(bit) / this.geometry.bytesPerRow);
    return row >= Math.floor(top) && row < top + visible;
  }

  /** Undefined shows the file's own bytes. */
  showSpace(opened: OpenedSpace | undefined): void {
    this.placesLeft.set(this.space, this.saved.topOffset);
    this.saved.opened = opened;
    this.saved.topOffset = this.placesLeft.get(this.space) ?? 0;
    this.refresh();
  }

  /** Fetches whatever is missing or out of date. */
  refresh(): void {
    this.fetchBytes.request();
    this.fetchPaint.request();
    this.context.changed();
  }

  private reshape(change: () => void): void {
    const before = this.geometry.bytesPerRow;
    const wasMeasured = this.viewport.rows > 0;
    change();
    const after = this.geometry.bytesPerRow;
    if (wasMeasured && after !== before) this.saved.topOffset = Math.floor(this.saved.topOffset / after) * after;
    this.refresh();
  }

  /** The bytes on screen, with this many screens more on either side. */
  stretch(screens: number): { offset: number; length: number } {
    const { top, visible } = this.position;
    const { bytesPerRow } = this.geometry;
    const offset = Math.max(0, Math.floor(top - screens * visible)) * bytesPerRow;
    const end = Math.min(this.size, Math.ceil(top + (screens + 1) * visible) * bytesPerRow);
    return { offset, length: Math.max(0, end - offset) };
  }

  private covers(fetched: Fetched, screens: number): boolean {
    const { offset, length } = this.stretch(screens);
    return fetched.offset <= offset && offset + length <= fetched.offset + fetched.length;
  }

  private keyFor(revision: number | string | undefined): string {
    return `${revision} ${this.space}`;
  }

  /** What to fetch to replace this; undefined if it will do. */
  private needed(have: Fetched | undefined, revision: number | string | undefined): Fetched | undefined {
    const key = this.keyFor(revision);
    if (have?.key === key && this.covers(have, 0.5)) return undefined;
    return { key, space: this.space, ...this.stretch(1) };
  }

  private async updateBytes(): Promise<void> {
    const { host } = this.context;
    const wanted = this.needed(this.bytes, this.revision);
    if (!wanted) return;
    const { space, offset, length } = wanted;
    const { topOffset } = this.saved;
    const changes = space === FILE_SPACE ? host.call.readChanges(offset, length) : [];
    const data =
      space === FILE_SPACE
        ? await host.call.readFile(offset, length)
        : (await host.query("readSpace", space, offset, length))?.bytes;
    this.bytes = data && { ...wanted, data, changes: await changes, topOffset };
    this.context.changed();
  }

  private async updatePaint(): Promise<void> {
    const { host, status } = this.context;
    // Some marks come from the background pass, so they change as it finds problems.
    const revision = `${status.treeRevision} ${status.survey?.reachableProblems ?? 0}`;
    const wanted = this.needed(this.paint?.pending ? undefined : this.paint, revision);
    if (!wanted) return;
    const hasTree = status.treeRevision !== undefined;
    const paint = hasTree ? await host.query("paint", wanted.space, wanted.offset, wanted.length) : undefined;
    this.paint = paint && { ...wanted, ...paint };
    if (paint?.pending) this.fetchPaint.request();
    this.context.changed();
  }
}
