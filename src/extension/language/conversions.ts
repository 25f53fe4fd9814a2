// The language service's answers in VS Code's terms.
import * as vscode from "vscode";
import type { Range, SourceFile } from "../../language/diagnostics";
import type { Completion, Location, OutlineItem, SemanticToken } from "../../language/service";
import { rangeOf } from "./layout-diagnostics";

const { CompletionItemKind: Item, SymbolKind } = vscode;

const ITEM_KINDS: Record<Completion["kind"], vscode.CompletionItemKind> = {
  struct: Item.Struct,
  enum: Item.Enum,
  alias: Item.Class,
  const: Item.Constant,
  import: Item.Module,
  field: Item.Field,
  let: Item.Variable,
  parameter: Item.Variable,
  typeParameter: Item.TypeParameter,
  enumMember: Item.EnumMember,
  bits: Item.Field,
  type: Item.Unit,
  function: Item.Function,
  clause: Item.Method,
  attribute: Item.Property,
  transform: Item.Function,
  keyword: Item.Keyword,
  variable: Item.Variable,
  label: Item.Property,
  choice: Item.Value,
  snippet: Item.Snippet,
  file: Item.File,
};

const SYMBOL_KINDS: Record<OutlineItem["kind"], vscode.SymbolKind> = {
  struct: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  alias: SymbolKind.Class,
  const: SymbolKind.Constant,
  import: SymbolKind.Module,
  field: SymbolKind.Field,
  let: SymbolKind.Variable,
  parameter: SymbolKind.Variable,
  typeParameter: SymbolKind.TypeParameter,
  enumMember: SymbolKind.EnumMember,
  bits: SymbolKind.Field,
  arm: SymbolKind.Key,
};

const TOKEN_TYPES: Record<SemanticToken["kind"], string> = {
  struct: "struct",
  enum: "enum",
  alias: "type",
  const: "variable",
  import: "namespace",
  field: "property",
  let: "variable",
  parameter: "parameter",
  typeParameter: "typeParameter",
  enumMember: "enumMember",
  bits: "property",
};

export const LEGEND = new vscode.SemanticTokensLegend(
  [...new Set(Object.values(TOKEN_TYPES))],
  ["declaration", "readonly"],
);

export const toRange = (source: SourceFile, range: Range): vscode.Range => rangeOf(source.lineRange(range));

export function toLocation(location: Location): vscode.Location {
  return new vscode.Location(vscode.Uri.parse(location.source.id), toRange(location.source, location));
}

export function toCompletionItem(source: SourceFile, completion: Completion, rank: number): vscode.CompletionItem {
  const { label, kind, detail, doc, snippet } = completion;
  const item = new vscode.CompletionItem(label, ITEM_KINDS[kind]);
  item.detail = detail;
  item.documentation = doc ? new vscode.MarkdownString(doc) : undefined;
  // Enter goes on to the next line if the word is complete already, but only where it is no snippet.
  item.insertText = /[$\\]/.test(snippet) ? new vscode.SnippetString(snippet) : snippet;
  item.range = toRange(source, completion);
  item.sortText = String(rank).padStart(6, "0");
  // What comes next is a choice, or an argument.
  if (snippet.includes('"$1"') && kind !== "keyword")
    item.command = { title: "", command: "editor.action.triggerSuggest" };
  else if (/^@?[\w.]+[(<]/.test(snippet)) item.command = { title: "", command: "editor.action.triggerParameterHints" };
  return item;
}

export function toSymbol(source: SourceFile, item: OutlineItem): vscode.DocumentSymbol {
  const [range, selection] = [toRange(source, item), toRange(source, item.selection)];
  const symbol = new vscode.DocumentSymbol(item.label, item.detail, SYMBOL_KINDS[item.kind], range, selection);
  symbol.children = item.children.map((child) => toSymbol(source, child));
  return symbol;
}

export function toSemanticTokens(source: SourceFile, tokens: SemanticToken[]): vscode.SemanticTokens {
  const builder = new vscode.SemanticTokensBuilder(LEGEND);
  for (const token of tokens) {
    const modifiers = [
      ...(token.isDeclaration ? ["declaration"] : []),
      ...(token.kind === "const" ? ["readonly"] : []),
    ];
    builder.push(toRange(source, token), TOKEN_TYPES[token.kind], modifiers);
  }
  return builder.build();
}
