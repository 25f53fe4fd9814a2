import { html, nothing, type TemplateResult } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import type { Split } from "../model/editor";
import { clamp } from "../pure/bit-ranges";
import { renderFaultBanner, renderFileBanner, renderLayoutBanner, renderNotice, renderSpaceBar } from "./banners";
import { renderCaptureBar } from "./capture-bar";
import { followDrag } from "./drag";
import { listenToClipboard } from "./editing-input";
import { EditorElement } from "./editor-element";
import "./find-bar";
import { renderFooter } from "./footer";
import "./grid";
import { renderHeader } from "./header";
import "./hover";
import { renderInspector } from "./inspector";
import "./overview";
import { renderTablePane } from "./table-pane";
import "./tree";
import "./value-box";
import { renderWelcome } from "./welcome";

/** Narrower than this, the tree goes below the grid. */
const SIDE_BY_SIDE_WIDTH = 760;
const SASH_STEPS: Record<string, number | undefined> = {
  ArrowLeft: -0.05,
  ArrowUp: -0.05,
  ArrowRight: 0.05,
  ArrowDown: 0.05,
};

@customElement("bitfmt-app")
export class App extends EditorElement {
  @state() private arrangement: keyof Split = arrangementFor(innerWidth);
  @query("main") private panes!: HTMLElement;
  @query(".grid-pane") private gridPane!: HTMLElement;

  protected override firstUpdated(): void {
    this.observeSize(this);
    this.addEventListener("keydown", (event) => event.key === "Escape" && this.escape());
    window.addEventListener("focus", () => setTimeout(() => this.keepFocus()));
    window.addEventListener("blur", () => this.editor.hover.hide());
    for (const name of ["keydown", "pointerdown"]) this.addEventListener(name, () => this.editor.notices.clear(), true);
    this.addEventListener("pointerdown", () => (this.editor.paneToFocus = undefined), true);
    listenToClipboard(this.editor);
  }

  protected override updated(): void {
    if (this.editor.paneToFocus === this.editor.pane) requestAnimationFrame(() => this.focusPane());
    this.keepFocus();
  }

  protected override resized(): void {
    this.arrangement = arrangementFor(this.clientWidth);
  }

  protected override render(): TemplateResult {
    const { editor, arrangement } = this;
    const { layout, fault, searching } = editor.status;
    const share = editor.split[arrangement];
    const needsLayout = !layout && !searching && editor.pane !== "inspector";
    return html`${renderHeader(editor)} ${renderCaptureBar(editor)} ${renderFileBanner(editor)}
      <main
        class="${arrangement} ${layout?.error ? "stale" : ""} ${needsLayout ? "no-layout" : ""}"
        data-vscode-context=${JSON.stringify({ bitfmtHasTree: editor.hasTree })}
      >
        <div class="pane grid-pane" .style=${share === undefined ? "" : `flex: 0 0 ${share * 100}%`}>
          ${renderSpaceBar(editor)}<bitfmt-find .editor=${editor}></bitfmt-find>
          <div class="beside">
            <bitfmt-grid .editor=${editor}></bitfmt-grid>
            ${editor.overview.saved.isShown ? html`<bitfmt-overview .editor=${editor}></bitfmt-overview>` : nothing}
          </div>
        </div>
        <div
          class="sash"
          role="separator"
          tabindex="0"
          aria-label="Resize the bytes and the fields"
          aria-orientation=${arrangement === "stacked" ? "horizontal" : "vertical"}
          aria-valuenow=${Math.round((share ?? 0.5) * 100)}
          @pointerdown=${this.dragSash}
          @keydown=${this.nudgeSash}
          @dblclick=${() => this.setShare(undefined)}
        ></div>
        <div class="pane tree-pane">
          ${this.renderPane()} ${needsLayout ? renderWelcome(editor) : nothing}
          <!-- Below the tree, so that the rows stay still as errors come and go with the typing. -->
          ${layout ? renderLayoutBanner(editor, layout) : nothing} ${fault ? renderFaultBanner(editor, fault) : nothing}
        </div>
      </main>
      ${renderNotice(editor)}${renderFooter(editor)}<bitfmt-hover .editor=${editor}></bitfmt-hover
      ><bitfmt-value-box .editor=${editor}></bitfmt-value-box>`;
  }

  private renderPane(): TemplateResult | typeof nothing {
    const { editor } = this;
    if (editor.pane === "inspector") return renderInspector(editor);
    if (!editor.hasTree) return nothing;
    return editor.pane === "table" ? renderTablePane(editor) : html`<bitfmt-tree .editor=${editor}></bitfmt-tree>`;
  }

  private focusPane(): void {
    if (this.editor.paneToFocus === this.editor.pane)
      this.querySelector<HTMLElement>(".tree-pane :is([role=tree], [role=grid])")?.focus();
    this.editor.paneToFocus = undefined;
  }

  /** VS Code focuses the window and nothing in it, and a button may vanish with the focus on it. */
  private keepFocus(): void {
    if (document.activeElement !== document.body || !document.hasFocus()) return;
    this.querySelector<HTMLElement>("[role=grid]")?.focus();
  }

  private escape(): void {
    const { hover, selection, find } = this.editor;
    if (hover.shown) hover.hide();
    else if (find.saved.isOpen) find.close();
    else void selection.leaveSpace();
  }

  private shareAt(x: number, y: number): number {
    const { left, top, width, height } = this.panes.getBoundingClientRect();
    return this.arrangement === "stacked" ? (y - top) / height : (x - left) / width;
  }

  private dragSash(event: PointerEvent): void {
    followDrag(event.currentTarget as HTMLElement, event, ({ clientX, clientY }) =>
      this.setShare(this.shareAt(clientX, clientY)),
    );
  }

  private nudgeSash({ key }: KeyboardEvent): void {
    const step = SASH_STEPS[key];
    const { right, bottom } = this.gridPane.getBoundingClientRect();
    if (step !== undefined) this.setShare(this.shareAt(right, bottom) + step);
  }

  private setShare(share: number | undefined): void {
    this.editor.split[this.arrangement] = share === undefined ? undefined : clamp(share, 0.15, 0.85);
    this.editor.changed();
  }
}

function arrangementFor(width: number): keyof Split {
  return width < SIDE_BY_SIDE_WIDTH ? "stacked" : "sideBySide";
}
