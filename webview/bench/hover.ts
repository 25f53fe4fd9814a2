import { html, nothing, type TemplateResult } from "lit";
import { customElement } from "lit/decorators.js";
import { textOf, type Cell } from "../../src/analysis/bench/cells";
import { fieldNotation, labelOf } from "../../src/analysis/bench/format";
import { integerReadings, otherReadings } from "../../src/analysis/bench/readings";
import { countOnes } from "../../src/analysis/bit-text";
import { icon } from "../components/parts";
import { clamp } from "../pure/bit-ranges";
import { counted } from "../pure/format";
import { BenchElement } from "./bench-element";
import { cellsOf } from "./fields";

const MARGIN = 4;
/** Wider numbers would not fit the card. */
const MOST_BITS = 128;

/** The other readings of a field. */
@customElement("bench-hover")
export class Hover extends BenchElement {
  protected override render(): TemplateResult | typeof nothing {
    const { hover, sheet } = this.bench;
    if (!hover) return nothing;
    const { row, line, column } = hover.place;
    const cell: Cell | undefined = cellsOf(sheet.bits[row], sheet.formats[line].format, sheet.settings["zero-fill"])[
      column
    ];
    if (!cell) return nothing;
    const { field, start, end, short } = cell;
    const stored = sheet.bits[row].slice(start, end).padEnd(cell.value.length, "0");
    const differing = countOnes(sheet.differing.slice(start, end));
    const change =
      differing > 0 ? `${differing} ${differing === 1 ? "differs" : "differ"} between rows` : "the same in every row";
    const lack = `The row lacks ${counted(field.width - (end - start), "bit")} of this field${short === "zerofill" ? ", which are taken as zeros" : ""}.`;
    return html`<div id="hover" role="tooltip">
      <section>
        <div class="title">
          <span class="path"
            >${labelOf(field)} <span class="value">${textOf(cell.glyphs).trim().slice(0, 64)}</span></span
          >
          <code class="type">${fieldNotation(field)}</code>
        </div>
        <p class="note">
          ${end - start === 1 ? `Bit ${start}` : `Bits ${start}–${end - 1}`}${sheet.rows.length > 1 ? ` · ${change}` : ""}
        </p>
        ${short ? html`<p class="note">${icon("warning")}${lack}</p>` : nothing}
      </section>
      ${stored.length > 1 && stored.length <= MOST_BITS ? renderReadings(stored) : nothing}
    </div>`;
  }

  protected override updated(): void {
    const [card, anchor] = [this.querySelector<HTMLElement>("#hover"), this.bench.hover?.anchor];
    if (!card || !anchor) return;
    card.style.left = "0";
    const fitsBelow = anchor.bottom + card.offsetHeight + 2 * MARGIN < innerHeight;
    const top = fitsBelow ? anchor.bottom + MARGIN : anchor.top - MARGIN - card.offsetHeight;
    card.style.top = `${Math.max(MARGIN, top)}px`;
    card.style.left = `${clamp(anchor.left, MARGIN, innerWidth - MARGIN - card.offsetWidth)}px`;
  }
}

function renderReadings(stored: string): TemplateResult {
  const integers = integerReadings(stored).map(
    ({ name, flags, hex, unsigned, signed }) =>
      html`<tr>
        <th>${name} <code>${flags}</code></th>
        <td>${hex}</td>
        <td>${unsigned}</td>
        <td>${signed}</td>
      </tr>`,
  );
  const others = otherReadings(stored).map(
    ([name, text]) =>
      html`<tr>
        <th>${name}</th>
        <td colspan="3" class="other">${text}</td>
      </tr>`,
  );
  return html`<section>
    <table>
      <thead>
        <tr>
          <td></td>
          <th>Hex</th>
          <th>Unsigned</th>
          <th>Signed</th>
        </tr>
      </thead>
      <tbody>
        ${integers}
      </tbody>
      <tbody>
        ${others}
      </tbody>
    </table>
  </section>`;
}
