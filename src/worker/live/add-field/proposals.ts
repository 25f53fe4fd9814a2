// Where the line for some bits might go, best first. A trial shows whether it would really read them there.
import { showNode } from "../../../display/node-text";
import type { Interval } from "../../../engine/nodes/claims";
import { isGap, isInPlace, type Gap } from "../../../engine/nodes/gaps";
import type { Node } from "../../../engine/nodes/node";
import { valuePath } from "../../../engine/path";
import type * as syntax from "../../../language/syntax/tree";
import { idOf } from "../../node-tree";
import type { NodeId } from "../../protocol";
import { undecorated, type LayoutMap } from "../layout-map";
import { flatten } from "../spots";
import { blockAround, blockOf } from "./blocks";
import { freeName, padding, type Line, type Placement } from "./field-edit";
import { after, asArm, asStruct, atEnd, inPlaceOf } from "./places";
import type { Target } from "./target";

export interface Proposal {
  placement: Placement;
  /** The struct that the field would be in, and what to call that. */
  holderId: NodeId;
  holder: string;
  taken: string[];
  /** Only a trial can tell where in the data its place is, and so how much padding is needed. */
  needsMeasuring?: boolean;
}

/** Clauses that say where a value lies, and so suit a struct as well as what it replaces. */
const PLACING_CLAUSES = ["size", "at", "via"];

export function proposalsFor(map: LayoutMap, { entry, last }: Target, bits: Interval): Proposal[] {
  if (isGap(entry)) return inGap(map, entry, bits);
  const { content } = entry;
  if (!content) return inNewArm(map, entry, "", padding(bits.start - entry.start));
  if (last) return splitting(map, entry, last, bits);
  return "span" in content ? inPlaceholder(map, entry, content.span, bits) : [];
}

function inGap(map: LayoutMap, { parent, start }: Gap, bits: Interval): Proposal[] {
  if (parent.array) return aroundValue(map, parent, start, bits);
  if (!parent.site) return parent.content && "span" in parent.content ? aroundValue(map, parent, start, bits) : [];
  const previous = parent.fields().findLast((field) => isInPlace(field) && field.start <= start);
  if (previous && !previous.content) return [];
  const leftOver = previous && !previous.site ? aroundValue(map, previous, previous.end, bits) : [];
  return [...inStruct(map, parent, previous), ...leftOver];
}

function inPlaceholder(map: LayoutMap, node: Node, span: Interval, bits: Interval): Proposal[] {
  const written = node.type && map.writtenAs(node.type);
  if (written?.type.kind !== "named") return [];
  const { file } = written.spots;
  const before = padding(bits.start - span.start);
  const count = written.type.args?.[0]?.value;
  const spot = map.lineOf(node);
  const types = [spot?.type, spot?.kind === "arm" ? spot.parent?.type : undefined];
  const hasWindow = types.some((type) => hasClause(type, "size") || hasClause(type, "via"));
  const size =
    !count || (count.kind === "rest" && hasWindow) ? "" : ` size(${file.text.slice(count.start, count.end)})`;

  const split = splitting(map, node, node, bits);
  if (!count || !onlyPlaces(spot?.type)) return split;
  const isDefaultArm = spot?.kind === "arm" && file.text.slice(spot.name.start, spot.name.end) === "_";
  const arm = isDefaultArm ? inNewArm(map, node, size + file.text.slice(written.type.end, spot.end), before) : [];
  const [lead, tail] = typeof node.step === "number" && size ? ["(", `${size})`] : ["", size];
  return [...split, ...arm, inside(node, { ...asStruct(file, written.type, lead, tail), before })];
}

const hasClause = (type: syntax.Type | undefined, name: string): boolean =>
  type?.kind === "decorated" && type.clauses.some((clause) => clause.name.text === name);

const onlyPlaces = (type: syntax.Type | undefined): boolean =>
  type?.kind !== "decorated" ||
  (type.checks.length + type.attributes.length === 0 &&
    type.clauses.every(({ name }) => PLACING_CLAUSES.includes(name.text)));

/** For a struct that the edit makes of this node. */
function inside(node: Node, placement: Placement): Proposal {
  const taken = placement.before.map(({ name }) => name);
  return { placement, holderId: idOf(node), holder: nameOf(node), taken };
}

/** For the struct that this node is. */
function within(node: Node, placement: Placement): Proposal {
  const struct = node.type?.kind === "struct" ? node.type.struct : undefined;
  const taken = [...(struct?.slots.keys() ?? []), ...[...placement.before, ...placement.after].map(({ name }) => name)];
  const holder = struct && !struct.isInline ? struct.name : nameOf(node);
  return { placement, holderId: idOf(node), holder, taken };
}

const nameOf = (node: Node): string => valuePath(node.steps).replace(/^.*\./, "");

function inStruct(map: LayoutMap, node: Node, previous: Node | undefined): Proposal[] {
  const block = blockOf(map, node);
  if (!block) return [];
  const placements = [atEnd(block)];
  const around = previous?.member && blockAround(block, previous.member.offset);
  if (around) {
    // A branch of an `if` with an `else` is a kind of record, as an arm is.
    placements.splice(around.isAlternative ? 0 : 1, 0, after(around.block, around.item));
  }
  return placements.map((placement) => ({ ...within(node, placement), needsMeasuring: true }));
}

/** A value that leaves part of its window over becomes the first field of a struct. */
function aroundValue(map: LayoutMap, node: Node, end: number, bits: Interval): Proposal[] {
  const whole = typeof node.step === "object" ? map.lineOf(node)?.type : undefined;
  const file = node.member?.file;
  if (!whole || !file) return [];
  const hasWindow = hasClause(whole, "size") || hasClause(whole, "via");
  if (hasWindow && !onlyPlaces(whole)) return [];
  const type = hasWindow ? undecorated(whole) : whole;
  const value = { name: node.array ? "items" : "value", type: file.text.slice(type.start, type.end) };
  return [inside(node, { ...asStruct(file, type, "", ""), before: [value, ...padding(bits.start - end)] })];
}

/** For a value that only `_`, or no arm at all, matches. The switch must be on a field that is at hand. */
function inNewArm(map: LayoutMap, node: Node, tail: string, before: Line[]): Proposal[] {
  const line = map.lineOf(node);
  const whole = (line?.kind === "arm" ? line.parent : line)?.type;
  const type = whole && undecorated(whole);
  if (type?.kind !== "switch" || type.subject.kind !== "name" || type.arms.length === 0 || !node.member) return [];
  const pattern = patternFor(node.parent, type.subject.name);
  if (!pattern) return [];
  const placement = { ...asArm(node.member.file, type.arms, pattern, tail), before };
  return [{ ...inside(node, placement), holder: `a new arm for ${pattern}` }];
}

function patternFor(holder: Node | undefined, name: string): string | undefined {
  const subject = holder?.fields().find(({ member }) => member?.name === name);
  if (!subject) return holder && patternFor(holder.parent, name);
  const { text } = showNode(subject);
  return /^(-?\w+|"[ -~]*")$/.test(text) ? text : undefined;
}

/** Cuts a field, or the padding from `first` to `last`, in up to three. One that an expression may name stays whole. */
function splitting(map: LayoutMap, first: Node, last: Node, bits: Interval): Proposal[] {
  const { member, parent } = first;
  const top = parent && blockOf(map, parent);
  const [around, until] = [first, last].map((node) => top && node.member && blockAround(top, node.member.offset));
  if (!member || !parent || !top || !around || until?.block.items !== around.block.items) return [];
  const items = around.block.items.filter(({ start }) => start >= around.item.start && start <= until.item.start);
  const types = items.map((item) => map.spotsIn(member.file).named(item.start)?.type);
  const written = types.map((type) => (type ? member.file.excerpt(type) : ""));
  if (!written.every((type) => /^([ui]\d+(le|be)?|bytes\((\d\w*|\.\.)\))$/.test(type))) return [];
  const words = member.file.text.replace(/\/\/.*/g, "").match(/[\p{L}\p{N}_]+/gu) ?? [];
  if (!member.hidden && words.filter((word) => word === member.name).length !== 1) return [];

  const taken = flatten(top.members).flatMap((each) =>
    "name" in each && each !== around.item ? [each.name.text] : [],
  );
  // Whole bytes keep the field's name, and so stay in the value.
  const named = (line: Line): Line => {
    if (member.hidden || !line.type?.startsWith("bytes")) return line;
    taken.push(freeName(member.name, taken));
    return { ...line, name: taken[taken.length - 1] };
  };
  const left = last.end - bits.end;
  const rest = written.includes("bytes(..)") ? [...padding(left % 8), { name: "_", type: "bytes(..)" }] : padding(left);
  const before = padding(bits.start - first.start).map(named);
  const placement = { ...inPlaceOf(around.block, around.item, until.item), before, after: rest.map(named) };
  return [{ ...within(parent, placement), taken }];
}
