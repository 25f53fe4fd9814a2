// The ways in which members can be let into a layout's text.
import type { Range, SourceFile } from "../../../language/diagnostics";
import { indentAt, lineBreakOf, lineEnd, lineStart } from "../../../language/format/edits";
import type * as syntax from "../../../language/syntax/tree";
import type { Placement } from "./field-edit";

/** The inside of a struct, a branch or a register. */
export interface Block {
  file: SourceFile;
  items: (Range & { name?: syntax.Name; kind?: string })[];
  /** Where its `}` ends. Absent for the top of a file. */
  end?: number;
}

const startsLine = (text: string, offset: number): boolean => text.slice(lineStart(text, offset), offset).trim() === "";

const endsLine = (text: string, offset: number): boolean =>
  /^\s*,?\s*(\/\/.*)?$/.test(text.slice(offset, lineEnd(text, offset)));

/** That of the first line which follows a `{` at the margin. */
const indentStep = (text: string): string => /^\S.*\{[ \t]*[\r\n]+([ \t]+)\S/m.exec(text)?.[1] ?? "  ";

function placement({ id }: SourceFile, { start, end }: Range, rest: Partial<Placement>): Placement {
  return { source: id, start, end, open: "", close: "", separator: ", ", before: [], after: [], ...rest };
}

const point = (offset: number): Range => ({ start: offset, end: offset });

export function after(block: Block, item: Range): Placement {
  const { file } = block;
  const { text } = file;
  if (!endsLine(text, item.end)) return placement(file, point(item.end), { open: ", " });
  const separator = lineBreakOf(text) + indentAt(text, item.start);
  return placement(file, point(lineEnd(text, item.end)), { open: separator, separator, column: columnOf(block) });
}

export function inPlaceOf(block: Block, first: Range, last: Range): Placement {
  const { file } = block;
  const { text } = file;
  const range = { start: first.start, end: last.end };
  if (!startsLine(text, range.start) || !endsLine(text, range.end)) return placement(file, range, {});
  const separator = lineBreakOf(text) + indentAt(text, range.start);
  return placement(file, range, {
    separator,
    column: columnOf(block),
  });
}

/** After its last member, but before a closing `yield`. */
export function atEnd(block: Block): Placement {
  const { file, items } = block;
  const { text } = file;
  const last = items.findLast(({ kind }) => kind !== "yield");
  const hasFields = items.some(({ name, kind }) => name ?? kind === "if");
  if (last && (hasFields || block.end !== undefined)) return after(block, last);

  const eol = lineBreakOf(text);
  const close = block.end === undefined ? text.length : text.lastIndexOf("}", block.end - 1);
  const range = { start: text.slice(0, close).trimEnd().length, end: close };
  if (block.end === undefined)
    return placement(file, range, { open: range.start > 0 ? eol + eol : "", separator: eol, close: eol });
  const outer = eol + indentAt(text, close);
  const separator = outer + indentStep(text);
  return placement(file, range, { open: separator, separator, close: outer });
}

/** A new struct in the place of a type, between `lead` and `tail`. */
export function asStruct(file: SourceFile, range: Range, lead: string, tail: string): Placement {
  const outer = lineBreakOf(file.text) + indentAt(file.text, range.start);
  const separator = outer + indentStep(file.text);
  return placement(file, range, { open: `${lead}{${separator}`, separator, close: `${outer}}${tail}` });
}

/** A new arm that holds a struct, after the last arm but `_`. */
export function asArm(file: SourceFile, arms: syntax.Arm<syntax.Type>[], pattern: string, tail: string): Placement {
  const previous = arms.findLast(({ patterns }) => patterns.length > 0);
  const { text } = file;
  if (previous) {
    const { start, open } = after({ file, items: [] }, previous);
    return asStruct(file, point(start), `${open}${pattern} => `, tail);
  }
  const [{ start }] = arms;
  const separator = startsLine(text, start) ? lineBreakOf(text) + indentAt(text, start) : ", ";
  return asStruct(file, point(start), `${pattern} => `, tail + separator);
}

/** That of the block's last field with more than one space after its colon. */
function columnOf({ file: { text }, items }: Block): number | undefined {
  const heads = items.map(({ start, end }) => /^[^\s:]+:  +/.exec(text.slice(start, end))?.[0].length);
  return heads.findLast(Boolean);
}
