// What can be exported from a view, and where it goes.
import * as vscode from "vscode";
import type { ExportFormat } from "../../display/export";
import { formatCount, formatSize } from "../../display/positions";
import type { Exported } from "../../worker/export";
import type { FieldDetail } from "../../worker/protocol";
import type { TableQuery } from "../../worker/records/protocol";
import { settle } from "../ask";
import type { BinaryDocument } from "../binary-document";
import { isSameFile } from "../editing/saving";
import { folderOf, nameOf } from "../uris";
import type { ViewSelection } from "../view-protocol";
import { writeExport } from "./export-thread";

interface Choice extends vscode.QuickPickItem {
  what: Exported;
  /** For the file's name. */
  subject: string;
}

const FORMATS: [ExportFormat, string][] = [
  ["csv", "CSV"],
  ["jsonl", "JSON Lines"],
  ["json", "JSON"],
];

export async function exportFrom(
  document: BinaryDocument,
  selection?: ViewSelection,
  table?: TableQuery,
): Promise<void> {
  const choices = await choicesFor(document, selection, table);
  if (choices.length === 0) throw new Error("Select the bytes to export first.");
  const chosen = await vscode.window.showQuickPick(choices, { title: "Export", matchOnDescription: true });
  if (!chosen) return;

  const { uri, file, layout } = document;
  const { what, subject } = chosen;
  const stem = [nameOf(uri).replace(/(?<=.)\.[^.]*$/, ""), subject.replace(/\W+/g, "-").replace(/-$/, "")]
    .filter(Boolean)
    .join("-");
  const name = `${stem}.${what.format === "bytes" ? "bin" : what.format}`;
  const destination = await vscode.window.showSaveDialog({
    title: "Export",
    defaultUri: uri.scheme === "untitled" ? undefined : vscode.Uri.joinPath(folderOf(uri), name),
  });
  if (!destination) return;
  if (await isSameFile(uri, destination))
    throw new Error(`An export cannot replace ${nameOf(uri)}, which it is read from.`);
  if (!file.location) throw new Error(file.status.error);

  const problems = await writeExport(
    document.threads.script,
    { data: file.location, layout: layout.lastGoodBundle, what },
    destination,
  );
  if (problems === undefined) return;
  const note = problems > 0 ? ` What it holds has ${formatCount(problems)} problem${problems === 1 ? "" : "s"}.` : "";
  void vscode.window
    .showInformationMessage(`Exported ${nameOf(destination)}.${note}`, "Open")
    .then((open) => open && vscode.commands.executeCommand("vscode.open", destination));
}

async function choicesFor(document: BinaryDocument, selection?: ViewSelection, table?: TableQuery): Promise<Choice[]> {
  const fieldAt = async (id: string | undefined): Promise<FieldDetail | undefined> =>
    id === undefined ? undefined : (await settle(document.decoder, () => true, "field", id))?.field;
  const asValues = (
    label: string,
    subject: string,
    description: string,
    source: { node: string } | { table: TableQuery },
    formats = FORMATS,
  ): Choice[] =>
    formats.map(([format, title]) => ({
      label: `${label} as ${title}`,
      description,
      subject,
      what: { format, ...source },
    }));
  const choices: Choice[] = [];

  const array = await fieldAt(table?.array);
  if (table && array) {
    const rows = [table.where.trim(), table.onlyProblems && "with problems"].filter(Boolean).join(", ");
    choices.push(...asValues("Table", array.path, `${array.path}${rows && `: ${rows}`}`, { table }));
  }
  const field = selection?.isField ? await fieldAt(selection.row) : undefined;
  if (field && field.kind !== "gap")
    choices.push(
      ...asValues(
        "Field",
        field.path,
        field.path,
        { node: field.id },
        field.kind === "array" ? FORMATS : FORMATS.toReversed(),
      ),
    );
  if (field?.opens) {
    const { space, size } = field.opens;
    choices.push({
      label: "Transformed Bytes",
      description: `${field.path}, ${formatSize(8 * size)}`,
      subject: field.path,
      what: { format: "bytes", space, start: 0, end: size },
    });
  }
  if (selection && selection.ranges.length > 0) {
    const { space, ranges } = selection;
    const [start, end] = [Math.floor(ranges[0].start / 8), Math.ceil(ranges[ranges.length - 1].end / 8)];
    choices.push({
      label: "Selection as Bytes",
      description: formatSize(8 * (end - start)),
      subject: `0x${start.toString(16)}`,
      what: { format: "bytes", space, start, end },
    });
  }
  if (document.decoder.revision !== undefined)
    choices.push(...asValues("Whole File", "", "", { node: "" }, FORMATS.toReversed()));
  return choices;
}
