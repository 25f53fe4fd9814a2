// The decoded tree as the editor sees it: whatever can be had before the deadline, with a note if that is not all.
import type { Decoding } from "../engine/decoding";
import { Claims } from "../engine/nodes/claims";
import { fieldsAndGaps, gapsAfterElements, isGap, unlessPaused, type Entry } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import type { Step } from "../engine/path";
import type { Machine } from "../engine/runtime/machine";
import type { NodeId } from "./protocol";

export const stepKey = (step: Step): string => (typeof step === "number" ? String(step) : step.key);
export const childId = (parent: NodeId, key: string): NodeId => (parent ? `${parent}/${key}` : key);
export const idOfSteps = (steps: readonly Step[]): NodeId => steps.map(stepKey).join("/");

export function entryKey(entry: Entry): string {
  return isGap(entry) ? `@${entry.start}-${entry.end}` : entry.step === undefined ? "" : stepKey(entry.step);
}

export function idOf(entry: Entry): NodeId {
  return isGap(entry) ? childId(idOf(entry.parent), entryKey(entry)) : idOfSteps(entry.steps);
}

/** A node's rows: an array's elements, which are made when asked for, and then `listed`. */
export interface Children {
  elements: number;
  listed: Entry[];
}

export class NodeTree {
  readonly root: Node;
  readonly machine: Machine;
  readonly claims = new Claims();
  /** Whether time has run out on anything since this was last cleared. */
  pending = false;

  constructor({ root, machine }: Decoding) {
    this.root = root;
    this.machine = machine;
  }

  attempt<T>(work: () => T): T | undefined {
    const result = unlessPaused(() => ({ value: work() }));
    this.pending ||= !result;
    return result?.value;
  }

  fields(node: Node): Node[] {
    return this.attempt(() => node.fields()) ?? node.partialFields;
  }

  /** For a walk that the fields found so far may be enough for. It must set `pending` itself if they are not. */
  fieldsSoFar(node: Node): { fields: Node[]; complete: boolean } {
    const fields = unlessPaused(() => node.fields());
    return { fields: fields ?? node.partialFields, complete: Boolean(fields) };
  }

  children(node: Node): Children {
    if (!node.array)
      return { elements: 0, listed: this.attempt(() => fieldsAndGaps(node, this.claims)) ?? node.partialFields };
    const count = this.attempt(() => node.count());
    if (count === undefined) return { elements: (node.array.furthest?.index ?? -1) + 1, listed: [] };
    return { elements: count, listed: this.attempt(() => gapsAfterElements(node, this.claims)) ?? [] };
  }

  child(node: Node, key: string): Node | undefined {
    if (/^\d+$/.test(key)) return this.attempt(() => node.element(Number(key)));
    const { fields, complete } = this.fieldsSoFar(node);
    const found = fields.find((field) => entryKey(field) === key);
    this.pending ||= !found && !complete;
    return found;
  }

  /** The node with this id or, with `nearest`, else the deepest of its ancestors that there is. */
  node(id: NodeId, nearest = false): Node | undefined {
    let node = this.root;
    for (const key of id ? id.split("/") : []) {
      const child = this.child(node, key);
      if (!child) return nearest ? node : undefined;
      node = child;
    }
    return node;
  }

  entry(id: NodeId): Entry | undefined {
    const gap = /^(?:(.*)\/)?@(\d+)-(\d+)$/.exec(id);
    if (!gap) return this.node(id);
    const parent = this.node(gap[1] ?? "");
    if (!parent) return undefined;
    // What `resync` skips lies between elements, and has no row.
    if (parent.array) return { parent, start: Number(gap[2]), end: Number(gap[3]) };
    return this.children(parent).listed.find((entry) => idOf(entry) === id);
  }
}
