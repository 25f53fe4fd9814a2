// The background pass: it counts the records, then checks the whole file.
import { formatCount } from "../display/positions";
import { newRoot } from "../engine/decoding";
import { arrayFields } from "../engine/main-array";
import { subtract, type Interval } from "../engine/nodes/claims";
import { valueCount } from "../engine/nodes/find";
import { walkNode } from "../engine/nodes/values";
import type { Stream } from "../engine/runtime/stream";
import type { NodeTree } from "./node-tree";
import type { ProblemList } from "./problems";
import type { Survey } from "./protocol";

const REPORT_EVERY_MS = 200;
/** Skimming takes about this share of the whole pass. */
const COUNTING_SHARE = 0.15;
const MAX_GAPS = 200_000;

/** Unwinds a background pass that has been stopped or replaced. */
export const UNWANTED = Symbol("unwanted");

export interface SurveyHost {
  /** Answers what has been asked meanwhile. Throws if the survey is no longer wanted. */
  yieldToRequests(): void;
  report(survey: Omit<Survey, "revision">): void;
}

export function runSurvey(tree: NodeTree, problems: ProblemList, host: SurveyHost, isStopped: () => boolean): void {
  const { machine, claims } = tree;
  const { space } = tree.root.stream;
  const root = newRoot(machine, space);
  const state: Pick<Survey, "progress" | "done" | "stopped" | "summary"> = { progress: 0, done: false };
  const report = (coverage?: number): void =>
    host.report({ ...state, coverage, problems: problems.count, reachableProblems: problems.kept.length });

  let reportedAt = performance.now();
  let [from, share] = [0, COUNTING_SHARE];
  machine.onTick = (stream, position) => {
    host.yieldToRequests();
    if (isStopped()) {
      state.done = state.stopped = true;
      report();
      throw UNWANTED;
    }
    if (stream.space === space) state.progress = Math.max(state.progress, from + (share * position) / space.size);
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    report();
  };

  const [array, another] = arrayFields(machine.program.root.struct);
  const records = array && !another ? root.field(array.key) : undefined;
  if (records?.array) {
    const count = valueCount(records);
    state.summary = `${formatCount(count)} ${count === 1 ? singular(array.name) : array.name}`;
  }

  [from, share] = [COUNTING_SHARE, 1 - COUNTING_SHARE];
  const gaps = new GapTally(machine.compiler.usage.usesPointers);
  const { end } = walkNode(root, "check", {
    onProblem: (finding) => problems.add(finding),
    onGap: (stream, start, stop) => gaps.add(stream, start, stop),
    onPointer(steps, span) {
      claims.add(steps, span);
      if (claims.count % 1024 === 0) machine.tick(span.stream, 0);
    },
  });
  gaps.add(root.stream, end, space.size);
  problems.done = true;
  Object.assign(state, { progress: 1, done: true });
  const unclaimed = gaps.unclaimedBits(tree);
  report(unclaimed === undefined || space.size === 0 ? undefined : 1 - unclaimed / space.size);
}

function singular(plural: string): string {
  return plural.replace(/ies$/, "y").replace(/(?<=x|ch|sh|ss)es$|(?<![su])s$/, "");
}

/** Where pointers may claim what the fields in sequence leave, the gaps are kept until all claims are known. */
class GapTally {
  private bits = 0;
  private readonly gaps: Interval[] = [];

  constructor(private readonly keepsGaps: boolean) {}

  add(stream: Stream, start: number, end: number): void {
    // What is left over behind a pointer or inside a `via` belongs to that field.
    if (stream.route) return;
    this.bits += end - start;
    const last = this.gaps.at(-1);
    if (last?.end === start) last.end = end;
    else if (this.keepsGaps && this.gaps.length <= MAX_GAPS) this.gaps.push({ start, end });
  }

  /** Undefined if there were too many to keep. */
  unclaimedBits({ claims }: NodeTree): number | undefined {
    if (!this.keepsGaps) return this.bits;
    if (this.gaps.length > MAX_GAPS || !claims.complete) return undefined;
    return this.gaps
      .flatMap((gap) => subtract(gap, claims.overlapping("", gap)))
      .reduce((sum, { start, end }) => sum + end - start, 0);
  }
}
