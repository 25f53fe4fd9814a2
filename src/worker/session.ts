// One layout on one file, and the answers to the editor's questions about them.
import type { ByteSource } from "../bytes/byte-source";
import { startDecoding } from "../engine/decoding";
import { goOnFrom } from "../engine/growth";
import { isGap } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import type { Machine } from "../engine/runtime/machine";
import { formatDiagnostic } from "../language/diagnostics";
import type { Program } from "../language/program";
import { Fault } from "../language/values/value";
import { checkBundle, type LayoutBundle } from "../project/layout-bundle";
import { leavesIn, owners } from "./bytes-to-fields";
import { ByteQueries } from "./bytes/queries";
import { detailOf, spaceSize } from "./details";
import { elementsOf } from "./elements";
import { formOf } from "./editing/value-form";
import { planValue, refusalOf, type Work } from "./editing/value-planner";
import { Ends } from "./growth";
import { LiveQueries } from "./live/queries";
import { idOf, NodeTree } from "./node-tree";
import { openData, sourceOfSpace } from "./open-data";
import type { ProblemList } from "./problems";
import type {
  BitRange,
  DataLocation,
  Elements,
  FieldDetail,
  FieldsAt,
  NodeId,
  Paint,
  PaintSpan,
  ProblemStop,
  Progressive,
  RowPage,
  SpaceId,
  TreeApi,
  ValueForm,
  ValuePlan,
} from "./protocol";
import { RecordQueries } from "./records/queries";
import { initiallyExpanded, RowList } from "./rows";
import type { SessionView } from "./session-view";
import { Surveyor, type SurveyHost } from "./survey";
import { tintOf } from "./tints";

/** How long one answer may work on what is slow before it gives what it has. */
const BUDGET_MS = 25;
/** For an answer that starts over each time that it is asked for. */
const LONG_BUDGET_MS = 3000;
const MAX_PAINTED_BYTES = 65536;
const MAX_HOVERED_BITS = 8 * 256;

const NO_FIELD = { refusal: "No field claims these bits. Edit them in the grid." };

let lastChecked: { text: string; program: Program } | undefined;

/** Each keystroke in the data starts a session, and the layout's compiled code goes with its program. */
function programOf(layout: LayoutBundle): Program {
  const text = JSON.stringify(layout);
  if (lastChecked?.text === text) return lastChecked.program;
  const { program, diagnostics } = checkBundle(layout);
  if (!program) throw new Error(diagnostics.map(formatDiagnostic).join("\n"));
  lastChecked = { text, program };
  return program;
}

export class Session implements TreeApi, SessionView {
  readonly source: ByteSource;
  readonly tree: NodeTree;
  private readonly ends: Ends;
  private readonly surveyor: Surveyor;
  private readonly records: RecordQueries;
  /** Each answers the questions that its methods are named for. */
  readonly responders: object[];
  private stopped = false;
  /** The first answers make the first screen, so they spend the least on what is slow. */
  private answers = 0;
  private planning?: { request: string; work: Work<ValuePlan> };

  /** What `previous` found out before the place of an edit still holds, so an edit far into a file, an edit to the layout, and a file's growth all show at once. */
  constructor(
    data: DataLocation,
    readonly layout: LayoutBundle,
    previous?: Session,
  ) {
    const source = (this.source = openData(data));
    const read: ByteSource["read"] = (offset, length) => {
      memory.reach = Math.max(memory.reach, offset + length);
      return source.read(offset, length);
    };
    const fill: ByteSource["fill"] = (target, offset) => {
      memory.reach = Math.max(memory.reach, offset + target.length);
      source.fill?.(target, offset);
    };
    this.tree = new NodeTree(
      startDecoding(programOf(layout), "pieces" in data ? { size: source.size, read, fill } : source),
    );
    const { memory, program } = this.tree.machine;
    if ("pieces" in data) memory.reach = 0;
    this.ends = new Ends(source);
    const unchanged = previous?.ends.unchangedIn(source, data) ?? 0;
    const old = previous?.tree.machine;
    if (old && previous.source.size === source.size) memory.inherit(old.memory, unchanged, old.program === program);
    const hasGrown = old?.program === program && unchanged === previous?.source.size && unchanged < source.size;
    const grown = hasGrown ? this.goOnFrom(old, unchanged) : undefined;
    this.surveyor = new Surveyor(this.tree, source, grown && previous?.surveyor);
    this.records = new RecordQueries(this, grown && previous?.records, grown && idOf(grown));
    const bytes = new ByteQueries((space) =>
      sourceOfSpace(this.answer(() => ({ node: this.spaceRoot(space) }), Infinity).node),
    );
    this.responders = [this, this.records, bytes, new LiveQueries(this)];
  }

  /** A closure in the constructor would keep `old` alive along with the source's, and so every session there ever was. */
  private goOnFrom(old: Machine, oldSize: number): Node | undefined {
    const { tree } = this;
    return this.answer(() => ({ array: tree.attempt(() => goOnFrom(old, oldSize, tree.root)) }), BUDGET_MS).array;
  }

  get problems(): ProblemList {
    return this.surveyor.problems;
  }

  survey(host: SurveyHost): void {
    this.surveyor.run(host, () => this.stopped);
  }

  marks(): ReturnType<TreeApi["marks"]> {
    return this.surveyor.marks;
  }

  stopSurvey(): void {
    this.stopped = true;
  }

  answer<T extends object>(work: () => T, budget = Math.min(BUDGET_MS, this.answers++)): T & Progressive {
    const { tree } = this;
    tree.pending = false;
    const result = tree.machine.interrupt(performance.now() + budget, work);
    return { ...result, pending: tree.pending };
  }

  initiallyExpanded(): NodeId[] {
    return this.answer(() => ({ ids: initiallyExpanded(this.tree) }), 0).ids;
  }

  rows(expanded: NodeId[], first: number, count: number): RowPage {
    return this.answer(() => {
      const list = new RowList(this.tree, this.problems, expanded);
      const rows = list.rows(first, count);
      this.tree.pending ||= rows.some(({ value, valueKind }) => value === "…" && valueKind === "summary");
      // Asking again would go on counting.
      if (this.stopped && rows.length >= Math.min(count, list.total - first)) this.tree.pending = false;
      return { total: list.total, rows };
    });
  }

  rowIndex(expanded: NodeId[], id: NodeId): Progressive & { row?: number } {
    return this.answer(() => ({ row: new RowList(this.tree, this.problems, expanded).indexOf(id) }));
  }

  paint(space: SpaceId, offset: number, length: number): Paint {
    return this.answer(() => {
      const top = this.spaceRoot(space);
      const range = { start: 8 * offset, end: 8 * (offset + Math.min(length, MAX_PAINTED_BYTES)) };
      const spans = (top ? owners(leavesIn(this.tree, top, range), range) : []).map(
        ({ start, end, owner: { entry } }): PaintSpan => {
          if (isGap(entry)) return { start, end };
          const problem =
            entry.findings.length > 0 ||
            (entry.inner && entry !== top ? this.problems.of(entry).hasProblemInside : false);
          return { start, end, id: idOf(entry), tint: tintOf(entry), dimmed: entry.member?.hidden, problem };
        },
      );
      return { spans: space ? spans : this.withProblemMarks(spans, range) };
    });
  }

  /** Marks the byte at which a problem lies that no painted field carries: one of a struct, or one with no bits. */
  private withProblemMarks(spans: PaintSpan[], range: BitRange): PaintSpan[] {
    const { kept } = this.problems;
    const { size } = this.tree.root.stream;
    const bits: number[] = [];
    for (let i = this.problems.firstFrom(range.start); i < kept.length && kept[i].bit <= range.end; i++)
      bits.push(Math.min(kept[i].bit, size - 1));
    return spans.flatMap((span) => {
      const marks = bits.filter((bit) => (bit % 8 === 0 || bit === size - 1) && bit >= span.start && bit < span.end);
      if (span.problem || marks.length === 0) return [span];
      if (span.id !== undefined)
        return [
          {
            ...span,
            problem: !spans.some((other) => other.problem && Math.floor(other.start / 8) === Math.floor(marks[0] / 8)),
          },
        ];
      const start = Math.max(span.start, marks[0] - (marks[0] % 8));
      const end = Math.min(span.end, start + 8);
      return [
        { start: span.start, end: start },
        { start, end, problem: true },
        { start: end, end: span.end },
      ].filter((part) => part.end > part.start);
    });
  }

  fieldsAt(space: SpaceId, asked: BitRange): FieldsAt {
    return this.answer(() => {
      const top = this.spaceRoot(space);
      const range = { start: asked.start, end: Math.min(asked.end, asked.start + MAX_HOVERED_BITS) };
      const bytes = { start: range.start - (range.start % 8), end: 8 * Math.ceil(range.end / 8) };
      const placed = top ? leavesIn(this.tree, top, bytes) : [];
      const overlaid = placed.filter(
        ({ entry, ranges }) => !isGap(entry) && ranges.some(({ start, end }) => start < range.end && end > range.start),
      );
      const fields = [...new Set([...owners(placed, range).map(({ owner }) => owner), ...overlaid])].slice(0, 32);
      return {
        fields: fields.map(({ entry, ranges }) => {
          const detail = detailOf(this.tree, this.problems, entry);
          return entry === top ? { ...detail, space, ranges, diagram: [], opens: undefined } : detail;
        }),
      };
    });
  }

  field(id: NodeId): Progressive & { field?: FieldDetail } {
    return this.answer(() => {
      const entry = this.tree.entry(id);
      return { field: entry && detailOf(this.tree, this.problems, entry) };
    });
  }

  elements(id: NodeId): Progressive & Elements {
    return this.answer(() => elementsOf(this.tree, id), LONG_BUDGET_MS);
  }

  valueForm(id: NodeId): Progressive & { form?: ValueForm } {
    return this.answer(() => {
      const node = this.tree.node(id);
      if (!node) return { form: NO_FIELD };
      try {
        const { text, hint, choices } = formOf(node);
        return { form: { text, hint, choices } };
      } catch (thrown) {
        if (thrown instanceof Fault) return { form: { refusal: refusalOf(node, thrown) } };
        throw thrown;
      }
    });
  }

  planValue(id: NodeId, text: string | undefined): Progressive & { plan?: ValuePlan } {
    const request = JSON.stringify([id, text]);
    if (this.planning?.request !== request) {
      const { node, pending } = this.answer(() => ({ node: this.tree.node(id) }));
      if (!node) return { pending, plan: pending ? undefined : NO_FIELD };
      this.planning = { request, work: planValue(this.tree, this.source, node, text) };
    }
    const step = this.planning.work.next();
    if (!step.done) return { pending: true };
    this.planning = undefined;
    return { pending: false, plan: step.value };
  }

  problem(index: number): Progressive & { stop?: ProblemStop } {
    return this.answer(() => {
      const problem = this.problems.kept[index];
      const node = problem && this.tree.node(problem.id, true);
      if (!node || (this.tree.pending && idOf(node) !== problem.id)) return {};
      const field = detailOf(this.tree, this.problems, node);
      // With no bits of its own, the byte at which it arose stands in.
      const start = Math.max(0, Math.min(problem.bit - (problem.bit % 8), this.tree.root.stream.size - 8));
      if (problem.isPoint && field.space === "" && this.tree.root.stream.size > 0)
        field.ranges = [{ start, end: start + 8 }];
      return { stop: { index, message: problem.message, field } };
    });
  }

  problemIndexAt(bit: number): number {
    return this.problems.firstFrom(bit);
  }

  readSpace(space: SpaceId, offset: number, length: number): { bytes: Uint8Array; size?: number } {
    const { bytes, size } = this.answer(() => {
      const node = this.spaceRoot(space);
      if (!node?.inner) return { bytes: new Uint8Array(), size: undefined };
      const whole = spaceSize(node);
      const start = Math.min(offset, whole);
      return { bytes: new Uint8Array(node.inner.space.read(start, Math.min(length, whole - start))), size: whole };
    }, Infinity);
    return { bytes, size };
  }

  private spaceRoot(space: SpaceId): Node | undefined {
    const node = this.tree.node(space);
    return space === "" || node?.inner ? node : undefined;
  }
}
