// The way from a link in the layout, or in the Problems panel, to bytes of a capture.
import * as vscode from "vscode";
import type { BinaryDocument } from "../binary-document";
import type { EditorProvider } from "../editor-provider";
import type { EditorView } from "../editor-view";
import type { SelectionTarget } from "../view-protocol";

/** The underscore marks it as no part of the public commands. */
export const SHOW_BYTES = "_bitfmt.showBytes";

/** VS Code decodes a link's query twice, and Markdown ends a link at a bracket. */
export function showBytesLink({ uri }: BinaryDocument, target: SelectionTarget): string {
  const json = JSON.stringify([uri.toString(), target]).replaceAll("%", "\\u0025");
  return `command:${SHOW_BYTES}?${encodeURIComponent(json).replaceAll("(", "%28").replaceAll(")", "%29")}`;
}

export function viewOf({ views }: EditorProvider, uri: string): EditorView | undefined {
  const open = [...views].filter(({ document }) => document.uri.toString() === uri);
  return open.find(({ panel }) => panel.visible) ?? open.at(0);
}

/** Selects bytes, and brings their view into sight. A layout that covers it moves to the side. */
export async function showBytes(view: EditorView, target: SelectionTarget, preserveFocus: boolean): Promise<void> {
  const { panel } = view;
  const text = vscode.window.activeTextEditor;
  if (!panel.visible && text?.document.languageId === "bitfmt" && text.viewColumn === panel.viewColumn)
    await vscode.commands.executeCommand("workbench.action.moveEditorToRightGroup");
  if (!panel.visible || !preserveFocus) panel.reveal(panel.viewColumn, preserveFocus);
  view.select(target);
}

export function registerShowBytes(editors: EditorProvider): vscode.Disposable {
  return vscode.commands.registerCommand(SHOW_BYTES, (uri: string, target: SelectionTarget) => {
    const view = viewOf(editors, uri);
    return view && showBytes(view, target, false);
  });
}
