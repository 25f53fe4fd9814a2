// The rows as a layout decodes them.
import { html, nothing, type TemplateResult } from "lit";
import type { Capture } from "../../src/analysis/bench/rows";
import { printable } from "../../src/codecs/text";
import type { RowTable } from "../../src/worker/bench-table";
import { icon, iconButton, linkButton } from "../components/parts";
import type { Bench, Place } from "./bench";
import { cellId } from "./fields";
import type { Table } from "./tools";

const WIDEST_COLUMN = 48;

const columnStyle = ({ path, width }: RowTable["columns"][number]): string =>
  `width: ${Math.min(WIDEST_COLUMN, Math.max(path.length, width)) + 2}ch`;

export function renderLayoutBar({ tools, host, sheet }: Bench): TemplateResult | typeof nothing {
  const { name, error } = tools.table ?? {};
  if (name === undefined) return nothing;
  const open = (): unknown => host.openLayout(sheet.settings.layout, error?.place);
  return html`<nav class="space-bar" aria-label="Layout">
      <button class="tool" title="Select a layout" aria-haspopup="listbox" @click=${() => tools.selectLayout()}>
        ${icon("file-code")}<span class="name">${name}</span>${icon("chevron-down")}
      </button>
      ${iconButton("go-to-file", "Open the layout to the side", open)}
    </nav>
    ${
      error
        ? html`<div class="banner error" role="alert">
            ${icon("error")}<span class="message">${name}: ${error.error}</span>
            ${error.place ? linkButton(`Line ${error.place.line}`, open) : nothing}
          </div>`
        : nothing
    }`;
}

export function renderNoLayout({ tools }: Bench): TemplateResult {
  return html`<div class="welcome">
    <p>A layout decodes each row into a table, with names, units and checks.</p>
    <p><button class="primary" @click=${() => tools.convertToLayout()}>Convert Format to Layout</button></p>
    <p>Or ${linkButton("select a layout", () => tools.selectLayout())} that you have.</p>
  </div>`;
}

export function renderTableHeads({ columns }: Table): TemplateResult[] {
  return columns.map(
    (column) =>
      html`<span class="column" role="columnheader" title=${column.path} .style=${columnStyle(column)}
        >${column.path}</span
      >`,
  );
}

export function renderTableRow(
  { columns, rows }: Table,
  capture: Capture,
  row: number,
  cursor: Place | undefined,
): TemplateResult {
  const { cells, problems } = rows.get(capture.bits) ?? { cells: [], problems: [] };
  const values = columns.map((column, index) => {
    const problem = problems.find(({ path }) => path === column.path)?.message;
    const kind = problem ? "invalid" : rows.size < 2 ? "" : column.varies ? "differs" : "constant";
    return html`<span
      class="column ${kind}"
      role="gridcell"
      id=${cellId({ row, line: 0, column: index })}
      title=${problem ?? (column.width > WIDEST_COLUMN ? (cells[index] ?? "") : nothing)}
      aria-selected=${cursor?.column === index}
      aria-invalid=${problem ? "true" : nothing}
      .style=${columnStyle(column)}
      .textContent=${cells[index] ?? ""}
    ></span>`;
  });
  const messages = problems.map(({ path, message }) => `${path} ${message}`.trim());
  return html`${values}<span class="notes">
      <span class="comment">${printable(capture.code.comments)}</span>
      ${messages.length > 0 ? html`<span class="flag" title=${messages.join("\n")}>${icon("error")}${messages[0]}</span>` : nothing}
    </span>`;
}
