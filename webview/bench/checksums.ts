import { html, nothing, type TemplateResult } from "lit";
import type { Fit } from "../../src/analysis/checksum/report";
import { icon, iconButton, linkButton } from "../components/parts";
import type { Bench } from "./bench";

export function renderChecksums(bench: Bench): TemplateResult | typeof nothing {
  const { tools, sheet } = bench;
  if (!tools.checksums) return nothing;
  const { rows, report } = tools.checksums;
  const mark = !report
    ? "loading codicon-modifier-spin"
    : report.tooFewRows
      ? "warning"
      : report.fits.length > 0
        ? "check"
        : "info";
  const isStale = report && rows !== sheet.bits;
  return html`<section class="checksums" aria-label="Checksums">
    <div class="summary">
      ${icon(isStale ? "history" : mark)}
      <span role="status"
        >${isStale ? "The rows have changed since this search." : (report?.summary ?? "Searching…")}</span
      >
      ${isStale ? linkButton("Search again", () => tools.findChecksum()) : nothing}
      ${iconButton("close", "Close", () => tools.closeChecksums())}
    </div>
    <ul>
      ${report?.fits.map((fit) => renderFit(bench, fit, report.rows))}
    </ul>
  </section>`;
}

function renderFit({ host }: Bench, { description, line, rows, certain }: Fit, total: number): TemplateResult {
  const share =
    rows === total ? "every row" : `${rows.toLocaleString("en-US")} of ${total.toLocaleString("en-US")} rows`;
  return html`<li>
    <div>${description} <span class="note">Fits ${share}${certain ? "" : ", perhaps by chance"}</span></div>
    <div class="line">
      <code>${line}</code
      >${iconButton("copy", "Copy the line", () => host.copy(line, "Copied. Paste it into a layout."))}
    </div>
  </li>`;
}
