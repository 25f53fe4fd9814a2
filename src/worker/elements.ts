import { formatCount } from "../display/positions";
import type { NodeTree } from "./node-tree";
import { rangesOf, spaceOf } from "./places";
import type { Elements, NodeId } from "./protocol";

const MOST_ELEMENTS = 100_000;

/** Where each element of an array lies. Nothing if the node is no array. */
export function elementsOf(tree: NodeTree, id: NodeId): Elements {
  const node = tree.node(id);
  const count = node?.array && tree.attempt(() => node.count());
  if (!node || !count) return {};
  if (count > MOST_ELEMENTS)
    return { refusal: `${node.path} has more than ${formatCount(MOST_ELEMENTS)} elements. Select a part of it.` };
  const elements = tree.attempt(() => [...node.children()]) ?? [];
  const space = elements.length > 0 ? spaceOf(elements[0]) : "";
  return { elements: { space, rows: elements.map((element) => rangesOf(tree, element).ranges) } };
}
