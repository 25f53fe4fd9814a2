import { html, nothing, type TemplateResult } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import type { OpenValue } from "../model/value-editing";
import { clamp } from "../pure/bit-ranges";
import { EditorElement } from "./editor-element";

type Choice = NonNullable<OpenValue["choices"]>[number];

const LEAST_WIDTH = 200;
const MARGIN = 4;
/** With Ctrl these are the text box's. VS Code would take Z to undo the document. */
const TEXT_KEYS = /^([acvxyz]|Arrow.*|Home|End|Backspace|Delete)$/i;

/** The box over a row's value in which it is edited, with its hint, its choices or its refusal. */
@customElement("bitfmt-value-box")
export class ValueBox extends EditorElement {
  @query("input") private input?: HTMLInputElement;
  /** What has been typed, once anything has. */
  @state() private typed?: string;
  @state() private active = -1;
  private prepared?: OpenValue;

  private get choices(): Choice[] {
    const wanted = this.typed?.trim().toLowerCase() ?? "";
    const all = this.editor.values.open?.choices ?? [];
    return all.filter(({ name, detail }) => name.toLowerCase().includes(wanted) || detail === wanted);
  }

  protected override willUpdate(): void {
    const { open } = this.editor.values;
    if (open === this.prepared) return;
    this.typed = undefined;
    this.active = this.choices.findIndex(({ name }) => name === open?.text);
    if (!open && document.activeElement === this.input) document.querySelector<HTMLElement>("[role=tree]")?.focus();
  }

  protected override render(): TemplateResult | typeof nothing {
    const { open } = this.editor.values;
    if (!open) return nothing;
    const { choices, active } = this;
    return html`<div
      class="value-box ${open.refusal ? "refused" : ""}"
      data-vscode-context='{"preventDefaultContextMenuItems": false}'
    >
      <input
        type="text"
        spellcheck="false"
        autocomplete="off"
        role=${open.choices ? "combobox" : nothing}
        aria-label="Value of ${this.editor.selection.field?.path}"
        aria-describedby="value-note"
        aria-invalid=${open.refusal ? "true" : nothing}
        aria-expanded=${open.choices ? choices.length > 0 : nothing}
        aria-controls=${choices.length > 0 ? "value-choices" : nothing}
        aria-activedescendant=${active < 0 ? nothing : `choice-${active}`}
        @input=${this.change}
        @keydown=${this.key}
        @blur=${this.leave}
      />
      <div class="popup" @pointerdown=${(event: Event) => event.preventDefault()}>
        ${
          choices.length > 0
            ? html`<div id="value-choices" role="listbox">
                ${choices.map((choice, i) => this.renderChoice(choice, i))}
              </div>`
            : nothing
        }
        <p id="value-note" role=${open.refusal ? "alert" : nothing}>${open.refusal ?? open.hint}</p>
      </div>
    </div>`;
  }

  protected override updated(): void {
    const { input } = this;
    const { open } = this.editor.values;
    const isNew = open !== this.prepared;
    this.prepared = open;
    if (!open || !input) return;
    // The tree may draw the row after this.
    queueMicrotask(() => this.place());
    if (isNew) {
      input.value = open.text;
      input.focus();
      input.select();
    }
    this.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }

  private renderChoice({ name, detail }: Choice, index: number): TemplateResult {
    const choose = (): unknown => this.editor.values.enter(name);
    return html`<div role="option" id="choice-${index}" aria-selected=${index === this.active} @click=${choose}>
      <span class="name">${name}</span><span class="detail">${detail}</span>
    </div>`;
  }

  private place(): void {
    const box = this.querySelector<HTMLElement>(".value-box");
    const anchor = document.querySelector(".tree-row.current .content")?.getBoundingClientRect();
    const popup = this.querySelector<HTMLElement>(".popup");
    if (!box || !anchor || !popup) return;
    const width = Math.min(Math.max(anchor.width + MARGIN, LEAST_WIDTH), innerWidth - 2 * MARGIN);
    const left = clamp(anchor.left - MARGIN, MARGIN, innerWidth - MARGIN - width);
    Object.assign(box.style, { left: `${left}px`, top: `${anchor.top}px`, width: `${width}px` });
    const below = innerHeight - anchor.bottom;
    box.classList.toggle("above", popup.offsetHeight > below && anchor.top > below);
  }

  /** A number that is typed is meant as it is, even if some name has it in it. */
  private change(): void {
    const typed = (this.typed = this.input?.value ?? "");
    const exact = this.choices.findIndex(({ name }) => name === typed.trim());
    this.active = exact >= 0 || /^\s*([-+\d]|$)/.test(typed) || this.choices.length === 0 ? exact : 0;
    this.editor.values.setRefusal(undefined);
  }

  private key(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, isComposing } = event;
    const { values } = this.editor;
    const { choices } = this;
    const enter = (): void => void values.enter(choices[this.active]?.name ?? this.input?.value ?? "");
    if (ctrlKey || metaKey ? !TEXT_KEYS.test(key) : /^F\d+$/.test(key)) {
      if (key === "s") enter();
      return;
    }
    event.stopPropagation();
    if (isComposing) return;
    if (key === "Enter") enter();
    else if (key === "Escape" || key === "Tab") values.close();
    else if ((key === "ArrowDown" || key === "ArrowUp") && choices.length > 0)
      this.active =
        key === "ArrowDown" ? (this.active + 1) % choices.length : (this.active > 0 ? this.active : choices.length) - 1;
    else return;
    event.preventDefault();
  }

  /** Going to another window, to copy the value from there, leaves the box open. */
  private leave(): void {
    if (document.hasFocus() && this.editor.values.open) this.editor.values.close();
  }
}
