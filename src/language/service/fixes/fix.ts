import type { Diagnostic, Range } from "../../diagnostics";
import type { Edit } from "../../format/edits";

export interface QuickFix {
  title: string;
  /** In the entry's text. */
  edits: Edit[];
  /** What it mends, if the checker reports that. */
  diagnostic?: Diagnostic;
}

export interface FixContext {
  /** The names of the bundled layouts. */
  bundled?: string[];
  /** The messages of the problems that data has on these lines. */
  dataProblems?: string[];
}

export const touches = (a: Range, b: Range): boolean => a.start <= b.end && b.start <= a.end;

export const overlaps = (a: Range, b: Range): boolean => a.start < b.end && b.start < a.end;

export const insertion = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });

export const replacing = ({ 0: found, index }: RegExpExecArray, text: string): Edit => ({
  start: index,
  end: index + found.length,
  text,
});
