// Asks for a new field's type, and then for its name.
import * as vscode from "vscode";
import { freeName, type Line } from "../../worker/live/add-field/field-edit";
import type { FieldOffer } from "../../worker/live/protocol";

export type Offer = Exclude<FieldOffer, { refusal: string }>;

const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

function objectionTo(name: string, taken: string[]): string | undefined {
  if (!NAME.test(name)) return "A name is letters, digits and '_', and does not start with a digit.";
  return name !== "_" && taken.includes(name) ? `There is already a '${name}' here.` : undefined;
}

/** One box replaces the other without closing. In between, the webview would take the focus and keep it. */
export function askForField({ extent, holder, choices, taken }: Offer): Promise<Line | undefined> {
  const title = `Add Field: ${extent}${holder && `, in ${holder}`}`;
  const types = Object.assign(vscode.window.createQuickPick(), {
    title,
    placeholder: "Select a type",
    matchOnDescription: true,
    ignoreFocusOut: true,
    // In a quick pick, "$(" starts an icon.
    items: choices.map(({ type, value, note }) => ({
      label: type,
      description: `  ${value.replaceAll("$(", "\\$(")}  ·  ${note}`,
    })),
  });
  const value = freeName("field", taken);
  const names = Object.assign(vscode.window.createInputBox(), {
    title,
    value,
    valueSelection: [0, value.length],
    ignoreFocusOut: true,
    buttons: [vscode.QuickInputButtons.Back],
  });

  return new Promise((resolve) => {
    let shown: vscode.QuickInput = types;
    let type = "";
    const end = (line?: Line): void => {
      resolve(line);
      vscode.Disposable.from(types, names).dispose();
    };
    for (const box of [types, names]) box.onDidHide(() => box === shown && end());
    types.onDidAccept(() => {
      type = types.selectedItems.at(0)?.label ?? "";
      names.prompt = `A name for the ${type}.`;
      if (type) (shown = names).show();
    });
    names.onDidTriggerButton(() => {
      types.items = [...types.items];
      (shown = types).show();
    });
    names.onDidChangeValue((typed) => (names.validationMessage = objectionTo(typed.trim(), taken)));
    names.onDidAccept(() => {
      const name = names.value.trim();
      if (!objectionTo(name, taken)) end({ name, type });
    });
    types.show();
  });
}
