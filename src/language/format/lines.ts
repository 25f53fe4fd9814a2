// A layout's tokens and comments, on the lines where they were written.
import { tokenize, type Token } from "../syntax/lexer";

export interface Piece {
  kind: Token["kind"] | "comment";
  text: string;
  start: number;
  end: number;
}

export interface Line {
  pieces: Piece[];
  afterBlank: boolean;
}

const COMMENT_OR_BREAK = /\/\/[^\r\n]*|\/\*[^]*?\*\/|\r\n?|\n/g;

/** A comment that spans lines is one piece, of the line on which it starts. */
export function readLines(text: string, tokens = tokenize(text).tokens): Line[] {
  const lines: Line[] = [];
  let breaks = 0;
  let offset = 0;
  const add = (piece: Piece): void => {
    if (breaks > 0 || lines.length === 0) lines.push({ pieces: [], afterBlank: breaks > 1 && lines.length > 0 });
    lines[lines.length - 1].pieces.push(piece);
    breaks = 0;
  };
  for (const token of tokens) {
    for (const { 0: found, index } of text.slice(offset, token.start).matchAll(COMMENT_OR_BREAK)) {
      const start = offset + index;
      if (found.startsWith("/")) add({ kind: "comment", text: found.trimEnd(), start, end: start + found.length });
      else breaks++;
    }
    if (token.kind !== "end") add(token);
    offset = token.end;
  }
  return lines;
}

export const isCode = (piece: Piece): boolean => piece.kind !== "comment";
