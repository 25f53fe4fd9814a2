// Lines up types, arrows, values and comments. A blank line, or a block that spans lines, starts the columns afresh.
import { isCode, type Piece } from "./lines";
import type { NestedLine } from "./nesting";

/** The spaces before each piece. */
export type Gaps = Map<Piece, number>;

/** One long name, or one long line, does not push all its neighbours to the right. */
const MAX_HEAD_WIDTH = 46;
const MAX_CONDITION_WIDTH = 60;
const MAX_COMMENTED_WIDTH = 80;

interface Cell {
  line: NestedLine;
  /** What moves to the column. */
  piece: Piece;
}

export function align(lines: NestedLine[], gaps: Gaps): void {
  const columnOf = ({ line, piece }: Cell): number => {
    let column = 0;
    for (const each of line.pieces) {
      column += gaps.get(each) ?? 0;
      if (each === piece) break;
      column += widthOf(each.text);
    }
    return column;
  };
  const lineUp = (cells: Cell[], limit: number): void => {
    const columns = cells.map(columnOf);
    const target = columns.reduce((widest, column) => (column > limit ? widest : Math.max(widest, column)), 0);
    for (const [i, { piece }] of cells.entries())
      gaps.set(piece, (gaps.get(piece) ?? 0) + Math.max(0, target - columns[i]));
  };

  for (const paragraph of paragraphs(lines)) {
    for (const run of runs(paragraph)) {
      lineUp(run, run[0].piece.text === "{" ? MAX_CONDITION_WIDTH : MAX_HEAD_WIDTH);
      for (const later of laterColumns(run, columnOf)) lineUp(later, MAX_COMMENTED_WIDTH);
    }
    const commented = paragraph.flatMap((line) => {
      const piece = line.pieces[line.pieces.length - 1];
      return piece.text.startsWith("//") ? [{ line, piece }] : [];
    });
    lineUp(commented, MAX_COMMENTED_WIDTH);
  }
}

/** The lines that start members, without the comments and the continuing lines between them. */
function paragraphs(lines: NestedLine[]): NestedLine[][] {
  const found: NestedLine[][] = [[]];
  for (const line of lines) {
    if (line.afterBlank || line.isEdge) found.push([]);
    if (line.isEdge || line.continues || !line.pieces.some(isCode)) continue;
    if (line.pieces.some(({ text }) => /[\r\n]/.test(text))) continue;
    if (found[found.length - 1].at(-1)?.depth !== line.depth) found.push([]);
    found[found.length - 1].push(line);
  }
  return found;
}

/** Fields, arms and enum members line up through a paragraph. What starts with a keyword does so with its neighbours. */
function runs(paragraph: NestedLine[]): Cell[][] {
  const found = new Map<string, Cell[]>();
  let [last, stretch] = ["", 0];
  for (const line of paragraph) {
    const { shape = "", piece } = firstColumn(line.members) ?? {};
    if (shape !== last) stretch++;
    last = shape;
    if (!piece || !line.pieces.includes(piece)) continue;
    const key = /^\w/.test(shape) ? `${shape} ${stretch}` : shape;
    if (!found.has(key)) found.set(key, []);
    found.get(key)?.push({ line, piece });
  }
  return [...found.values()];
}

function firstColumn([member = [], ...others]: Piece[][]): { shape: string; piece?: Piece } | undefined {
  const [first, second, third] = member.map(({ text }) => text);
  const find = (wanted: string): Piece | undefined => member.find(({ text }) => text === wanted);
  if (second === ":" && others.length < 2) return { shape: ":", piece: member[2] };
  if (others.length > 0) return undefined;
  if (find("=>")) return { shape: "=>", piece: find("=>") };
  if (second === "=") return { shape: "=", piece: member[1] };
  if (third === "=") return { shape: first, piece: member[2] };
  if (third === ":") return { shape: first, piece: member[3] };
  return find("else") ? undefined : { shape: first, piece: find("{") };
}

/** In a table of several fields to a line, or of one-line `if`s, types line up where the names above them do. */
function laterColumns(run: Cell[], columnOf: (cell: Cell) => number): Cell[][] {
  const found: Cell[][] = [];
  let last: number | undefined;
  for (const { line, piece } of run) {
    const isBranch =
      piece.text === "{" && line.members[0][0].text === "if" && !line.pieces.some(({ text }) => text === ",");
    const [name, colon, type] = isBranch ? line.pieces.slice(line.pieces.indexOf(piece) + 1) : (line.members[1] ?? []);
    const column = colon?.text === ":" && line.pieces.includes(type) ? columnOf({ line, piece: name }) : undefined;
    if (column !== undefined && column !== last) found.push([]);
    if (column !== undefined) found[found.length - 1].push({ line, piece: type });
    last = column;
  }
  return found;
}

/** In a font of fixed width, a combining mark takes no column and an East Asian letter takes two. */
function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(/[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/gu, "..")].length;
}
