import { replaceWith } from "../diagnostics";
import { closest, didYouMean, foreignTypeName } from "../suggest";
import type { Token } from "./lexer";
import { parseAmount, parseExpression } from "./parse-expression";
import { parseAttributes, parseType } from "./parse-type";
import type { TokenReader } from "./token-reader";
import type { Member, Name } from "./tree";

const MEMBER_KEYWORDS = ["let", "if", "lazy", "align", "yield", "endian", "bitorder", "encoding"];
const TOP_KEYWORDS = ["struct", "enum", "bits", "type", "const", "import", "files", "magic"];
const TYPE_NAME = /^([uif]\d+(le|be)?|flag|bool|bytes|text|cstring)$/;

export function parseMembers(reader: TokenReader): Member[] {
  const members: Member[] = [];
  reader.block(
    () => {
      const first = reader.current;
      const keyword = readKeyword(reader);
      if (keyword && TOP_KEYWORDS.includes(keyword)) {
        reader.fail(first, `'${keyword}' belongs at the top of the file, outside any braces.`);
      }
      members.push(parseMember(reader, keyword));
    },
    (first, second) => members.push(...salvageMember(first, second)),
  );
  return members;
}

/** Keeps the name of a member that could not be read, so that its uses raise nothing more. */
export function salvageMember(first: Token, second: Token): Member[] {
  const namedSecond =
    first.text === "let" || (TYPE_NAME.test(foreignTypeName(first.text) ?? first.text) && second.kind === "name");
  const name = namedSecond ? second : first;
  const range = { start: name.start, end: name.end };
  return name.kind === "name" ? [{ kind: "field", name, type: { kind: "error", ...range }, ...range }] : [];
}

/** Takes the keyword that starts an item, or one that was clearly meant. A field has none, whatever its name. */
export function readKeyword(reader: TokenReader): string | undefined {
  const [first, second] = [reader.current, reader.peek()];
  if (first.kind !== "name" || second.text === ":") return undefined;
  const keywords = [...MEMBER_KEYWORDS, ...TOP_KEYWORDS];
  // `length u8` lacks its colon, even where the name is close to a keyword.
  if (TYPE_NAME.test(second.text) && !second.startsLine && ![":", "=", "{"].includes(reader.peek(2).text)) {
    if (first.text !== "if" && first.text !== "yield") return undefined;
  }
  if (keywords.includes(first.text)) return reader.next().text;
  const meant = second.startsLine || second.text === "=" ? undefined : closest(first.text, keywords);
  if (meant) {
    reader.next();
    reader.report(first, `'${first.text}' is not a keyword.${didYouMean(meant)}`, replaceWith(first, meant));
  }
  return meant;
}

/** Parses what follows `keyword`, or a field if there is none. */
export function parseMember(reader: TokenReader, keyword: string | undefined): Member {
  const first = keyword ? reader.previous : reader.current;
  if (keyword && keyword !== "lazy" && reader.atLineEnd) reader.expected(keyword === "let" ? "a name" : "a value");
  switch (keyword) {
    case "let": {
      const name = reader.name("a name");
      reader.expect("=");
      const value = parseExpression(reader);
      const attributes = parseAttributes(reader);
      return { kind: "let", name, value, attributes, doc: reader.docOf(first), ...reader.since(first) };
    }
    case "if":
      return parseIf(reader, first);
    case "lazy": {
      const condition = { kind: "literal" as const, value: true, ...reader.since(first) };
      return { kind: "if", isLazy: true, condition, then: parseMembers(reader), otherwise: [], ...reader.since(first) };
    }
    case "align":
      return { kind: "align", amount: parseAmount(reader), ...reader.since(first) };
    case "yield":
    case "endian":
    case "bitorder":
    case "encoding":
      return { kind: keyword, value: parseExpression(reader), ...reader.since(first) };
    default:
      return parseField(reader);
  }
}

function parseIf(reader: TokenReader, first: Token): Member {
  const condition = parseExpression(reader);
  if (reader.at("=")) reader.fail(reader.current, "To compare, write '=='.", replaceWith(reader.current, "=="));
  const then = parseMembers(reader);
  let otherwise: Member[] = [];
  if (reader.at("else") && reader.peek().text !== ":") {
    reader.next();
    otherwise = reader.at("if") ? [reader.nested(() => parseIf(reader, reader.next()))] : parseMembers(reader);
  }
  return { kind: "if", condition, then, otherwise, ...reader.since(first) };
}

/** A field may have any name, as a JSON key may, if that is in quotes. */
function quotedName(reader: TokenReader): Name | undefined {
  const { value, start, end } = reader.current;
  if (typeof value !== "string" || reader.peek().text !== ":") return undefined;
  if (/^(\(yield\)|_#\d+)$/.test(value)) reader.fail(reader.current, "This name is reserved. Choose another.");
  reader.next();
  return { text: value, start, end };
}

function parseField(reader: TokenReader): Member {
  const first = reader.current;
  const name = quotedName(reader) ?? reader.name("a field, such as 'id: u8'");
  const next = reader.current;
  if (!reader.at(":") && !reader.atLineEnd) {
    const type = foreignTypeName(name.text) ?? name.text;
    if (next.kind === "name" && TYPE_NAME.test(type) && !TYPE_NAME.test(next.text)) {
      const range = { start: first.start, end: next.end };
      const field = `${next.text}: ${type}`;
      reader.fail(range, `The name comes first: write '${field}'.`, replaceWith(range, field));
    }
    if (reader.at("=")) {
      reader.fail(next, `A field is written '${name.text}: Type', and a computed one 'let ${name.text} = …'.`);
    }
    if (name.text === "else") reader.fail(name, "This 'else' follows no 'if'.");
    if (next.kind === "name") {
      reader.fail(name, `Expected ':' after '${name.text}'.`, replaceWith(name, `${name.text}:`));
    }
  }
  reader.expect(":");
  const type = parseType(reader);
  return { kind: "field", name, type, doc: reader.docOf(first), ...reader.since(first) };
}
