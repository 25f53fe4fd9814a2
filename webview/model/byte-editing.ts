import type { ByteEdit } from "../../src/extension/view-protocol";
import type { BitRange } from "../../src/worker/protocol";
import { byteOf, cellAt, hull } from "../pure/bit-ranges";
import type { Context } from "./context";
import type { GridModel } from "./grid-model";
import type { Notices } from "./notices";
import type { SelectionModel } from "./selection-model";

export interface SavedTyping {
  /** Where the keys go: to the hex digits or bits, or to the characters. */
  column: "cells" | "text";
  inserts: boolean;
}

/** Typing in the grid. The cursor moves at once and the host makes the edits in order, so no key waits for another. */
export class ByteEditing {
  /** A byte's first digit. It is written with the second, so that a byte is one undo step. */
  half?: { offset: number; digit: string; remove: number };
  /** Edits that the host has yet to answer. */
  unanswered = 0;

  constructor(
    private readonly context: Context,
    private readonly grid: GridModel,
    private readonly selection: SelectionModel,
    private readonly notices: Notices,
    readonly saved: SavedTyping = { column: "cells", inserts: false },
  ) {}

  /** What a key stands for. */
  get unit(): "digit" | "bit" | "character" {
    if (this.saved.column === "text" && this.grid.geometry.text) return "character";
    return this.grid.saved.mode === "bits" ? "bit" : "digit";
  }

  get bitsPerStep(): number {
    return this.unit === "bit" ? 1 : 8;
  }

  /** What was dragged or extended over. A field that is lit only because the cursor is in it does not count. */
  get span(): BitRange | undefined {
    const { current } = this.selection;
    return current?.kind === "span" ? hull(current.ranges) : undefined;
  }

  set(change: Partial<SavedTyping>): void {
    Object.assign(this.saved, change);
    this.context.changed();
  }

  /** False, having said why, if there can be no edit. */
  allows(): boolean {
    if (this.grid.isEditable) return true;
    const { error, readOnly } = this.context.status.file;
    const transformed = "Transformed bytes cannot be typed over. Edit a field's value, or go back to the file's bytes.";
    this.notices.show("warning", error ?? readOnly ?? transformed);
    return false;
  }

  /** In the text column's encoding. */
  writeText(text: string, label: string): void {
    const { encoding } = this.grid;
    const bytes = encoding.encode(text);
    const stray = bytes ? undefined : Array.from(text).find((character) => !encoding.encode(character));
    if (bytes) this.write(bytes, label);
    else this.notices.show("warning", `There is no '${stray}' in ${encoding.name}.`);
  }

  /** False if the character means nothing in this column. */
  type(character: string): boolean {
    const { unit, half } = this;
    if (!{ digit: /^[\da-f]$/i, bit: /^[01x]$/i, character: /^.$/u }[unit].test(character)) return false;
    if (!this.allows()) return true;
    if (unit === "character") this.writeText(character, "Type");
    else if (unit === "bit" && /x/i.test(character)) this.flip();
    else if (unit === "bit") this.writeBits(character, "Type");
    else if (half) this.writeByte(half, parseInt(half.digit + character, 16));
    else {
      const { offset, remove } = this.target(1);
      this.half = { offset, remove, digit: character.toUpperCase() };
      void this.selection.selectCell(cellAt(8 * offset, 8));
    }
    return true;
  }

  /** A lone digit is the high half of its byte, as it is shown. */
  finishByte(): void {
    const { half } = this;
    if (!half) return;
    this.half = undefined;
    if (!this.saved.inserts) {
      const digits = parseInt(half.digit, 16).toString(2).padStart(4, "0");
      this.send({ kind: "bits", start: 8 * half.offset, digits }, "Type");
    } else {
      const bytes = Uint8Array.of(16 * parseInt(half.digit, 16));
      this.send({ kind: "splice", offset: half.offset, remove: half.remove, bytes }, "Type");
    }
  }

  cancelByte(): void {
    this.half = undefined;
    this.context.changed();
  }

  write(bytes: Uint8Array, label: string): void {
    const { offset, remove } = this.target(bytes.length);
    this.send({ kind: "splice", offset, remove, bytes }, label, 8 * (offset + bytes.length));
  }

  /** Bits are always written over others: a file holds whole bytes. */
  writeBits(digits: string, label: string): void {
    const start = this.span?.start ?? this.selection.cursor;
    this.send({ kind: "bits", start, digits }, label, start + digits.length);
  }

  flip(): void {
    const { cursor } = this.selection;
    if (this.allows() && cursor < 8 * this.grid.size) this.send({ kind: "flip", start: cursor }, "Flip Bit");
  }

  /** The span, or else the byte at the cursor or the one before it. */
  delete(which: "at" | "before"): void {
    if (!this.allows()) return;
    const range = this.span ?? cellAt(this.selection.cursor - (which === "before" ? 8 : 0), 8);
    if (range.start % 8 !== 0 || range.end % 8 !== 0 || (!this.span && this.unit === "bit"))
      return this.notices.show("warning", "Only whole bytes can be deleted. Select them first.");
    if (range.start < 0) return;
    const [offset, remove] = [range.start / 8, (range.end - range.start) / 8];
    this.send({ kind: "splice", offset, remove, bytes: new Uint8Array() }, "Delete", range.start);
  }

  /** Overwriting never changes the size within the file. Inserting takes the place of the span. */
  private target(length: number): { offset: number; remove: number } {
    const { span } = this;
    const offset = byteOf(span?.start ?? this.selection.cursor);
    if (!this.saved.inserts) return { offset, remove: length };
    const isWholeBytes = span && span.start % 8 === 0 && span.end % 8 === 0;
    return { offset, remove: isWholeBytes ? span.end / 8 - offset : 0 };
  }

  private writeByte({ offset, remove }: { offset: number; remove: number }, byte: number): void {
    this.half = undefined;
    this.send({ kind: "splice", offset, remove, bytes: Uint8Array.of(byte) }, "Type", 8 * (offset + 1));
  }

  private send(edit: ByteEdit, label: string, cursor?: number): void {
    this.unanswered++;
    void this.context.host.call.editBytes(edit, label).then((outcome) => {
      this.unanswered--;
      this.notices.report(outcome);
      // Only now are there rows for what was added at the end.
      if (cursor === this.selection.cursor) this.grid.reveal(cellAt(cursor, 1));
    });
    if (cursor !== undefined) void this.selection.selectCell(cellAt(cursor, this.bitsPerStep));
    this.context.changed();
  }
}
