import { Marks } from "../analysis/marks";
import { subtract, type Interval } from "../engine/nodes/claims";
import type { Stream } from "../engine/runtime/stream";
import type { NodeTree } from "./node-tree";

const MAX_GAPS = 200_000;

/** Where pointers may claim what the fields in sequence leave, the gaps are kept until all claims are known. */
export class GapTally {
  readonly marks: Marks;
  private readonly gaps: Interval[] = [];
  private readonly keepsGaps: boolean;

  constructor(
    fileBits: number,
    private readonly tree: NodeTree,
    public bits = 0,
  ) {
    this.marks = new Marks(fileBits);
    this.keepsGaps = tree.machine.compiler.usage.usesPointers;
  }

  add(stream: Stream, start: number, end: number): void {
    // What is left over behind a pointer or inside a `via` belongs to that field.
    if (stream.route) return;
    this.bits += end - start;
    const last = this.gaps.at(-1);
    if (!this.keepsGaps) this.marks.addRange(start, end);
    else if (last?.end === start) last.end = end;
    else if (this.gaps.length <= MAX_GAPS) this.gaps.push({ start, end });
  }

  /** Gives how many bits no field claims, unless there were too many gaps to keep. */
  finish(): number | undefined {
    const { claims } = this.tree;
    if (!this.keepsGaps) return this.bits;
    if (this.gaps.length > MAX_GAPS || !claims.complete) return undefined;
    const unclaimed = this.gaps.flatMap((gap) => subtract(gap, claims.overlapping("", gap)));
    for (const { start, end } of unclaimed) this.marks.addRange(start, end);
    return unclaimed.reduce((sum, { start, end }) => sum + end - start, 0);
  }
}
