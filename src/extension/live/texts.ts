// A layout's text as it is now, which may be ahead of the text that the data was read with.
import * as vscode from "vscode";
import type { Range } from "../../language/diagnostics";
import { Spots } from "../../worker/live/spots";

const parsed = new WeakMap<vscode.TextDocument, { version: number; spots: Spots }>();

export function spotsIn(document: vscode.TextDocument): Spots {
  const known = parsed.get(document);
  if (known?.version === document.version) return known.spots;
  const spots = new Spots(document.uri.toString(), document.getText());
  parsed.set(document, { version: document.version, spots });
  return spots;
}

export const openDocument = (id: string): vscode.TextDocument | undefined =>
  vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === id);

export function rangeIn({ file }: Spots, range: Range): vscode.Range {
  const { line, column, endLine, endColumn } = file.lineRange(range);
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

/** An editor drops a byte order mark, and evens out line ends. */
export function isSameText(a: string, b: string): boolean {
  const plain = (text: string): string => text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  return plain(a) === plain(b);
}
