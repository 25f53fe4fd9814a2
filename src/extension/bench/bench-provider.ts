import * as vscode from "vscode";
import { appendCodes } from "../../analysis/bench/bits-file";
import { reportingErrors } from "../reporting-errors";
import { nameOf } from "../uris";
import { BENCH_COMMANDS, type BenchCommand } from "./bench-protocol";
import { replaceText, textOf } from "./bench-text";
import { BenchView } from "./bench-view";

/** Not under `bitfmt.`, which is how menus and keys tell the hex editor. */
const VIEW_TYPE = "bitfmtBench.editor";

export function registerBenches(dist: vscode.Uri): vscode.Disposable[] {
  const views = new Set<BenchView>();
  const provider: vscode.CustomTextEditorProvider = {
    resolveCustomTextEditor(document, panel) {
      const view = new BenchView(document, panel, dist);
      views.add(view);
      panel.onDidDispose(() => views.delete(view));
    },
  };
  const runInActiveView = (command: BenchCommand): void => {
    const view = [...views].find(({ panel }) => panel.active);
    if (!view) throw new Error("Open a bit bench first.");
    view.run(command);
  };
  return [
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider),
    vscode.commands.registerCommand("bitfmt.newBench", () => reportingErrors(() => newBench(""))),
    ...BENCH_COMMANDS.map((name) =>
      vscode.commands.registerCommand(`bitfmt.${name}`, () => reportingErrors(() => runInActiveView(name))),
    ),
  ];
}

async function newBench(text: string, column = vscode.ViewColumn.Active): Promise<void> {
  // A document that starts with text would open in a text editor too.
  const document = await vscode.workspace.openTextDocument({ language: "bits" });
  await vscode.commands.executeCommand("vscode.openWith", document.uri, VIEW_TYPE, column);
  await replaceText(document, text);
}

/** To a new bench, or to an open one if the user prefers. */
export async function addToBench(codes: string[]): Promise<void> {
  const open = vscode.window.tabGroups.all.flatMap(({ tabs, viewColumn }) =>
    tabs.flatMap(({ input }) =>
      input instanceof vscode.TabInputCustom && input.viewType === VIEW_TYPE
        ? [{ label: `$(list-flat) ${nameOf(input.uri)}`, target: { uri: input.uri, viewColumn } }]
        : [],
    ),
  );
  const fresh = { label: "$(new-file) New Bit Bench", target: undefined };
  const placeHolder = `Send ${codes.length === 1 ? "1 row" : `${codes.length.toLocaleString("en-US")} rows`} to`;
  const choice = open.length > 0 ? await vscode.window.showQuickPick([...open, fresh], { placeHolder }) : fresh;
  if (!choice) return;
  if (!choice.target) return newBench(appendCodes("", codes), vscode.ViewColumn.Beside);
  const { uri, viewColumn } = choice.target;
  await vscode.commands.executeCommand("vscode.openWith", uri, VIEW_TYPE, viewColumn);
  const document = await vscode.workspace.openTextDocument(uri);
  await replaceText(document, appendCodes(textOf(document), codes));
}
