// The keys and clipboard events that edit.
import { copyBytes, copyValue, cutBytes, paste } from "../model/clipboard";
import type { Editor } from "../model/editor";

const isMac = navigator.userAgent.includes("Macintosh");

/** The character that a key types; undefined for a shortcut. AltGr, and Option on a Mac, type characters. */
function characterOf(event: KeyboardEvent): string | undefined {
  const isShortcut = event.ctrlKey || event.metaKey || (event.altKey && !isMac);
  return /^.$/u.test(event.key) && (!isShortcut || event.getModifierState("AltGraph")) ? event.key : undefined;
}

/** False if the key edits nothing in the grid. */
export function editByKey({ typing, grid }: Editor, event: KeyboardEvent): boolean {
  const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
  const character = characterOf(event);
  if (character !== undefined && typing.type(character)) return true;
  if (typing.half && (key === "Escape" || key === "Backspace")) {
    typing.cancelByte();
    return true;
  }
  // Shift may be on its way to the second digit. Ctrl is on its way to Save or Undo, which must see the first.
  if (key !== "Shift" && key !== "CapsLock" && character === undefined) typing.finishByte();
  if (ctrlKey || metaKey || altKey) return false;

  const column = shiftKey ? "cells" : "text";
  if (key === "Tab" && grid.geometry.text && typing.saved.column !== column) typing.set({ column });
  else if (shiftKey && key !== "Backspace") return false;
  else if (key === "Insert") typing.set({ inserts: !typing.saved.inserts });
  else if (key === "Delete" || key === "Backspace") typing.delete(key === "Delete" ? "at" : "before");
  else return false;
  return true;
}

/** Events, not keys, so that the Edit menu and rebound keys work too. */
export function listenToClipboard(editor: Editor): void {
  // While a menu is open, and as its command runs, nothing here has the focus.
  let pane: string | null = null;
  document.addEventListener("focusin", ({ target }) => {
    const element = target as Element;
    pane = element.closest("bitfmt-table") ? "tree" : element.role;
  });
  const listen = (name: "copy" | "cut" | "paste", act: (pane: string, event: ClipboardEvent) => unknown): void =>
    document.addEventListener(name, (event) => {
      if (pane !== "grid" && pane !== "tree") return;
      event.preventDefault();
      editor.typing.finishByte();
      void act(pane, event);
    });
  listen("copy", (pane) => (pane === "tree" ? copyValue(editor) : copyBytes(editor)));
  listen("cut", (pane) => pane === "grid" && cutBytes(editor));
  listen("paste", (pane, event) => pane === "grid" && paste(editor, event.clipboardData?.getData("text/plain") ?? ""));
}
