import type { Node } from "./node";

/** A child by name or index. A step that the node's fields do not have is tried on what it yields. */
export function childOf(node: Node, step: string | number): Node | undefined {
  const own = typeof step === "string" ? node.field(step) : node.array && elementOf(node, step);
  const yielded = own ? undefined : node.yielded();
  return own ?? (yielded && childOf(yielded, step));
}

function elementOf(node: Node, index: number): Node | undefined {
  const position = index < 0 ? valueCount(node) + index : index;
  return position < 0 ? undefined : node.element(position);
}

/** The number of elements, less a last one of which nothing could be read. */
export function valueCount(node: Node): number {
  const count = node.count();
  return count > 0 && !node.element(count - 1)?.content ? count - 1 : count;
}

/** As far as the path goes: `missing` is how many of its steps are left. */
export function descend(root: Node, steps: (string | number)[]): { node: Node; missing: number } {
  let node = root;
  for (const [i, step] of steps.entries()) {
    const child = childOf(node, step);
    if (!child) return { node, missing: steps.length - i };
    node = child;
  }
  return { node, missing: 0 };
}
