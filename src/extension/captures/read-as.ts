import * as vscode from "vscode";
import { FORMS, type Form } from "../../bytes/text/text-forms";
import type { DataFile } from "../data-file";
import { nameOf } from "../uris";
import { rememberForm } from "./form-picks";

const CHOICES: Record<Form, [label: string, description: string]> = {
  hex: ["Hex", "bare, spaced, a C array, or from xxd, hexdump -C, od or Wireshark"],
  ihex: ["Intel HEX", ""],
  srec: ["Motorola S-records", ""],
  base64: ["Base64", ""],
  binary: ["Binary", "the file's own bytes"],
};

export async function readAs(file: DataFile): Promise<void> {
  if (file.copy.isEdited) throw new Error(`First save or revert the edits to ${nameOf(file.uri)}.`);
  const items = FORMS.map((form) => {
    const [label, description] = CHOICES[form];
    return { form, description, label: `$(${form === file.capture.form ? "check" : "blank"}) ${label}` };
  });
  const choice = await vscode.window.showQuickPick(items, { placeHolder: `Read ${nameOf(file.uri)} as` });
  if (!choice) return;
  await rememberForm(file.uri, choice.form);
  await file.readAs(choice.form);
}

export async function openAsText(uri: vscode.Uri, line: number): Promise<void> {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, selection });
}
