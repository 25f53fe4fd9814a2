// Small pieces of markup that several components use.
import { html, type TemplateResult } from "lit";

/** As many as styles/theme.css defines. */
const TINTS = 6;

export const tintClass = (tint: number | undefined): string => (tint === undefined ? "" : `tint-${tint % TINTS}`);

export const icon = (name: string): TemplateResult => html`<i class="codicon codicon-${name}" aria-hidden="true"></i>`;

export const iconButton = (name: string, label: string, action: () => unknown): TemplateResult =>
  html`<button class="tool" title=${label} aria-label=${label} @click=${action}>${icon(name)}</button>`;

export const linkButton = (label: string, action: () => unknown): TemplateResult =>
  html`<button class="link" @click=${action}>${label}</button>`;
