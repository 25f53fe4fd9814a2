import * as vscode from "vscode";
import { differingPart } from "../../analysis/bench/text-change";
import { nameOf } from "../uris";

export const textOf = (document: vscode.TextDocument): string => document.getText().replace(/\r\n?/g, "\n");

/** Replaces only what differs, which keeps undo small and a text editor's cursor in place. */
export async function replaceText(document: vscode.TextDocument, text: string): Promise<void> {
  const old = textOf(document);
  if (old === text) return;
  const { start, oldEnd, newEnd } = differingPart(old, text);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(
    document.uri,
    new vscode.Range(positionIn(old, start), positionIn(old, oldEnd)),
    text.slice(start, newEnd),
  );
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error(`${nameOf(document.uri)} cannot be changed.`);
}

/** The document's own offsets may count two for a line end. */
function positionIn(text: string, offset: number): vscode.Position {
  const lines = text.slice(0, offset).split("\n");
  return new vscode.Position(lines.length - 1, lines[lines.length - 1].length);
}
