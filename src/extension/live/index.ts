// The layout knows the data: values, problems and the selection, shown in the layout's own text.
import * as vscode from "vscode";
import type { EditorProvider } from "../editor-provider";
import { reportingErrors } from "../reporting-errors";
import { addField } from "./add-field";
import { CursorLink } from "./cursor-link";
import { DataProblems } from "./data-problems";
import { openExample } from "./example";
import { LiveViews } from "./live-views";
import { registerShowBytes } from "./show-bytes";
import { ValueHints } from "./value-hints";
import { registerValueHover } from "./value-hover";

export function registerLive(editors: EditorProvider, context: vscode.ExtensionContext): vscode.Disposable[] {
  const views = new LiveViews(editors);
  const problems = new DataProblems(editors);
  return [
    views,
    problems,
    new ValueHints(views),
    new CursorLink(views, problems),
    registerValueHover(views),
    registerShowBytes(editors),
    vscode.commands.registerCommand("bitfmt.openExample", (which) =>
      reportingErrors(() => openExample(context, which)),
    ),
    vscode.commands.registerCommand("bitfmt.addField", () =>
      reportingErrors(() => {
        if (!editors.activeView) throw new Error("Open a file in bitfmt, and select the bytes for the new field.");
        return addField(editors.activeView);
      }),
    ),
  ];
}
