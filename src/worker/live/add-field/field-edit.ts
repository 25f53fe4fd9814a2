// Writes a new field into a layout's text, in the manner of the lines around it.
import type { Range } from "../../../language/diagnostics";

export interface TextEdit extends Range {
  text: string;
}

/** A member. With no `type`, `name` is all of it. */
export interface Line {
  name: string;
  type?: string;
}

/** Where a field goes. Its range is replaced by `open`, the members, and `close`. */
export interface Placement extends Range {
  source: string;
  open: string;
  close: string;
  /** Between members: a comma, or a new line with its indentation. */
  separator: string;
  /** Padding, or what is left of the field that it is cut out of. */
  before: Line[];
  after: Line[];
  /** Each neighbour's room between its colon and its type, and the width of its name. Absent if they do not line up. */
  column?: (Range & { width: number })[];
}

/** In the order of the text. */
export function editsFor(placement: Placement, added: Line[]): TextEdit[] {
  const { start, end, open, close, separator, before, after, column } = placement;
  const lines = [...before, ...added, ...after];
  const width = Math.max(
    ...lines.map(({ name, type }) => (type ? name.length : 0)),
    ...(column ?? []).map((room) => room.width + room.end - room.start - 1),
  );
  const room = (nameWidth: number): string => " ".repeat(column ? width - nameWidth + 1 : 1);
  const text = lines.map(({ name, type }) => (type ? `${name}:${room(name.length)}${type}` : name)).join(separator);
  const shifts = (column ?? [])
    .map((each) => ({ start: each.start, end: each.end, text: room(each.width) }))
    .filter((shift) => shift.text.length !== shift.end - shift.start);
  return [...shifts, { start, end, text: open + text + close }].sort((a, b) => a.start - b.start);
}

export function applyEdits(text: string, edits: TextEdit[]): string {
  return edits.reduceRight((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}

/** `_` fields that take this many bits. */
export function padding(bits: number): Line[] {
  if (bits % 8 !== 0 && bits < 32) return [{ name: "_", type: `u${bits}` }];
  const types = [bits >= 8 && `bytes(${Math.floor(bits / 8)})`, bits % 8 > 0 && `u${bits % 8}`];
  return types.flatMap((type) => (type ? [{ name: "_", type }] : []));
}

/** `stem`, with a number if that is taken. */
export function freeName(stem: string, taken: readonly string[]): string {
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}_${number}`;
  return name;
}
