import { toHex } from "../../src/codecs/byte-arrays";
import type { BitRange } from "../../src/worker/protocol";
import { byteOf, cellAt, hull } from "../pure/bit-ranges";
import { exactText, parseBits, parseHex } from "../pure/clipboard-text";
import { binary, fileSize } from "../pure/format";
import type { Editor } from "./editor";
import { FILE_SPACE } from "./grid-model";

/** As hex that is three times as much text. */
const MAX_COPIED_BYTES = 4 * 2 ** 20;

/** Copies what is selected, in the form of the column that has the cursor. False if it could not. */
export async function copyBytes(editor: Editor, ranges = editor.selection.current?.ranges ?? []): Promise<boolean> {
  const { grid, host, notices, typing } = editor;
  if (ranges.length === 0) return false;
  const { unit } = typing;
  const { start, end } = hull(ranges);
  const [offset, length] = [byteOf(start), Math.ceil(end / 8) - byteOf(start)];
  if (grid.hasHole(offset, length)) {
    notices.show("warning", "The selection takes in a hole, which has no bytes to copy.");
    return false;
  }
  if (length > MAX_COPIED_BYTES) {
    notices.show("warning", `The selection is too large to copy: the limit is ${fileSize(MAX_COPIED_BYTES)}.`);
    return false;
  }
  const bytes =
    grid.space === FILE_SPACE
      ? await host.call.readFile(offset, length)
      : (await host.query("readSpace", grid.space, offset, length))?.bytes;
  if (!bytes?.length) return false;
  const text =
    unit === "bit" ? bitsOf(bytes, offset, ranges) : unit === "character" ? exactText(bytes, grid.encoding) : undefined;
  if (unit === "character" && text === undefined)
    notices.show("info", "These bytes are not text, so they were copied as hex.");
  await host.call.copyText(text ?? toHex(bytes, " ").toUpperCase());
  return true;
}

function bitsOf(bytes: Uint8Array, offset: number, ranges: BitRange[]): string {
  const digits = Array.from(bytes, binary).join("");
  return ranges.map(({ start, end }) => digits.slice(start - 8 * offset, end - 8 * offset)).join("");
}

/** A field's value, or the bytes of what has no value of its own. */
export async function copyValue(editor: Editor): Promise<void> {
  const { selection, host } = editor;
  const { field } = selection;
  const form = field?.editable ? (await host.settle(() => true, "valueForm", field.id))?.form : undefined;
  const shown = field?.kind === "computed" || field?.kind === "leaf" ? field.value : undefined;
  const text = form && "text" in form ? form.text : shown?.endsWith("…") ? undefined : shown;
  await (text === undefined ? copyBytes(editor) : host.call.copyText(text));
}

/** Takes what Delete would, and only once it is on the clipboard. */
export async function cutBytes(editor: Editor): Promise<void> {
  const { typing, selection } = editor;
  const range = (): BitRange => typing.span ?? cellAt(selection.cursor, typing.bitsPerStep);
  const copied = range();
  if (!typing.allows() || !(await copyBytes(editor, [copied]))) return;
  if (range().start === copied.start && range().end === copied.end) typing.delete("at");
}

export function paste({ typing, notices }: Editor, text: string): void {
  if (text === "" || !typing.allows()) return;
  const { unit } = typing;
  const digits = unit === "bit" ? parseBits(text) : undefined;
  if (digits) return typing.writeBits(digits, "Paste");
  if (unit === "character") return typing.writeText(text, "Paste");
  const bytes = parseHex(text);
  if (bytes) typing.write(bytes, "Paste");
  else notices.show("warning", "The clipboard does not hold pairs of hex digits. Paste text in the Text column.");
}
