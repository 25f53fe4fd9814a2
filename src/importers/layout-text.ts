// Pieces of a layout's text, for importers to put together.
import { printable } from "../codecs/text";

/** A line as it stands, or a field whose parts are lined up with those of its neighbours. */
export type Line = string | { name: string; type: string; doc?: string };

const MAX_ALIGNED = 44;

export function render(lines: Line[]): string[] {
  const fields = lines.filter((line) => typeof line !== "string");
  const widest = (texts: string[]): number =>
    texts.reduce((width, { length }) => (length > MAX_ALIGNED ? width : Math.max(width, length)), 0);
  const nameWidth = widest(fields.map(({ name }) => name)) + 1;
  const typeWidth = widest(fields.flatMap(({ type, doc }) => (doc ? [type] : [])));
  return lines.map((line) => {
    if (typeof line === "string") return line;
    const start = `${`${line.name}:`.padEnd(nameWidth)} `;
    return line.doc ? `${start}${line.type.padEnd(typeWidth)}  /// ${printable(line.doc)}` : start + line.type;
  });
}

export const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

export function stringLiteral(text: string): string {
  const escaped = text.replace(/["\\]/g, "\\$&");
  return `"${escaped.replace(/[\p{C}\u2028\u2029]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}"`;
}

/** A name that a field can have only in quotes gets them. */
export function fieldName(name: string): string {
  const isPlain = /^[A-Za-z_]\w*$/.test(name) && !["_", "true", "false", "null"].includes(name);
  return isPlain ? name : stringLiteral(name);
}

/** "ACCT-REC" and "acct_rec" give "AcctRec". */
export function typeName(name: string, fallback: string): string {
  const words = name.match(/[A-Z]?[a-z]+\d*|[A-Z]+\d*(?![a-z])|\d+/g) ?? [];
  const joined = words.map((word) => word[0].toUpperCase() + word.slice(1).toLowerCase()).join("");
  return /^[A-Z]/.test(joined) ? joined : fallback + joined;
}

/** The name, or else it with the first number that makes it new. It is then taken. */
export function claimName(name: string, taken: Set<string>, joint = ""): string {
  let claimed = name;
  for (let suffix = 2; taken.has(claimed); suffix++) claimed = `${name}${joint}${suffix}`;
  taken.add(claimed);
  return claimed;
}
