import * as vscode from "vscode";
import { readCapture } from "../../bytes/text/capture";
import { CaptureError } from "../../bytes/text/image";
import type { TextForm } from "../../bytes/text/text-forms";
import { reportingErrors } from "../reporting-errors";

const SCHEME = "bitfmt-clipboard";

function refuseChange(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

/** What was on the clipboard is kept in memory only, as read-only files that last until the window closes. */
class Clippings implements vscode.FileSystemProvider {
  readonly files = new Map<string, Uint8Array>();
  readonly onDidChangeFile = new vscode.EventEmitter<vscode.FileChangeEvent[]>().event;
  readonly watch = (): vscode.Disposable => vscode.Disposable.from();
  readonly readDirectory = (): [] => [];
  readonly createDirectory = refuseChange;
  readonly writeFile = refuseChange;
  readonly delete = refuseChange;
  readonly rename = refuseChange;

  stat(uri: vscode.Uri): vscode.FileStat {
    return { type: vscode.FileType.File, ctime: 0, mtime: 0, size: this.readFile(uri).length };
  }

  readFile(uri: vscode.Uri): Uint8Array {
    const file = this.files.get(uri.path);
    if (!file) throw vscode.FileSystemError.FileNotFound(uri);
    return file;
  }
}

export function registerClipboard(): vscode.Disposable[] {
  const clippings = new Clippings();
  return [
    vscode.workspace.registerFileSystemProvider(SCHEME, clippings, { isReadonly: true, isCaseSensitive: true }),
    vscode.commands.registerCommand("bitfmt.inspectClipboard", () => reportingErrors(() => inspect(clippings))),
  ];
}

async function inspect({ files }: Clippings): Promise<void> {
  const text = await vscode.env.clipboard.readText();
  if (text.trim() === "") throw new Error("The clipboard has no text. Copy some hex first.");
  const file = new TextEncoder().encode(text);
  const fault = faultAs(file, "hex");
  if (fault) {
    const message = `The clipboard cannot be read as hex: ${fault}.`;
    if (faultAs(file, "base64")) throw new Error(message);
    // Most words are valid Base64, so only the user can say that this is.
    if (!(await vscode.window.showWarningMessage(message, "Read as Base64"))) return;
  }
  const uri = vscode.Uri.from({ scheme: SCHEME, path: `/Clipboard-${files.size + 1}.${fault ? "b64" : "hex"}` });
  files.set(uri.path, file);
  await vscode.commands.executeCommand("vscode.openWith", uri, "bitfmt.editor", { preview: false });
}

function faultAs(file: Uint8Array, form: TextForm): string | undefined {
  try {
    readCapture(file, form);
    return undefined;
  } catch (error) {
    if (error instanceof CaptureError) return error.message;
    throw error;
  }
}
