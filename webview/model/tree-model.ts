import type { FirstScreen } from "../../src/extension/view-protocol";
import type { FieldDetail, NodeId, Row } from "../../src/worker/protocol";
import { clampTop, topToReveal, type ScrollPosition } from "../pure/scroll-model";
import { SerialTask } from "../pure/serial-task";
import type { Context } from "./context";

export interface SavedTree {
  /** The layout that the ids below belong to. */
  layout?: string;
  top: number;
  expanded: NodeId[];
  /** Those of `expanded` that are open only to show the selection. They close when it moves on. */
  borrowed: NodeId[];
  /** Rows that have been opened by default once, and are the user's to close. */
  defaults: NodeId[];
}

interface Page {
  /** The `version` that it was asked for at. */
  version: number;
  first: number;
  count: number;
  top: number;
  rows: Row[];
  total: number;
  pending: boolean;
}

/** A field that is revealed brings the next few into sight with it. */
const ROWS_SHOWN_BELOW = 4;

const emptyTree = (layout?: string): SavedTree => ({ layout, top: 0, expanded: [], borrowed: [], defaults: [] });

/** Which rows are open and where the tree is scrolled to. It holds three screens of rows, however many there are. */
export class TreeModel {
  private visible = 0;
  private page?: Page;
  /** Goes up whenever a row's index may have changed. */
  private version = 0;
  private preparedRevision?: number;
  private countIsOld = false;
  private readonly fetch = new SerialTask(() => this.updatePage());

  constructor(
    private readonly context: Context,
    public saved: SavedTree = emptyTree(),
  ) {}

  get position(): ScrollPosition {
    return { top: this.saved.top, visible: this.visible, total: this.page?.total ?? 0 };
  }

  get isBusy(): boolean {
    return this.page?.version !== this.version || this.page.pending;
  }

  /** Until the rows for a new place arrive the old place stays, which is calmer than a blank. */
  get drawnTop(): number {
    return this.page && !this.covers(this.page, 0) ? this.page.top : this.saved.top;
  }

  drawnRow(index: number): Row | undefined {
    return this.page?.rows[index - this.page.first];
  }

  startWith({ revision, expanded, count, page }: NonNullable<FirstScreen["tree"]>): void {
    Object.assign(this.saved, { expanded, defaults: expanded });
    this.preparedRevision = revision;
    this.page = { version: this.version, first: 0, count, top: 0, ...page };
  }

  resize(rows: number): void {
    this.visible = rows;
    this.refresh();
  }

  scrollTo(top: number): void {
    this.saved.top = clampTop(this.position, top);
    this.refresh();
  }

  revealIndex(index: number): void {
    this.saved.top = topToReveal(this.position, index);
    this.refresh();
  }

  /** The layout or the data changed. */
  reload(): void {
    const { layout, searching, treeRevision } = this.context.status;
    if (!searching && layout && layout.id !== this.saved.layout) {
      this.saved = emptyTree(layout.id);
      this.page = undefined;
    }
    if (treeRevision === undefined) this.page = undefined;
    this.invalidate();
  }

  /** The background pass has counted further. */
  recount(): void {
    this.countIsOld = true;
    this.fetch.request();
  }

  isExpanded(id: NodeId): boolean {
    return this.saved.expanded.includes(id);
  }

  setExpanded(id: NodeId, expanded: boolean): void {
    const others = this.saved.expanded.filter((other) => other !== id);
    this.saved.expanded = expanded ? [...others, id] : others;
    this.keepOpenRows();
    this.invalidate();
  }

  /** Once the user works in the tree, nothing in it closes by itself. */
  keepOpenRows(): void {
    this.saved.borrowed = [];
  }

  /** Opens what hides the field, and scrolls to it. */
  async reveal(field: FieldDetail, isWanted: () => boolean): Promise<void> {
    const { saved } = this;
    const kept = saved.expanded.filter((id) => !saved.borrowed.includes(id));
    const borrowed = field.ancestors.filter((id) => !kept.includes(id));
    const isOpen = JSON.stringify(borrowed) === JSON.stringify(saved.borrowed);
    const expanded = [...kept, ...borrowed];
    const index = isOpen
      ? await this.indexOf(field.id, isWanted)
      : (await this.context.host.settle(isWanted, "rowIndex", expanded, field.id))?.row;
    if (index === undefined || !isWanted()) return;
    if (!isOpen) {
      Object.assign(saved, { expanded, borrowed });
      this.version++;
    }
    const lookAhead = Math.min(ROWS_SHOWN_BELOW, Math.floor(this.visible / 3));
    this.saved.top = topToReveal(this.position, index + lookAhead);
    this.revealIndex(index);
  }

  async indexOf(id: NodeId, isWanted: () => boolean): Promise<number | undefined> {
    const at = this.page?.version === this.version ? this.page.rows.findIndex((row) => row.id === id) : -1;
    if (this.page && at >= 0) return this.page.first + at;
    return (await this.context.host.settle(isWanted, "rowIndex", this.saved.expanded, id))?.row;
  }

  async rowAt(index: number, isWanted: () => boolean): Promise<Row | undefined> {
    const held = this.page?.version === this.version ? this.drawnRow(index) : undefined;
    return held ?? (await this.context.host.settle(isWanted, "rows", this.saved.expanded, index, 1))?.rows[0];
  }

  private invalidate(): void {
    this.version++;
    this.refresh();
  }

  private refresh(): void {
    this.fetch.request();
    this.context.changed();
  }

  /** The rows on screen, with this many screens more on either side. */
  private stretch(screens: number): { first: number; count: number } {
    const first = Math.max(0, Math.floor(this.saved.top - screens * this.visible));
    return { first, count: Math.ceil(this.saved.top + (screens + 1) * this.visible) - first };
  }

  private covers(page: Page, screens: number): boolean {
    const { first, count } = this.stretch(screens);
    return page.first <= first && first + count <= page.first + page.count;
  }

  private async updatePage(): Promise<void> {
    const { treeRevision } = this.context.status;
    if (treeRevision === undefined || this.visible === 0) return;
    if (treeRevision !== this.preparedRevision) await this.prepare(treeRevision);
    if (this.page && !this.isBusy && !this.countIsOld && this.covers(this.page, 0.5)) return;

    this.countIsOld = false;
    const asked = { version: this.version, top: this.saved.top, ...this.stretch(1) };
    const answer = await this.context.host.query("rows", this.saved.expanded, asked.first, asked.count);
    if (!answer || this.context.status.treeRevision === undefined) return;
    if (answer.pending) this.fetch.request();
    if (answer.pending && answer.rows.length === 0 && this.page) return;

    this.page = { ...asked, ...answer };
    // A tree that is still being counted is longer than it says, so only a complete answer pulls the view back.
    const isCurrent = asked.version === this.version && asked.top === this.saved.top;
    if (isCurrent && !answer.pending && clampTop(this.position, asked.top) !== asked.top) this.scrollTo(asked.top);
    this.context.changed();
  }

  /** Opens the rows that are new and open by default. */
  private async openDefaults(): Promise<void> {
    const { saved } = this;
    const fresh = ((await this.context.host.query("initiallyExpanded")) ?? []).filter(
      (id) => !saved.defaults.includes(id),
    );
    saved.defaults = [...saved.defaults, ...fresh];
    saved.expanded = [...new Set([...saved.expanded, ...fresh])];
    if (fresh.length > 0) this.invalidate();
  }

  /** Keeps the same field at the top. */
  private async prepare(revision: number): Promise<void> {
    const { host } = this.context;
    const { saved } = this;
    const { top } = saved;
    const topRow = top >= 1 ? this.drawnRow(Math.floor(top)) : undefined;
    this.preparedRevision = revision;

    // Few keystrokes add such a row, so a tree that shows its start does not wait to hear.
    const opening = this.openDefaults();
    if (!this.page || topRow) await opening;

    const isWanted = (): boolean => this.context.status.treeRevision === revision && saved.top === top;
    const moved = topRow && (await host.settle(isWanted, "rowIndex", saved.expanded, topRow.id))?.row;
    if (moved === undefined || !this.page) return;
    const shift = moved - Math.floor(top);
    saved.top += shift;
    this.page = { ...this.page, first: this.page.first + shift, top: saved.top };
  }
}
