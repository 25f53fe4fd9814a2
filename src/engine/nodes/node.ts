import type { Int } from "../../codecs/integer";
import {
  YIELD,
  type Expr,
  type MemberOf,
  type NamedMember,
  type RegisterField,
  type Type,
  type TypeOf,
} from "../../language/program";
import { isBytes, type Bytes, type Value } from "../../language/values/value";
import { formatPath, type Step } from "../path";
import { PAUSED, type Finding } from "../runtime/machine";
import { isSite } from "../runtime/present";
import { ArrayView, Frame, type Cursor } from "../runtime/sites";
import type { Span, Stream } from "../runtime/stream";
import { registerChildren } from "./register-nodes";
import { FOUND, Tracer } from "./tracer";

/** A leaf's `span` is where its content lies, which inside a `via` is not where the node does. */
export type Content =
  | { kind: "number"; type: Type; span: Span; lsb: boolean; little: boolean; plain: unknown; raw: Int | undefined }
  | { kind: "run"; type: TypeOf<"run">; span: Span; lsb: boolean; bytes: Bytes }
  | { kind: "site"; type: Type; site: Frame | ArrayView }
  | { kind: "computed"; value: Value }
  /** Under some byte orders a register's field lies in several pieces. */
  | { kind: "bits"; field: RegisterField; pieces: Span[]; lsb: boolean; plain: unknown; raw: Int };

const CACHED_ELEMENTS = 2000;

/** A field or an element, whose children are found when they are asked for. Any of that may throw PAUSED. */
export class Node {
  /** Absent if the field could not be read. */
  content: Content | undefined;
  /** From `as(…)`: its value, if it has one, while `content` is what it stores. */
  conversion: { type: TypeOf<"converted">; value: Value | undefined } | undefined;
  knownEnd: number | undefined;
  isPointer = false;
  /** What came out of its `via`. */
  inner: Stream | undefined;
  /** The transform covers the rest of the window, but the field takes only what its type reads. */
  innerIsOpenEnded = false;
  /** The values of the parts of its scale that are not constants. */
  scale: Map<Expr, Value> | undefined;
  /** Its own problems, not those of its children. */
  readonly findings: Finding[] = [];
  /** What would be a problem, were it not in a lazy member that may not apply. */
  misfit: string | undefined;
  /** Problems of its `if`s and the like, known once its children are. */
  strays: Finding[] = [];
  /** The fields that were found before a pause. */
  partialFields: Node[] = [];
  private allFields: Node[] | undefined;
  private elements: Map<number, Node> | undefined;

  constructor(
    readonly parent: Node | undefined,
    readonly step: Step | undefined,
    public stream: Stream,
    public start: number,
  ) {}

  get steps(): Step[] {
    const steps: Step[] = [];
    for (let { parent, step } = this as Node; parent && step !== undefined; { parent, step } = parent) steps.push(step);
    return steps.reverse();
  }

  get path(): string {
    return formatPath(this.steps);
  }

  get member(): NamedMember | undefined {
    return typeof this.step === "object" ? this.step : undefined;
  }

  get declaration(): MemberOf<"field" | "let"> | undefined {
    return this.member && "slot" in this.member ? (this.member as MemberOf<"field" | "let">) : undefined;
  }

  get isComputed(): boolean {
    return this.declaration?.kind === "let";
  }

  /** The struct or array that it is, or that a `let` stands for. */
  get site(): Frame | ArrayView | undefined {
    const { content } = this;
    return content?.kind === "site"
      ? content.site
      : content?.kind === "computed" && isSite(content.value)
        ? content.value
        : undefined;
  }

  get array(): ArrayView | undefined {
    return this.site instanceof ArrayView ? this.site : undefined;
  }

  get isRegister(): boolean {
    return this.content?.kind === "number" && this.content.type.kind === "register";
  }

  /** The type that was read, or else the one that was to be. */
  get type(): Type | undefined {
    if (this.content && "type" in this.content) return this.content.type;
    return this.declaration?.kind === "field"
      ? this.declaration.type
      : typeof this.step === "number"
        ? this.parent?.array?.type.element
        : undefined;
  }

  /** The type, the expression or the bits, as the layout writes them. */
  get typeLabel(): string {
    if (this.content?.kind !== "bits")
      return this.declaration?.kind === "let"
        ? this.declaration.label
        : ((this.conversion?.type ?? this.type)?.label ?? "");
    const { low, width, as } = this.content.field;
    const reading = typeof as === "object" ? ` as ${as.name}` : as === "signed" ? " as signed" : "";
    return (width === 1 ? `bit ${low}` : `bits ${low + width - 1}..${low}`) + reading;
  }

  get bytes(): Bytes | undefined {
    const { content } = this;
    if (content?.kind === "run") return content.type.encoding ? undefined : content.bytes;
    return content?.kind === "computed" && isBytes(content.value) ? content.value : undefined;
  }

  get end(): number {
    const { site } = this;
    return (this.knownEnd ??=
      site?.stream === this.stream
        ? site.machine.run({}, () => (site instanceof Frame ? site.walk("skim") : site.span().end))
        : this.start);
  }

  /** The bits that its children lie in: its own, the whole file for the root, or what came out of its `via`. */
  get interior(): Span {
    const { inner, stream, start } = this;
    if (inner) return { stream: inner, start: 0, end: this.innerIsOpenEnded ? this.end - start : inner.size };
    return { stream, start, end: this.parent ? this.end : stream.size };
  }

  /** The children of a struct or a register, in the layout's order. */
  fields(): Node[] {
    const { site, content } = this;
    if (this.allFields) return this.allFields;
    if (content?.kind === "number" && content.type.kind === "register")
      return (this.allFields = registerChildren(this, content, content.type));
    if (!(site instanceof Frame)) return [];
    const tracer = new Tracer(this);
    try {
      this.trace(tracer, site.depth, () => site.walk("trace"));
    } catch (thrown) {
      if (thrown === PAUSED) this.partialFields = tracer.nodes;
      throw thrown;
    }
    this.strays = tracer.strays;
    return (this.allFields = tracer.nodes);
  }

  *children(): Generator<Node> {
    if (!this.array) return yield* this.fields();
    let count = Infinity;
    for (let index = 0, child, start; index < count && (child = this.element(index)); index++) {
      // Elements that take no bits may be endless. Counting them runs into the limit on work.
      if (count === Infinity && (child.isPointer || child.start === start)) count = this.count();
      start = child.start;
      yield child;
    }
  }

  /** One field, by its key, reading nothing after it. */
  field(key: string): Node | undefined {
    const { site } = this;
    const wanted = (step: Step | undefined): boolean => typeof step === "object" && step.key === key;
    if (this.allFields || !(site instanceof Frame)) return this.fields().find(({ step }) => wanted(step));
    const tracer = new Tracer(this, wanted);
    this.trace(tracer, site.depth, () => site.walk("trace"));
    return tracer.nodes.find(({ step }) => wanted(step));
  }

  /** The node that a struct with a `yield` stands for. */
  yielded(): Node | undefined {
    const { site } = this;
    if (!(site instanceof Frame) || !site.struct.slots.has(YIELD)) return undefined;
    const stands = ({ declaration }: Node): boolean =>
      declaration?.kind === "field" ? Boolean(declaration.yielded) : declaration?.slot.name === YIELD;
    const tracer = new Tracer(this, (step) => stands(new Node(this, step, this.stream, 0)));
    if (!this.allFields) this.trace(tracer, site.depth, () => site.walk("trace"));
    return (this.allFields ?? tracer.nodes).find(stands);
  }

  /** How many elements it has, counting one that failed. */
  count(): number {
    return this.seek(Infinity)?.index ?? 0;
  }

  element(index: number): Node | undefined {
    return this.elements?.get(index) ?? this.elementAtCursor(this.seek(index));
  }

  /** The first element that ends after this bit. */
  elementFrom(bit: number): Node | undefined {
    return this.elementAtCursor(this.seek(Infinity, bit));
  }

  private seek(index: number, bit?: number): Cursor | undefined {
    const { array } = this;
    return array?.machine.run({}, () => array.seek(index, bit));
  }

  elementAtCursor(cursor: Cursor | undefined): Node | undefined {
    const { array } = this;
    if (!array || !cursor || cursor.ended) return undefined;
    const known = this.elements?.get(cursor.index);
    if (known) return known;
    const tracer = new Tracer(this, () => true);
    this.trace(tracer, array.depth, () => {
      array.machine.path[array.depth] = cursor.index;
      array.visit("trace", cursor);
    });
    if (!this.elements || this.elements.size >= CACHED_ELEMENTS) this.elements = new Map();
    this.elements.set(cursor.index, tracer.nodes[0]);
    return tracer.nodes[0];
  }

  private trace(tracer: Tracer, depth: number, work: () => void): void {
    try {
      this.site?.machine.run(
        { tracer, depth, prefix: this.steps, onProblem: (finding) => tracer.problem(finding) },
        work,
      );
    } catch (thrown) {
      if (thrown !== FOUND) throw thrown;
    }
  }
}
