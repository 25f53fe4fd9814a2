import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

export const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;

export const labelled = (label: string, control: TemplateResult): TemplateResult =>
  html`<label><span>${label}</span>${control}</label>`;

export function toggle(label: string, title: string, isOn: boolean, action: () => unknown): TemplateResult {
  return html`<button class="toggle" title=${title} aria-pressed=${isOn} @click=${action}>${label}</button>`;
}

/** A lone minus sign is the start of a number, and changes nothing yet. */
export function numberBox(
  label: string,
  value: string,
  placeholder: string,
  set: (value: string) => void,
): TemplateResult {
  const isTyping = (): boolean =>
    document.activeElement instanceof HTMLInputElement && document.activeElement.validity.badInput;
  return html`<input
    type="number"
    aria-label=${label}
    placeholder=${placeholder}
    .value=${isTyping() ? value : live(value)}
    @input=${(event: Event) => isTyping() || set(valueOf(event))}
  />`;
}
