// A query run over an array, a slice of time at a time.
import type { ByteSource } from "../../bytes/byte-source";
import { startDecoding, type Decoding } from "../../engine/decoding";
import { unlessPaused } from "../../engine/nodes/gaps";
import type { Node } from "../../engine/nodes/node";
import { RecordReader, sameNodeIn, type Answer } from "../../engine/records";
import type { Checkpoint } from "../../engine/runtime/array-index";
import type { Query } from "../../language/check/query";

const SLICE_MS = 25;

export class RecordPass {
  private readonly decoding: Decoding;
  private reader?: RecordReader;

  /** `array` is of another decoding: a query needs values kept that the tree does not. */
  constructor(
    source: ByteSource,
    private readonly array: Node,
    readonly query: Query,
    private readonly visit: (answer: Answer, index: number) => void,
    private readonly stretch: { from?: Checkpoint; endIndex?: number } = {},
  ) {
    this.decoding = startDecoding(query.program, source);
  }

  get isDone(): boolean {
    return this.reader?.cursor.ended ?? false;
  }

  get tested(): number {
    return (this.reader?.cursor ?? this.stretch.from)?.index ?? 0;
  }

  /** Where to go on from once the file has grown. */
  get settled(): Checkpoint | undefined {
    return this.reader?.settled ?? this.stretch.from;
  }

  get progress(): number {
    const { start = 0, limit = 0, count } = this.array.array ?? {};
    const { from, endIndex } = this.stretch;
    if (this.isDone || !this.reader) return Number(this.isDone);
    if (endIndex !== undefined) return (this.tested - (from?.index ?? 0)) / (endIndex - (from?.index ?? 0));
    return Math.max(
      count ? this.tested / count : 0,
      (this.reader.cursor.position - start) / Math.max(1, limit - start),
    );
  }

  advance(): void {
    const { machine, root } = this.decoding;
    const { from, endIndex } = this.stretch;
    if (this.isDone) return;
    machine.interrupt(performance.now() + SLICE_MS, () =>
      unlessPaused(() => {
        const reader = (this.reader ??= new RecordReader(sameNodeIn(root, this.array), this.query, from, endIndex));
        reader.forEach((answer) => this.visit(answer, reader.cursor.index));
      }),
    );
  }
}
