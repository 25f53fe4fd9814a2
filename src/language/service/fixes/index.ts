import type { Diagnostic, LineRange, Range } from "../../diagnostics";
import { applyEdits, lineEnd, lineStart, type Edit } from "../../format/edits";
import type { Project } from "../resolved-project";
import { missingArms } from "./arms";
import { declareMissing } from "./declarations";
import { overlaps, touches, type FixContext, type QuickFix } from "./fix";
import { findHabits } from "./habits";

export type { FixContext, QuickFix };

/** A diagnostic of the entry, with its places as offsets. */
interface Complaint extends Range {
  diagnostic: Diagnostic;
  suggestion?: QuickFix;
}

const MAX_ROUNDS = 6;

/** The likeliest comes first. */
export function quickFixes(
  project: Project,
  range: Range,
  { bundled = [], dataProblems = [] }: FixContext,
): QuickFix[] {
  const { entry } = project;
  const { text } = entry.source;
  const lines = { start: lineStart(text, range.start), end: lineEnd(text, range.end) };
  const near = complaintsOf(project).filter((complaint) => touches(complaint, lines));
  // After typing a line, the cursor is at its end and not on its slip.
  const touched = near.filter((complaint) => touches(complaint, range));
  const complaints = touched.length > 0 ? touched : near;
  const habits = complaints.length > 0 ? complaints.map(findHabits(entry)) : [];
  const fixes: QuickFix[] = complaints.flatMap((complaint, i) => {
    const { diagnostic } = complaint;
    const habit = habits[i];
    // Where a habit explains an error, a likeness to some other word is chance.
    const isExplained = habit && diagnostic.severity === "error";
    const others = isExplained ? [] : [...suggestions(complaint), ...declareMissing(entry, complaint, bundled)];
    return [...(habit ? [habit] : []), ...others].map((fix) => ({ ...fix, diagnostic }));
  });
  if (habits.some(Boolean)) fixes.push(rewriteAllHabits(project));
  fixes.push(...missingArms(project, range, dataProblems));
  const results = fixes.map(({ edits }) => applyEdits(text, edits));
  return fixes.filter((_, i) => results.indexOf(results[i]) === i);
}

function complaintsOf({ entry, checked }: Project): Complaint[] {
  const { id, text } = entry.source;
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (found) => found.index + found[0].length)];
  const rangeOf = ({ line, column, endLine, endColumn }: LineRange): Range => ({
    start: lineStarts[line - 1] + column - 1,
    end: lineStarts[endLine - 1] + endColumn - 1,
  });
  return checked.diagnostics
    .filter(({ source }) => source === id)
    .map((diagnostic) => {
      const { fix } = diagnostic;
      const suggestion = fix && { title: fix.title, edits: [{ ...rangeOf(fix), text: fix.text }] };
      return { ...rangeOf(diagnostic), diagnostic, suggestion };
    });
}

/** The checker's own fix. Where that states a byte order, the other order is as likely. */
function suggestions({ suggestion }: Complaint): QuickFix[] {
  if (!suggestion) return [];
  const [edit] = suggestion.edits;
  if (!edit.text.startsWith("endian big")) return [suggestion];
  const little = (words: string): string => words.replace("big", "little");
  return [suggestion, { title: little(suggestion.title), edits: [{ ...edit, text: little(edit.text) }] }];
}

/** In rounds, since one slip hides the others on its line and in its block. */
function rewriteAllHabits(original: Project): QuickFix {
  const { id, text: before } = original.entry.source;
  let project = original;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const edits: Edit[] = [];
    for (const edit of complaintsOf(project)
      .map(findHabits(project.entry))
      .flatMap((fix) => fix?.edits ?? []))
      if (!edits.some((other) => overlaps(edit, other))) edits.push(edit);
    if (edits.length === 0) break;
    project = project.with({ [id]: applyEdits(project.entry.source.text, edits) });
  }
  const edit = { start: 0, end: before.length, text: project.entry.source.text };
  return { title: "Rewrite all that is written as in C or Kaitai", edits: [edit] };
}
