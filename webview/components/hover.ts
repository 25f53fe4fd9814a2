import { html, nothing, type TemplateResult } from "lit";
import { customElement } from "lit/decorators.js";
import type { BitRange, FieldDetail } from "../../src/worker/protocol";
import { byteOf, clamp } from "../pure/bit-ranges";
import { cellPosition, hex, inBase, namedProblem, type OffsetBase } from "../pure/format";
import { character } from "../pure/text-column";
import { renderDiagram } from "./bit-diagram";
import { EditorElement } from "./editor-element";
import { icon, tintClass } from "./parts";

const MARGIN = 4;

@customElement("bitfmt-hover")
export class HoverCard extends EditorElement {
  protected override render(): TemplateResult | typeof nothing {
    const hover = this.editor.hover.shown;
    if (!hover) return nothing;
    const { fields, target } = hover;
    const isStale = fields.length > 0 && this.editor.status.layout?.error !== undefined;
    return html`<div id="hover" role="tooltip">
      ${isStale ? html`<p class="stale-note">${icon("warning")} Stale: the layout has errors.</p>` : nothing}
      ${fields.length === 0 && "cell" in target ? this.renderPlainByte(target.cell) : fields.map((field) => renderField(field, this.editor.status.settings.offsetBase))}
    </div>`;
  }

  /** Below the anchor if it fits, else above, else beside it; made more compact where that helps. */
  protected override updated(): void {
    const card = this.querySelector<HTMLElement>("#hover");
    const anchor = this.editor.hover.shown?.anchor;
    if (!card || !anchor) return;
    const [below, above] = [innerHeight - anchor.bottom - 2 * MARGIN, anchor.top - 2 * MARGIN];
    card.style.left = "0";
    card.classList.remove("compact");
    card.classList.toggle("compact", card.childElementCount > 1 && card.offsetHeight > Math.max(below, above));

    const { offsetWidth: width, offsetHeight: height } = card;
    const isBeside = height > Math.max(below, above);
    const top = height <= below || isBeside ? anchor.bottom + MARGIN : anchor.top - MARGIN - height;
    const besideLeft =
      anchor.right + width + MARGIN < innerWidth ? anchor.right + MARGIN : anchor.left - MARGIN - width;
    card.style.top = `${clamp(top, MARGIN, innerHeight - MARGIN - height)}px`;
    card.style.left = `${clamp(isBeside ? besideLeft : anchor.left, MARGIN, innerWidth - MARGIN - width)}px`;
  }

  private renderPlainByte(cell: BitRange): TemplateResult | typeof nothing {
    const offset = byteOf(cell.start);
    const byte = this.editor.grid.byteAt(offset);
    if (this.editor.grid.hasHole(offset))
      return html`<section>A hole: the file has no data for this address.</section>`;
    if (byte === undefined) return nothing;
    const mask = cell.end - cell.start === 8 ? 0xff : 0x80 / 2 ** (cell.start % 8);
    const text = character(byte, this.editor.grid.encoding);
    return html`<section>
      <div class="title">
        <span class="path"
          >${cellPosition(8 * this.editor.grid.base + cell.start, cell.end - cell.start, this.editor.status.settings.offsetBase)}</span
        >
      </div>
      <div class="reading">
        <span class="value">${byte} = 0x${hex(byte, 2)}${text === undefined ? "" : ` = '${text}'`}</span>
      </div>
      <div class="place">${renderDiagram({ diagram: [{ offset, byte, mask }], ranges: [cell] })}</div>
    </section>`;
  }
}

function renderField(field: FieldDetail, base: OffsetBase): TemplateResult {
  const note = (name: string, text: string): TemplateResult => html`<p class="note ${name}">${icon(name)}${text}</p>`;
  return html`<section>
    <div class="title">
      <i class="chip ${field.kind === "gap" ? "gap" : tintClass(field.tint)}"></i>
      <span class="path">${field.path}</span>
      <code class="type">${field.type}</code>
    </div>
    <div class="reading">
      <span class="value">${field.value}</span>
      ${field.raw === undefined ? nothing : html`<span class="raw">raw ${field.raw}</span>`}
    </div>
    <div class="place">
      ${renderDiagram(field)}
      <span class="position">${[inBase(field.position, base), field.size].filter(Boolean).join(" · ")}</span>
    </div>
    ${field.doc?.split("\n\n").map((paragraph) => html`<p class="doc">${paragraph}</p>`)}
    ${field.problems.map((problem) => note("error", namedProblem(field.path, problem)))}
    ${field.fix === undefined ? nothing : note("lightbulb", `Fix Value sets it to ${field.fix}.`)}
    ${field.pointsTo.map(({ path }) => note("link", `Points to ${path}. Press Enter to follow.`))}
    ${field.opens ? note("file-binary", "Transformed. Press Enter to show the bytes that come out.") : nothing}
  </section>`;
}
