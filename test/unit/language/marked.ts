// `|` marks the cursor, unless `¦` does in a text that needs the operator. ‹ and › mark what an answer covers.
import { applyEdits } from "../../../src/language/format/edits";
import { LanguageService } from "../../../src/language/service";
import { outlineLayout } from "../../../src/project/layout-outline";

/** An import's path is the id of its file, less `./`. A name with no extension is bundled, and so read-only. */
export function serviceOf(texts: Record<string, string>, entry = "main.bitfmt") {
  const importsOf = (text) => outlineLayout(text).imports.map((path) => [path, path.replace(/^\.\//, "")]);
  const sources = Object.entries(texts).map(([id, text]) => [
    id,
    { text, imports: Object.fromEntries(importsOf(text)) },
  ]);
  return new LanguageService({ entry, sources: Object.fromEntries(sources) }, (id) => !id.endsWith(".bitfmt"));
}

export function atCursor(marked: string, others: Record<string, string> = {}) {
  const cursor = marked.includes("¦") ? "¦" : "|";
  const bare = marked.replace(/[‹›]/g, "");
  const text = bare.replace(cursor, "");
  return { service: serviceOf({ "main.bitfmt": text, ...others }), text, offset: bare.indexOf(cursor) };
}

export const mark = (text: string, ranges: { start: number; end: number }[]) =>
  applyEdits(
    text,
    ranges.map(({ start, end }) => ({ start, end, text: `‹${text.slice(start, end)}›` })),
  );
