import { html, nothing, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import { live } from "lit/directives/live.js";
import { COMMON_ENCODINGS } from "../../src/codecs/text";
import { VARINT_FORMATS } from "../../src/codecs/varints";
import { hasByteOrder, type SavedFind } from "../model/find-model";
import { counted } from "../pure/format";
import { EditorElement } from "./editor-element";
import { dropDown, keepEditingKeys, renderRefusal, renderWork, toggleButton } from "./fields";
import { iconButton } from "./parts";

const KINDS = [
  ["hex", "Hex"],
  ["text", "Text"],
  ["number", "Number"],
  ["bits", "Bits"],
] as const;
const EXAMPLES: Record<SavedFind["kind"], string> = {
  hex: "DE AD ?? E?",
  text: "Find",
  number: "1234 or 0x4D2",
  bits: "1011 01?1",
};
const INTEGERS = [8, 16, 24, 32, 48, 64].flatMap((width) => [`u${width}`, `i${width}`]);
const TYPES = [...INTEGERS, "f16", "bf16", "f32", "f64", "ibm32", "ibm64", ...VARINT_FORMATS];
const ORDERS = [
  ["", "Either order"],
  ["be", "Big-endian"],
  ["le", "Little-endian"],
] as const;

const plain = (names: string[]): [string, string][] => names.map((name) => [name, name]);

@customElement("bitfmt-find")
export class FindBar extends EditorElement {
  @query("input") private box!: HTMLInputElement;
  private focused = 0;
  private wasOpen = false;

  protected override updated(): void {
    const { focusRequests } = this.editor.find;
    // The focus falls to the body as the bar closes, and the app passes it to the grid.
    if (!this.editor.find.saved.isOpen && this.wasOpen) this.editor.changed();
    this.wasOpen = this.editor.find.saved.isOpen;
    if (focusRequests === this.focused) return;
    this.focused = focusRequests;
    this.box.focus();
    this.box.select();
  }

  protected override render(): TemplateResult | typeof nothing {
    const { find } = this.editor;
    const { isOpen, kind, text } = find.saved;
    if (!isOpen) return nothing;
    const error = find.count.fits ? find.count.answer?.error : undefined;
    return html`<div class="bar" role="search" aria-label="Find in the bytes">
        ${dropDown("What to find", KINDS, kind, (chosen) => find.change({ kind: chosen }))}
        <input
          aria-label="Find"
          placeholder=${EXAMPLES[kind]}
          spellcheck="false"
          aria-invalid=${error !== undefined}
          aria-describedby=${error === undefined ? nothing : "find-error"}
          .value=${live(text)}
          @input=${() => find.change({ text: this.box.value })}
          @keydown=${this.key}
        />
        ${this.renderChoices()}
        <span class="outcome">
          <span class="count" role="status">${error === undefined ? this.countText() : ""}</span>
          ${renderWork(find.count, "searching", () => find.stop())}
          ${iconButton("arrow-up", "Previous match (Shift+Enter)", () => find.step(-1))}
          ${iconButton("arrow-down", "Next match (Enter)", () => find.step(1))}
          ${iconButton("close", "Close (Escape)", () => find.close())}
        </span>
      </div>
      ${renderRefusal("find-error", error)}`;
  }

  private renderChoices(): unknown {
    const { find, grid } = this.editor;
    const { kind, type, order, matchCase, encoding = grid.encoding.name } = find.saved;
    if (kind === "text") {
      return [
        toggleButton("case-sensitive", "Match case", matchCase, (isOn) => find.change({ matchCase: isOn })),
        dropDown("Encoding", plain(COMMON_ENCODINGS), encoding, (chosen) => find.change({ encoding: chosen })),
      ];
    }
    if (kind !== "number") return nothing;
    return [
      dropDown("Type", plain(TYPES), type, (chosen) => find.change({ type: chosen })),
      hasByteOrder(type) ? dropDown("Byte order", ORDERS, order, (chosen) => find.change({ order: chosen })) : nothing,
    ];
  }

  private countText(): string {
    const { count, index } = this.editor.find;
    if (!count.answer || !count.fits) return "";
    const { count: total, pending } = count.answer;
    if (pending) return `${total.toLocaleString("en-US")} so far`;
    const place = index.fits ? index.answer?.index : undefined;
    if (total === 0) return "No results";
    return place === undefined
      ? counted(total, "result")
      : `${(place + 1).toLocaleString("en-US")} of ${total.toLocaleString("en-US")}`;
  }

  private key(event: KeyboardEvent): void {
    keepEditingKeys(event);
    if (event.key === "Enter") void this.editor.find.step(event.shiftKey ? -1 : 1);
  }
}
