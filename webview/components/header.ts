import { html, nothing, type TemplateResult } from "lit";
import type { Survey } from "../../src/worker/protocol";
import type { Editor } from "../model/editor";
import { counted, fileSize, percentage } from "../pure/format";
import type { GridMode } from "../pure/grid-geometry";
import { icon, iconButton } from "./parts";

const PANES = [
  ["tree", "Tree"],
  ["table", "Table"],
  ["inspector", "Inspector"],
] as const;

export function renderHeader(editor: Editor): TemplateResult {
  const { layout, searching, survey, file } = editor.status;
  const { call } = editor.host;
  const facts = [
    survey?.summary,
    survey?.coverage === undefined || file.size === 0 ? undefined : `${percentage(survey.coverage)} covered`,
    file.error ? undefined : fileSize(file.size),
  ];
  return html`<header>
    <button class="tool layout" title="Select a layout" aria-haspopup="listbox" @click=${() => call.selectLayout()}>
      ${icon(layout?.bundled ? "library" : "file-code")}
      <span class="name">${layout?.name ?? (searching ? "" : "No layout")}</span>${icon("chevron-down")}
    </button>
    ${layout ? iconButton("go-to-file", "Open the layout to the side", () => call.openLayout()) : nothing}
    <span class="facts">${facts.filter(Boolean).map((fact) => html`<span>${fact}</span>`)}</span>
    ${file.readOnly ? html`<span class="read-only" title=${file.readOnly}>${icon("lock")}Read-only</span>` : nothing}
    ${file.isFollowing ? html`<button class="tool following" title="Stop following the file" @click=${() => call.setFollowing(false)}>${icon("fold-down")}<span>Following</span></button>` : nothing}
    ${survey ? [renderChecking(editor, survey), renderProblems(editor, survey)] : nothing}
    <div class="segmented" role="group" aria-label="Show the bytes as">
      ${renderMode(editor, "hex", "Hex")}${renderMode(editor, "bits", "Bits")}
    </div>
    <div class="segmented" role="group" aria-label="Show beside the bytes">
      ${PANES.map(([pane, label]) => html`<button aria-pressed=${editor.pane === pane} @click=${() => editor.showPane(pane)}>${label}</button>`)}
    </div>
    ${editor.hasTree && !survey?.done ? renderProgress(survey?.progress ?? 0) : nothing}
  </header>`;
}

function renderChecking(
  { host: { call } }: Editor,
  { done, stopped, progress }: Survey,
): TemplateResult | typeof nothing {
  if (done && !stopped) return nothing;
  const button = stopped
    ? iconButton("debug-restart", "Check the file again", () => call.restartDecoder())
    : iconButton("debug-stop", "Stop checking the file", () => call.query("stopSurvey", []));
  return html`<span class="checking"
    ><span>${stopped ? "Stopped at" : "Checking,"} ${Math.floor(100 * progress)}%</span>${button}</span
  >`;
}

function renderProblems({ problems, status }: Editor, survey: Survey): TemplateResult | typeof nothing {
  if (survey.problems === 0) {
    return survey.done && !survey.stopped && !status.file.capture?.problemCount
      ? html`<span class="problems none">${icon("check")}<span>No problems</span></span>`
      : nothing;
  }
  return html`<span class="problems">
    <button class="tool" title="Go to the next problem (F8)" @click=${() => problems.step(1)}>
      ${icon("error")}${counted(survey.problems, "problem")}
    </button>
    ${iconButton("arrow-up", "Previous problem (Shift+F8)", () => problems.step(-1))}
    ${iconButton("arrow-down", "Next problem (F8)", () => problems.step(1))}
  </span>`;
}

function renderMode(editor: Editor, mode: GridMode, label: string): TemplateResult {
  return html`<button aria-pressed=${editor.grid.saved.mode === mode} @click=${() => editor.setMode(mode)}>
    ${label}
  </button>`;
}

function renderProgress(share: number): TemplateResult {
  return html`<div
    class="progress"
    role="progressbar"
    aria-label="Checking the file"
    aria-valuenow=${Math.floor(share * 100)}
    .style=${`width: ${Math.max(2, share * 100)}%`}
  ></div>`;
}
