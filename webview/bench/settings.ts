// The format, the transforms in their order, and the calculation.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { DEFAULT_SETTINGS, type SettingName } from "../../src/analysis/bench/settings";
import { WHITENINGS } from "../../src/codecs/line-codes";
import type { Bench } from "./bench";
import { labelled, numberBox, toggle, valueOf } from "./controls";

const FORMAT_HELP = `A field is [flags][width in bits]letter. All else is printed as it is, so write labels in capitals.

h hex    b binary    d unsigned    s signed    f float    c characters
x skip    p heat of ones    v heat of value    r runes

< little-endian    ^ reverse    ~ invert`;
const CODINGS = { none: "None", mc: "Manchester (10 = 1)", mci: "Manchester (01 = 1)", dmc: "Differential" };

const written = ({ drafts, sheet }: Bench, name: SettingName): string => drafts[name] ?? sheet.file.written[name] ?? "";

const problemOf = ({ sheet }: Bench, name: SettingName): string | undefined =>
  sheet.file.problems.find(({ setting }) => setting === name)?.message;

function textBox(bench: Bench, name: SettingName, label: string, placeholder: string): TemplateResult {
  return html`<input
    class="pattern"
    aria-label=${label}
    aria-invalid=${problemOf(bench, name) !== undefined}
    title=${problemOf(bench, name) ?? nothing}
    spellcheck="false"
    placeholder=${placeholder}
    .value=${live(written(bench, name))}
    @input=${(event: Event) => bench.change({ [name]: valueOf(event) })}
  />`;
}

function select(
  label: string,
  options: Record<string, string>,
  chosen: string,
  choose: (value: string) => void,
): TemplateResult {
  const items = Object.entries(options).map(
    ([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`,
  );
  return html`<select aria-label=${label} @change=${(event: Event) => choose(valueOf(event))}>
    ${items}
  </select>`;
}

export function renderSettings(bench: Bench): TemplateResult {
  const { settings, written: inFile } = bench.sheet.file;
  const format = bench.drafts.format ?? inFile.format ?? settings.format;
  const flag = (name: "invert" | "reflect" | "zero-fill", label: string, title: string): TemplateResult =>
    toggle(label, title, settings[name], () => bench.change({ [name]: !settings[name] }));
  const number = (name: SettingName, label: string): TemplateResult =>
    labelled(
      label,
      numberBox(label, written(bench, name), String(DEFAULT_SETTINGS[name]), (value) =>
        bench.change({ [name]: value }),
      ),
    );
  const choice = (
    name: "coding" | "calc" | "calc-base",
    label: string,
    options: Record<string, string>,
  ): TemplateResult => select(label, options, settings[name], (value) => bench.change({ [name]: value }));

  return html`<div class="settings">
    <span class="name" title=${FORMAT_HELP}>Format</span>
    <div class="controls format">
      <textarea
        aria-label="Format"
        aria-invalid=${problemOf(bench, "format") !== undefined}
        title=${problemOf(bench, "format") ?? FORMAT_HELP}
        wrap="off"
        spellcheck="false"
        placeholder="ID:8h TEMP:12s 4b"
        .value=${live(format)}
        @input=${(event: Event) => bench.change({ format: valueOf(event) })}
      ></textarea>
      ${flag("zero-fill", "Zero-fill", "Fill a last field that lacks bits with zeros")}
    </div>
    <span class="name">Align</span>
    <div class="controls">${renderAlignment(bench)} ${number("shift", "Shift")}</div>
    <span class="name">Bits</span>
    <div class="controls">
      ${flag("invert", "Invert", "Invert every bit")} ${labelled("Xor", textBox(bench, "xor", "Xor mask", "mask"))}
      ${flag("reflect", "Reflect", "Reverse the bits of each byte")}
    </div>
    <span class="name">Coding</span>
    <div class="controls">${choice("coding", "Line code", CODINGS)} ${renderWhitening(bench)}</div>
    <span class="name">Calculate</span>
    <div class="controls">
      ${choice("calc", "Calculation", { none: "Nothing", add: "Sum", xor: "Xor" })}
      ${
        settings.calc === "none"
          ? nothing
          : [
              number("calc-width", "Width"),
              number("calc-offset", "Offset"),
              number("calc-length", "Length"),
              choice("calc-base", "Base of the result", { hex: "Hex", dec: "Decimal", bin: "Binary" }),
            ]
      }
    </div>
  </div>`;
}

function renderAlignment(bench: Bench): TemplateResult {
  const inUse = (["sync", "preamble"] as const).find((name) => bench.sheet.file.written[name]);
  const name = inUse ?? bench.view.align;
  if (inUse) bench.view.align = inUse;
  const choose = (value: string): void => {
    const align = value === "sync" ? "sync" : "preamble";
    bench.show({ align });
    bench.change({ sync: "", preamble: "", [align]: written(bench, name) });
  };
  return html`${select("Align", { preamble: "After preamble", sync: "At sync" }, name, choose)}
  ${textBox(bench, name, "Pattern to align to", "pattern")}`;
}

function renderWhitening(bench: Bench): TemplateResult {
  const { whiten } = bench.sheet.settings;
  const preset = WHITENINGS.find((name) => name === whiten);
  // An empty draft is a mask that is yet to be typed.
  const kind = preset ?? (written(bench, "whiten") || bench.drafts.whiten === "" ? "mask" : "none");
  const choose = (value: string): void => {
    bench.change({ whiten: value === "mask" || value === "none" ? "" : value });
    if (value === "none") delete bench.drafts.whiten;
  };
  return html`${labelled("Whitening", select("Whitening", { none: "None", ibm: "IBM", ccitt: "CCITT", mask: "Mask" }, kind, choose))}
  ${kind === "mask" ? textBox(bench, "whiten", "Whitening mask", "mask") : nothing}`;
}
