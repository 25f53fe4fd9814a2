import { html, type TemplateResult } from "lit";
import type { Editor } from "../model/editor";
import { linkButton } from "./parts";

/** Stands in for the tree while a file has no layout. */
export function renderWelcome({ host }: Editor): TemplateResult {
  return html`<div class="welcome">
    <p>A layout names the fields of a file. Write one, and the values appear here as you type.</p>
    <button class="primary" @click=${() => host.call.createLayout()}>Create Layout</button>
    <p>Or ${linkButton("select a layout", () => host.call.selectLayout())} that exists, yours or a bundled one.</p>
    <p>Or let bitfmt ${linkButton("guess a first draft", () => host.call.runCommand("guessLayout"))} from the data.</p>
  </div>`;
}
