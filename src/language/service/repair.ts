// The parser gives up a member that is half typed. So the text is finished in each likely way, until one parses.
import { SourceFile, type Range } from "../diagnostics";
import { applyEdits, lineEnd, lineStart, type Edit } from "../format/edits";
import { tokenize } from "../syntax/lexer";
import { parseLayout } from "../syntax/parse-layout";
import { openBrackets, wordAt } from "./cursor";
import type { File, Site } from "./names/model";
import type { Project } from "./resolved-project";

/** Stands for the word at the cursor. It is like no keyword, and no layout has it. */
export const MARKER = "ʘcursorʘ";

export interface Repaired {
  /** Offsets before the range are the same in it. */
  project: Project;
  /** What had to follow. */
  tail: string;
}

/** What may be missing after a word: within the brackets that are open, and after them. */
const TAILS = [
  ["", ""],
  ["", " {}"],
  [" : 0", ""],
  ["", " => u8"],
  ["", ": u8"],
  ["", " = 0"],
  ["", ": u8 {}"],
];

/** With `word`, which holds the marker, in the place of a range. Undefined if no such word can stand there. */
export function repair(project: Project, range: Range, word = MARKER): Repaired | undefined {
  const { entry } = project;
  const { id } = entry.source;
  const text = withSoundBlocks(entry, range);
  const endOfLine = lineEnd(text, range.end);
  const rest = text.slice(range.end, endOfLine);
  const open = openBrackets(entry, range.start);
  const inner = open.slice(open.findLastIndex(({ closer }) => closer === "}") + 1);
  const onLine = open.filter(({ index }) => entry.tokens[index].start >= lineStart(text, range.start));
  const close = (brackets: typeof open): string => brackets.reduceRight((all, { closer }) => all + closer, "");
  const outer = close(onLine.filter((bracket) => !inner.includes(bracket)));
  // A block that the rest of the line opens must stay open, for the lines below.
  const opensBlock = tokenize(rest).tokens.at(-2)?.text === "{";
  const endings = [
    ["", rest],
    [close(inner), rest],
    [close(inner), outer + (opensBlock ? " {" : "")],
  ];

  const { start, end } = surroundings(entry, range, open[0]?.index);
  const tried = new Set<string>();
  for (const [closers, ending] of endings) {
    for (const [within, after] of TAILS) {
      const line = word + within + closers + after + ending;
      if (tried.has(line) || !tried.add(line)) continue;
      const { unread } = parseLayout(
        new SourceFile(id, text.slice(start, range.start) + line + text.slice(endOfLine, end)),
      );
      if (unread.some((part) => part.includes(MARKER))) continue;
      return {
        project: project.with({ [id]: text.slice(0, range.start) + line + text.slice(endOfLine) }),
        tail: after,
      };
    }
  }
  return undefined;
}

/** A slip on a block's first or last line loses the whole block, so such lines give way to plain ones as long. */
function withSoundBlocks({ source, tokens, tree }: File, cursor: Range): string {
  const { text } = source;
  const edits = tokens.flatMap(({ start, startsLine }): Edit[] => {
    if (!startsLine || !tree.slipLines.has(source.position(start).line)) return [];
    const end = lineEnd(text, start);
    const words = tokenize(text.slice(start, end)).tokens.map((token) => token.text);
    const [closes, opens] = [words[0] === "}", words.at(-2) === "{"];
    if ((start <= cursor.end && cursor.start <= end) || (!closes && !opens)) return [];
    const head = (words.includes("=>") ? "_=>" : "_:") + (words.includes("switch") ? "switch 1{" : "{");
    const plain = closes ? (opens ? "}else{" : "}") : words[0] === "if" ? "if 1{" : head;
    return plain.length <= end - start ? [{ start, end, text: plain.padEnd(end - start) }] : [];
  });
  return applyEdits(text, edits);
}

/** Enough of the file to try a repair on, so that a long file is not parsed again and again. */
function surroundings({ tokens, source }: File, range: Range, outermost: number | undefined): Range {
  const from = outermost === undefined ? range.start : tokens[outermost].start;
  const declares = tokens.filter(({ startsLine, indent, kind, text }, i) => {
    if (!startsLine || indent > 0 || kind !== "name") return false;
    return tokens[i + 1].text === ":" || (/^(struct|enum|const)$/.test(text) && tokens[i + 1].kind === "name");
  });
  return {
    start: declares.findLast(({ start }) => start <= from)?.start ?? 0,
    end: declares.find(({ start }) => start > range.end)?.start ?? source.text.length,
  };
}

/** The name at an offset, even in a member that does not parse as it stands. */
export function findSite(project: Project, offset: number): { project: Project; site: Site } | undefined {
  const site = project.siteAt(offset);
  if (site) return { project, site };
  const { token } = wordAt(project.entry, offset);
  if (token?.kind !== "name" || !project.entry.tree.unread.some((part) => part.includes(token.text))) return undefined;
  const { id } = project.entry.source;
  const marked = repair(project, token)?.project;
  const mended = marked?.with({ [id]: marked.entry.source.text.replace(MARKER, () => token.text) });
  const found = mended?.siteAt(token.start);
  return mended && found && { project: mended, site: found };
}
