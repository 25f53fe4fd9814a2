// The lines of a layout, each with the place that it comes from. The formatter sees to their white space.
import { printable } from "../../codecs/text";
import { breakLine } from "./line-breaks";
import type { Place } from "./yaml";

export interface Line {
  text: string;
  place: Place;
}

export const linesAt = (place: Place, ...texts: string[]): Line[] =>
  texts.flatMap((text) => text.split("\n").flatMap(breakLine)).map((text) => ({ text, place }));

export const comment = (mark: string, doc: string[]): string[] =>
  doc.flatMap((text) => text.split("\n")).map((line) => `${mark} ${printable(line.replaceAll("\t", "  "))}`.trimEnd());

const MAX_LINE_WITH_DOC = 100;

/** A short doc comment follows its line, and any other stands above. */
export function documented(place: Place, text: string, doc: string[]): Line[] {
  const lines = comment("///", doc);
  const isShort = lines.length === 1 && !text.includes("\n") && text.length + lines[0].length < MAX_LINE_WITH_DOC;
  return isShort ? linesAt(place, `${text} ${lines[0]}`) : linesAt(place, ...lines, text);
}

export function block(place: Place, head: string, body: Line[]): Line[] {
  return body.length === 0
    ? linesAt(place, `${head} {}`)
    : [...linesAt(place, `${head} {`), ...body, ...linesAt(place, "}")];
}

/** With an empty line between those that have any. */
export function paragraphs(parts: Line[][]): Line[] {
  return parts
    .filter((part) => part.length > 0)
    .flatMap((part, i) => [...(i > 0 ? linesAt(part[0].place, "") : []), ...part]);
}
