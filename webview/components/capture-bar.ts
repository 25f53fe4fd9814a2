// What there is to say of a file that holds its bytes as text.
import { html, nothing, type TemplateResult } from "lit";
import type { CaptureStatus } from "../../src/extension/captures/text-capture";
import type { Editor } from "../model/editor";
import { FILE_SPACE } from "../model/grid-model";
import { counted, hex } from "../pure/format";
import { icon, iconButton, linkButton } from "./parts";

const MOST_RANGES = 200;

export function renderCaptureBar(editor: Editor): TemplateResult | typeof nothing {
  const { status, host } = editor;
  const { capture } = status.file;
  if (!capture) return nothing;
  return html`<nav class="space-bar capture-bar" aria-label="Text capture">
      <button class="tool" title="Read the file as…" aria-haspopup="listbox" @click=${() => host.call.readAs()}>
        ${icon("file-text")}${capture.notation}${icon("chevron-down")}
      </button>
      ${iconButton("go-to-file", "Open the text to the side", () => host.call.openAsText(1))}
      <span class="ranges">${renderRanges(editor, capture)}</span>
    </nav>
    ${capture.problemCount > 0 ? renderProblems(editor, capture) : nothing}`;
}

/** A hole may be millions of rows long, so each stretch of data is a link. */
function renderRanges({ status, selection, grid }: Editor, { base, holes }: CaptureStatus): TemplateResult[] {
  const { size } = status.file;
  if (size === 0 || grid.space !== FILE_SPACE) return [];
  const starts = [0, ...holes.slice(0, MOST_RANGES).map(({ end }) => end)];
  return starts.map((start, i) =>
    linkButton(`0x${hex(base + start)}–0x${hex(base + (holes[i]?.start ?? size) - 1)}`, () =>
      selection.selectCell({ start: 8 * start, end: 8 * start + grid.geometry.cells.bitsPerCell }),
    ),
  );
}

function renderProblems({ host }: Editor, { problems, problemCount }: CaptureStatus): TemplateResult {
  const lines = problems.map(
    ({ line, message }) =>
      html`<div>${linkButton(`Line ${line}`, () => host.call.openAsText(line))}: ${message}.</div>`,
  );
  const rest = problemCount - problems.length;
  return html`<div class="banner error" role="alert">
    ${icon("error")}<span class="message">${lines}${rest > 0 ? `And ${counted(rest, "more problem")}.` : nothing}</span>
  </div>`;
}
