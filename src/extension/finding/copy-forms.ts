import * as vscode from "vscode";
import type { CopyForm } from "../view-protocol";

type Item = vscode.QuickPickItem & { form?: CopyForm };

const heading = (label: string): Item => ({ label, kind: vscode.QuickPickItemKind.Separator });

const OF_BYTES: Item[] = [
  heading("the bytes"),
  { form: "hex", label: "Hex", description: "48 69 21" },
  { form: "text", label: "Text", description: "Hi!" },
  { form: "base64", label: "Base64", description: "SGkh" },
  { form: "c", label: "C Array", description: "const uint8_t data[3] = { 0x48, 0x69, 0x21 };" },
  { form: "python", label: "Python Array", description: "data = bytes([0x48, 0x69, 0x21])" },
];

const OF_FIELD: Item[] = [
  heading("the field"),
  { form: "path", label: "Path" },
  { form: "value", label: "Value" },
  { form: "json", label: "JSON" },
];

export async function pickCopyForm(hasField: boolean): Promise<CopyForm | undefined> {
  const items = hasField ? [...OF_BYTES, ...OF_FIELD] : OF_BYTES;
  return (await vscode.window.showQuickPick(items, { title: "Copy As" }))?.form;
}
