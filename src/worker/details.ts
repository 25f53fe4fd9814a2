// What a hover shows.
import { showNode, showRaw } from "../display/node-text";
import { formatExtent, formatSize } from "../display/positions";
import { gapPreview } from "../display/tree-text";
import { isGap, type Entry } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import { extendPath, valuePath } from "../engine/path";
import type { Place } from "../language/program";
import { walk } from "../language/traverse";
import { describeFix } from "./editing/fixes";
import { obstacleTo } from "./editing/write-value";
import { idOf, type NodeTree } from "./node-tree";
import { bitCount, rangesOf, spaceOf, streamOf } from "./places";
import type { ProblemList } from "./problems";
import type { BitRange, FieldDetail, NodeId } from "./protocol";
import { kindOf } from "./rows";
import { tintOf } from "./tints";

const DIAGRAM_BYTES = 16;

export function detailOf(tree: NodeTree, problems: ProblemList, entry: Entry): FieldDetail {
  const { ranges, measured } = rangesOf(tree, entry);
  const kind = kindOf(entry);
  const placed = kind !== "computed" && measured;
  const common = {
    id: idOf(entry),
    ancestors: ancestorsOf(entry.parent),
    kind,
    position: placed ? formatExtent({ start: entry.start, end: entry.end }, streamOf(entry).space.base) : "",
    size: placed ? formatSize(bitCount(ranges), true) : "",
    space: spaceOf(entry),
    ranges,
    diagram: diagramOf(entry, ranges),
  };
  if (isGap(entry)) {
    const doc = "No field of the layout claims these bits.";
    return {
      ...common,
      path: extendPath(entry.parent.path, "(gap)"),
      value: gapPreview(entry),
      type: "gap",
      doc,
      problems: [],
      pointsTo: [],
    };
  }
  const member = entry.steps.findLast((step) => typeof step === "object");
  const value = showNode(entry).text;
  return {
    ...common,
    path: valuePath(entry.steps) || entry.path || "(root)",
    value,
    raw: newsIn(showRaw(entry), value),
    editable: obstacleTo(entry) === undefined,
    fix: tree.attempt(() => describeFix(entry)),
    type: entry.typeLabel,
    doc: docOf(entry),
    tint: kind === "leaf" ? tintOf(entry) : undefined,
    problems: problems.of(entry).problems,
    definition: member && { source: member.file.id, ...member.file.position(member.offset) },
    opens: entry.inner && { space: common.id, size: spaceSize(entry) },
    pointsTo: pointersFrom(tree, entry).map((target) => ({ id: idOf(target), path: target.path })),
  };
}

/** The forms of the raw value, less those that only repeat the value. */
function newsIn(raw: string | undefined, value: string): string | undefined {
  const said = [value, value.split(" ")[0], { false: "0", true: "1" }[value]];
  const forms = raw?.split(" = ").filter((form) => !said.includes(form));
  return forms?.join(" = ") || undefined;
}

export const spaceSize = (node: Node): number => Math.ceil(node.interior.end / 8);

function ancestorsOf(parent: Node | undefined): NodeId[] {
  return parent?.parent ? [...ancestorsOf(parent.parent), idOf(parent)] : [];
}

/** The field's own comment, else its type's; then that of the enum's member. An element falls back on its array's. */
function docOf(node: Node): string | undefined {
  const { content, member, parent, type } = node;
  const names = content?.kind === "bits" ? content.field.as : type?.kind === "enum" ? type.enum : undefined;
  const name = content && "plain" in content ? String(content.plain) : "";
  const own = member?.doc ?? type?.doc ?? (typeof node.step === "number" ? parent?.member?.doc : undefined);
  const ofValue = typeof names === "object" ? names.docs.get(name) : undefined;
  return [own, ofValue && `${name}: ${ofValue}`].filter(Boolean).join("\n\n") || undefined;
}

function diagramOf(entry: Entry, ranges: BitRange[]): FieldDetail["diagram"] {
  const masks = new Map<number, number>();
  for (const { start, end } of ranges) {
    for (let bit = start; bit < end; bit++) {
      const offset = Math.floor(bit / 8);
      if (!masks.has(offset) && masks.size === DIAGRAM_BYTES) break;
      masks.set(offset, (masks.get(offset) ?? 0) | (128 >> (bit % 8)));
    }
  }
  const { space } = streamOf(entry);
  return [...masks]
    .filter(([offset]) => offset < space.byteLength && !space.holeIn(8 * offset, 8 * offset + 8))
    .map(([offset, mask]) => ({ offset, mask, byte: space.read(offset, 1)[0] }));
}

/** The `at` fields, beside the node or beside a struct around it, whose offset names it. */
function pointersFrom(tree: NodeTree, node: Node): Node[] {
  const slot = node.declaration?.slot;
  if (!slot || !tree.machine.compiler.usage.usesPointers) return [];
  const names = (place: Place, via: Node): boolean => {
    if (place.kind === "member") return place.name === slot.name && via !== node.parent;
    if (place.kind !== "slot") return false;
    const lets = place.slot.members.flatMap((member) => (member.kind === "let" && !place.later ? [member.value] : []));
    return place.slot === slot || mentions({ exprs: lets }, via);
  };
  const mentions = (parts: Parameters<typeof walk>[0], via: Node): boolean => {
    let found = false;
    walk(parts, { place: (place) => (found ||= names(place, via)) });
    return found;
  };
  const pointers: Node[] = [];
  for (let holder = node.parent; holder; holder = holder.parent) {
    for (const field of tree.fieldsSoFar(holder).fields) {
      const declared = field.declaration?.kind === "field" ? field.declaration.type : undefined;
      const type = declared?.kind === "checked" ? declared.inner : declared;
      if (type?.kind === "pointer" && field.isPointer && mentions({ exprs: [type.offset] }, holder))
        pointers.push(field);
    }
  }
  return pointers;
}
