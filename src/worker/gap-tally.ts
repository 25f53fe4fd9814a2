import { Marks } from "../analysis/marks";
import { holeFreeParts, type ByteSource } from "../bytes/byte-source";
import { subtract, type Interval } from "../engine/nodes/claims";
import type { Stream } from "../engine/runtime/stream";
import type { NodeTree } from "./node-tree";

const MAX_GAPS = 200_000;

const lengthOf = (intervals: Interval[]): number => intervals.reduce((sum, { start, end }) => sum + end - start, 0);

/** Where pointers may claim what the fields in sequence leave, the gaps are kept until all claims are known. */
export class GapTally {
  readonly marks: Marks;
  private readonly gaps: Interval[] = [];
  private readonly keepsGaps: boolean;

  constructor(
    private readonly source: ByteSource,
    private readonly tree: NodeTree,
    public bits = 0,
  ) {
    this.marks = new Marks(8 * source.size);
    this.keepsGaps = tree.machine.compiler.usage.usesPointers;
  }

  add(stream: Stream, start: number, end: number): void {
    // What is left over behind a pointer or inside a `via` belongs to that field.
    if (stream.route) return;
    if (!this.source.holes) this.addBits(start, end);
    else for (const part of this.withoutHoles(start, end)) this.addBits(part.start, part.end);
  }

  /** Gives the share of the bits that fields claim, unless there are none, or there were too many gaps to keep. */
  finish(): number | undefined {
    const [unclaimed, all] = [this.unclaimedBits(), lengthOf(this.withoutHoles(0, 8 * this.source.size))];
    return unclaimed === undefined || all === 0 ? undefined : 1 - unclaimed / all;
  }

  /** A hole has no bytes that a field could claim. */
  private withoutHoles(start: number, end: number): Interval[] {
    return holeFreeParts(this.source, Math.floor(start / 8), Math.ceil(end / 8)).map((part) => ({
      start: Math.max(start, 8 * part.start),
      end: Math.min(end, 8 * part.end),
    }));
  }

  private addBits(start: number, end: number): void {
    this.bits += end - start;
    const last = this.gaps.at(-1);
    if (!this.keepsGaps) this.marks.addRange(start, end);
    else if (last?.end === start) last.end = end;
    else if (this.gaps.length <= MAX_GAPS) this.gaps.push({ start, end });
  }

  private unclaimedBits(): number | undefined {
    const { claims } = this.tree;
    if (!this.keepsGaps) return this.bits;
    if (this.gaps.length > MAX_GAPS || !claims.complete) return undefined;
    const unclaimed = this.gaps.flatMap((gap) => subtract(gap, claims.overlapping("", gap)));
    for (const { start, end } of unclaimed) this.marks.addRange(start, end);
    return lengthOf(unclaimed);
  }
}
