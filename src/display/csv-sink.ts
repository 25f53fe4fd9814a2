import { printable } from "../codecs/text";
import { keyOf, type Key, type Scalar } from "../engine/value-sink";
import { columnName, columnsOf, type Column } from "../language/columns";
import type { Type } from "../language/program";
import { limited, type Bytes } from "../language/values/value";
import { ByteOutput } from "./byte-output";
import { JsonText, type ClosingSink } from "./json-sink";

/** A path, which may have a column, paths below it, or both. */
interface Heading {
  column: number | undefined;
  /** By the id of their key. */
  below: (Heading | undefined)[];
}

const WHOLE_VALUE: Column = { steps: [], isNumeric: false, display: {} };
const NOWHERE: Heading = { column: undefined, below: [] };
const BATCH_BYTES = 32768;
const [COMMA, NEWLINE] = [",".charCodeAt(0), "\n".charCodeAt(0)];

/** RFC 4180: takes an array, and writes a row for each element. What has no columns goes into one cell, as JSON. */
export class CsvSink implements ClosingSink {
  private readonly top: Heading = { column: undefined, below: [] };
  private readonly json = new JsonText();
  /** Whole rows, then the cells of this one in the order in which they came. That is nearly always the columns'. */
  private readonly rows = new ByteOutput();
  private rowStart = 0;
  private readonly starts: number[];
  private readonly ends: number[];
  private lastColumn = -1;
  private inOrder = true;
  private readonly open: Heading[] = [];
  private depth = 0;
  private heading = this.top;
  /** How deep the value that is going into one cell is open. The array of rows counts as -1. */
  private nested = -1;

  constructor(
    private readonly output: ByteOutput,
    element: Type | undefined,
  ) {
    const columns = element ? columnsOf(element) : [WHOLE_VALUE];
    for (const [column, { steps }] of columns.entries()) {
      const below = (heading: Heading, name: string): Heading =>
        (heading.below[keyOf(name).id] ??= { column: undefined, below: [] });
      steps.reduce(below, this.top).column = column;
    }
    [this.starts, this.ends] = [columns.map(() => 0), columns.map(() => 0)];
    output.text(`${columns.map((column) => textCell(columnName(column))).join(",")}\n`);
  }

  key(key: Key): void {
    if (this.nested > 0) this.json.sink.key(key);
    else this.heading = this.open[this.depth - 1].below[key.id] ?? NOWHERE;
  }

  openObject(): void {
    const { heading } = this;
    if (this.nested === 0 && (heading.below.length > 0 || heading.column === undefined))
      this.open[this.depth++] = heading;
    else {
      this.nested++;
      this.json.sink.openObject();
    }
  }

  openArray(): void {
    if (this.nested++ >= 0) this.json.sink.openArray();
  }

  closeObject(): void {
    if (this.nested > 0) this.closeArray();
    else if (--this.depth === 0) this.endRow();
  }

  closeArray(): void {
    if (this.nested === 0) return;
    this.json.sink.closeArray();
    if (--this.nested > 0) return;
    const text = quoted(this.json.take());
    if (this.beginCell()) this.rows.text(text);
    this.endCell();
  }

  scalar(value: Scalar): void {
    const { column } = this.heading;
    // Most of any export: a number, in the next column of a struct.
    if (typeof value === "number" && column === this.lastColumn + 1 && this.nested === 0 && this.depth > 0) {
      const { rows } = this;
      if (column > 0) rows.byte(COMMA);
      this.starts[(this.lastColumn = column)] = rows.length;
      rows.number(value);
      this.ends[column] = rows.length;
    } else this.otherScalar(value);
  }

  private otherScalar(value: Scalar): void {
    if (this.nested > 0) return this.json.sink.scalar(value);
    if (this.beginCell() && value !== null) {
      if (typeof value === "number") this.rows.number(value);
      else this.rows.text(typeof value === "string" ? textCell(value) : String(value));
    }
    this.endCell();
  }

  bytes(value: Bytes, from: number, length: number): void {
    if (this.nested > 0) return this.json.sink.bytes(value, from, length);
    if (this.beginCell()) this.rows.hex(value, from, limited(length));
    this.endCell();
  }

  finish(): void {
    while (this.nested > 0 || this.depth > 0) this.closeObject();
    this.passOn();
  }

  private beginCell(): boolean {
    const { column } = this.heading;
    if (column === undefined) return false;
    this.inOrder &&= column > this.lastColumn;
    this.skipTo(column);
    this.starts[column] = this.rows.length;
    return true;
  }

  private skipTo(column: number): void {
    for (; this.lastColumn < column; this.lastColumn++) {
      this.starts[this.lastColumn + 1] = this.ends[this.lastColumn + 1] = 0;
      if (this.lastColumn >= 0) this.rows.byte(COMMA);
    }
  }

  private endCell(): void {
    const { column } = this.heading;
    if (column !== undefined) this.ends[column] = this.rows.length;
    if (this.depth === 0) this.endRow();
  }

  private endRow(): void {
    const { rows, rowStart, starts, ends } = this;
    this.skipTo(starts.length - 1);
    // A row of one empty cell would be an empty line, which readers pass over.
    if (rows.length === rowStart) rows.text('""');
    else if (!this.inOrder) {
      const cells = rows.buffer.slice(rowStart, rows.length);
      rows.length = rowStart;
      for (const [column, start] of starts.entries()) {
        if (column > 0) rows.byte(COMMA);
        rows.copy(cells, start - rowStart, ends[column] - rowStart);
      }
    }
    rows.byte(NEWLINE);
    this.rowStart = rows.length;
    if (rows.length >= BATCH_BYTES) this.passOn();
    this.lastColumn = -1;
    this.inOrder = true;
    this.heading = this.top;
  }

  private passOn(): void {
    this.output.copy(this.rows.buffer, 0, this.rowStart);
    this.rows.length = this.rowStart = 0;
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
