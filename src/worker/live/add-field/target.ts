// What a selection lies in, if that is something which a new field can be cut out of.
import { isGap, isInPlace, type Entry } from "../../../engine/nodes/gaps";
import type { Node } from "../../../engine/nodes/node";
import { valuePath } from "../../../engine/path";
import { drawnRanges } from "../../../display/positions";
import { leavesIn, owners } from "../../bytes-to-fields";
import { idOf, type NodeTree } from "../../node-tree";
import { bitOrderOf, rangesOf } from "../../places";
import type { BitRange } from "../../protocol";
import { bare, declaredType } from "../layout-map";
import type { SelectedBits } from "../protocol";

export interface Target {
  entry: Entry;
  /** Where the selection runs on over more padding, the last field of that. */
  last?: Node;
  /** As they are drawn. */
  ranges: BitRange[];
}

export const sameRanges = (a: BitRange[], b: BitRange[]): boolean =>
  a.length === b.length && a.every(({ start, end }, i) => start === b[i].start && end === b[i].end);

const overlap = (a: BitRange[], b: BitRange[]): BitRange[] =>
  a
    .flatMap((one) => b.map(({ start, end }) => ({ start: Math.max(one.start, start), end: Math.min(one.end, end) })))
    .filter(({ start, end }) => start < end);

export function targetOf(tree: NodeTree, { space, ranges, row }: SelectedBits): Target | { refusal: string } {
  const top = tree.node(space);
  const size = (top?.inner ?? top?.stream)?.size ?? 0;
  if (!top || ranges.length === 0 || ranges.some(({ start, end }) => end <= start || end > size))
    return { refusal: "Select the bytes or bits for the new field first." };
  const [start, end] = [ranges[0].start, ranges[ranges.length - 1].end];
  const edges = [
    { start, end: Math.min(end, start + 8) },
    { start: Math.max(start, end - 8), end },
  ];
  const touched = edges
    .flatMap((edge) => {
      const bytes = { start: edge.start - (edge.start % 8), end: 8 * Math.ceil(edge.end / 8) };
      return owners(leavesIn(tree, top, bytes), edge);
    })
    .filter((stretch) => overlap([stretch], ranges).length > 0)
    .map(({ owner }) => owner);
  const isFree = (entry: Entry): boolean => isGap(entry) || ((!entry.inner || entry === top) && isPlaceholder(entry));
  const free = touched.filter(({ entry }) => isFree(entry));
  const home = free.find(({ entry }) => idOf(entry) === row) ?? free.at(0);

  if (home) {
    const run = paddingRun(free.map(({ entry }) => entry));
    const [first, last] = [run?.[0], run?.at(-1)];
    const room = first && last ? drawnRanges([{ start: first.start, end: last.end }], bitOrderOf(first)) : undefined;
    const inside = overlap(room ?? (home.entry === top ? home.ranges : rangesOf(tree, home.entry).ranges), ranges);
    // A selection of whole bytes means, at its ends, their bits that are free.
    const isByByte = start % 8 === 0 && end % 8 === 0 && inside.length > 0;
    const isNearly = isByByte && inside[0].start < start + 8 && inside[inside.length - 1].end > end - 8;
    if (isNearly || sameRanges(inside, ranges)) return { entry: first ?? home.entry, last, ranges: inside };
  }
  const field = touched.find(({ entry }) => !isFree(entry))?.entry;
  if (!field || isGap(field)) return { refusal: "The selection runs over more than one gap. Select within one." };
  const path = valuePath(field.steps);
  return { refusal: `${path} already reads these bits. Select bits in a gap, or in a field of plain bytes.` };
}

/** Plain `bytes`, `_` fields and a switch that has no arm for the data stand for what is not understood yet. */
function isPlaceholder(node: Node): boolean {
  const { content, conversion } = node;
  const declared = declaredType(node);
  if (!content) return declared !== undefined && bare(declared).kind === "switch";
  if (conversion || declared?.kind === "checked") return false;
  if ("type" in content && content.type.display.form) return false;
  if (content.kind === "run") return !content.type.encoding && ["count", "rest"].includes(content.type.extent.kind);
  return content.kind === "number" && content.type.kind === "integer" && Boolean(node.member?.hidden);
}

/** From the first of these to the last, if they are several, and nothing but `_` fields of one struct. */
function paddingRun(entries: Entry[]): Node[] | undefined {
  const siblings = entries[0].parent?.fields().filter(isInPlace) ?? [];
  const places = entries.map((entry) => siblings.findIndex((sibling) => sibling === entry));
  const run = places.includes(-1) ? [] : siblings.slice(Math.min(...places), Math.max(...places) + 1);
  return run.length > 1 && run.every((node) => node.member?.hidden && isPlaceholder(node)) ? run : undefined;
}
