// What the tokens before the cursor say, whether or not they parse.
import type { Range } from "../diagnostics";
import type { Token } from "../syntax/lexer";
import type { ParsedFile } from "./names/model";

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

export interface OpenBracket {
  /** Among the file's tokens. */
  index: number;
  closer: string;
  /** Of its arguments so far, undefined for one that has none. */
  labels: (string | undefined)[];
}

export const isText = (token: Token | undefined): token is Token => token?.text.startsWith('"') ?? false;

/** The name, number or text that the cursor is in or just after. Else the empty range at the cursor. */
export function wordAt({ tokens }: ParsedFile, offset: number): Range & { token?: Token } {
  const token = tokens.findLast(({ start, end, kind, text }) => {
    if (kind === "symbol" || kind === "end" || start > offset || end < offset) return false;
    if (!text.includes('"')) return kind === "name" || /^\d/.test(text);
    return offset > start && (offset < end || kind === "invalid");
  });
  return { start: token?.start ?? offset, end: token?.end ?? offset, token };
}

export function tokenBefore({ tokens }: ParsedFile, offset: number): Token | undefined {
  return tokens.findLast(({ end, kind }) => end <= offset && kind !== "end");
}

export function isInComment(file: ParsedFile, offset: number): boolean {
  const before = tokenBefore(file, offset);
  if (before?.text === "/*") return true;
  if (file.tokens.some(({ start, end }) => start < offset && offset < end)) return false;
  const gap = file.source.text.slice(before?.end ?? 0, offset);
  return gap.replace(/\/\/[^\r\n]*[\r\n]|\/\*[^]*?\*\//g, "").trim() !== "";
}

/** The brackets around an offset, outermost first. One that an earlier member left open is not among them. */
export function openBrackets({ tokens }: ParsedFile, offset: number): OpenBracket[] {
  const open: OpenBracket[] = [];
  const dropInner = (): void => {
    while (open.length > 0 && open[open.length - 1].closer !== "}") open.pop();
  };
  for (let index = 0; tokens[index].end <= offset && tokens[index].kind !== "end"; index++) {
    const { text, kind, startsLine } = tokens[index];
    const [before, after] = [tokens[index - 1]?.text, tokens[index + 1]];
    const startsArgument = before === "(" || before === ",";
    const isLeftOpen = open.length > 0 && tokens[index].indent <= tokens[open[open.length - 1].index].indent;
    if (startsLine && kind === "name" && isLeftOpen) dropInner();
    const inner = open.at(-1);
    const closer = CLOSERS.get(text) ?? (opensTypeList(tokens, index) ? ">" : undefined);
    if (closer) open.push({ index, closer, labels: [undefined] });
    else if (text === "}") {
      dropInner();
      open.pop();
    } else if (text === ",") inner?.labels.push(undefined);
    else if (inner && startsArgument && after.text === ":" && after.end <= offset)
      inner.labels[inner.labels.length - 1] = text;
    else if (kind === "symbol") for (const character of text) if (open.at(-1)?.closer === character) open.pop();
  }
  return open;
}

/** `Name<`: by custom a type's name starts with a capital, and a comparison has a space. */
function opensTypeList(tokens: Token[], index: number): boolean {
  const before = tokens[index - 1];
  return tokens[index].text === "<" && before?.end === tokens[index].start && /^\p{Lu}/u.test(before.text);
}
