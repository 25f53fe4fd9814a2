import { html, nothing, type TemplateResult } from "lit";
import type { FieldDetail } from "../../src/worker/protocol";
import type { Editor } from "../model/editor";
import { bitCount } from "../pure/bit-ranges";
import { bitLength, cellPosition } from "../pure/format";
import { icon, iconButton } from "./parts";

/** Says what is selected, and offers the places that it leads to. */
export function renderFooter(editor: Editor): TemplateResult {
  const { current, field, cursor } = editor.selection;
  const bits = bitCount(current?.ranges ?? []);
  return html`<footer>
    <span class="selected" role="status">${field ? renderField(editor, field) : nothing}</span>
    ${field ? renderActions(editor, field) : nothing}
    <span class="cursor">
      Offset
      ${cellPosition(cursor, editor.grid.geometry.cells.bitsPerCell)}${bits > 0 ? ` (${bitLength(bits)} selected)` : ""}
    </span>
  </footer>`;
}

function renderField({ problems, status }: Editor, field: FieldDetail): TemplateResult {
  const stop = problems.current;
  const count = status.survey?.problems.toLocaleString("en-US");
  const problem = stop?.message ?? field.problems.at(0);
  return html`${problem === undefined ? nothing : icon("error")}
    ${stop ? html`<span>${stop.index + 1} of ${count}:</span>` : nothing}
    <span class="path">${field.path}</span>
    <span class="value" title=${problem ?? nothing}>${problem ?? field.value}</span>`;
}

function renderActions(editor: Editor, { pointsTo, opens, definition }: FieldDetail): TemplateResult {
  const { selection } = editor;
  const action = (name: string, label: string, title: string, run: () => unknown): TemplateResult =>
    html`<button class="tool link" title=${title} @click=${run}>${icon(name)}<span>${label}</span></button>`;
  return html`${pointsTo.map(({ id, path }) => action("link", path, `Go to ${path}`, () => selection.selectId(id)))}
  ${
    opens
      ? action("file-binary", "Show bytes", "Show the transformed bytes (Enter)", () =>
          selection.openSpace(opens.space),
        )
      : nothing
  }
  ${definition ? iconButton("code", "Go to the field in the layout (F12)", () => editor.run("goToDefinition")) : nothing}`;
}
