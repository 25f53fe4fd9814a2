import { toHex } from "../codecs/byte-arrays";
import { printable } from "../codecs/text";
import { extendPath } from "../engine/path";
import type { Scalar } from "../engine/value-sink";
import { YIELD, type Struct, type Type } from "../language/program";
import { slotMembers, unwrap } from "../language/traverse";
import { asBytes, type Bytes } from "../language/values/value";
import type { ByteOutput } from "./byte-output";
import { JsonText, type ClosingSink } from "./json-sink";

const MAX_COLUMNS = 16_384;

/** The dotted paths of a type's leaves, through every arm of each switch. An array, or a struct inside itself, is one. */
export function columnsOf(type: Type): string[] {
  const columns = new Set<string>();
  const visit = (wrapped: Type, path: string, within: Struct[]): void => {
    const inner = unwrap(wrapped);
    if (inner.kind === "switch") for (const arm of inner.arms) visit(arm.type, path, within);
    else if (inner.kind === "register") {
      for (const { member } of inner.register.fields) if (!member.hidden) columns.add(extendPath(path, member.name));
    } else if (inner.kind !== "struct" || within.includes(inner.struct) || columns.size >= MAX_COLUMNS)
      columns.add(path);
    else {
      const yields = inner.struct.slots.has(YIELD);
      for (const member of slotMembers(inner.struct.members)) {
        if (
          yields
            ? member.kind === "field"
              ? !member.yielded
              : member.slot.name !== YIELD || member.direct
            : member.hidden
        )
          continue;
        const below = yields ? path : extendPath(path, member.name);
        if (member.kind === "let") columns.add(below);
        else visit(member.type, below, [...within, inner.struct]);
      }
    }
  };
  visit(type, "", []);
  return [...columns];
}

/** RFC 4180, a row for each value at the top. What has no columns of its own goes into one cell, as JSON. */
export class CsvSink implements ClosingSink {
  private readonly columns: Map<string, number>;
  private readonly parents = new Set<string>();
  private readonly json = new JsonText();
  private cells: string[] = [];
  private readonly open: string[] = [];
  private name = "";
  /** How deep the value that is going into one cell is open. */
  private nested = 0;

  constructor(
    private readonly output: ByteOutput,
    columns: string[],
  ) {
    this.columns = new Map(columns.map((path, i) => [path, i]));
    for (const path of columns) {
      if (path !== "") this.parents.add("");
      for (const dot of path.matchAll(/\./g)) this.parents.add(path.slice(0, dot.index));
    }
    output.text(`${columns.map((path) => path || "value").join(",")}\n`);
  }

  key(name: string): void {
    if (this.nested > 0) this.json.sink.key(name);
    else this.name = name;
  }

  openObject(): void {
    if (this.nested === 0 && (this.parents.has(this.path) || !this.columns.has(this.path)))
      return void this.open.push(this.path);
    this.nested++;
    this.json.sink.openObject();
  }

  openArray(): void {
    this.nested++;
    this.json.sink.openArray();
  }

  closeObject(): void {
    if (this.nested > 0) return this.closeArray();
    this.open.pop();
    if (this.open.length === 0) this.endRow();
  }

  closeArray(): void {
    this.json.sink.closeArray();
    if (--this.nested === 0) this.put(quoted(this.json.take()));
  }

  scalar(value: Scalar): void {
    if (this.nested > 0) this.json.sink.scalar(value);
    else this.put(typeof value === "string" ? textCell(value) : value === null ? "" : String(value));
  }

  bytes(value: Bytes): void {
    if (this.nested > 0) this.json.sink.bytes(value);
    else this.put(toHex(asBytes(value)));
  }

  finish(): void {
    while (this.nested > 0 || this.open.length > 0) this.closeObject();
  }

  private get path(): string {
    return this.open.length === 0 ? "" : extendPath(this.open[this.open.length - 1], this.name);
  }

  private put(cell: string): void {
    const column = this.columns.get(this.path);
    if (column !== undefined) this.cells[column] = cell;
    if (this.open.length === 0) this.endRow();
  }

  private endRow(): void {
    this.cells.length = this.columns.size;
    // A row of one empty cell would be an empty line, which readers pass over.
    this.output.text(`${this.cells.join(",") || '""'}\n`);
    this.cells = [];
  }
}

function quoted(cell: string): string {
  return /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** A spreadsheet would run text that starts like a formula. Exact numbers, which arrive as digits, are left alone. */
function textCell(text: string): string {
  const formula = /^[=+\-@\t\r]/.test(text) && !/^-\d+(\.\d+)?$/.test(text);
  return quoted((formula ? "'" : "") + text.replace(/[^\t\r\n]+/g, printable));
}
