import { childOf, descend, valueCount } from "../engine/nodes/find";
import type { Node } from "../engine/nodes/node";
import { readNode, reportProblems } from "../engine/nodes/values";
import { parsePath } from "../engine/path";
import { toProblem, type Problem } from "../engine/problem";
import type { Machine } from "../engine/runtime/machine";

/** A field or an element. Each property reads only as much of the data as it needs. */
export interface LayoutNode {
  /** A field's name or an element's index. Empty for the root. */
  readonly name: string | number;
  readonly path: string;
  /** A register counts as a struct. */
  readonly kind: "struct" | "array" | "leaf";
  /** As the layout writes it. */
  readonly type: string;
  /** Where it starts, and how long it is, in bits. */
  readonly bit: number;
  readonly bits: number;
  /** Plain and complete, as `decode` gives it. Undefined if the field could not be read. */
  readonly value: unknown;
  /** Its own, and those of all that is inside it. */
  readonly problems: Problem[];
  /** The number of its children. */
  readonly length: number;
  /** A negative index counts from the end. */
  child(nameOrIndex: string | number): LayoutNode | undefined;
  children(): IterableIterator<LayoutNode>;
  /** Follows a path such as "frames[3].body". */
  find(path: string): LayoutNode | undefined;
}

export class LazyNode implements LayoutNode {
  readonly #node: Node;
  readonly #machine: Machine;

  constructor(node: Node, machine: Machine) {
    this.#node = node;
    this.#machine = machine;
  }

  get name(): string | number {
    const { step = "" } = this.#node;
    return typeof step === "object" ? step.name : step;
  }

  get path(): string {
    return this.#node.path;
  }

  get kind(): LayoutNode["kind"] {
    const node = this.#node;
    return node.array ? "array" : node.site || node.isRegister ? "struct" : "leaf";
  }

  get type(): string {
    return this.#node.typeLabel;
  }

  get bit(): number {
    return this.#node.start;
  }

  get bits(): number {
    const { content, end, start } = this.#node;
    return content?.kind === "bits" ? content.field.width : end - start;
  }

  get value(): unknown {
    return readNode(this.#node, this.#machine);
  }

  get problems(): Problem[] {
    const problems: Problem[] = [];
    reportProblems(this.#node, (finding) =>
      problems.push(toProblem(finding, this.#machine.program.root.struct.file.id)),
    );
    return problems;
  }

  get length(): number {
    return this.#node.array ? valueCount(this.#node) : [...this.children()].length;
  }

  child(nameOrIndex: string | number): LayoutNode | undefined {
    return this.#wrap(childOf(this.#node, nameOrIndex));
  }

  *children(): IterableIterator<LayoutNode> {
    for (const child of this.#node.children()) if (child.content) yield new LazyNode(child, this.#machine);
  }

  find(path: string): LayoutNode | undefined {
    const steps = parsePath(path);
    if (!steps) throw new SyntaxError(`'${path}' is not a path, such as frames[3].body`);
    const { node, missing } = descend(this.#node, steps);
    return missing === 0 ? this.#wrap(node) : undefined;
  }

  #wrap(node: Node | undefined): LayoutNode | undefined {
    return node && new LazyNode(node, this.#machine);
  }
}
