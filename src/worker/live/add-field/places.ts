// The ways in which members can be let into a layout's text.
import type { Range, SourceFile } from "../../../language/diagnostics";
import type * as syntax from "../../../language/syntax/tree";
import type { Placement } from "./field-edit";

/** The inside of a struct, a branch or a register. */
export interface Block {
  file: SourceFile;
  items: (Range & { name?: syntax.Name; kind?: string })[];
  /** Where its `}` ends. Absent for the top of a file. */
  end?: number;
}

const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;

const restOfLine = (text: string, offset: number): string => /^[^\r\n]*/.exec(text.slice(offset))?.[0] ?? "";

const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset)))?.[0] ?? "";

const startsLine = (text: string, offset: number): boolean => text.slice(lineStart(text, offset), offset).trim() === "";

const endsLine = (text: string, offset: number): boolean => /^\s*,?\s*(\/\/.*)?$/.test(restOfLine(text, offset));

const newLine = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? "\n";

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
  const separator = newLine(text) + indentAt(text, item.start);
  const index = block.items.indexOf(item);
  const column = columnOf(block, index, index + 1);
  return placement(file, point(item.end + restOfLine(text, item.end).length), { open: separator, separator, column });
}

export function inPlaceOf(block: Block, first: Range, last: Range): Placement {
  const { file, items } = block;
  const { text } = file;
  const range = { start: first.start, end: last.end };
  if (!startsLine(text, range.start) || !endsLine(text, range.end)) return placement(file, range, {});
  const separator = newLine(text) + indentAt(text, range.start);
  return placement(file, range, {
    separator,
    column: columnOf(block, items.indexOf(first) - 1, items.indexOf(last) + 1),
  });
}

/** After its last member, but before a closing `yield`. */
export function atEnd(block: Block): Placement {
  const { file, items } = block;
  const { text } = file;
  const last = items.findLast(({ kind }) => kind !== "yield");
  const hasFields = items.some(({ name, kind }) => name ?? kind === "if");
  if (last && (hasFields || block.end !== undefined)) return after(block, last);

  const eol = newLine(text);
  const close = block.end === undefined ? text.length : text.lastIndexOf("}", block.end - 1);
  const range = { start: text.slice(0, close).trimEnd().length, end: close };
  if (block.end === undefined)
    return placement(file, range, { open: range.start > 0 ? eol + eol : "", separator: eol, close: eol, column: [] });
  const outer = eol + indentAt(text, close);
  const separator = outer + indentStep(text);
  return placement(file, range, { open: separator, separator, close: outer, column: [] });
}

/** A new struct in the place of a type, between `lead` and `tail`. */
export function asStruct(file: SourceFile, range: Range, lead: string, tail: string): Placement {
  const outer = newLine(file.text) + indentAt(file.text, range.start);
  const separator = outer + indentStep(file.text);
  return placement(file, range, { open: `${lead}{${separator}`, separator, close: `${outer}}${tail}`, column: [] });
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
  const separator = startsLine(text, start) ? newLine(text) + indentAt(text, start) : ", ";
  return asStruct(file, point(start), `${pattern} => `, tail + separator);
}

/** The one-line fields from `above` up and from `below` down, as far as a blank line, if their types line up. */
function columnOf({ file: { text }, items }: Block, above: number, below: number): Placement["column"] {
  const column: NonNullable<Placement["column"]> = [];
  const gather = (from: number, step: 1 | -1): void => {
    for (let i = from; items[i]; i += step) {
      const { start, end, name } = items[i];
      const room = name?.start === start ? /^: +/.exec(text.slice(name.end, end))?.[0] : undefined;
      if (!name || !room || !startsLine(text, start) || /[\r\n]/.test(text.slice(start, end))) return;
      const [upper, lower] = step === 1 ? [items[i - 1], items[i]] : [items[i], items[i + 1]];
      const isAtInsertion = step === -1 && i === from && below === above + 1;
      if (!isAtInsertion && upper && lower && /\n\s*\n/.test(text.slice(upper.end, lower.start))) return;
      column.push({ start: name.end + 1, end: name.end + room.length, width: name.end - name.start });
    }
  };
  gather(above, -1);
  gather(below, 1);
  return new Set(column.map(({ start, end, width }) => width + end - start)).size <= 1 ? column : undefined;
}
