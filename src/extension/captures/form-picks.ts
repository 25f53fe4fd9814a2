// How the user has chosen to read files, where that is not what their names say.
import type * as vscode from "vscode";
import { formOfName, FORMS, type Form } from "../../bytes/text/text-forms";

const keyOf = (uri: vscode.Uri): string => `readAs ${uri.toString()}`;
let store: vscode.Memento | undefined;

export function keepFormsIn(memento: vscode.Memento): void {
  store = memento;
}

export function formOf(uri: vscode.Uri): Form {
  return FORMS.find((form) => form === store?.get(keyOf(uri))) ?? formOfName(uri.path);
}

/** A `.bin` always opens as its own bytes. */
export async function rememberForm(uri: vscode.Uri, form: Form): Promise<void> {
  const isWorthKeeping = form !== formOfName(uri.path) && !/\.bin$/i.test(uri.path);
  await store?.update(keyOf(uri), isWorthKeeping ? form : undefined);
}
