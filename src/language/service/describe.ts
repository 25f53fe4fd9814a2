// How a meaning is shown: as a line of the language, and in words.
import { printable } from "../../codecs/text";
import type { Builtin, Parameter } from "./builtins/builtin";
import { isDefinition, type Declaration, type Definition, type Meaning } from "./names/model";

const MAX_HEADING = 160;

/** The declaration as it is written, on one line, without its comments and with `{ … }` for a long block. */
export function headingOf(definition: Definition, declaration: Declaration = definition.declarations[0]): string {
  const { kind, name, owner, file } = definition;
  if (kind === "parameter" || kind === "typeParameter") return name;
  const tokens = file.tokens.slice(
    firstTokenAt(file.tokens, declaration.start),
    firstTokenAt(file.tokens, declaration.end),
  );
  const isLong = declaration.end - declaration.start > 80 || tokens.slice(1).some(({ startsLine }) => startsLine);
  let [text, depth] = ["", 0];
  for (const [i, token] of tokens.entries()) {
    if (token.text === "}") depth--;
    if (depth === 0 || !isLong) text += (i > 0 && tokens[i - 1].end < token.start ? " " : "") + token.text;
    if (token.text === "{" && depth++ === 0 && isLong) text += " …";
    if (text.length > MAX_HEADING) return `${printable(text.slice(0, MAX_HEADING))}…`;
  }
  return printable(kind === "enumMember" ? `${owner?.name}.${text}` : text);
}

function firstTokenAt(tokens: { start: number }[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `text(length, encoding:)`. A choice is in its quotes. */
export function formOf({ kind, name }: Builtin, signature?: Parameter[]): string {
  if (kind === "choice") return `"${name}"`;
  const list = signature ? `(${signature.map(({ written }) => written).join(", ")})` : "";
  return (kind === "attribute" ? "@" : "") + name + list;
}

/** Markdown. */
export function docOf(meaning: Meaning): string {
  if (!isDefinition(meaning)) return meaning.doc;
  const doc = meaning.imported?.tree.description ?? meaning.declarations.find((each) => each.doc)?.doc;
  return asMarkdown(doc ?? "");
}

/** A comment may come from anywhere, so it makes no links, images or HTML. Only `code` keeps its meaning. */
export function asMarkdown(comment: string): string {
  const escape = (line: string): string =>
    printable(line).replace(/(?<!`)`[^`]+`(?!`)|[\\`*_[\]<>#|~&$]/g, (found) =>
      found.length > 1 ? found : `\\${found}`,
    );
  return comment.split("\n").map(escape).join("  \n");
}

export const codeBlock = (lines: string[]): string => ["```bitfmt", ...lines, "```"].join("\n");
