import { html, nothing, type TemplateResult } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import type { BitRange, FieldDetail } from "../../src/worker/protocol";
import { cellAt, clamp, overlaps } from "../pure/bit-ranges";
import { hex } from "../pure/format";
import { cellNear, extentOf, isInText, type Column } from "../pure/grid-geometry";
import { cursorAfterKey } from "../pure/grid-keys";
import { followDrag } from "./drag";
import { editByKey } from "./editing-input";
import { EditorElement } from "./editor-element";
import { cellId, renderColumnHeads, renderGridRow, type GridScene, type Mark } from "./grid-row";
import { icon } from "./parts";
import { scrollByWheel } from "./scrollbar";

const RULER = "0".repeat(32);

@customElement("bitfmt-grid")
export class Grid extends EditorElement {
  @query(".viewport") private viewport!: HTMLElement;
  /** Measures the editor's font, which the user can change at any time. */
  @query(".ruler") private ruler!: HTMLElement;
  private rowHeight = 20;
  private width = Infinity;
  /** To the right, where the rows are longer than fits. */
  @state() private scrolled = 0;
  private revealedCursor?: number;

  protected override firstUpdated(): void {
    this.observeSize(this.viewport, this.ruler);
  }

  protected override resized(): void {
    const { width, height } = this.ruler.getBoundingClientRect();
    const { clientWidth, clientHeight } = this.viewport;
    if (height === 0 || clientHeight === 0) return;
    this.rowHeight = height;
    this.width = clientWidth;
    const { grid, selection } = this.editor;
    const showedCursor = grid.position.visible > 0 && grid.isVisible(selection.cursor);
    grid.resize(clientWidth, clientHeight / height, width / RULER.length);
    if (showedCursor) grid.reveal(cellAt(selection.cursor, 1));
  }

  protected override updated(): void {
    const { grid, selection, typing } = this.editor;
    if (selection.cursor === this.revealedCursor || !this.viewport.classList.contains("wide")) return;
    const { cells, text = cells, bytesPerRow } = grid.geometry;
    const column = typing.unit === "character" ? text : cells;
    const { left, width } = extentOf(column, cellAt((this.revealedCursor = selection.cursor) % (8 * bytesPerRow), 8));
    // The offsets stay in place, over the cells that have scrolled past.
    this.viewport.scrollLeft = clamp(
      this.scrolled,
      column.left + left + 2 * width - this.width,
      column.left + left - cells.left,
    );
  }

  protected override render(): TemplateResult {
    const { grid, hover, status, typing } = this.editor;
    const scene = this.scene();
    const { text, cells, bytesPerRow } = scene.geometry;
    const { visible, total } = grid.position;
    const top = grid.drawnTop;
    const first = Math.floor(top);
    const count = Math.max(0, Math.min(total, Math.ceil(top + visible)) - first);
    const indexes = Array.from({ length: count }, (_, at) => first + at);
    // A row keeps its elements while it is on screen, and one that scrolls in takes those of one that has left.
    const slots = Math.ceil(visible) + 1;
    const last = text ?? cells;
    const rowWidth = last.left + last.width;
    const cursor = grid.reach > 0 && grid.isVisible(scene.cursor) ? scene.cursor : undefined;

    return html`<span class="ruler" aria-hidden="true">${RULER}</span>
      <div
        class="heads"
        aria-hidden="true"
        .style=${`margin-left: ${-this.scrolled}px; clip-path: inset(0 0 0 ${this.scrolled && this.scrolled + cells.left}px)`}
      >
        ${grid.size > 0 ? renderColumnHeads(scene.geometry) : nothing}
        ${text && text.width > 30 && grid.size > 0 ? this.renderTextHead(text) : nothing}
      </div>
      <div class="scroller" @wheel=${this.wheel}>
        <div
          class="viewport ${grid.saved.mode} ${typing.unit === "character" ? "in-text" : "in-cells"} ${typing.saved.inserts ? "inserts" : ""} ${rowWidth > this.width + 1 ? "wide" : ""}"
          role="grid"
          tabindex="0"
          aria-label="Bytes of ${grid.saved.opened?.path ?? status.file.name}"
          aria-multiselectable="true"
          data-vscode-context='{"preventDefaultContextMenuItems": false}'
          aria-readonly=${!grid.isEditable}
          aria-rowcount=${total}
          aria-colcount=${1 + (bytesPerRow * 8) / cells.bitsPerCell}
          aria-activedescendant=${cursor === undefined ? nothing : cellId(cellAt(cursor, cells.bitsPerCell).start)}
          aria-describedby=${hover.shown ? "hover" : nothing}
          @pointerdown=${this.press}
          @pointermove=${this.point}
          @pointerleave=${() => hover.hide()}
          @keydown=${this.key}
          @scroll=${() => (this.scrolled = this.viewport.scrollLeft)}
          @dblclick=${() => typing.unit === "bit" && typing.flip()}
          @blur=${() => typing.finishByte()}
        >
          <div
            role="rowgroup"
            .style=${`margin-top: ${Math.round((first - top) * this.rowHeight)}px; min-width: ${rowWidth}px; --offset-width: ${cells.left}px`}
          >
            ${repeat(
              indexes,
              (index) => index % slots,
              (index) => renderGridRow(scene, index),
            )}
          </div>
        </div>
        ${
          grid.size === 0 && !status.file.error
            ? html`<p class="nothing ${grid.isEditable ? "below" : ""}">
                ${grid.saved.opened ? "No bytes came out." : `The file is empty.${grid.isEditable ? " Type or paste to add bytes." : ""}`}
              </p>`
            : nothing
        }
        <bitfmt-scrollbar .editor=${this.editor} .target=${grid}></bitfmt-scrollbar>
      </div>`;
  }

  private scene(): GridScene {
    const { grid, selection, hover } = this.editor;
    const marked = (ranges: BitRange[], classes: string): Mark[] => ranges.map((range) => ({ ...range, classes }));
    const rangesOf = (field?: FieldDetail): BitRange[] => (field?.space === grid.space ? field.ranges : []);
    const { target, fields = [] } = hover.shown ?? {};
    const hovered = target && "cell" in target && fields.length !== 1 ? [target.cell] : rangesOf(fields[0]);
    const selected = selection.current?.ranges ?? [];
    const aroundCell =
      selection.current?.kind === "cell" && selection.field?.kind !== "gap" ? selection.field : undefined;
    return {
      geometry: grid.geometry,
      size: grid.size,
      base: grid.base,
      isHole: (offset) => grid.hasHole(offset),
      byteAt: (offset) => grid.byteAt(offset),
      encoding: grid.encoding,
      spans: grid.spans,
      overlays: [
        ...marked(this.editor.find.matchesInView, "match"),
        ...marked(hovered, "hovered"),
        ...marked(rangesOf(aroundCell), "outlined"),
        ...marked(selected, "outlined selected"),
      ],
      selected,
      cursor: selection.cursor,
      changes: grid.changes,
      canAppend: grid.isEditable,
      half: this.halfTyped(),
    };
  }

  /** The keyboard reaches the same choice through its command. */
  private renderTextHead({ left, width }: Column): TemplateResult {
    const { grid } = this.editor;
    const { name } = grid.encoding;
    return html`<span
      class="caption encoding"
      title="Select the encoding of the text column"
      .style=${`left: ${left}px; max-width: ${width}px`}
      @click=${() => grid.selectEncoding()}
      >${name === "utf-8" ? "Text" : name}${icon("chevron-down")}</span
    >`;
  }

  private halfTyped(): GridScene["half"] {
    const { half, saved } = this.editor.typing;
    if (!half) return undefined;
    const low = saved.inserts ? 0 : (this.editor.grid.byteAt(half.offset) ?? 0) % 16;
    return { offset: half.offset, digits: half.digit + hex(low) };
  }

  /** The nearest cell, which may be above or below what is on screen. */
  private cellUnder({ clientX, clientY }: PointerEvent, lastBit = this.editor.grid.size * 8 - 1): BitRange {
    const { grid } = this.editor;
    const { geometry, position } = grid;
    const { left, top } = this.viewport.getBoundingClientRect();
    const row = clamp(Math.floor(grid.drawnTop + (clientY - top) / this.rowHeight), 0, position.total - 1);
    const { start, end } = cellNear(geometry, clientX - left + this.scrolled);
    return cellAt(Math.min(row * geometry.bytesPerRow * 8 + start, lastBit), end - start);
  }

  private press(event: PointerEvent): void {
    const { grid, selection, hover, typing } = this.editor;
    hover.hide();
    typing.finishByte();
    const x = event.clientX - this.viewport.getBoundingClientRect().left + this.scrolled;
    if (event.target === this.viewport && event.offsetY >= this.viewport.clientHeight) return; // The scroll bar.
    typing.set({ column: isInText(grid.geometry, x) ? "text" : "cells" });
    if (grid.size === 0) return;
    const appends = !event.shiftKey && (event.target as Element).closest(".append");
    let cell = this.cellUnder(event, appends ? grid.size * 8 : undefined);
    const isPrimary = event.button === 0;
    // The menu is for what is selected.
    if (!isPrimary && typing.span && overlaps(typing.span, cell)) return;
    if (event.shiftKey) selection.extendToCell(cell);
    else if (isPrimary && (event.ctrlKey || event.metaKey))
      void selection.selectCell(cell).then(() => selection.follow());
    else void selection.selectCell(cell, isPrimary);
    if (!isPrimary || appends) return;
    followDrag(this.viewport, event, (moved) => {
      const reached = this.cellUnder(moved);
      if (reached.start !== cell.start) selection.extendToCell((cell = reached));
    });
  }

  private point(event: PointerEvent): void {
    const { grid, hover } = this.editor;
    const element = (event.target as Element).closest(":is(.cells, .characters) > span:not(.append)");
    if (element && event.buttons === 0) {
      hover.point({ space: grid.space, cell: this.cellUnder(event) }, element.getBoundingClientRect());
    } else if (!(event.target as Element).closest(".cells")) {
      hover.hide();
    }
  }

  private wheel(event: WheelEvent): void {
    this.editor.hover.hide();
    if (!event.shiftKey && Math.abs(event.deltaY) >= Math.abs(event.deltaX))
      scrollByWheel(this.editor.grid, event, this.rowHeight);
  }

  private key(event: KeyboardEvent): void {
    if (editByKey(this.editor, event)) this.editor.hover.hide();
    else if (event.altKey || this.editor.grid.size === 0 || !this.act(event)) return;
    event.preventDefault();
    event.stopPropagation(); // Or VS Code acts on the key too.
  }

  /** False if the key is not the grid's. */
  private act({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const { grid, selection, hover } = this.editor;
    const control = ctrlKey || metaKey;
    const { bytesPerRow } = grid.geometry;
    const bitsPerCell = this.editor.typing.bitsPerStep;
    const { top, visible } = grid.position;
    const totalBits = grid.size * 8;
    const { cursor } = selection;
    const cell = cellAt(Math.min(cursor, totalBits - 1), bitsPerCell);

    if (key === " " && !control) {
      const anchor = document.getElementById(cellId(cell.start))?.getBoundingClientRect();
      if (anchor) hover.toggle({ space: grid.space, cell }, anchor);
    } else if (key === "Enter" && !control) {
      const { field } = selection;
      void (field?.opens || field?.pointsTo.length ? selection.follow() : selection.selectCell(cell, true));
    } else if (key === "a" && control && !shiftKey) {
      selection.selectAll();
    } else {
      const rowsPerPage = Math.max(1, Math.floor(visible) - 1);
      const moved = cursorAfterKey(key, control, cursor, {
        bitsPerCell,
        bitsPerRow: bytesPerRow * 8,
        rowsPerPage,
        totalBits,
        canAppend: grid.isEditable && !shiftKey,
      });
      if (moved === undefined) return false;
      hover.hide();
      if (key.startsWith("Page")) grid.scrollTo(top + (key === "PageUp" ? -rowsPerPage : rowsPerPage));
      const target = cellAt(moved, bitsPerCell);
      if (shiftKey) selection.extendToCell(target);
      else void selection.selectCell(target);
    }
    return true;
  }
}
