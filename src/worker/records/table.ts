// An array's elements as rows of cells.
import { showNode } from "../../display/node-text";
import { CLOCKS } from "../../display/times";
import type { Node } from "../../engine/nodes/node";
import { valuePath } from "../../engine/path";
import { recordsOf } from "../../engine/records";
import { columnName, type Column } from "../../language/columns";
import { unwrap } from "../../language/traverse";
import { idOf, type NodeTree } from "../node-tree";
import type { ProblemList } from "../problems";
import type { NamedNode, TableCell, TableColumn, TableRow } from "./protocol";

const MOST_ARRAYS = 50;
const SEARCHED_DEPTH = 4;

export const named = (node: Node): NamedNode => ({ id: idOf(node), path: valuePath(node.steps) || node.path });

/** Those around the node from the inside out, then those near the top. Arrays of plain numbers come last. */
export function arraysNear(tree: NodeTree, selected: Node): NamedNode[] {
  const own = selected.parent && tree.attempt(() => recordsOf(selected));
  const found: Node[] = [];
  for (let node: Node | undefined = selected.parent; node; node = node.parent) if (node.array) found.push(node);
  const collect = (node: Node, depth: number): void => {
    if (node.array) found.push(node);
    else if (depth > 0 && found.length < MOST_ARRAYS)
      for (const field of tree.fieldsSoFar(node).fields) if (!field.isComputed) collect(field, depth - 1);
  };
  collect(tree.root, SEARCHED_DEPTH);
  const holdsRecords = ({ array }: Node): boolean =>
    Boolean(array && ["struct", "switch", "register"].includes(unwrap(array.type.element).kind));
  const ordered = [...(own ? [own] : []), ...found.filter(holdsRecords), ...found].map(named);
  return ordered.filter(({ id }, place) => ordered.findIndex((other) => other.id === id) === place);
}

export function describeColumn(column: Column): TableColumn {
  const { unit, time } = column.display;
  const [ticks, epoch] = (time && CLOCKS[time]) ?? [];
  const clock = ticks && epoch !== undefined ? { scale: 1 / ticks, epoch } : undefined;
  return { name: columnName(column), isNumeric: column.isNumeric, unit, clock };
}

export function rowOf(
  tree: NodeTree,
  problems: ProblemList,
  element: Node,
  columns: Column[],
  isHolder: (steps: string[]) => boolean,
): TableRow {
  const own = problems.of(element);
  const values = new Map<Node, Node>();
  /** What a struct yields stands in its place, as in the columns. */
  const valueOf = (node: Node): Node => {
    const known = values.get(node);
    if (known) return known;
    const yielded = node.yielded();
    const value = yielded ? valueOf(yielded) : node;
    values.set(node, value);
    return value;
  };
  // Finding one field walks the struct, so all of each level are found at once.
  const cellOf = ({ steps }: Column): TableCell | null => {
    let node = element;
    for (const step of steps) {
      const next = tree.fields(valueOf(node)).findLast(({ member }) => member?.name === step);
      if (!next) return null;
      node = next;
    }
    // The column is another arm's, if this one's fields have columns of their own.
    const value = valueOf(node);
    if (isHolder(steps) && (value.isRegister || (value.site && !value.array && !value.isComputed))) return null;
    const { text, kind } = showNode(node);
    return { id: idOf(node), text, kind, problem: problems.of(node).problems.at(0) };
  };
  return {
    index: Number(element.step),
    id: idOf(element),
    hasProblem: own.hasProblemInside || own.problems.length > 0,
    cells: columns.map((column) => tree.attempt(() => cellOf(column)) ?? null),
  };
}
