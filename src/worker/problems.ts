import { unlessPaused } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import { walkNode } from "../engine/nodes/values";
import type { Finding } from "../engine/runtime/machine";
import { ProblemTally } from "./live/problem-tally";
import { idOf, idOfSteps } from "./node-tree";
import type { NodeId, Row } from "./protocol";

export interface KeptProblem {
  id: NodeId;
  message: string;
  /** In the file. For transformed bytes, where their field starts. */
  bit: number;
  /** It has no bits of its own to mark. */
  isPoint: boolean;
  /** How many were found before it. */
  order: number;
}

/** All are counted, but only so many can be stepped to. */
const MAX_KEPT = 50_000;
/** A row up to this size is checked on the spot, without waiting for the background pass. */
const SMALL_BITS = 8 * 16384;

/** What the background pass has found. */
export class ProblemList {
  count = 0;
  done = false;
  readonly tally = new ProblemTally();
  private readonly list: KeptProblem[] = [];
  private sorted = true;
  private readonly messages = new Map<NodeId, string[]>();
  private readonly holders = new Set<NodeId>();

  add(finding: Finding): void {
    this.tally.add(finding);
    if (++this.count > MAX_KEPT) return;
    const { steps, stream, start, end, message } = finding;
    const id = idOfSteps(steps.filter((step) => typeof step === "number" || step.name !== ""));
    const { origin } = stream.space;
    const bit = origin ?? start;
    this.keep({ id, message, bit, isPoint: start === end && origin === undefined, order: this.count - 1 });
  }

  /** Gives what makes a list of the problems found until now, whatever is added to this one. */
  snapshot(): () => ProblemList {
    const { count } = this;
    const lines = this.tally.lines.map((line) => ({ ...line, examples: [...line.examples] }));
    return () => {
      const copy = new ProblemList();
      copy.count = count;
      for (const problem of this.list) if (problem.order < count) copy.keep(problem);
      for (const [i, line] of lines.entries()) {
        copy.tally.add(line.examples[0]);
        Object.assign(copy.tally.lines[i], line, { examples: [...line.examples] });
      }
      return copy;
    };
  }

  private keep(problem: KeptProblem): void {
    const { id, message, bit } = problem;
    this.sorted &&= bit >= (this.list.at(-1)?.bit ?? 0);
    this.list.push(problem);
    this.messages.set(id, [...(this.messages.get(id) ?? []), message]);
    for (let slash = id.lastIndexOf("/"); slash > 0; slash = id.lastIndexOf("/", slash - 1)) {
      if (this.holders.size === this.holders.add(id.slice(0, slash)).size) break;
    }
  }

  /** In the order of the file. */
  get kept(): KeptProblem[] {
    if (!this.sorted) this.list.sort((a, b) => a.bit - b.bit);
    this.sorted = true;
    return this.list;
  }

  firstFrom(bit: number): number {
    const { kept } = this;
    let low = 0;
    for (let high = kept.length; low < high;) {
      const middle = (low + high) >> 1;
      if (kept[middle].bit < bit) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  of(node: Node): Pick<Row, "problems" | "hasProblemInside"> {
    const id = idOf(node);
    const own = [...node.findings, ...node.strays].map(({ message }) => message);
    const problems = [...new Set([...own, ...(this.messages.get(id) ?? [])])];
    const known = this.holders.has(id);
    return { problems, hasProblemInside: known || (!(this.done && this.count <= MAX_KEPT) && checkNow(node)) };
  }
}

function checkNow(node: Node): boolean {
  const { site } = node;
  // Pointers and transforms can lead to any amount of data.
  if (!site || node.inner || site.machine.compiler.usage.usesPointers) return false;
  let found = false;
  unlessPaused(
    () => node.end - node.start <= SMALL_BITS && walkNode(node, "check", { onProblem: () => (found = true) }),
  );
  return found;
}
