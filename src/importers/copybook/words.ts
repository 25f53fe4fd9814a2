// A copybook's text as words, in each of the ways in which COBOL source may be laid out.
import { splitLines } from "../../codecs/text-file";
import { refuse } from "../importer";

/** `fixed` has its code in columns 8 to 72, `wide` from column 8 to the line's end, and `free` anywhere. */
export type SourceForm = "fixed" | "wide" | "free";

export interface Word {
  /** In upper case, unless it is a literal. "." ends an entry. */
  text: string;
  line: number;
  /** The comment lines above it. */
  comments: string[];
}

const INDICATOR = 6;
const RIGHT_MARGIN = 72;
const TAB_STOP = 8;
/** These only shape the compiler's listing, or name the source form. */
const DIRECTIVE = /^\s*(?:(?:EJECT|SKIP[123])\s*\.?\s*$|(?:>>|\$)\s*(?:SET\s+)?SOURCE)/i;
/** A period, a comma or a semicolon separates only before a space, since a picture may hold one. */
const WORD = /\*>.*|[A-Z]{0,2}(?:"(?:[^"]|"")*"?|'(?:[^']|'')*'?)|[.,;](?=\s|$)|(?:[^\s.,;"']|[.,;](?!\s|$))+/gi;

export function sourceLines(text: string): string[] {
  // Files that have come through DOS end in a Ctrl+Z, and those from z/OS may break lines with U+0085.
  // Text from a web page has no-break spaces.
  const lines = splitLines(text.replaceAll("\x1a", "").replaceAll("\x85", "\n").replaceAll("\xa0", " "));
  return lines.map((line) =>
    line.split("\t").reduce((before, after) => before + " ".repeat(TAB_STOP - (before.length % TAB_STOP)) + after),
  );
}

/** The likeliest first. */
export function likelyForms(lines: string[]): SourceForm[] {
  const startsEarly = (line: string): boolean =>
    /^ {0,5}\d\d?\s+[A-Z]/i.test(line.slice(0, RIGHT_MARGIN)) || /^.{6}[^\s*/D$-]/i.test(line);
  return lines.some(startsEarly) ? ["free", "fixed", "wide"] : ["fixed", "wide", "free"];
}

interface CodeLine {
  code: string;
  line: number;
  comments: string[];
}

export function wordsOf(lines: string[], form: SourceForm): Word[] {
  return codeLines(lines, form).flatMap(({ code, line, comments }) => {
    const words = (code.match(WORD) ?? []).filter((text) => !/^([,;]$|\*>)/.test(text));
    return words.map((text, i) => {
      if (isOpenLiteral(text)) refuse(line, "This literal is never closed.");
      return { text: /["']/.test(text) ? text : text.toUpperCase(), line, comments: i === 0 ? comments : [] };
    });
  });
}

function isOpenLiteral(word: string): boolean {
  const quote = word.startsWith("*>") ? undefined : /["']/.exec(word)?.[0];
  return quote !== undefined && word.split(quote).length % 2 === 0;
}

function codeLines(lines: string[], form: SourceForm): CodeLine[] {
  const found: CodeLine[] = [];
  let comments: string[] = [];
  for (const [index, whole] of lines.entries()) {
    const line = index + 1;
    const area = form === "free" ? whole : whole.slice(INDICATOR, form === "fixed" ? RIGHT_MARGIN : undefined);
    const indicator = form === "free" ? (/^ {6}([/-])/.exec(whole)?.[1] ?? " ") : area.charAt(0);
    const code = form === "free" ? whole.replace(/^ {6}[/-]/, "") : area.slice(1);
    if (area.trim() === "" || DIRECTIVE.test(area) || DIRECTIVE.test(whole)) continue;
    if (/^\s*\*/.test(area) || /^\s*\*>/.test(whole) || indicator === "/" || (form !== "free" && /^d\s/i.test(area))) {
      comments.push(area.replace(/^[\s*/>=-]+|[\s*=-]+$/g, ""));
    } else if (indicator === "-")
      continueLine(found.at(-1) ?? refuse(line, "This line continues nothing."), code, line);
    else if (indicator !== " ") refuse(line, `Column 7 holds '${indicator}', which is neither '*', '/' nor '-'.`);
    else {
      found.push({ code, line, comments: comments.filter(Boolean) });
      comments = [];
    }
  }
  return found;
}

/** A literal goes on after a new quote, and a word with the first character that is no space. */
function continueLine(before: CodeLine, code: string, line: number): void {
  const rest = code.trimStart();
  if (!isOpenLiteral(before.code.match(WORD)?.at(-1) ?? "")) before.code = before.code.trimEnd() + rest;
  else if (/^["']/.test(rest)) before.code += rest.slice(1);
  else refuse(line, "A literal that is continued starts again with a quote.");
}
