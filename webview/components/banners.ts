import { html, nothing, type TemplateResult } from "lit";
import { RESOLUTIONS } from "../../src/bytes/resolutions";
import type { DecoderFault, LayoutStatus } from "../../src/extension/view-protocol";
import type { Editor } from "../model/editor";
import { counted } from "../pure/format";
import { icon, iconButton, linkButton } from "./parts";

type Part = TemplateResult | typeof nothing;

function banner(
  severity: "warning" | "error",
  message: TemplateResult | string,
  action: Part = nothing,
): TemplateResult {
  return html`<div class="banner ${severity}" role="alert">
    ${icon(severity)}<span class="message">${message}</span>${action}
  </div>`;
}

export function renderFileBanner({ status, host }: Editor): Part {
  const { error, conflict } = status.file;
  if (!conflict) return error ? banner("error", error) : nothing;
  const choices = conflict.choices.map((choice) => {
    const { title, effect } = RESOLUTIONS[choice];
    return html`<button class="link" title="This ${effect}." @click=${() => host.call.resolveConflict(choice)}>
      ${title}
    </button>`;
  });
  return banner(
    "warning",
    `${conflict.message} What should happen to your edits?`,
    html`<span class="choices">${choices}</span>`,
  );
}

/** The region is always there, or a screen reader would not speak what appears in it. */
export function renderNotice({ notices: { shown } }: Editor): TemplateResult {
  return html`<div class="notices" aria-live="polite">
    ${shown ? html`<div class="notice">${icon(shown.severity)}<span>${shown.text}</span></div>` : nothing}
  </div>`;
}

export function renderFaultBanner({ host }: Editor, { message, restarted }: DecoderFault): TemplateResult {
  return restarted
    ? banner(
        "warning",
        message,
        iconButton("close", "Dismiss", () => host.call.dismissFault()),
      )
    : banner(
        "error",
        message,
        linkButton("Restart", () => host.call.restartDecoder()),
      );
}

export function renderLayoutBanner({ host, hasTree }: Editor, { name, error }: LayoutStatus): Part {
  if (!error) return nothing;
  const lead = hasTree ? html`<strong>Stale.</strong> ` : nothing;
  const message = html`${lead}${name} has ${counted(error.count, "error")}: ${error.message}`;
  const open = linkButton(error.place ? `Line ${error.place.line}` : "Open", () => host.call.openLayout(error.place));
  return banner(hasTree ? "warning" : "error", message, open);
}

/** The way back from a transformed field's bytes. */
export function renderSpaceBar({ grid, selection }: Editor): Part {
  const { opened } = grid.saved;
  if (!opened) return nothing;
  return html`<nav class="space-bar" aria-label="Transformed bytes">
    <button class="tool" title="Back to the bytes that these came from (Escape)" @click=${() => selection.leaveSpace()}>
      ${icon("arrow-left")}Back
    </button>
    <span class="path">${opened.path}</span>
    <span class="facts">${counted(opened.size, "byte")}, transformed</span>
  </nav>`;
}
