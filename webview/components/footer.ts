import { html, nothing, type TemplateResult } from "lit";
import type { FieldDetail } from "../../src/worker/protocol";
import type { Editor } from "../model/editor";
import { bitCount } from "../pure/bit-ranges";
import { bitLength, cellPosition, namedProblem, readsOn } from "../pure/format";
import { icon, iconButton } from "./parts";

/** Says what is selected, and offers the places that it leads to. */
export function renderFooter(editor: Editor): TemplateResult {
  const { current, field, cursor } = editor.selection;
  const bits = bitCount(current?.ranges ?? []);
  return html`<footer>
    <span class="selected" role="status">${field ? renderField(editor, field) : nothing}</span>
    ${field ? renderActions(editor, field) : nothing}
    ${field?.kind === "gap" || (current && !editor.status.layout && !editor.status.searching) ? renderAddField(editor) : nothing}
    <button class="tool cursor" title="Go to an offset or a field (Ctrl+G)" @click=${() => editor.run("goTo")}>
      ${editor.grid.base > 0 ? "Address" : "Offset"}
      ${cellPosition(8 * editor.grid.base + cursor, editor.grid.geometry.cells.bitsPerCell, editor.status.settings.offsetBase)}${bits > 0 ? ` (${bitLength(bits)} selected)` : ""}
    </button>
    ${editor.grid.isEditable ? renderTypingMode(editor) : nothing}
  </footer>`;
}

const renderAddField = ({ host }: Editor): TemplateResult =>
  html`<button class="tool link" title="Name these bits in the layout" @click=${() => host.call.runCommand("addField")}>
    ${icon("add")}<span>Add Field</span>
  </button>`;

function renderTypingMode({ typing }: Editor): TemplateResult {
  const { inserts } = typing.saved;
  const keepFocus = (event: Event): void => event.preventDefault();
  if (typing.unit === "bit") {
    return html`<button
      class="tool typing-mode"
      title="Flip the bit at the cursor (X, or double-click)"
      @mousedown=${keepFocus}
      @click=${() => typing.flip()}
    >
      Flip Bit
    </button>`;
  }
  const toggle = (): void => {
    typing.finishByte();
    typing.set({ inserts: !inserts });
  };
  return html`<button
    class="tool typing-mode"
    title="Switch between overwriting and inserting (Insert)"
    @mousedown=${keepFocus}
    @click=${toggle}
  >
    ${inserts ? "Insert" : "Overwrite"}
  </button>`;
}

function renderField({ problems, status }: Editor, field: FieldDetail): TemplateResult {
  const stop = problems.current;
  const count = status.survey?.problems.toLocaleString("en-US");
  const problem = stop?.message ?? field.problems.at(0);
  return html`${problem === undefined ? nothing : icon("error")}
    ${stop ? html`<span>${stop.index + 1} of ${count}:</span>` : nothing}
    <span class="path">${field.path}${problem === undefined || readsOn(problem) ? "" : ":"}</span>
    <span class="value" title=${problem === undefined ? nothing : namedProblem(field.path, problem)}
      >${problem ?? field.value}</span
    >`;
}

function renderActions(editor: Editor, { pointsTo, opens, definition, editable, fix }: FieldDetail): TemplateResult {
  const { selection, values } = editor;
  const isWritable = !editor.status.file.readOnly;
  const action = (name: string, label: string, title: string, run: () => unknown): TemplateResult =>
    html`<button class="tool link" title=${title} @click=${run}>${icon(name)}<span>${label}</span></button>`;
  return html`${
    fix !== undefined && isWritable
      ? html`<button
          class="tool link fix"
          title="Fix Value: give the field what its check expects"
          @click=${() => values.fix()}
        >
          ${icon("lightbulb")}<span>Set to ${fix}</span>
        </button>`
      : nothing
  }
  ${editable && isWritable ? iconButton("edit", "Edit the value (F2)", () => editor.run("editValue")) : nothing}
  ${pointsTo.map(({ id, path }) => action("link", path, `Go to ${path}`, () => selection.selectId(id)))}
  ${
    opens
      ? action("file-binary", "Show bytes", "Show the transformed bytes (Enter)", () =>
          selection.openSpace(opens.space),
        )
      : nothing
  }
  ${definition ? iconButton("code", "Go to the field in the layout (F12)", () => editor.run("goToDefinition")) : nothing}`;
}
