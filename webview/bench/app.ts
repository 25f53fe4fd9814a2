import { html, nothing, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import { readPasted } from "../../src/analysis/bench/pasted";
import { BenchElement } from "./bench-element";
import "./captures";
import type { Captures } from "./captures";
import { renderChecksums } from "./checksums";
import { renderFooter, renderHeader } from "./frame";
import "./hover";
import "./row-list";
import { renderSettings } from "./settings";
import { renderLayoutBar } from "./table";

@customElement("bench-app")
export class BenchApp extends BenchElement {
  @query("bench-captures") private captures!: Captures;

  protected override firstUpdated(): void {
    document.addEventListener("paste", (event) => this.paste(event, event.clipboardData?.getData("text/plain")));
    // Text also arrives by a drop, or from an input method.
    this.addEventListener("beforeinput", (event) => this.paste(event, event.data));
    window.addEventListener("focus", () => this.keepFocus());
    void this.captures.updateComplete.then(() => this.keepFocus());
  }

  protected override render(): TemplateResult {
    const { bench } = this;
    const reveal = (line: number, column: number): void => void this.reveal(line, column);
    return html`${renderHeader(bench, reveal)}
      <section class="input" ?hidden=${!bench.view.showsInput}>
        <bench-captures .bench=${bench}></bench-captures>${renderSettings(bench)}
      </section>
      ${bench.view.mode === "table" ? renderLayoutBar(bench) : nothing}
      <bench-rows .bench=${bench} .reveal=${reveal}></bench-rows>
      ${renderChecksums(bench)}${renderFooter(bench)}
      <bench-hover .bench=${bench}></bench-hover>`;
  }

  /** A place in the file: in the box of captures if it is there, else in a text editor. */
  private async reveal(line: number, column: number): Promise<void> {
    const { bench } = this;
    if (line <= bench.parts.headLines) return bench.host.openAsText(line);
    bench.show({ showsInput: true });
    await this.updateComplete;
    this.captures.reveal(line, column);
  }

  private paste(event: Event, text: string | null | undefined): void {
    if (!text) return;
    const { box } = this.captures;
    const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
    const pasted = readPasted(text) ?? (isTyping ? undefined : { codes: text.trim().split(/\r\n?|\n/), settings: {} });
    if (!pasted) return;
    event.preventDefault();
    if (event.target === box) this.bench.import(pasted, box.selectionStart, box.selectionEnd);
    else this.bench.import(pasted);
  }

  /** VS Code focuses the window, and nothing in it. */
  private keepFocus(): void {
    if (document.activeElement !== document.body || !document.hasFocus()) return;
    if (this.bench.sheet.rows.length === 0) this.captures.box.focus();
    else this.querySelector<HTMLElement>("[role=grid]")?.focus();
  }
}
