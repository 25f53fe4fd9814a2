import type { Row } from "../../src/worker/protocol";
import { clamp } from "../pure/bit-ranges";
import type { SelectionModel } from "./selection-model";
import type { TreeModel } from "./tree-model";

const KEYS = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "PageUp", "PageDown", "Home", "End", "Enter"];

/** The tree's keyboard. A key may have to wait for rows, so keys queue: fast typing loses none. */
export class TreeKeys {
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly tree: TreeModel,
    private readonly selection: SelectionModel,
    private readonly editValue: () => Promise<void>,
  ) {}

  /** False if the key is not the tree's. */
  press(key: string, shift: boolean): boolean {
    if (!KEYS.includes(key)) return false;
    const handle = (): Promise<void> => this.handle(key, shift);
    this.queue = this.queue.then(handle, handle);
    return true;
  }

  private async handle(key: string, shift: boolean): Promise<void> {
    const { tree, selection } = this;
    const isWanted = selection.gesture.watch();
    const id = selection.current?.row;
    const index = id === undefined ? undefined : await tree.indexOf(id, isWanted);
    const row = index === undefined ? undefined : await tree.rowAt(index, isWanted);
    const { top, visible, total } = tree.position;
    const page = Math.max(1, Math.floor(visible) - 1);

    let target: number | undefined;
    if (key === "Home") target = 0;
    else if (key === "End") target = total - 1;
    else if (index === undefined || !row) target = Math.ceil(top);
    else if (key === "ArrowUp" || key === "ArrowDown") target = index + (key === "ArrowUp" ? -1 : 1);
    else if (key === "PageUp" || key === "PageDown")
      target = clamp(index + (key === "PageUp" ? -page : page), 0, total - 1);
    else target = await this.actOn(row, index, key, isWanted);

    const next = target === undefined || target < 0 ? undefined : await tree.rowAt(target, isWanted);
    if (target === undefined || !next || !isWanted()) return;
    tree.revealIndex(target);
    if (shift) selection.extendToRow(next);
    else void selection.selectRow(next);
  }

  /** Opens, closes, follows or edits the row; or gives the index to move to. */
  private async actOn(row: Row, index: number, key: string, isWanted: () => boolean): Promise<number | undefined> {
    const isOpen = row.expandable && this.tree.isExpanded(row.id);
    if (key === "ArrowRight" && isOpen) return index + 1;
    if (key === "ArrowLeft" && !isOpen) {
      return row.parent === undefined ? undefined : this.tree.indexOf(row.parent, isWanted);
    }
    const { field } = this.selection;
    const leadsOn = row.opens !== undefined || (!row.expandable && field?.id === row.id && field.pointsTo.length > 0);
    if (key === "Enter" && leadsOn) await this.selection.follow();
    else if (key === "Enter" && !row.expandable) await this.editValue();
    else if (row.expandable) this.tree.setExpanded(row.id, !isOpen);
    return undefined;
  }
}
