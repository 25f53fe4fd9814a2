// Finds a node for each spot of the layout. It looks only into values that may hold a spot which is still missing.
import { unlessPaused } from "../../engine/nodes/gaps";
import type { Node } from "../../engine/nodes/node";
import type { Type } from "../../language/program";
import type { LayoutMap } from "./layout-map";
import type { Spot } from "./spots";

/** Pointers can lead round in a ring. */
const MAX_DEPTH = 64;
/** Once the allowance is spent, so many more steps go to first elements, to reach what follows a long array. */
const RESERVE = 2000;

/** Yields wherever it can be left, and true where the engine has run out of time. */
type Steps<Result = void> = Generator<boolean, Result>;

export class Occurrences {
  readonly found = new Map<Spot, Node>();
  done = false;
  private readonly missing = new Map<Type, Spot[]>();
  private readonly steps: Steps;

  /** `around` is searched in its order: first each node's own fields, then what lies deeper. */
  constructor(
    private readonly map: LayoutMap,
    around: Node[],
    private allowance: number,
  ) {
    this.steps = this.search(around);
  }

  get isExhaustive(): boolean {
    return this.done && this.allowance > 0;
  }

  advance(deadline: number): void {
    while (!this.done) {
      const { done, value: paused } = this.steps.next();
      this.done = Boolean(done);
      if (paused || performance.now() > deadline) return;
    }
  }

  private *search(around: Node[]): Steps {
    for (const node of around) {
      this.claim(node);
      if (!node.isComputed)
        for (const field of unlessPaused(() => node.fields()) ?? node.partialFields) this.claim(field);
    }
    for (const node of around) yield* this.enter(node, 0);
  }

  private claim(node: Node): void {
    for (const spot of this.map.spotsOf(node)) {
      const known = this.found.get(spot);
      // A field that was found before a pause is found again, complete, after it.
      if (!known || (known.parent === node.parent && known.step === node.step)) this.found.set(spot, node);
    }
  }

  private wants(type: Type): boolean {
    const missing = this.missing.get(type) ?? [...this.map.reach(type)];
    this.missing.set(type, missing);
    while (missing.length > 0 && this.found.has(missing[missing.length - 1])) missing.pop();
    return missing.length > 0;
  }

  private *enter(node: Node, depth: number): Steps {
    const { type, array } = node;
    if (node.isComputed || !(node.site ?? node.isRegister) || !type || depth > MAX_DEPTH) return;
    if (!this.wants(type) || --this.allowance < -RESERVE) return;
    if (!array) return yield* this.enterFields(node, type, depth);
    for (let index = 0; this.wants(type) && (index === 0 || --this.allowance > 0); index++) {
      let found;
      while (!(found = unlessPaused(() => ({ element: node.element(index) })))) yield true;
      if (!found.element) return;
      this.claim(found.element);
      yield* this.enter(found.element, depth + 1);
      yield false;
    }
  }

  /** The fields before a long array, and its first elements, do not wait for its end to be found. */
  private *enterFields(node: Node, type: Type, depth: number): Steps {
    for (let entered = 0; ; yield true) {
      const all = unlessPaused(() => node.fields());
      const fields = all ?? node.partialFields.filter(({ content }, i, { length }) => content ?? i < length - 1);
      for (const field of fields) this.claim(field);
      while (entered < fields.length) yield* this.enter(fields[entered++], depth + 1);
      if (all || !this.wants(type)) return yield false;
    }
  }
}
