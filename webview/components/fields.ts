// Boxes, lists and toggles, as VS Code's own find widget has them.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Slice } from "../../src/worker/bytes/protocol";
import { icon, iconButton } from "./parts";

/** VS Code would otherwise undo an edit to the file, and not to the box. */
export function keepEditingKeys(event: KeyboardEvent): void {
  if ((event.ctrlKey || event.metaKey) && /^[zya]$/i.test(event.key)) event.stopPropagation();
}

export function dropDown<Value extends string>(
  label: string,
  options: readonly (readonly [Value, string])[],
  chosen: Value | undefined,
  choose: (value: Value) => unknown,
): TemplateResult {
  const onChange = ({ target }: Event): unknown => choose((target as HTMLSelectElement).value as Value);
  return html`<select aria-label=${label} title=${label} @change=${onChange}>
    ${options.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
  </select>`;
}

export const toggleButton = (
  name: string,
  label: string,
  isOn: boolean,
  set: (isOn: boolean) => unknown,
): TemplateResult =>
  html`<button class="tool toggle" title=${label} aria-label=${label} aria-pressed=${isOn} @click=${() => set(!isOn)}>
    ${icon(name)}
  </button>`;

interface LongWork {
  answer?: Slice;
  isPending: boolean;
  isStopped: boolean;
  setStopped(isStopped: boolean): void;
}

/** How far it has come, with a button that stops it or lets it go on. Nothing once it is done. */
export function renderWork(
  work: LongWork,
  what: string,
  stop = () => work.setStopped(true),
): TemplateResult | typeof nothing {
  if (!work.isPending) return nothing;
  const percent = Math.floor(100 * (work.answer?.progress ?? 0));
  return html`<span class="work">
    <span role="progressbar" aria-label=${what} aria-valuenow=${percent}
      >${work.isStopped ? "Stopped at " : ""}${percent}%</span
    >
    ${work.isStopped ? iconButton("debug-continue", `Go on ${what}`, () => work.setStopped(false)) : iconButton("debug-stop", `Stop ${what}`, stop)}
  </span>`;
}

export const renderRefusal = (id: string, message: string | undefined): TemplateResult | typeof nothing =>
  message === undefined
    ? nothing
    : html`<div class="refusal-holder"><p class="refusal" id=${id} role="alert">${message}</p></div>`;
