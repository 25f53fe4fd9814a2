// The tree as a flat list of rows. The work follows what is expanded and what is asked for, not how long arrays are.
import { showNode } from "../display/node-text";
import { formatOffset, formatSize } from "../display/positions";
import { entryName, gapPreview } from "../display/tree-text";
import { isGap, type Entry } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import { childId, entryKey, idOf, type Children, type NodeTree } from "./node-tree";
import { bitCount, rangesOf, spaceOf, streamOf } from "./places";
import type { ProblemList } from "./problems";
import type { NodeId, NodeKind, Row } from "./protocol";
import { tintOf } from "./tints";

/** An expanded node. */
interface Branch extends Children {
  node: Node;
  id: NodeId;
  /** Its expanded children, in order, each with its place among them. */
  open: { index: number; branch: Branch }[];
  /** All the rows below it. */
  size: number;
}

export const isExpandable = (entry: Entry): entry is Node => !isGap(entry) && Boolean(entry.site ?? entry.isRegister);

export function kindOf(entry: Entry): NodeKind {
  if (isGap(entry)) return "gap";
  return entry.isComputed
    ? "computed"
    : entry.array
      ? "array"
      : entry.site
        ? "struct"
        : entry.isRegister
          ? "register"
          : "leaf";
}

export class RowList {
  private readonly top: Branch;
  private readonly expandedKeys = new Map<NodeId, string[]>();

  constructor(
    private readonly tree: NodeTree,
    private readonly problems: ProblemList,
    expanded: NodeId[],
  ) {
    for (const id of new Set(expanded)) {
      const slash = id.lastIndexOf("/");
      const parent = id.slice(0, Math.max(0, slash));
      this.expandedKeys
        .set(parent, this.expandedKeys.get(parent) ?? [])
        .get(parent)
        ?.push(id.slice(slash + 1));
    }
    this.top = this.branch(tree.root, "");
  }

  get total(): number {
    return this.top.size;
  }

  private branch(node: Node, id: NodeId): Branch {
    const children = this.tree.children(node);
    const open = (this.expandedKeys.get(id) ?? []).flatMap((key) => {
      const index = indexOfKey(children, key);
      const child = index < 0 ? undefined : this.childAt(node, children, index);
      return child && isExpandable(child) ? [{ index, branch: this.branch(child, childId(id, key)) }] : [];
    });
    open.sort((a, b) => a.index - b.index);
    const size = open.reduce((sum, { branch }) => sum + branch.size, children.elements + children.listed.length);
    return { ...children, node, id, open, size };
  }

  private childAt(node: Node, { elements, listed }: Children, index: number): Entry | undefined {
    return index < elements ? this.tree.attempt(() => node.element(index)) : listed[index - elements];
  }

  rows(first: number, count: number): Row[] {
    const rows: Row[] = [];
    /** False once there are enough, or one could not be had in time. */
    const collect = (branch: Branch, skip: number, depth: number): boolean => {
      const siblings = branch.elements + branch.listed.length;
      let index = 0;
      for (const next of [...branch.open, undefined]) {
        const stop = next ? next.index + 1 : siblings;
        const passed = Math.min(skip, stop - index);
        for (skip -= passed, index += passed; index < stop; index++) {
          const entry = rows.length < count ? this.childAt(branch.node, branch, index) : undefined;
          if (!entry) return false;
          const place = { parent: branch.id || undefined, depth, position: index + 1, siblings };
          rows.push({ ...this.describe(entry), ...place, expanded: index === next?.index });
        }
        if (!next) break;
        if (skip < next.branch.size && !collect(next.branch, skip, depth + 1)) return false;
        skip = Math.max(0, skip - next.branch.size);
      }
      return true;
    };
    collect(this.top, first, 0);
    return rows;
  }

  indexOf(id: NodeId): number | undefined {
    let row = -1;
    let branch: Branch | undefined = this.top;
    for (const key of id.split("/")) {
      if (!branch) return undefined;
      const index: number = this.indexIn(branch, key);
      if (index < 0) return undefined;
      row += 1 + index;
      for (const open of branch.open) if (open.index < index) row += open.branch.size;
      branch = branch.open.find((open) => open.index === index)?.branch;
    }
    return row;
  }

  /** A gap between two elements has no row, so the element after it stands in. */
  private indexIn(branch: Branch, key: string): number {
    const index = indexOfKey(branch, key);
    if (index >= 0 || !key.startsWith("@") || !branch.node.array) return index;
    const after = this.tree.attempt(() => branch.node.elementFrom(parseInt(key.slice(1))));
    return typeof after?.step === "number" ? after.step : -1;
  }

  private describe(entry: Entry): Omit<Row, "parent" | "depth" | "position" | "siblings" | "expanded"> {
    const { ranges, measured } = rangesOf(this.tree, entry);
    const kind = kindOf(entry);
    const common = {
      id: idOf(entry),
      kind,
      name: entryName(entry),
      offset: kind === "computed" ? "" : formatOffset(streamOf(entry).space.base + entry.start),
      size: kind === "computed" || !measured ? "" : formatSize(bitCount(ranges)),
      space: spaceOf(entry),
      ranges,
      expandable: isExpandable(entry),
    };
    if (isGap(entry)) {
      return {
        ...common,
        value: gapPreview(entry),
        valueKind: "bytes",
        dimmed: true,
        pointer: false,
        problems: [],
        hasProblemInside: false,
      };
    }
    const { text, kind: valueKind, swatch } = showNode(entry);
    return {
      ...common,
      ...this.problems.of(entry),
      value: text,
      valueKind,
      swatch,
      tint: kind === "leaf" || (entry.inner && kind !== "computed") ? tintOf(entry) : undefined,
      dimmed: Boolean(entry.member?.hidden),
      pointer: entry.isPointer,
      opens: entry.inner && common.id,
    };
  }
}

function indexOfKey({ elements, listed }: Children, key: string): number {
  if (/^\d+$/.test(key)) return Number(key) < elements ? Number(key) : -1;
  const index = listed.findIndex((entry) => entryKey(entry) === key);
  return index < 0 ? -1 : elements + index;
}

const FIRST_SCREEN = 30;

/** Opens level after level while the rows fit on a screen. Of an array's elements, only the first is opened. */
export function initiallyExpanded(tree: NodeTree): NodeId[] {
  const expanded: NodeId[] = [];
  const queue = tree.fields(tree.root).filter(isExpandable);
  let rows = tree.fields(tree.root).length;
  for (const node of queue) {
    const first = node.array && tree.attempt(() => node.element(0));
    const children = node.array ? (first ? [first] : []) : tree.fields(node);
    const plainValues = node.array && !children.some(isExpandable);
    if (node.isComputed || node.member?.hidden || (plainValues && rows > 1) || rows + children.length > FIRST_SCREEN)
      continue;
    rows += children.length;
    expanded.push(idOf(node));
    queue.push(...children.filter(isExpandable));
    // Whatever follows an open array of records is off the screen.
    if (node.array && node.parent === tree.root) rows += 4;
  }
  return expanded;
}
