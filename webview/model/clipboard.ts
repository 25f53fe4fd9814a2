import { toHex } from "../../src/codecs/byte-arrays";
import type { BitRange } from "../../src/worker/protocol";
import { byteOf, cellAt, hull } from "../pure/bit-ranges";
import { asBase64, asCArray, asPythonArray } from "../pure/byte-literals";
import { exactText, parseBits, parseHex } from "../pure/clipboard-text";
import { binary, fileSize } from "../pure/format";
import type { Editor } from "./editor";
import { FILE_SPACE } from "./grid-model";

/** As hex that is three times as much text. */
const MAX_COPIED_BYTES = 4 * 2 ** 20;

/** The whole bytes that these ranges touch. Undefined, with a notice, if they cannot be had. */
async function bytesOf({ grid, host, notices }: Editor, ranges: BitRange[]): Promise<Uint8Array | undefined> {
  if (ranges.length === 0) return undefined;
  const { start, end } = hull(ranges);
  const [offset, length] = [byteOf(start), Math.ceil(end / 8) - byteOf(start)];
  if (grid.hasHole(offset, length))
    return void notices.show("warning", "The selection takes in a hole, which has no bytes to copy.");
  if (length > MAX_COPIED_BYTES) {
    const limit = fileSize(MAX_COPIED_BYTES);
    return void notices.show(
      "warning",
      `The selection is too large to copy: the limit is ${limit}. Export writes it to a file.`,
    );
  }
  const bytes =
    grid.space === FILE_SPACE
      ? await host.call.readFile(offset, length)
      : (await host.query("readSpace", grid.space, offset, length))?.bytes;
  return bytes?.length ? bytes : undefined;
}

const asHex = (bytes: Uint8Array): string => toHex(bytes, " ").toUpperCase();

/** Copies what is selected, in the form of the column that has the cursor. False if it could not. */
export async function copyBytes(editor: Editor, ranges = editor.selection.current?.ranges ?? []): Promise<boolean> {
  const { grid, host, notices, typing } = editor;
  const { unit } = typing;
  const bytes = await bytesOf(editor, ranges);
  if (!bytes) return false;
  const text =
    unit === "bit"
      ? bitsOf(bytes, byteOf(hull(ranges).start), ranges)
      : unit === "character"
        ? exactText(bytes, grid.encoding)
        : undefined;
  if (unit === "character" && text === undefined)
    notices.show("info", "These bytes are not text, so they were copied as hex.");
  await host.call.copyText(text ?? asHex(bytes));
  return true;
}

export async function copyAs(editor: Editor): Promise<void> {
  const { selection, host, notices, grid } = editor;
  const { field, current } = selection;
  if (!current) return notices.show("info", "Select some bytes or a field to copy.");
  const form = await host.call.pickCopyForm(field !== undefined && field.kind !== "gap");
  if (!form) return;
  if (form === "value") return copyValue(editor);
  if (form === "path") return host.call.copyText(field?.path ?? "");
  if (form === "json") {
    const { text, refusal } = (await host.settle(() => true, "json", field?.id ?? "")) ?? {};
    return text === undefined
      ? notices.show("warning", refusal ?? "The decoder did not answer.")
      : host.call.copyText(text);
  }
  if (current.ranges.length === 0) return notices.show("warning", "A computed field has no bytes to copy.");
  const bytes = await bytesOf(editor, current.ranges);
  if (!bytes) return;
  if (form === "text" && exactText(bytes, grid.encoding) === undefined)
    notices.show("info", "Some of these bytes are not text. They were copied as \ufffd.");
  const asText = (): string => grid.encoding.decode(bytes).replaceAll("\0", "\ufffd");
  await host.call.copyText(
    { hex: asHex, text: asText, base64: asBase64, c: asCArray, python: asPythonArray }[form](bytes),
  );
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
