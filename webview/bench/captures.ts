import { html, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import { differingPart } from "../../src/analysis/bench/text-change";
import { BenchElement } from "./bench-element";

/** As in styles/input.css. */
const LINE_HEIGHT = 19;
const PLACEHOLDER = "One capture on each line, such as {25}ab12cd8 [door]\nOr paste rtl_433 output, or a BitBench link";

/** The code lines as text, numbered as they are in the file. */
@customElement("bench-captures")
export class Captures extends BenchElement {
  @query("textarea") box!: HTMLTextAreaElement;
  private shown = "";

  reveal(line: number, column: number): void {
    const index = line - 1 - this.bench.parts.headLines;
    const lines = this.shown.split("\n", index + 1);
    const last = Array.from(lines.pop() ?? "")
      .slice(0, column - 1)
      .join("");
    const offset = [...lines, last].join("\n").length;
    this.box.setSelectionRange(offset, offset);
    this.box.focus();
    this.box.scrollTop = index * LINE_HEIGHT - this.box.clientHeight / 3;
  }

  protected override render(): TemplateResult {
    const { parts, sheet, selectedRow } = this.bench;
    const top = this.box?.scrollTop ?? 0;
    const first = Math.floor(top / LINE_HEIGHT);
    const total = parts.body.split("\n").length;
    const count = Math.max(0, Math.min(total - first, Math.ceil(this.clientHeight / LINE_HEIGHT) + 1));
    const numbers = Array.from({ length: count }, (_, i) => {
      const line = parts.headLines + first + i + 1;
      const problem = sheet.problems.find((each) => each.line === line);
      const classes = problem ? "bad" : line === selectedRow?.line ? "current" : "";
      return html`<div class=${classes} title=${problem?.message ?? ""}>${line}</div>`;
    });
    return html`<div
        class="gutter"
        aria-hidden="true"
        .style=${`width: ${String(parts.headLines + total).length + 2}ch`}
      >
        <div .style=${`margin-top: ${first * LINE_HEIGHT - top}px`}>${numbers}</div>
      </div>
      <textarea
        aria-label="Captures"
        wrap="off"
        spellcheck="false"
        placeholder=${PLACEHOLDER}
        @input=${() => this.bench.setCaptures((this.shown = this.box.value))}
        @scroll=${() => this.requestUpdate()}
      ></textarea>`;
  }

  /** Text from elsewhere replaces only what differs, and leaves the caret after it. */
  protected override updated(): void {
    const { body } = this.bench.parts;
    if (body === this.shown) return;
    const { start, oldEnd, newEnd } = differingPart(this.shown, body);
    this.box.setRangeText(body.slice(start, newEnd), start, oldEnd, this.box.matches(":focus") ? "end" : "start");
    this.shown = body;
  }
}
