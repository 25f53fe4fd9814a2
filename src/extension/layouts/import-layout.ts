// Turns a copybook or a schema into a layout beside it.
import * as vscode from "vscode";
import {
  ImportError,
  importLayout,
  MAX_SOURCE_BYTES,
  notationOfFile,
  NOTATIONS,
  type ImportOptions,
  type Notation,
} from "../../importers";
import { ASCII_PAGES, EBCDIC_PAGES } from "../encoding-picker";
import { exists, nameOf } from "../uris";
import { layoutBeside } from "./layout-actions";

/** A menu passes the file. From the Command Palette it is the one being edited, or the user is asked. */
export async function importAsLayout(argument: unknown): Promise<void> {
  const source = argument instanceof vscode.Uri ? argument : (editedSource() ?? (await askForSource()));
  const notation = source && (notationOfFile(source.path) ?? (await askForNotation()));
  const options = source && notation && (await askForOptions(notation, nameOf(source)));
  if (!source || !notation || !options) return;

  const warnings: string[] = [];
  const warn = (line: number, message: string): unknown => warnings.push(`Line ${line}: ${message}`);
  let layout: string;
  try {
    layout = await importLayout(notation, await contentOf(source), { ...options, warn });
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    const place = new vscode.Position(error.line - 1, 0);
    void vscode.window.showErrorMessage(`${nameOf(source)}, line ${error.line}: ${error.message}`);
    await vscode.commands.executeCommand("vscode.open", source, { selection: new vscode.Range(place, place) });
    return;
  }
  const target = await freeTarget(layoutBeside(source));
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(layout));
  await vscode.window.showTextDocument(target, { preview: false });
  if (warnings.length > 0)
    void vscode.window.showWarningMessage(`${nameOf(source)}: ${warnings.slice(0, 3).join(" ")}`);
}

function editedSource(): vscode.Uri | undefined {
  const uri = vscode.window.activeTextEditor?.document.uri;
  return uri && uri.scheme !== "untitled" && notationOfFile(uri.path) ? uri : undefined;
}

async function askForSource(): Promise<vscode.Uri | undefined> {
  return (await vscode.window.showOpenDialog({ title: "Import as bitfmt Layout", openLabel: "Import" }))?.[0];
}

async function askForNotation(): Promise<Notation | undefined> {
  const items = NOTATIONS.map((notation) => ({ label: notation.title, notation }));
  return (await vscode.window.showQuickPick(items, { placeHolder: "What is this file?" }))?.notation;
}

async function askForOptions({ options }: Notation, name: string): Promise<ImportOptions | undefined> {
  if (!options.includes("encoding")) return { name };
  const title = `Import ${name}`;
  const page = await vscode.window.showQuickPick([...EBCDIC_PAGES, ...ASCII_PAGES], {
    title,
    placeHolder: "Select the encoding of the records' text",
    matchOnDescription: true,
  });
  if (!page?.encoding) return undefined;
  const framings = [
    { label: "One after another", description: "Fixed-length records (RECFM F, FB)", rdw: false },
    { label: "Each after a record descriptor word", description: "Variable-length records (RECFM V, VB)", rdw: true },
  ];
  const framing = await vscode.window.showQuickPick(framings, {
    title,
    placeHolder: "How do the records lie in the file?",
  });
  return framing && { name, encoding: page.encoding, rdw: framing.rdw };
}

/** What the user sees, which may not be saved yet. */
async function contentOf(source: vscode.Uri): Promise<Uint8Array> {
  const edited = vscode.workspace.textDocuments.find(({ uri, isDirty }) => isDirty && String(uri) === String(source));
  if (edited) return new TextEncoder().encode(edited.getText());
  const { size } = await vscode.workspace.fs.stat(source);
  if (size > MAX_SOURCE_BYTES) throw new Error(`${nameOf(source)} is too large to import.`);
  return vscode.workspace.fs.readFile(source);
}

/** A layout that is there may have been worked on, so the user says where the new one goes. */
async function freeTarget(usual: vscode.Uri): Promise<vscode.Uri | undefined> {
  if (!(await exists(usual))) return usual;
  const question = `${nameOf(usual)} already exists. Do you want to replace it?`;
  const choice = await vscode.window.showWarningMessage(question, { modal: true }, "Replace", "Save As…");
  if (choice === "Save As…")
    return vscode.window.showSaveDialog({ defaultUri: usual, filters: { Layouts: ["bitfmt"] } });
  return choice && usual;
}
