// The background pass: it counts the records, then checks the whole file.
import { Marks } from "../analysis/marks";
import type { ByteSource } from "../bytes/byte-source";
import { formatCount } from "../display/positions";
import { newRoot } from "../engine/decoding";
import { Trail } from "../engine/growth";
import { arrayFields } from "../engine/main-array";
import { valueCount } from "../engine/nodes/find";
import type { Node } from "../engine/nodes/node";
import { walkNode } from "../engine/nodes/values";
import type { Checkpoint } from "../engine/runtime/array-index";
import type { Job } from "../engine/runtime/machine";
import type { PlaceKeeper } from "../engine/runtime/memory";
import type { Type } from "../language/program";
import { GapTally } from "./gap-tally";
import type { NodeTree } from "./node-tree";
import { ProblemList } from "./problems";
import type { Survey } from "./protocol";

const REPORT_EVERY_MS = 200;
/** Skimming takes about this share of the whole pass. */
const COUNTING_SHARE = 0.15;

/** Unwinds a background pass that has been stopped or replaced. */
export const UNWANTED = Symbol("unwanted");

export interface SurveyHost {
  /** Answers what has been asked meanwhile. Throws if the survey is no longer wanted. */
  yieldToRequests(): void;
  report(survey: Omit<Survey, "revision">): void;
}

/** What had been found on reaching an element of the root's array. */
interface Stage extends Checkpoint {
  problems(): ProblemList;
  gapBits: number;
}

export class Surveyor {
  readonly problems: ProblemList;
  private readonly problemMarks: Marks;
  private readonly gaps: GapTally;
  private readonly trail: Trail<Stage>;

  /** `grownFrom` surveyed the same file when it was shorter. This one then reads only what is new. */
  constructor(
    private readonly tree: NodeTree,
    source: ByteSource,
    grownFrom?: Surveyor,
  ) {
    const { size } = tree.root.stream;
    const from = grownFrom?.trail.settled;
    this.trail = new Trail(from);
    this.problems = from?.problems() ?? new ProblemList();
    this.problemMarks = new Marks(size);
    this.gaps = new GapTally(source, tree, from?.gapBits);
    if (!from) return;
    this.problemMarks.inherit(grownFrom.problemMarks, from.position);
    this.gaps.marks.inherit(grownFrom.gaps.marks, from.position);
  }

  get marks(): { problems: Marks; gaps: Marks } {
    return { problems: this.problemMarks, gaps: this.gaps.marks };
  }

  run(host: SurveyHost, isStopped: () => boolean): void {
    const { tree, problems } = this;
    const { machine } = tree;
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
    this.check(root, records?.array?.type);
    problems.done = true;
    Object.assign(state, { progress: 1, done: true });
    report(this.gaps.finish());
  }

  private check(root: Node, records: Type | undefined): void {
    const { problems, gaps, trail } = this;
    const { machine, claims } = this.tree;
    const from = trail.settled;
    // What comes before the array has been counted already.
    let isNew = !from;
    const job: Job & { keeper?: PlaceKeeper } = {
      onProblem: (finding) => {
        if (!isNew) return;
        problems.add(finding);
        this.problemMarks.add(finding.stream.space.origin ?? finding.start);
      },
      onGap: (stream, start, stop) => isNew && gaps.add(stream, start, stop),
      onPointer(steps, span) {
        claims.add(steps, span);
        if (claims.count % 1024 === 0) machine.tick(span.stream, 0);
      },
      keeper: records && {
        type: records,
        resume: () => ((isNew = true), from),
        reach: (point) => trail.reach({ ...point, problems: problems.snapshot(), gapBits: gaps.bits }),
      },
    };
    const { end } = walkNode(root, "check", job);
    gaps.add(root.stream, end, root.stream.size);
  }
}

function singular(plural: string): string {
  return plural.replace(/ies$/, "y").replace(/(?<=x|ch|sh|ss)es$|(?<![su])s$/, "");
}
