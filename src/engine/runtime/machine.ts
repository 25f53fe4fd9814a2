import type { Expr, NamedMember, Program } from "../../language/program";
import { fault, Fault, type Value } from "../../language/values/value";
import type { Compiler } from "../generate/compiler";
import type { Tracer } from "../nodes/tracer";
import type { Step } from "../path";
import type { ValueSink } from "../value-sink";
import { overshoots } from "./detours";
import { Memory } from "./memory";
import { isPastEndOfData, shortage, TOO_MUCH_WORK } from "./messages";
import type { Frame } from "./sites";
import type { Span, Stream } from "./stream";

export const MAX_DEPTH = 1000;
const MAX_NESTED_JOBS = 100;
/**
 * Work that uses up no data gets an allowance: this many steps, and one for each byte. A step is following a pointer,
 * reading an element of no size, or going over so many bytes again.
 */
const BASE_ALLOWANCE = 2 ** 20;
const BYTES_PER_STEP = 256;
/** A job may unpack a gibibyte, and as much more as deflate can make of the file in one go. */
const BASE_UNPACKED = 2 ** 30;
const MAX_EXPANSION = 1100;

export interface Finding extends Span {
  steps: Step[];
  message: string;
  failedCheck?: FailedCheck;
}

/** A check's expression and, for `==`, the value that it gave. */
export interface FailedCheck {
  source: Expr;
  expected?: Value;
}

/** What a walk over the data is for. */
export interface Job {
  /** The path of where the walk starts, and the depth that its first step has in `Machine.path`. */
  prefix?: Step[];
  depth?: number;
  onProblem?(finding: Finding): void;
  onGap?(stream: Stream, start: number, end: number): void;
  onPointer?(steps: () => Step[], span: Span): void;
  sink?: ValueSink;
  tracer?: Tracer;
}

/** Thrown when the deadline has passed, and only just after progress was put in memory, so a retry gets further. */
export const PAUSED = Symbol("paused");

const isView = (step: Step): boolean => typeof step === "object" && step.isView === true;

/** The registers of generated code, and what it calls on to report and to pace itself. One serves one file. */
export class Machine {
  /** Set by what could not be read; each caller then stops, up to the innermost window. */
  failed = false;
  /** A limit was reached, and no window contains that. */
  halted = false;
  /** What the last function gave back besides its end position. */
  out: unknown;
  frame: Frame | undefined;
  /** Of the array that last met its `until`: its length, and its last element if the condition named that. */
  count = 0;
  last: Value | undefined;
  invalidText = false;
  /** An index, or -1 less a member's id, for each level down to the field being read. */
  path: number[] = [];
  job: Job = {};
  /** The structs whose lazy `let`s lead to what is being put into a value. */
  links: Frame[] = [];

  deadline = Infinity;
  /** Called now and then during long work. It may run other jobs, or throw to cancel. */
  onTick: ((stream: Stream, position: number) => void) | undefined;
  readonly memory = new Memory();
  private allowance = 0;
  private unpacked = 0;
  private nestedJobs = 0;

  constructor(
    readonly program: Program,
    readonly compiler: Compiler,
    private readonly fileBytes: number,
  ) {}

  /** Runs `work` with fresh registers, and puts the old ones back. */
  run<T>(job: Job, work: () => T): T {
    const saved = { failed: this.failed, halted: this.halted, path: this.path, job: this.job };
    if (this.nestedJobs === 0) [this.allowance, this.unpacked] = [this.fullAllowance, 0];
    if (this.nestedJobs >= MAX_NESTED_JOBS) throw new RangeError("a value holds itself");
    Object.assign(this, { failed: false, halted: false, path: [], job });
    this.nestedJobs++;
    try {
      return work();
    } finally {
      this.nestedJobs--;
      Object.assign(this, saved);
    }
  }

  /** Runs work that has nothing to do with any job under way, and that pauses at the deadline. */
  interrupt<T>(deadline: number, work: () => T): T {
    const saved = {
      deadline: this.deadline,
      onTick: this.onTick,
      allowance: this.allowance,
      unpacked: this.unpacked,
      nestedJobs: this.nestedJobs,
      links: this.links,
    };
    Object.assign(this, { deadline, onTick: undefined, nestedJobs: 0, links: [] });
    try {
      return work();
    } finally {
      Object.assign(this, saved);
    }
  }

  get fullAllowance(): number {
    return BASE_ALLOWANCE + this.fileBytes;
  }

  steps(depth: number): Step[] {
    const { members } = this.program;
    const below = this.path
      .slice(this.job.depth ?? 0, depth)
      .map((code): Step => (code < 0 ? members[-1 - code] : code));
    return this.job.prefix ? [...this.job.prefix, ...below] : below;
  }

  static code(member: NamedMember): number {
    return -1 - member.id;
  }

  /** A problem after which decoding goes on. */
  mark(depth: number, stream: Stream, start: number, end: number, message: string, failedCheck?: FailedCheck): void {
    if (this.job.onProblem) this.report({ steps: this.steps(depth), stream, start, end, message, failedCheck }, false);
  }

  /** Marks what needs more bits than there are up to `end`. */
  markShort(depth: number, stream: Stream, start: number, end: number, needed: number): void {
    if (!this.job.onProblem) return;
    const atEndOfData = end === stream.size;
    const message = shortage(needed, end - start, atEndOfData);
    const finding = { steps: this.steps(depth), stream, start, end, message, failedCheck: undefined };
    this.report(finding, atEndOfData);
  }

  /** What may not apply to the data has no problems. */
  private report(finding: Finding, ranOutOfData: boolean): void {
    if (!this.halted && finding.steps.some(isView)) return;
    if (this.halted || !this.isMisfit(finding, ranOutOfData)) this.job.onProblem?.(finding);
    else this.job.tracer?.misfit(finding.message);
  }

  /** In a tentative member, only signs that the file is cut short count. A wild pointer within another such is none. */
  private isMisfit({ steps, stream, message }: Finding, ranOutOfData: boolean): boolean {
    const doubts = steps.filter((step) => typeof step === "object" && this.compiler.usage.isTentative(step)).length;
    if (doubts === 0 || stream.space.madeFrom) return doubts > 0;
    const missesFile = ranOutOfData ? overshoots(stream) : isPastEndOfData(message);
    return missesFile ? doubts > 1 : !ranOutOfData;
  }

  isInView(depth: number): boolean {
    return this.steps(depth).some(isView);
  }

  /** A problem that ends the innermost window. */
  fail(depth: number, stream: Stream, start: number, end: number, message: string): void {
    this.mark(depth, stream, start, end, message);
    this.failed = true;
  }

  short(depth: number, stream: Stream, position: number, end: number, needed: number): void {
    this.markShort(depth, stream, position, end, needed);
    this.failed = true;
  }

  /** Lets through whatever is not a fault in the data. */
  asFault(thrown: unknown): Fault {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }

  /** At the end of a window. False if the failure goes on past it. */
  recover(): boolean {
    this.failed = this.halted;
    return !this.halted;
  }

  /** False once there have been too many steps. */
  spend(steps = 1): boolean {
    this.halted ||= (this.allowance -= steps) < 0;
    return !this.halted;
  }

  /** Counts a pass over bytes, which a layout can ask for again and again. */
  spendOnBytes(bytes: number): void {
    if (!this.spend(bytes / BYTES_PER_STEP)) fault(TOO_MUCH_WORK);
  }

  /** Transformed bytes are data too. */
  allowFor(bytes: number): void {
    this.unpacked += bytes;
    if (this.unpacked > BASE_UNPACKED + MAX_EXPANSION * this.fileBytes) this.spendOnBytes(Infinity);
    this.allowance += bytes;
  }

  tick(stream: Stream, position: number): void {
    this.onTick?.(stream, position);
  }

  /** Like `tick`, for work that has just put its progress in memory, and so can be left. */
  pace(stream: Stream, position: number): void {
    this.tick(stream, position);
    if (this.deadline !== Infinity && performance.now() > this.deadline) throw PAUSED;
  }
}

/** What a type inherits from around it while the layout runs. */
export interface Context {
  /** Where the window starts. */
  base: number;
  little: boolean;
  /** Boxed, so that the chain back through all earlier elements can be cut. */
  previous: { value: Value | undefined } | undefined;
}

export const ROOT_CONTEXT: Context = { base: 0, little: false, previous: undefined };
