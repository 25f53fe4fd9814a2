// The formatter changes only white space, and never joins or splits a line, since a line's end has a meaning.
import { DiagnosticList, SourceFile, type Diagnostic } from "../diagnostics";
import { parseLayout } from "../syntax/parse-layout";
import { align, type Gaps } from "./alignment";
import { isCode, readLines, type Piece } from "./lines";
import { nest } from "./nesting";
import { findRoles } from "./roles";
import { findSpacing } from "./spacing";

export interface Formatted {
  /** As it was given, if there are errors. */
  text: string;
  /** The syntax errors that keep it from being formatted. */
  errors: Diagnostic[];
}

const INDENT = "  ";

/** Keeps a byte order mark, and ends all lines as the first one ends. `id` names the layout in errors. */
export function formatLayout(text: string, id = ""): Formatted {
  const file = new SourceFile(id, text.replace(/^\ufeff/, ""));
  const diagnostics = new DiagnosticList();
  const tree = parseLayout(file, diagnostics);
  if (diagnostics.hasErrors) return { text, errors: diagnostics.sorted() };

  const written = readLines(file.text);
  const roles = findRoles(tree);
  const { touching, angles } = findSpacing(
    written.flatMap(({ pieces }) => pieces.filter(isCode)),
    roles,
  );
  const lines = nest(written, roles, angles);
  const gaps: Gaps = new Map();
  for (const { pieces } of lines) {
    for (const [i, piece] of pieces.entries())
      gaps.set(piece, i === 0 ? 0 : gapBetween(pieces[i - 1], piece, touching));
  }
  align(lines, gaps);

  const output = lines.map(({ pieces, depth, afterBlank }, i) => {
    const indent = INDENT.repeat(depth);
    const atBlockEdge = pieces[0].text === "}" || lines[i - 1]?.pieces.findLast(isCode)?.text === "{";
    const content = pieces.map((piece) => " ".repeat(gaps.get(piece) ?? 0) + reindent(piece.text, indent));
    return `${afterBlank && !atBlockEdge ? "\n" : ""}${indent}${content.join("")}\n`;
  });
  const mark = text.slice(0, text.length - file.text.length);
  return { text: mark + output.join("").replace(/\r\n?|\n/g, /\r\n?|\n/.exec(text)?.[0] ?? "\n"), errors: [] };
}

function gapBetween(previous: Piece, piece: Piece, touching: Set<Piece>): number {
  if (!isCode(piece)) return piece.text.startsWith("//") ? 2 : /^[([]$/.test(previous.text) ? 0 : 1;
  return touching.has(piece) && (isCode(previous) || /^[,)\]]$/.test(piece.text)) ? 0 : 1;
}

/** A comment with a `*` at the start of each line moves as a whole. Any other keeps its lines as they are. */
function reindent(text: string, indent: string): string {
  const [first, ...rest] = text.split(/\r\n?|\n/);
  if (!rest.every((line) => /^\s*\*/.test(line))) return text;
  return [first, ...rest.map((line) => `${indent} ${line.trimStart()}`)].join("\n");
}
