// Writes a new field into a layout's text, in the manner of the lines around it.
import type { Range } from "../../../language/diagnostics";
import { formatLayout } from "../../../language/format";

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
  /** How far from the start of their names the neighbours line up their types. */
  column?: number;
}

export function withLines(text: string, placement: Placement, added: Line[]): string {
  const { start, end, open, close, separator, before, after, column = 0 } = placement;
  const lines = [...before, ...added, ...after].map(({ name, type }) =>
    type ? `${name}: `.padEnd(column) + type : name,
  );
  return text.slice(0, start) + open + lines.join(separator) + close + text.slice(end);
}

/** A layout that was formatted stays so. In any other, no old line changes. */
export function withField(text: string, placement: Placement, field: Line): string {
  const edited = withLines(text, placement, [field]);
  if (formatLayout(text).text.trimEnd() !== text.trimEnd()) return edited;
  return formatLayout(edited).text.trimEnd() + edited.slice(edited.trimEnd().length);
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
