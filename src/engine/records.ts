// Going through an array's elements one at a time, with no nodes: for filters, plots and exports.
import { SourceError } from "../bytes/byte-source";
import type { Query } from "../language/check/query";
import type { Type } from "../language/program";
import type { Value } from "../language/values/value";
import { Trail } from "./growth";
import { arrayFields } from "./main-array";
import type { Node } from "./nodes/node";
import { STRIDE, type Checkpoint } from "./runtime/array-index";
import type { Finding, Job } from "./runtime/machine";
import { TOO_MUCH_WORK } from "./runtime/messages";
import { Frame, type ArrayView, type Cell, type Cursor } from "./runtime/sites";
import type { ValueSink } from "./value-sink";

/** The array that a node is, or yields. For the root, also its only array. */
export function recordsOf(node: Node): Node | undefined {
  if (node.array) return node;
  if (!(node.site instanceof Frame)) return undefined;
  const [only, another] = node.parent ? [] : arrayFields(node.site.struct);
  const inner = only && !another ? node.field(only.key) : node.yielded();
  return inner && recordsOf(inner);
}

/** The same field or element, in another decoding of the same layout and data. */
export function sameNodeIn(root: Node, { steps, path }: Node): Node {
  return steps.reduce((node, step) => {
    const child = typeof step === "number" ? node.element(step) : node.field(step.key);
    if (!child) throw new SourceError(`${path} is no longer there`);
    return child;
  }, root);
}

/** A column that the element lacks is undefined. */
export interface Answer {
  matches?: boolean;
  [column: number]: unknown;
}

const ELEMENTS_BETWEEN_TICKS = 512;
const SILENT: Job = {};

export class RecordReader {
  /** The element that is being visited, or the next. */
  readonly cursor: Cursor;
  private readonly trail: Trail<Checkpoint>;
  private readonly array: ArrayView;
  private problems = 0;
  private lastAsked?: { index: number; record: Value };
  private readonly counting: Job;

  /** `node` must come from a decoding of the query's program. */
  constructor(
    private readonly node: Node,
    private readonly query: Query,
    from?: Checkpoint,
    private readonly endIndex = Infinity,
  ) {
    if (!node.array) throw new Error(`${node.path} is not an array`);
    const { start, depth } = (this.array = node.array);
    const { index, position, previous } = from ?? { index: 0, position: start, previous: undefined };
    this.cursor = { index, position, previous, stopIndex: index, stopBit: Infinity, ended: false };
    this.trail = new Trail(from);
    this.counting = { depth, onProblem: () => this.problems++ };
  }

  get elementType(): Type {
    return this.array.type.element;
  }

  /** Where to go on from once the file has grown. */
  get settled(): Checkpoint | undefined {
    return this.trail.settled;
  }

  /**
   * Visits each element that matches. After a pause, another call goes on with the element that was in hand.
   * `onProblem` hears of what `write` and `check` find, and of what ends the array early.
   */
  forEach(visit: (answer: Answer) => void, job: Pick<Job, "sink" | "onProblem"> = {}): void {
    const { array, cursor } = this;
    const { machine } = array;
    machine.run({ ...job, prefix: this.node.steps, depth: array.depth }, () => {
      let [tickIndex, tickPosition] = [cursor.index + ELEMENTS_BETWEEN_TICKS, cursor.position + STRIDE];
      for (let wasVisited = false; ; cursor.stopIndex = cursor.index + 1) {
        const { index, position, previous } = cursor;
        array.walk("seek", cursor);
        const brokeOff = machine.failed && machine.recover();
        if (brokeOff && job.onProblem && !wasVisited) this.run("check", { index, position, previous });
        if (machine.halted) machine.mark(array.depth, array.stream, cursor.position, cursor.position, TOO_MUCH_WORK);
        if (cursor.ended || machine.halted || cursor.index >= this.endIndex) return;
        if (cursor.index >= tickIndex || cursor.position >= tickPosition) {
          this.trail.reach({ index: cursor.index, position: cursor.position, previous: cursor.previous });
          machine.pace(array.stream, cursor.position);
          [tickIndex, tickPosition] = [cursor.index + ELEMENTS_BETWEEN_TICKS, cursor.position + STRIDE];
        }
        const answer = this.ask();
        wasVisited = answer.matches === true;
        if (wasVisited) visit(answer);
      }
    });
    cursor.ended = true;
  }

  /** Writes the elements that match, as one array. */
  writeAll(sink: ValueSink, onProblem?: (finding: Finding) => void): void {
    sink.openArray();
    this.forEach(() => this.run("write", this.cursor), { sink, onProblem });
    sink.closeArray();
  }

  private run(mode: "check" | "write", at: Checkpoint): void {
    const { machine, depth } = this.array;
    machine.path[depth] = at.index;
    this.array.visit(mode, at);
  }

  private ask(): Answer {
    const { array, cursor, query } = this;
    const { machine, stream, context, limit, depth } = array;
    const { job } = machine;
    try {
      this.problems = 0;
      machine.job = this.counting;
      if (query.countsProblems) this.run("check", cursor);
      machine.job = SILENT;
      const before = query.looksBack ? this.recordAt(cursor.index - 1) : null;
      array.visit("probe", cursor);
      // Of an element that could not be read at all, only its problems are known.
      const record = ((machine.out as Cell[])[0] ?? null) as Value;
      if (record === null && query.needsValue) return {};
      const args = [record, record, this.problems, before];
      if (query.looksBack) this.lastAsked = { index: cursor.index, record };
      machine.compiler.struct(query.struct, "read")(
        machine,
        stream,
        this.root,
        context,
        cursor.position,
        limit,
        depth,
        cursor.index,
        args,
      );
      machine.recover();
      return machine.out as Answer;
    } catch (thrown) {
      // It is nested too deeply to be read, which checking it reports.
      if (!(thrown instanceof RangeError)) throw thrown;
      return {};
    } finally {
      machine.job = job;
    }
  }

  private recordAt(index: number): Value {
    if (this.lastAsked?.index === index) return this.lastAsked.record;
    return index < 0 ? null : (this.array.at(index) ?? null);
  }

  private get root(): Frame | undefined {
    let { node } = this;
    while (node.parent) node = node.parent;
    return node.site instanceof Frame ? node.site : undefined;
  }
}
