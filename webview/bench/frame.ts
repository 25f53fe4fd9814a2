// The header and the footer.
import { html, nothing, type TemplateResult } from "lit";
import type { BenchRow } from "../../src/analysis/bench/rows";
import { countOnes, MAX_ROW_BITS } from "../../src/analysis/bit-text";
import { icon, iconButton } from "../components/parts";
import { clamp } from "../pure/bit-ranges";
import { counted } from "../pure/format";
import type { Bench, ViewState } from "./bench";
import { labelled, numberBox, toggle } from "./controls";

export function renderHeader(bench: Bench, reveal: (line: number, column: number) => void): TemplateResult {
  const { sheet, view, tools } = bench;
  const { rows, differing, problems } = sheet;
  const facts = [
    counted(rows.length, "row"),
    rows.length > 1 && `${countOnes(differing).toLocaleString("en-US")} of ${counted(differing.length, "bit")} differ`,
  ];
  const [problem] = problems;
  const mode = (name: ViewState["mode"], label: string): TemplateResult =>
    html`<button aria-pressed=${view.mode === name} @click=${() => bench.show({ mode: name })}>${label}</button>`;
  return html`<header>
    <button
      class="tool"
      title="Show or hide the captures and the settings"
      aria-expanded=${view.showsInput}
      @click=${() => bench.show({ showsInput: !view.showsInput })}
    >
      ${icon(view.showsInput ? "chevron-down" : "chevron-right")}Captures
    </button>
    <span class="facts">${facts.filter(Boolean).map((fact) => html`<span>${fact}</span>`)}</span>
    ${
      problem
        ? html`<button
            class="tool problems"
            title="Line ${problem.line}, column ${problem.column}: ${problem.message}"
            @click=${() => reveal(problem.line, problem.column)}
          >
            ${icon("error")}${counted(problems.length, "problem")}
          </button>`
        : nothing
    }
    <button
      class="tool"
      title="Search the rows for a sum, an XOR or a CRC"
      aria-label="Find Checksum"
      @click=${() => tools.findChecksum()}
    >
      ${icon("search")}<span class="wide">Find Checksum</span>
    </button>
    <button
      class="tool"
      title="Convert the format to a .bitfmt layout"
      aria-label="Convert to Layout"
      @click=${() => tools.convertToLayout()}
    >
      ${icon("symbol-structure")}<span class="wider">Convert to Layout</span>
    </button>
    ${iconButton("link", "Copy Share Link", () => tools.copyShareLink())}
    ${iconButton("go-to-file", "Open as Text", () => bench.host.openAsText(1))}
    ${view.mode === "fields" ? toggle("Stages", "Show the result of each transform", view.showsStages, () => bench.show({ showsStages: !view.showsStages })) : nothing}
    <div class="segmented" role="group" aria-label="Show the rows as">
      ${mode("fields", "Format")}${mode("table", "Table")}
    </div>
  </header>`;
}

export function renderFooter(bench: Bench): TemplateResult {
  const row = bench.selectedRow;
  const [problem] = bench.sheet.file.problems;
  let status: TemplateResult | string = bench.sheet.rows.length > 0 ? "Select a row to shift or invert it alone." : "";
  if (row) status = `Line ${row.line} · ${counted(row.capture.bits.length, "bit")}`;
  if (problem) status = html`${icon("error")}<span class="value">Line ${problem.line}: ${problem.message}</span>`;
  return html`<footer>
    <span class="selected" role="status">${status}</span>
    ${row && !row.capture.code.error ? renderAdjustments(bench, row) : nothing}
  </footer>`;
}

function renderAdjustments(bench: Bench, row: BenchRow): TemplateResult {
  const { adjustment } = row.capture.code;
  const side = (name: "left" | "right", label: string): TemplateResult => {
    const set = (value: string): void =>
      bench.adjust(row, { [name]: clamp(Math.trunc(Number(value)), -MAX_ROW_BITS, MAX_ROW_BITS) });
    return labelled(label, numberBox(label, String(adjustment[name] || ""), "0", set));
  };
  return html`<div class="controls" role="group" aria-label="Adjust this row">
    ${toggle("Invert row", "Invert this row alone", adjustment.invert, () => bench.adjust(row, { invert: !adjustment.invert }))}
    ${side("left", "Pad left")} ${side("right", "Pad right")}
  </div>`;
}
