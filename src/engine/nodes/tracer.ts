import type { Int } from "../../codecs/integer";
import type { Expr, Type, TypeOf } from "../../language/program";
import type { Bytes, Value } from "../../language/values/value";
import type { Step } from "../path";
import type { Finding } from "../runtime/machine";
import type { ArrayView, Frame } from "../runtime/sites";
import type { Stream } from "../runtime/stream";
import { Node } from "./node";

/** Thrown to leave a trace that has found what it was for. */
export const FOUND = Symbol("found");

/** Builds one level of nodes from what generated code tells it. */
export class Tracer {
  readonly nodes: Node[] = [];
  /** Problems that belong to no child, such as a condition that has no value. */
  readonly strays: Finding[] = [];
  private current: Node | undefined;
  private checkFollows = false;
  private measuredInPlace = true;

  constructor(
    private readonly parent: Node,
    /** With this, the trace ends at the child that it picks, and evaluates no other's checks. */
    private readonly wanted?: (step: Step) => boolean,
  ) {}

  open(step: Step, stream: Stream, position: number): void {
    this.nodes.push((this.current = new Node(this.parent, step, stream, position)));
    this.checkFollows = false;
    this.measuredInPlace = true;
  }

  close(stream: Stream, position: number): void {
    this.measured(stream, position);
    const found = this.isWanted();
    this.current = undefined;
    if (found) throw FOUND;
  }

  /** The child that was opened is not there after all. */
  drop(): void {
    if (this.current) this.nodes.pop();
    this.current = undefined;
  }

  problem(finding: Finding): void {
    (this.current?.findings ?? this.strays).push(finding);
  }

  misfit(message: string): void {
    if (this.current) this.current.misfit ??= message;
  }

  expectCheck(): void {
    this.checkFollows = true;
  }

  verifies(): boolean {
    return !this.wanted || this.isWanted();
  }

  /** What happens inside a `via` is in other bytes, and does not move the node. */
  measured(stream: Stream, end: number): void {
    if (this.current?.stream === stream) this.current.knownEnd ??= end;
  }

  pointer(stream: Stream, target: number): void {
    const node = this.current;
    if (node && !node.inner) Object.assign(node, { stream, start: target, knownEnd: undefined, isPointer: true });
  }

  leftPointer(stream: Stream, position: number): void {
    if (this.measuredInPlace) this.measured(stream, position);
  }

  via(inner: Stream, endDependsOnContent: boolean): void {
    if (this.current) Object.assign(this.current, { inner, innerIsOpenEnded: endDependsOnContent });
    this.checkFollows ||= endDependsOnContent;
  }

  number(
    type: Type,
    stream: Stream,
    start: number,
    end: number,
    lsb: boolean,
    little: boolean,
    plain: unknown,
    raw: Int | undefined,
  ): void {
    this.leaf({ kind: "number", type, span: { stream, start, end }, lsb, little, plain, raw });
  }

  scale(expr: Expr, value: Value): void {
    if (this.current) (this.current.scale ??= new Map()).set(expr, value);
  }

  run(type: TypeOf<"run">, stream: Stream, start: number, end: number, lsb: boolean, bytes: Bytes): void {
    this.leaf({ kind: "run", type, span: { stream, start, end }, lsb, bytes });
  }

  composite(type: Type, site: Frame | ArrayView, unmeasured: boolean): void {
    if (this.current) this.current.content = { kind: "site", type, site };
    this.measuredInPlace = !unmeasured || Boolean(this.current?.inner);
    // Leaving now spares the skim over what may be the whole file.
    if (this.isWanted() && !this.checkFollows) throw FOUND;
  }

  converted(type: TypeOf<"converted">, value: Value | undefined): void {
    if (this.current) this.current.conversion = { type, value };
  }

  computed(value: Value): void {
    if (this.current) this.current.content = { kind: "computed", value };
  }

  /** A leaf is as long as its own bits. The rest of a window around it is a gap. */
  private leaf(content: Extract<Node["content"], { kind: "number" | "run" }>): void {
    const node = this.current;
    if (!node) return;
    node.content = content;
    if (content.span.stream === node.stream) node.knownEnd = content.span.end;
  }

  private isWanted(): boolean {
    return this.current?.step !== undefined && Boolean(this.wanted?.(this.current.step));
  }
}
