// Which fields lie in a range of bytes.
import { subtract, type Interval } from "../engine/nodes/claims";
import { gapsIn, isGap, type Entry, type Gap } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import { idOf, idOfSteps, type NodeTree } from "./node-tree";
import { bitCount, rangesOf } from "./places";
import type { BitRange } from "./protocol";

export interface Placed {
  entry: Entry;
  ranges: BitRange[];
}

/** Bounds the work where pointers pile up on the same bytes, or elements take no bits. */
const MAX_EXTRA_VISITS = 5000;

/** The leaves and gaps that touch a range of whole bytes. Bits that are in none have not been reached in time. */
export function leavesIn(tree: NodeTree, top: Node, range: Interval): Placed[] {
  const { key: spaceKey } = (top.inner ?? top.stream).space;
  const found: Placed[] = [];
  const seen = new Set<string>();
  let visits = 2 * (range.end - range.start) + MAX_EXTRA_VISITS;
  const touches = ({ start, end }: Interval): boolean => start < range.end && end > range.start;
  const add = (entry: Entry): void => void found.push({ entry, ranges: rangesOf(tree, entry).ranges });
  const addGaps = (parent: Node, stretch: Interval): void => {
    if (touches(stretch)) gapsIn(parent, stretch, tree.claims).filter(touches).forEach(add);
  };

  const visit = (node: Node): void => {
    if (node.isComputed || --visits < 0 || node.stream.space.key !== spaceKey || node.start >= range.end) return;
    if ((node.knownEnd ?? Infinity) <= range.start) return;
    if (node.isPointer && seen.size === seen.add(idOf(node)).size) return;
    if (node.inner || !(node.site ?? node.isRegister)) add(node);
    else enter(node);
  };

  const enter = (node: Node): void => {
    if (node.array) return enterArray(node);
    const { fields, complete } = tree.fieldsSoFar(node);
    const before = found.length;
    for (const field of fields) if (!field.isPointer || !field.site) visit(field);
    if (complete)
      tree
        .children(node)
        .listed.filter((entry): entry is Gap => isGap(entry) && touches(entry))
        .forEach(add);
    else tree.pending ||= !found.slice(before).some(({ ranges }) => (ranges.at(-1)?.end ?? 0) >= range.end);
    // Other pointers are found through the claims; these are at hand before the background pass gets to them.
    if (node === top) for (const field of fields) if (field.isPointer && field.site) visit(field);
  };

  const enterArray = (node: Node): void => {
    const first = node.array?.start ?? node.start;
    if (first > node.start && !node.inner && touches({ start: node.start, end: first })) {
      found.push({ entry: node, ranges: rangesOf(tree, { parent: node, start: node.start, end: first }).ranges });
    }
    tree.attempt(() => {
      let element = node.elementFrom(range.start);
      const index = typeof element?.step === "number" ? element.step : node.count();
      const previous = index > 0 && (!element || element.start > range.start) ? node.element(index - 1) : undefined;
      let position = previous && !previous.isPointer ? previous.end : index > 0 && element ? element.start : first;
      for (let i = index; element && visits > 0; element = node.element(++i)) {
        if (!element.isPointer) {
          addGaps(node, { start: position, end: element.start });
          if (element.start >= range.end) return;
        }
        visit(element);
        if (element.isPointer) continue;
        if (found.at(-1)?.ranges.some(({ end }) => end >= range.end) && !element.knownEnd) return;
        if ((position = element.end) >= range.end) return;
      }
      if (!element) addGaps(node, { start: position, end: node.interior.end });
    });
  };

  if (top.site ?? top.isRegister) enter(top);
  else if (top.content && "span" in top.content) {
    const { span } = top.content;
    found.push({ entry: top, ranges: [{ start: span.start, end: span.end }] });
    addGaps(top, { start: span.end, end: top.interior.end });
  }
  for (const { steps } of tree.claims.overlapping(spaceKey, range).slice(0, MAX_EXTRA_VISITS)) {
    const node = tree.node(idOfSteps(steps));
    if (node) visit(node);
  }
  // What a pointer's window leaves over is claimed, but by no leaf.
  const taken = found.flatMap(({ ranges }) => ranges).sort((a, b) => a.start - b.start);
  const end = tree.pending ? 0 : Math.min(range.end, tree.attempt(() => top.interior.end) ?? 0);
  for (const hole of subtract({ start: range.start, end }, taken))
    found.push({ entry: { ...hole, parent: top }, ranges: [hole] });
  return found.filter(({ ranges }) => ranges.some(touches));
}

/** The owner of each stretch of the range. Where fields overlap the smaller wins, as the more telling; a gap never does. */
export function owners(placed: Placed[], range: Interval): (Interval & { owner: Placed })[] {
  const weight = ({ entry, ranges }: Placed): number => (isGap(entry) ? Infinity : bitCount(ranges));
  const byWeight = placed.toSorted((a, b) => (weight(a) === weight(b) ? 0 : weight(a) < weight(b) ? -1 : 1));
  const ownerOfBit = new Int32Array(range.end - range.start).fill(-1);
  for (let i = byWeight.length - 1; i >= 0; i--) {
    for (const { start, end } of byWeight[i].ranges) {
      if (end > range.start && start < range.end)
        ownerOfBit.fill(i, Math.max(0, start - range.start), end - range.start);
    }
  }
  const stretches: (Interval & { owner: Placed })[] = [];
  for (let bit = 0, next = 1; bit < ownerOfBit.length; bit = next++) {
    while (next < ownerOfBit.length && ownerOfBit[next] === ownerOfBit[bit]) next++;
    if (ownerOfBit[bit] >= 0)
      stretches.push({ start: range.start + bit, end: range.start + next, owner: byWeight[ownerOfBit[bit]] });
  }
  return stretches;
}
