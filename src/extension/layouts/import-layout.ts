// Turns a description in another notation into a layout beside it.
import * as vscode from "vscode";
import {
  ImportError,
  importLayout,
  listTypes,
  MAX_SOURCE_BYTES,
  notationOfFile,
  NOTATIONS,
  type ImportOptions,
  type Notation,
  type Source,
} from "../../importers";
import { ABIS } from "../../importers/c/abi";
import { ASCII_PAGES, EBCDIC_PAGES } from "../encoding-picker";
import { exists, folderOf, nameOf } from "../uris";
import { layoutBeside } from "./layout-actions";

/** A menu passes the file. From the Command Palette it is the one being edited, or the user is asked. */
export async function importAsLayout(argument: unknown): Promise<void> {
  const source = argument instanceof vscode.Uri ? argument : (editedSource() ?? (await askForSource()));
  const notation = source && (notationOfFile(source.path) ?? (await askForNotation()));
  if (!source || !notation) return;

  const fileAt = (path?: string): vscode.Uri =>
    path === undefined
      ? source
      : path.startsWith("/")
        ? source.with({ path })
        : vscode.Uri.joinPath(folderOf(source), path);
  const placed = (line: number, message: string, file?: string): string =>
    `${nameOf(fileAt(file))}, line ${line}: ${message}`;
  const warnings: string[] = [];
  let layout: string;
  try {
    const load = (path: string): Promise<Uint8Array | undefined> => contentOf(fileAt(path)).catch(() => undefined);
    const input: Source = { notation, bytes: await contentOf(source), load };
    const options = await askForOptions(input, nameOf(source));
    if (!options) return;
    layout = await importLayout(input, { ...options, warn: (...warning) => warnings.push(placed(...warning)) });
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    const place = new vscode.Position(error.line - 1, 0);
    void vscode.window.showErrorMessage(placed(error.line, error.message, error.file));
    await vscode.commands.executeCommand("vscode.open", fileAt(error.file), {
      selection: new vscode.Range(place, place),
    });
    return;
  }
  const target = await freeTarget(layoutBeside(source));
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(layout));
  await vscode.window.showTextDocument(target, { preview: false });
  if (warnings.length > 0) void vscode.window.showWarningMessage(warnings.slice(0, 3).join(" "));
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

async function askForOptions(source: Source, name: string): Promise<ImportOptions | undefined> {
  const { options } = source.notation;
  if (options.includes("abi")) return askForTarget(source, name);
  return options.includes("encoding") ? askForStorage(name) : { name };
}

async function askForTarget(source: Source, name: string): Promise<ImportOptions | undefined> {
  const title = `Import ${name}`;
  const targets = ABIS.map((abi) => ({ label: abi.name, description: abi.description }));
  const target = await vscode.window.showQuickPick(targets, {
    title,
    placeHolder: "Select the target that wrote the data",
    matchOnDescription: true,
  });
  if (!target) return undefined;
  const options = { name, abi: target.label };
  const types = await listTypes(source, options);
  if (types.length < 2) return options;
  const type = await vscode.window.showQuickPick(types, {
    title,
    placeHolder: "Select the struct that the data holds",
  });
  return type === undefined ? undefined : { ...options, type };
}

async function askForStorage(name: string): Promise<ImportOptions | undefined> {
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
  const { size, type } = await vscode.workspace.fs.stat(source);
  if (!(type & vscode.FileType.File)) throw new Error(`${nameOf(source)} is not a file.`);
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
