// The table with its filter above it, and its plot below.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Editor } from "../model/editor";
import { counted } from "../pure/format";
import { dropDown, keepEditingKeys, renderRefusal, renderWork, toggleButton } from "./fields";
import { iconButton } from "./parts";
import "./plot";
import "./table";

export function renderTablePane(editor: Editor): TemplateResult {
  const { table, plot } = editor;
  const { choices = [], filter, saved } = table;
  if (table.choices?.length === 0) {
    return html`<p class="welcome">A table shows the elements of an array, and this layout finds none in the file.</p>`;
  }
  const error = filter.fits ? filter.answer?.error : undefined;
  return html`<div class="bar">
      ${dropDown(
        "Array",
        choices.map(({ id, path }) => [id, path] as const),
        saved.array,
        (id) => table.setArray(id),
      )}
      <input
        aria-label="Filter"
        placeholder=${exampleFilter(editor)}
        spellcheck="false"
        aria-invalid=${error !== undefined}
        aria-describedby=${error ? "filter-error" : nothing}
        .value=${live(saved.where)}
        @input=${({ target }: Event) => table.change({ where: (target as HTMLInputElement).value })}
        @keydown=${keepEditingKeys}
      />
      <span class="outcome">
        <span class="count" role="status">${error ? "" : countText(editor)}</span>
        ${renderWork(filter, "filtering")}
        ${toggleButton("warning", "Only rows with problems", saved.onlyProblems, (onlyProblems) => table.change({ onlyProblems }))}
        ${table.canHideColumns ? toggleButton("table", `Show all ${table.columns.length} columns, even empty ones`, !table.hidesEmptyColumns, (isOn) => table.showEmptyColumns(isOn)) : nothing}
        ${toggleButton("graph-line", "Plot a column", plot.saved.isShown, (isOn) => (isOn ? plot.show() : plot.set({ isShown: false })))}
        ${iconButton("export", "Export…", () => editor.run("export"))}
      </span>
    </div>
    ${renderRefusal("filter-error", error?.message)}
    <bitfmt-table class=${error ? "outdated" : ""} .editor=${editor}></bitfmt-table>
    ${plot.saved.isShown ? html`<bitfmt-plot .editor=${editor}></bitfmt-plot>` : nothing}`;
}

function exampleFilter({ plot }: Editor): string {
  const column = plot.choices.find(({ unit }) => unit) ?? plot.choices.at(0);
  return column ? `Filter, such as ${column.name} > 10` : "Filter";
}

function countText({ table }: Editor): string {
  const { answer, fits } = table.filter;
  if (!table.isFiltered) return table.page.answer ? counted(table.position.total, "row") : "";
  return answer && fits ? `${answer.matches.toLocaleString("en-US")} of ${answer.tested.toLocaleString("en-US")}` : "";
}
