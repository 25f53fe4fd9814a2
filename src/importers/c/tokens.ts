// A file's text as tokens, with each comment tied to the token that it describes.
import { splitLines } from "../../codecs/text-file";
import { refuse } from "../importer";
import { commentLines, pointsAhead, pointsBack } from "./comments";

export interface Place {
  line: number;
  /** As in an ImportError. */
  file?: string;
}

export interface Comments {
  /** Right above the token. */
  above?: string[];
  /** Further above, with a blank line between: a heading, or the file's own description. */
  apart?: string[];
  /** After it, on its line. */
  beside?: string[];
}

export interface Token extends Place, Comments {
  kind: "name" | "number" | "character" | "string" | "symbol" | "end";
  text: string;
  startsLine: boolean;
  followsSpace: boolean;
  /** The macros that it came out of, which do not expand again within it. */
  hidden?: ReadonlySet<string>;
  /** The macro with no parameters whose whole expansion starts here, and the number of tokens in that. */
  macro?: { name: string; length: number };
  /** The `#pragma pack` that is in force. */
  pack?: number;
}

export function refuseAt({ line, file }: Place, message: string): never {
  return refuse(line, message, file);
}

// eslint-disable-next-line no-control-regex
const SPACE = /[^\S\n]+|\x1a/y;
const KINDS: [Token["kind"], RegExp][] = [
  ["string", /(?:u8|[uUL])?"(?:[^"\\\n]|\\.){0,9999}"/y],
  ["character", /(?:u8|[uUL])?'(?:[^'\\\n]|\\.){1,9}'/y],
  ["name", /[\p{L}_$][\p{L}\p{N}_$]*/uy],
  ["number", /\.?\d(?:[eEpP][+-]|'\w|[\w.]){0,999}/y],
  ["symbol", /\.\.\.|<<|>>|[<>=!]=|&&|\|\||##|::|->|[^]/uy],
];

export function tokenize(source: string, file?: string): Token[] {
  const { text, splices } = joinLines(source);
  const tokens: Token[] = [];
  const comments = new CommentTies();
  let [line, spliced, lineStart, startsLine, followsSpace] = [1, 0, 0, true, false];
  for (let offset = 0; offset < text.length;) {
    for (; splices[spliced] <= offset; spliced++) line++;
    let piece = text[offset];
    let kind: Token["kind"] | undefined;
    if (piece === "\n") [line, lineStart, startsLine] = [line + 1, offset + 1, true];
    else if (text.startsWith("//", offset) || text.startsWith("/*", offset)) {
      const isBlock = text[offset + 1] === "*";
      const end = text.indexOf(isBlock ? "*/" : "\n", offset + 2);
      if (end < 0) refuse(line, "This comment is never closed.", file);
      piece = text.slice(offset, isBlock ? end + 2 : end);
      const lastLine = line + piece.split("\n").length - 1;
      comments.add(piece, { line, lastLine, column: offset - lineStart }, tokens.at(-1), startsLine);
      line = lastLine;
    } else [kind, piece] = readPiece(text, offset);
    if (kind) {
      tokens.push({ kind, text: piece, line, file, startsLine, followsSpace, ...comments.take(line) });
      startsLine = false;
    }
    followsSpace = !kind;
    offset += piece.length;
  }
  return tokens;
}

function readPiece(text: string, offset: number): [Token["kind"] | undefined, string] {
  for (const [kind, pattern] of [[undefined, SPACE] as const, ...KINDS]) {
    pattern.lastIndex = offset;
    const piece = pattern.exec(text)?.[0];
    if (piece) return [kind, piece];
  }
  return [undefined, text[offset]];
}

/** A backslash at the end of a line joins it to the next. `splices` are the offsets at which that was done. */
function joinLines(source: string): { text: string; splices: number[] } {
  const splices: number[] = [];
  let text = "";
  for (const line of splitLines(source)) {
    const trimmed = line.trimEnd();
    text += trimmed.endsWith("\\") ? trimmed.slice(0, -1) : `${line}\n`;
    if (trimmed.endsWith("\\")) splices.push(text.length);
  }
  return { text: `${text}\n`, splices };
}

interface Extent {
  line: number;
  lastLine: number;
  column: number;
}

class CommentTies {
  private above: string[] = [];
  private apart: string[] = [];
  private last?: Extent & { isBeside: boolean; pointsAhead: boolean };

  add(comment: string, extent: Extent, previous: Token | undefined, startsLine: boolean): void {
    const { last } = this;
    const isNext = last !== undefined && extent.line <= last.lastLine + 1;
    const goesOn = isNext && last.isBeside && extent.column === last.column;
    const isBeside = previous !== undefined && (!startsLine || goesOn || pointsBack(comment));
    if (!isBeside && !isNext) this.setApart();
    const lines = isBeside ? (previous.beside ??= []) : this.above;
    for (const line of commentLines(comment)) lines.push(line);
    this.last = { ...extent, isBeside, pointsAhead: pointsAhead(comment) };
  }

  take(line: number): Comments {
    if (this.last && line > this.last.lastLine + 1 && !this.last.pointsAhead) this.setApart();
    const { above, apart } = this;
    this.last = undefined;
    if (above.length + apart.length === 0) return {};
    [this.above, this.apart] = [[], []];
    return { above: above.length > 0 ? above : undefined, apart: apart.length > 0 ? apart : undefined };
  }

  private setApart(): void {
    if (this.apart.length > 0 && this.above.length > 0) this.apart.push("");
    for (const line of this.above.splice(0)) this.apart.push(line);
  }
}
