import { PAUSED } from "../runtime/machine";
import { subtract, type Claims, type Interval } from "./claims";
import { Node } from "./node";

/** Bits within a node that no field claims. */
export interface Gap extends Interval {
  parent: Node;
}

export type Entry = Node | Gap;

/** Undefined if time ran out. */
export function unlessPaused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown !== PAUSED) throw thrown;
    return undefined;
  }
}

/** Whether a node lies among its siblings, and not elsewhere or nowhere. */
export const isInPlace = (node: Node): boolean => !node.isPointer && !node.isComputed;

export function piecesOf(node: Node): Interval[] {
  return node.content?.kind === "bits" ? node.content.pieces : [{ start: node.start, end: node.end }];
}

/** A stretch within `parent`, less what pointers claim there. Those that led to `parent` itself do not count. */
export function gapsIn(parent: Node, stretch: Interval, claims: Claims): Gap[] {
  if (stretch.start >= stretch.end) return [];
  const { steps } = parent;
  const others = claims
    .overlapping((parent.inner ?? parent.stream).space.key, stretch)
    .filter((claim) => claim.steps.some((step, i) => step !== steps[i]));
  return subtract(stretch, others).map((gap) => ({ ...gap, parent }));
}

/** The fields of a struct or a register, with the gaps between and after them. */
export function fieldsAndGaps(parent: Node, claims: Claims): Entry[] {
  const fields = parent.fields();
  if (parent.isComputed) return fields;
  const taken = fields
    .filter(isInPlace)
    .flatMap(piecesOf)
    .sort((a, b) => a.start - b.start);
  const gaps = subtract(parent.interior, taken).flatMap((stretch) => gapsIn(parent, stretch, claims));
  // A register's fields need not be in the order of their bits.
  if (parent.isRegister) return [...fields, ...gaps];
  const entries: Entry[] = [];
  let next = 0;
  for (const field of fields) {
    while (isInPlace(field) && next < gaps.length && gaps[next].end <= field.start) entries.push(gaps[next++]);
    entries.push(field);
  }
  return [...entries, ...gaps.slice(next)];
}

/** What an array leaves of its window. */
export function gapsAfterElements(parent: Node, claims: Claims): Gap[] {
  const count = parent.count();
  const { array } = parent;
  if (!array || parent.isComputed) return [];
  const last = array.type.resyncStep && count > 0 ? parent.element(count - 1) : undefined;
  const start = last ? last.end : array.type.resyncStep ? array.start : (array.furthest?.position ?? array.start);
  return gapsIn(parent, { start, end: parent.interior.end }, claims);
}

export const isGap = (entry: Entry): entry is Gap => !(entry instanceof Node);
