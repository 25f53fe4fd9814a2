// Edits to a layout's text that fit in with the lines around them.
import type { Range } from "../diagnostics";

export interface Edit extends Range {
  text: string;
}

export const lineBreakOf = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? "\n";

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && text[end] !== "\n" && text[end] !== "\r") end++;
  return end;
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? "";
}

/** The start of the line, or of the doc comment above it. Undefined if something else is on the line before `offset`. */
function startWithDoc(text: string, offset: number): number | undefined {
  let start = lineStart(text, offset);
  if (text.slice(start, offset).trim()) return undefined;
  while (start > 0) {
    const above = lineStart(text, start - (text.endsWith("\r\n", start) ? 2 : 1));
    if (!text.slice(above, start).trimStart().startsWith("///")) break;
    start = above;
  }
  return start;
}

/** Puts a member before the one that starts at `offset`. */
export function insertionBefore(text: string, offset: number, member: string): Edit {
  const start = startWithDoc(text, offset);
  if (start === undefined) return { start: offset, end: offset, text: `${member}, ` };
  return { start, end: start, text: indentAt(text, offset) + member + lineBreakOf(text) };
}

/** Takes out a member with its comma, and its lines if it has them to itself. */
export function removal(text: string, member: Range): Edit {
  const rest = text.slice(member.end, lineEnd(text, member.end));
  const start = startWithDoc(text, member.start);
  if (start !== undefined && /^\s*,?\s*(\/\/.*)?$/.test(rest)) {
    return { start, end: Math.min(text.length, member.end + rest.length + lineBreakOf(text).length), text: "" };
  }
  const [after = ""] = /^\s*,\s*/.exec(rest) ?? [];
  const [before = ""] = after ? [] : (/,[ \t]*$/.exec(text.slice(lineStart(text, member.start), member.start)) ?? []);
  return { start: member.start - before.length, end: member.end + after.length, text: "" };
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: Edit[]): string {
  let [result, offset] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return result + text.slice(offset);
}
