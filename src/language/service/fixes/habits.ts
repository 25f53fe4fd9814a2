// Turns what C or Kaitai would write into what a layout does.
import type { Range } from "../../diagnostics";
import { applyEdits, lineEnd, lineStart, type Edit } from "../../format/edits";
import { readLines } from "../../format/lines";
import type { ParsedFile } from "../names/model";
import { findCHabits } from "./c-habits";
import { overlaps, replacing, touches, type QuickFix } from "./fix";

type Habit = [pattern: RegExp, rewrite: (...groups: string[]) => string];

const KAITAI_WORDS: Record<string, string> = {
  _parent: "parent",
  _root: "root",
  _index: "$index",
  "_io.pos": "$offset",
  "_io.eof": "$remaining == 0",
  "_io.size - _io.pos": "$remaining",
  and: "&&",
  or: "||",
};

/** Kaitai counts a number's width in bytes, and a bit field's in bits. */
function kaitaiType(name: string): string {
  const [, letter, digits, order = ""] = /^([usfb])(\d+)(le|be)?$/.exec(name) ?? [];
  if (!letter) return name === "strz" ? "cstring" : name;
  if (letter === "b") return digits === "1" ? "flag" : `u${digits}`;
  return `${letter === "s" ? "i" : letter}${8 * Number(digits)}${order}`;
}

/** Some of these may be sound, so each counts only where the checker has a complaint. */
const HABITS: Habit[] = [
  [
    /- +id: *(\w+)\s+type: *(\w+)(?!\s+(?:size|repeat|if|encoding)\b)\b/g,
    (name, type) => `${name}: ${kaitaiType(type)}`,
  ],
  [
    /- +id: *(\w+)\s+(type: *str\s+)?size: *(\w+) *$/gm,
    (name, isText, size) => `${name}: ${isText ? "text" : "bytes"}(${size})`,
  ],
  [
    /\b(?:endian *: *|endian +(?=[lb]e\b))(le|be|little|big)\b/g,
    (order) => `endian ${order.startsWith("l") ? "little" : "big"}`,
  ],
  [/\b(u[124](?:le|be)|s[124](?:le|be)?|f[48](?:le|be)?|b\d\d?)\b/g, kaitaiType],
  [/\b(_parent|_root|_index|_io\.size - _io\.pos|_io\.pos|_io\.eof|and|or)\b/g, (word) => KAITAI_WORDS[word]],
  [/\bnot +(?=[\w(])/g, () => "!"],
  [/(?<![\w.\])])(\w+(?:\.\w+)*)\.(?:length|size|len\(\))(?![\w.])/g, (path) => `len(${path})`],
  [/(?<=\w)(?:::|->)(?=[a-z_])/gi, () => "."],
  [/\bcase +([\w.]+) *:/g, (pattern) => `${pattern} =>`],
  [/(?<=\s)->(?=\s)/g, () => "=>"],
  [/(?<![\w"])'([^'"\\\r\n]*)'/g, (text) => `"${text}"`],
];

/** Gives the fix for a range that the checker complains of. */
export function findHabits(file: ParsedFile): (complaint: Range) => QuickFix | undefined {
  const { text } = file.source;
  const code = withoutComments(file);
  const statements = findCHabits(code);
  const everyEdit = statements.flat();
  const words = HABITS.flatMap(([pattern, rewrite]) =>
    Array.from(code.matchAll(pattern), (found) => replacing(found, rewrite(...found.slice(1)))),
  );
  return (complaint) => {
    const line = { start: lineStart(text, complaint.start), end: lineEnd(text, complaint.start) };
    const onLine = statements.filter((edits) => edits.some((edit) => touches(edit, line))).flat();
    const word = words.find((edit) => touches(edit, complaint) && !everyEdit.some((other) => overlaps(edit, other)));
    const edits = word ? [word, ...onLine] : onLine;
    return edits.length > 0 ? { title: titleOf(text, edits), edits } : undefined;
  };
}

/** Of the same length, with what is in comments and in text blanked out. */
function withoutComments({ source, tokens }: ParsedFile): string {
  const pieces = readLines(source.text, tokens).flatMap((line) => line.pieces);
  const blanks = pieces.flatMap(({ kind, text, start, end }) => {
    const filler = kind === "comment" ? " " : /^x?"/.test(text) ? '"' : undefined;
    return filler ? [{ start, end, text: source.text.slice(start, end).replace(/[^\r\n]/g, filler) }] : [];
  });
  return applyEdits(source.text, blanks);
}

function titleOf(text: string, edits: Edit[]): string {
  const [{ text: first, start, end }] = edits;
  return first === "" ? `Remove '${text.slice(start, end)}'` : `Change to '${first.trim()}'`;
}
