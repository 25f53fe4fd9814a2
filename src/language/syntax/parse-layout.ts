import { UTF8 } from "../../codecs/text";
import { DiagnosticList, SourceFile } from "../diagnostics";
import { tokenize, type Token } from "./lexer";
import { parseExpression } from "./parse-expression";
import { parseMember, parseMembers, readKeyword, salvageMember } from "./parse-member";
import { parseBareType, parseRegister, parseType } from "./parse-type";
import { TokenReader } from "./token-reader";
import type { Declaration, EnumMember, LayoutTree, Magic, Name, Parameter } from "./tree";

const DECLARING = ["struct", "enum", "bits", "type", "const", "import"];

export function parseLayout(file: SourceFile, diagnostics = new DiagnosticList()): LayoutTree {
  const { tokens, description } = tokenize(file.text);
  const reader = new TokenReader(tokens, file, diagnostics);
  const { wellNested, unread, slipLines } = reader;
  const tree: LayoutTree = {
    description,
    files: [],
    magics: [],
    declarations: [],
    members: [],
    wellNested,
    unread,
    slipLines,
  };
  while (reader.current.kind !== "end") {
    let keyword: string | undefined;
    reader.item(
      () => {
        keyword = readKeyword(reader);
        if (keyword === "files") tree.files.push(...parseFiles(reader));
        else if (keyword === "magic") tree.magics.push(parseMagic(reader));
        else if (keyword && DECLARING.includes(keyword)) tree.declarations.push(parseDeclaration(reader, keyword));
        else tree.members.push(parseMember(reader, keyword));
      },
      (first, second) => {
        if (!keyword || !DECLARING.includes(keyword)) tree.members.push(...salvageMember(first, second));
        else if (second.kind === "name") tree.declarations.push({ ...second, kind: "error", name: second });
      },
    );
  }
  return tree;
}

function parseText(reader: TokenReader, what: string): Name {
  const { value, start, end } = reader.current;
  if (typeof value !== "string") reader.expected(what);
  reader.next();
  return { text: value, start, end };
}

function parseFiles(reader: TokenReader): string[] {
  const patterns: string[] = [];
  do patterns.push(parseText(reader, 'a pattern in quotes, such as "*.cap"').text);
  while (typeof reader.peek().value === "string" && reader.accept(","));
  return patterns;
}

function parseMagic(reader: TokenReader): Magic {
  const { value } = reader.current;
  const bytes = typeof value === "string" ? UTF8.encode(value) : value;
  if (!(bytes instanceof Uint8Array) || bytes.length === 0) reader.expected('bytes, such as x"89 50"');
  reader.next();
  if (!reader.continuesWith("at")) return { bytes, offset: 0 };
  reader.next();
  return reader.enclosed("(", ")", () => {
    const offset = reader.current.value;
    if (typeof offset !== "number") reader.expected("an offset in bytes");
    reader.next();
    return { bytes, offset };
  });
}

function parseDeclaration(reader: TokenReader, keyword: string): Declaration {
  const first = reader.previous;
  if (keyword === "import") return parseImport(reader, first);
  if (reader.atLineEnd) reader.expected("a name");
  const name = reader.name("a name");
  const common = (): Pick<Declaration, "name" | "doc" | "start" | "end"> => {
    return { name, doc: reader.docOf(first), ...reader.since(first) };
  };
  if (keyword === "struct") {
    const typeParams = reader.continuesWith("<") ? reader.list("<", ">", () => reader.name("a parameter's name")) : [];
    const params = reader.continuesWith("(") ? reader.list("(", ")", () => parseParameter(reader)) : [];
    return { kind: "struct", typeParams, params, members: parseMembers(reader), ...common() };
  }
  if (keyword === "const" || keyword === "type") {
    reader.expect("=");
    if (keyword === "const") return { kind: "const", value: parseExpression(reader), ...common() };
    return { kind: "alias", type: parseType(reader), ...common() };
  }
  reader.expect(":", `and an integer type, as in '${keyword} ${name.text}: u8 { … }'`);
  if (keyword === "bits") return { kind: "alias", type: parseRegister(reader), ...common() };
  return { kind: "enum", base: parseBareType(reader), members: parseEnumMembers(reader), ...common() };
}

function parseParameter(reader: TokenReader): Parameter {
  const isLet = reader.peek().kind === "name" && reader.accept("let");
  return { ...reader.name("a parameter's name"), isLet };
}

function parseImport(reader: TokenReader, first: Token): Declaration {
  const path = parseText(reader, 'a layout in quotes, such as "./net.bitfmt"');
  reader.expect("as", "and a name for it");
  return { kind: "import", path, name: reader.name("a name"), ...reader.since(first) };
}

function parseEnumMembers(reader: TokenReader): EnumMember[] {
  const members: EnumMember[] = [];
  reader.block(
    () => {
      const first = reader.current;
      const name = reader.name("a name");
      if (reader.at(":")) reader.fail(reader.current, `An enum's member is written '${name.text} = 1'.`);
      const value = reader.accept("=") ? parseExpression(reader) : undefined;
      members.push({ name, value, doc: reader.docOf(first) });
    },
    (name) => members.push({ name, value: { kind: "error", start: name.start, end: name.end } }),
  );
  return members;
}
