import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { InspectorRow, Reading } from "../../src/display/inspector";
import type { Editor } from "../model/editor";
import { WIDEST_INTEGER } from "../model/inspector-model";
import { bitCount } from "../pure/bit-ranges";
import { bitLength, cellPosition, fileSize, hex } from "../pure/format";
import { dropDown, keepEditingKeys, renderWork } from "./fields";

const WIDEST_READING = 64;
const BIT_ORDERS = [
  ["msb", "High bit first"],
  ["lsb", "Low bit first"],
] as const;

export function renderInspector(editor: Editor): TemplateResult {
  const { inspector, grid, status } = editor;
  const { start, readings } = inspector;
  const rows = readings.answer ?? [];
  const { current } = editor.selection;
  // A click in the grid selects a field, but asks about the cursor. A few bytes are likelier a number than something to sum.
  const isSelectionFirst = current?.kind === "span" && bitCount(current.ranges) > WIDEST_READING;
  const groups = [...new Set(rows.map(({ group }) => group))];
  const place = cellPosition(
    8 * grid.base + start,
    start % 8 === 0 ? grid.geometry.cells.bitsPerCell : 1,
    status.settings.offsetBase,
  );
  return html`<div class="bar">
      <span class="lead">At ${place}</span>
      ${grid.saved.mode === "bits" ? dropDown("Bit order", BIT_ORDERS, inspector.lsb ? "lsb" : "msb", (order) => inspector.setLsb(order === "lsb")) : nothing}
      <label title="Also read an integer of this many bits. It follows the selection until you type one.">
        Width
        <input
          class="width"
          type="number"
          min="1"
          max=${WIDEST_INTEGER}
          .value=${live(String(inspector.width))}
          @change=${({ target }: Event) => inspector.setWidth((target as HTMLInputElement).valueAsNumber)}
          @keydown=${keepEditingKeys}
        />
      </label>
    </div>
    <div class="inspector" tabindex="0" role="region" aria-label="Inspector">
      <table>
        <thead>
          <tr>
            <th scope="col">Type</th>
            <th scope="col">Big-endian</th>
            <th scope="col">Little-endian</th>
          </tr>
        </thead>
        ${isSelectionFirst ? renderSelection(editor) : nothing}
        ${groups.map(
          (group) =>
            html`<tbody>
              ${heading(group)}${rows.filter((row) => row.group === group).map(renderRow)}
            </tbody>`,
        )}
        ${isSelectionFirst ? nothing : renderSelection(editor)}
      </table>
    </div>`;
}

const heading = (text: string, extra: unknown = nothing): TemplateResult =>
  html`<tr class="group">
    <th scope="rowgroup" colspan="3"><span>${text}${extra}</span></th>
  </tr>`;

const renderRow = ({ type, readings }: Omit<InspectorRow, "group">): TemplateResult =>
  html`<tr>
    <th scope="row">${type}</th>
    ${readings.map((reading) => renderReading(reading, 3 - readings.length))}
  </tr>`;

const renderReading = ({ text, bits }: Reading, span: number): TemplateResult =>
  html`<td
    colspan=${span}
    class=${text ? "" : "none"}
    title=${text && bits ? bitLength(bits) : nothing}
    .textContent=${text || "–"}
  ></td>`;

function renderSelection({ inspector: { range, checksums } }: Editor): TemplateResult | typeof nothing {
  if (!range) return nothing;
  const bits = range.end - range.start;
  const length = [
    bitLength(bits),
    bits % 8 === 0 && bits >= 80 && `0x${hex(bits / 8)}`,
    bits >= 8 * 1024 && fileSize(bits / 8),
  ];
  const sums = (checksums.answer?.sums ?? []).map(({ name, value }) => ({ name, value: checksums.fits ? value : "…" }));
  return html`<tbody>
    ${heading("Selection", renderWork(checksums, "summing"))}
    ${[{ name: "Length", value: length.filter(Boolean).join(" = ") }, ...sums].map(({ name, value }) => renderRow({ type: name, readings: [{ text: value, bits: 0 }] }))}
  </tbody>`;
}
