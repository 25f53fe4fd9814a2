import { html, nothing, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import { TreeKeys } from "../model/tree-keys";
import { clamp } from "../pure/bit-ranges";
import { followDrag } from "./drag";
import { EditorElement } from "./editor-element";
import { scrollByWheel } from "./scrollbar";
import { labelWidth, renderTreeRow, rowElementId } from "./tree-row";

/** As in VS Code's own trees, and in styles/tree.css. */
const ROW_HEIGHT = 22;

@customElement("bitfmt-tree")
export class Tree extends EditorElement {
  @query(".viewport") private viewport!: HTMLElement;
  private keys?: TreeKeys;
  private width = 0;
  /** Only ever grows, so that the values stay in line and stay still while scrolling. */
  private widestLabel = 0;

  protected override firstUpdated(): void {
    this.keys = new TreeKeys(this.editor.tree, this.editor.selection, () => this.editor.values.start());
    this.observeSize(this.viewport);
  }

  protected override resized(): void {
    const { tree } = this.editor;
    const { clientWidth, clientHeight } = this.viewport;
    if (clientHeight === 0) return;
    const current = this.drawnIndexes().find((index) => this.isCurrent(index));
    tree.resize(clientHeight / ROW_HEIGHT);
    // Opening the layout beside keeps the selection in sight. A banner changes only the height, and moves nothing.
    if (current !== undefined && clientWidth !== this.width) tree.revealIndex(current);
    this.width = clientWidth;
  }

  protected override render(): TemplateResult {
    const { tree, selection, hover, status } = this.editor;
    const top = tree.drawnTop;
    const first = Math.floor(top);
    const indexes = this.drawnIndexes();
    const current = indexes.find((index) => this.isCurrent(index));
    const hovered = new Set(hover.shown?.fields.map(({ id }) => id));
    const rows = indexes.map((index) => {
      const row = tree.drawnRow(index);
      if (!row) return nothing;
      this.widestLabel = Math.max(this.widestLabel, labelWidth(row));
      return renderTreeRow(row, {
        index,
        offsetBase: status.settings.offsetBase,
        selected: selection.hasRow(row),
        current: index === current,
        hovered: hovered.has(row.id),
      });
    });
    // As wide as the file's longest offset, so that the columns stay still while scrolling.
    const offsetCharacters = Math.max(6, status.file.size.toString(status.settings.offsetBase).length + 4);

    return html`<div
      class="columns"
      .style=${`--offset-characters: ${offsetCharacters}; --label-width: ${this.widestLabel}px`}
    >
      <div class="heads" aria-hidden="true">
        <span class="label">Name</span><span class="content">Value</span><span class="offset">Offset</span>
        <span class="size">Size</span>
      </div>
      <div class="scroller" @wheel=${this.wheel}>
        <div
          class="viewport"
          role="tree"
          tabindex="0"
          aria-label="Fields of ${status.file.name}${status.layout?.error ? ", stale" : ""}"
          aria-multiselectable="true"
          aria-busy=${tree.isBusy}
          aria-activedescendant=${current === undefined ? nothing : rowElementId(current)}
          aria-describedby=${hover.shown ? "hover" : nothing}
          @pointerdown=${this.press}
          @dblclick=${this.doubleClick}
          @pointermove=${this.point}
          @pointerleave=${() => hover.hide()}
          @keydown=${this.key}
        >
          <div role="none" .style=${`margin-top: ${Math.round((first - top) * ROW_HEIGHT)}px`}>${rows}</div>
        </div>
        ${tree.position.total === 0 && !tree.isBusy ? html`<p class="nothing">The layout has no fields.</p>` : nothing}
        <bitfmt-scrollbar .editor=${this.editor} .target=${tree}></bitfmt-scrollbar>
      </div>
    </div>`;
  }

  private drawnIndexes(): number[] {
    const { drawnTop, position } = this.editor.tree;
    const first = Math.floor(drawnTop);
    return Array.from({ length: Math.ceil(drawnTop + position.visible) - first }, (_, at) => first + at);
  }

  private isCurrent(index: number): boolean {
    const id = this.editor.selection.current?.row;
    return id !== undefined && this.editor.tree.drawnRow(index)?.id === id;
  }

  private indexUnder({ clientY }: MouseEvent): number {
    return Math.floor(this.editor.tree.drawnTop + (clientY - this.viewport.getBoundingClientRect().top) / ROW_HEIGHT);
  }

  private press(event: PointerEvent): void {
    const { tree, selection, hover } = this.editor;
    hover.hide();
    let index = this.indexUnder(event);
    const row = tree.drawnRow(index);
    if (!row) return;
    const pressed = (selector: string): boolean => event.button === 0 && !!(event.target as Element).closest(selector);

    if (pressed(".opens") && row.opens !== undefined) return void selection.openSpace(row.opens);
    if (pressed(".twistie, .indent") && row.expandable) return tree.setExpanded(row.id, !tree.isExpanded(row.id));
    if (event.shiftKey) selection.extendToRow(row);
    else if (pressed("*") && (event.ctrlKey || event.metaKey))
      void selection.selectRow(row).then(() => selection.follow());
    else void selection.selectRow(row);
    if (event.button !== 0) return;

    followDrag(this.viewport, event, (moved) => {
      const reached = clamp(this.indexUnder(moved), 0, tree.position.total - 1);
      const reachedRow = tree.drawnRow(reached);
      if (reached === index || !reachedRow) return;
      tree.revealIndex((index = reached));
      selection.extendToRow(reachedRow);
    });
  }

  private doubleClick(event: MouseEvent): void {
    const { tree } = this.editor;
    const row = tree.drawnRow(this.indexUnder(event));
    // The twistie has already acted on each of the two presses.
    const target = document.elementFromPoint(event.clientX, event.clientY);
    if (!row || target?.closest(".twistie, .indent, .opens")) return;
    if (row.expandable) tree.setExpanded(row.id, !tree.isExpanded(row.id));
    else this.editor.run(target?.closest(".content") ? "editValue" : "goToDefinition");
  }

  private point(event: PointerEvent): void {
    const { tree, hover } = this.editor;
    const index = this.indexUnder(event);
    const row = tree.drawnRow(index);
    const anchor = this.anchorOf(index);
    if (row && anchor && event.buttons === 0 && !this.editor.values.open) hover.point({ row: row.id }, anchor);
    else hover.hide();
  }

  /** Under the value, which leaves the names below in sight. */
  private anchorOf(index: number): DOMRect | undefined {
    return this.querySelector(`#${rowElementId(index)} .content`)?.getBoundingClientRect();
  }

  private wheel(event: WheelEvent): void {
    this.editor.hover.hide();
    if (!this.editor.values.open) scrollByWheel(this.editor.tree, event, ROW_HEIGHT);
  }

  private key(event: KeyboardEvent): void {
    const { selection, hover } = this.editor;
    const control = event.ctrlKey || event.metaKey;
    if (event.altKey || (control && !["Home", "End", "a"].includes(event.key))) return;
    if (event.key === " ") {
      const row = selection.current?.row;
      const anchor = this.querySelector(".current .content")?.getBoundingClientRect();
      if (row !== undefined && anchor) hover.toggle({ row }, anchor);
    } else if (event.key === "a" && control && !event.shiftKey) {
      selection.selectAll();
    } else if (this.keys?.press(event.key, event.shiftKey)) {
      hover.hide();
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation(); // Or VS Code acts on the key too.
  }
}
