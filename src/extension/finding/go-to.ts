import * as vscode from "vscode";
import { readOffset, type Origin } from "../../display/offsets";
import { formatCount, formatOffset } from "../../display/positions";
import { settle } from "../ask";
import type { BinaryDocument } from "../binary-document";
import type { SelectionTarget } from "../view-protocol";

interface Item extends vscode.QuickPickItem {
  target?: SelectionTarget;
}

/** A list reads `$(name)` as an icon, and text from a file must stay text. */
const asText = (text: string): string => text.replaceAll("$(", "\\$(");

export function pickTarget(document: BinaryDocument, origin: Origin): Promise<SelectionTarget | undefined> {
  const box = vscode.window.createQuickPick<Item>();
  const hasTree = document.decoder.revision !== undefined;
  box.title = "Go To";
  box.placeholder = `An offset, such as 0x1F, 31, +16, end-4 or 0x2.4${hasTree ? "; or a field's path" : ""}`;
  // Not in the typings, but stable: without it the list sorts by how well each label matches.
  Object.assign(box, { sortByLabel: false });
  let isOpen = true;
  let listing = Promise.resolve();

  async function list(text: string): Promise<void> {
    const isWanted = (): boolean => isOpen && box.value === text;
    const offsets = offsetItems(text, origin);
    box.items = offsets.filter(({ target }) => target);
    box.busy = true;
    const found = hasTree ? await settle(document.decoder, isWanted, "fieldsByPath", text) : undefined;
    if (!isWanted()) return;
    box.busy = false;
    const fields = (found?.fields ?? []).map(({ id, path, value, isExact }) => ({
      isExact,
      label: asText(path),
      description: asText(value),
      target: { id },
      alwaysShow: true,
      iconPath: new vscode.ThemeIcon("symbol-field"),
    }));
    // A word such as "face" or "c" is a name before it is a number.
    const items: Item[] =
      /^[a-z]/i.test(text.trim()) && (fields.at(0)?.isExact || /^[a-f]+$/i.test(text.trim()))
        ? [...fields, ...offsets]
        : [...offsets, ...(offsets.length > 0 ? [] : fields)];
    const refusal = found?.error ?? `That is ${hasTree ? "neither an offset nor a path" : "not an offset"}.`;
    box.items = items.length > 0 || text.trim() === "" ? items : [{ label: asText(refusal), alwaysShow: true }];
  }

  return new Promise((resolve) => {
    box.onDidChangeValue((text) => (listing = list(text)));
    box.onDidAccept(async () => {
      // Enter may come before the list has caught up with the typing.
      const [wasBehind, chosen] = [box.busy, box.selectedItems.at(0)];
      await listing;
      const { target } = (wasBehind ? undefined : box.items.find((item) => item === chosen)) ?? box.items.at(0) ?? {};
      if (!target) return;
      resolve(target);
      box.hide();
    });
    box.onDidHide(() => {
      isOpen = false;
      resolve(undefined);
      box.dispose();
    });
    box.show();
    listing = list("");
  });
}

function offsetItems(text: string, origin: Origin): Item[] {
  const { size, base } = origin;
  const readings = readOffset(text, origin);
  const inside = readings.filter(({ bit }) => bit >= 0 && bit < 8 * size);
  if (readings.length > 0 && inside.length === 0) {
    const extent = `${formatOffset(8 * base)} to ${formatOffset(8 * (base + size - 1))}`;
    return [
      {
        label: size === 0 ? "There are no bytes." : `That lies outside the data, which runs from ${extent}.`,
        alwaysShow: true,
      },
    ];
  }
  return inside.map(({ bit, isBit, as }) => ({
    label: formatOffset(8 * base + bit),
    description: [`byte ${formatCount(base + Math.floor(bit / 8))}`, as].filter(Boolean).join(" · "),
    iconPath: new vscode.ThemeIcon("arrow-right"),
    target: { range: { start: bit, end: bit + (isBit ? 1 : 8) } },
    alwaysShow: true,
  }));
}
