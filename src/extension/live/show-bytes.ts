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

/** Brings a hidden view into sight without covering the layout. */
export function bringIntoSight({ panel }: EditorView, preserveFocus: boolean): void {
  const coversLayout = !panel.visible && panel.viewColumn === vscode.window.activeTextEditor?.viewColumn;
  if (!panel.visible || !preserveFocus)
    panel.reveal(coversLayout ? vscode.ViewColumn.Beside : undefined, preserveFocus);
}

export function registerShowBytes(editors: EditorProvider): vscode.Disposable {
  return vscode.commands.registerCommand(SHOW_BYTES, (uri: string, target: SelectionTarget) => {
    const view = viewOf(editors, uri);
    if (!view) return;
    bringIntoSight(view, false);
    view.select(target);
  });
}
