import { html, nothing, type TemplateResult } from "lit";
import type { Row } from "../../src/worker/protocol";
import { inBase, type OffsetBase } from "../pure/format";
import { icon, tintClass } from "./parts";

export interface RowState {
  index: number;
  offsetBase: OffsetBase;
  selected: boolean;
  /** The tree's cursor is on it. */
  current: boolean;
  /** Its bytes are under the pointer. */
  hovered: boolean;
}

export const rowElementId = (index: number): string => `row-${index}`;

/** About how many pixels the indent, the twistie and the name take. */
export const labelWidth = ({ depth, name }: Row): number => 12 * depth + 24 + 7.2 * name.length;

export function renderTreeRow(row: Row, { index, offsetBase, selected, current, hovered }: RowState): TemplateResult {
  const hasProblem = row.problems.length > 0;
  const classes = [
    row.kind,
    row.dimmed ? "dimmed" : "",
    current ? "current" : "",
    hovered ? "hovered" : "",
    hasProblem || row.hasProblemInside ? "has-problem" : "",
  ];
  return html`<div
    class="tree-row ${classes.join(" ")}"
    role="treeitem"
    id=${rowElementId(index)}
    aria-level=${row.depth + 1}
    aria-posinset=${row.position}
    aria-setsize=${row.siblings}
    aria-expanded=${row.expandable ? row.expanded : nothing}
    aria-selected=${selected}
    aria-invalid=${hasProblem ? "true" : nothing}
    .style=${`--depth: ${row.depth}`}
  >
    <span class="label">
      <span class="indent"></span>
      <span class="twistie">${renderTwistie(row)}</span>
      <span class="name">${row.name}</span>
      ${row.pointer ? badge("link", "Read through a pointer") : nothing}
    </span>
    <span class="content">
      ${row.swatch ? html`<i class="swatch" .style=${swatchStyle(row.swatch)}></i>` : nothing}
      <span class="value ${row.valueKind}">${row.value}</span>
      ${row.opens === undefined ? nothing : badge("file-binary opens", "Show the transformed bytes")}
      ${hasProblem ? html`${badge("error", "Problem")}<span class="message">${row.problems.join(" ")}</span>` : nothing}
      ${!hasProblem && row.hasProblemInside ? badge("warning", "Holds a problem") : nothing}
    </span>
    <span class="offset">${inBase(row.offset, offsetBase)}</span>
    <span class="size">${row.size}</span>
  </div>`;
}

/** A row that does not open uses the place for the colour that its bytes have in the grid. */
function renderTwistie(row: Row): TemplateResult | typeof nothing {
  if (row.expandable) return icon(row.expanded ? "chevron-down" : "chevron-right");
  if (row.kind === "computed") return html`<i class="equals" aria-hidden="true">=</i>`;
  if (row.kind === "gap") return html`<i class="chip gap"></i>`;
  return row.tint === undefined ? nothing : html`<i class="chip ${tintClass(row.tint)}"></i>`;
}

const badge = (name: string, label: string): TemplateResult =>
  html`<i class="badge codicon codicon-${name}" role="img" aria-label=${label}></i>`;

const swatchStyle = (colour: string): string => (/^#[0-9a-f]{6,8}$/i.test(colour) ? `background: ${colour}` : "");
