// Where an entry lies, as the grid draws it.
import { drawnRanges } from "../display/positions";
import { isGap, isInPlace, piecesOf, unlessPaused, type Entry } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import type { Stream } from "../engine/runtime/stream";
import { idOf, type NodeTree } from "./node-tree";
import type { BitRange, SpaceId } from "./protocol";

export function streamOf(entry: Entry): Stream {
  return isGap(entry) ? (entry.parent.inner ?? entry.parent.stream) : entry.stream;
}

/** The nearest `via` field whose bytes it lies in. A pointer may lead out of those, to an enclosing one's. */
export function spaceOf(entry: Entry): SpaceId {
  const { key } = streamOf(entry).space;
  for (let node = entry.parent; node && key; node = node.parent) if (node.inner?.space.key === key) return idOf(node);
  return "";
}

/** The bit order at one end of a node: that of the leaf there. */
function orderAt(node: Node | undefined, side: "first" | "last"): boolean | undefined {
  if (!node) return undefined;
  if (node.content && "lsb" in node.content) return node.content.lsb;
  const children = node.array ? [node.element(0)] : node.fields().filter(isInPlace);
  for (const child of side === "first" ? children : children.toReversed()) {
    const order = orderAt(child, side);
    if (order !== undefined) return order;
  }
  return undefined;
}

/** A gap, or a field that could not be read, goes by the fields around it. */
export function bitOrderOf(entry: Entry): boolean {
  const own = (): boolean | undefined => {
    if (!isGap(entry)) return orderAt(entry, "first");
    const before = entry.parent.fields().findLast((field) => isInPlace(field) && field.end <= entry.start);
    return orderAt(before, "last");
  };
  return unlessPaused(own) ?? (entry.parent ? bitOrderOf(entry.parent) : false);
}

/** None for a computed field. While a field is being measured, just its first byte. */
export function rangesOf(tree: NodeTree, entry: Entry): { ranges: BitRange[]; measured: boolean } {
  if (!isGap(entry) && entry.isComputed) return { ranges: [], measured: true };
  const pieces = isGap(entry) ? [entry] : tree.attempt(() => piecesOf(entry));
  if (!pieces) return { ranges: [{ start: entry.start, end: entry.start + 8 }], measured: false };
  const whole = pieces.every(({ start, end }) => start % 8 === 0 && end % 8 === 0);
  return { ranges: drawnRanges(pieces, !whole && bitOrderOf(entry)), measured: true };
}

export const bitCount = (ranges: BitRange[]): number => ranges.reduce((sum, { start, end }) => sum + end - start, 0);
