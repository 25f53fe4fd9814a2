// A row's lines as the format prints them.
import { html, nothing, type TemplateResult } from "lit";
import { glyphsUnder, HEAT_LEVELS, readCell, textOf, type Cell, type Glyph } from "../../src/analysis/bench/cells";
import { parseFormat, placeFields, type Format } from "../../src/analysis/bench/format";
import type { Capture } from "../../src/analysis/bench/rows";
import { calculate, formatCalculation } from "../../src/analysis/bench/stages";
import type { Bits } from "../../src/analysis/bit-text";
import { printable } from "../../src/codecs/text";
import { icon } from "../components/parts";
import { counted } from "../pure/format";
import type { Place } from "./bench";
import type { Sheet } from "./sheet";

/** More than this on each of forty lines would make scrolling stutter. */
const MOST_CELLS = 1024;
const STAGE_FORMAT = parseFormat("8h ");

export const cellId = ({ row, line, column }: Place): string => `field-${row}-${line}-${column}`;

export function cellsOf(bits: Bits, format: Format, zeroFill: boolean): Cell[] {
  const cells: Cell[] = [];
  for (const placed of placeFields(format, bits.length))
    if (cells.push(readCell(bits, placed, zeroFill)) === MOST_CELLS) break;
  return cells;
}

/** The characters that a line of cells takes. */
export const widthOf = (cells: Cell[], widths: number[]): number =>
  cells.reduce(
    (sum, { field, glyphs }, i) => sum + field.before.length + Math.max(widths[i] ?? 0, textOf(glyphs).length),
    0,
  );

export function renderFormatLine(sheet: Sheet, row: number, line: number, cursor: Place | undefined): unknown {
  const { format, widths } = sheet.formats[line];
  const { bits } = sheet.rows[row].capture;
  if (format.fields.length === 0) return bits && printable(format.trailing);
  const cells = cellsOf(bits, format, sheet.settings["zero-fill"]);
  const unseen = bits.length - (cells.at(-1)?.end ?? 0);
  const compares = sheet.differing.includes("1");
  const parts = cells.map((cell, column) => {
    const { letter, before } = cell.field;
    const padding = " ".repeat(Math.max(0, (widths[column] ?? 0) - textOf(cell.glyphs).length));
    const isCurrent = cursor?.line === line && cursor.column === column;
    const glyphs = renderGlyphs(cell, compares ? glyphsUnder(sheet.differing, cell) : []);
    // prettier-ignore
    return html`${printable(before) + padding}<span role="gridcell" id=${cellId({ row, line, column })} class="field letter-${letter} ${cell.short ?? ""}" aria-selected=${isCurrent}>${glyphs}</span>`;
  });
  return [parts, unseen > 0 ? ` … and ${counted(unseen, "bit")}` : nothing];
}

/** Neighbours that look alike share an element. */
function renderGlyphs({ glyphs, field }: Cell, differs: boolean[]): TemplateResult[] {
  const runs: (Glyph & { classes: string })[] = [];
  for (const [i, glyph] of glyphs.entries()) {
    const classes = `${differs.length === 0 ? "" : differs[i] ? "differs" : "constant"}${glyph.highBit ? " high" : ""}`;
    const last = runs.at(-1);
    if (last?.classes === classes && field.letter !== "r") last.text += glyph.text;
    else runs.push({ ...glyph, classes });
  }
  return runs.map(({ text, classes, heat }) =>
    heat === undefined
      ? html`<span class=${classes}>${text}</span>`
      : html`<span class="heat" .style=${`--heat: ${heat / HEAT_LEVELS}`}>${text}</span>`,
  );
}

/** What goes in, and what each transform makes of it, in bytes of hex. */
export function stageLines({ reader }: Sheet, { code }: Capture): { name: string; text: string; bits: number }[] {
  const results = [code, ...reader.trace(code.bits)];
  return results.map(({ bits }, i) => {
    const bytes = cellsOf(bits, STAGE_FORMAT, true).map(({ glyphs }) => textOf(glyphs));
    return { name: i === 0 ? "Input" : reader.stages[i - 1].name, text: bytes.join(" "), bits: bits.length };
  });
}

export function renderNotes({ settings }: Sheet, capture: Capture): TemplateResult {
  const { code, bits, transformed, codingError, unmatched } = capture;
  const calculated = code.bits ? calculate(transformed, settings) : undefined;
  const warning = unmatched ? "No match" : codingError ? "Coding error" : undefined;
  const isAdjusted = Object.values(code.adjustment).some(Boolean);
  return html`<span class="notes">
    ${code.bits ? html`<span class="length">${counted(bits.length, "bit")}</span>` : nothing}
    ${calculated === undefined ? nothing : html`<span class="calculated">= ${formatCalculation(calculated, settings)}</span>`}
    ${warning ? html`<span class="flag">${icon("warning")}${warning}</span>` : nothing}
    ${isAdjusted ? html`<span class="flag">${icon("edit")}Adjusted</span>` : nothing}
    <span class="comment">${printable(code.comments)}</span>
  </span>`;
}
