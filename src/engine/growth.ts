// Whether what has been decoded of a file still holds once more has been added to its end.
import type { Member, Program, Struct } from "../language/program";
import { allMembers, exprsOfPlace, partsOfExpr, partsOfMember, partsOfType, type Parts } from "../language/traverse";
import { arrayFields } from "./main-array";
import type { Node } from "./nodes/node";
import { STRIDE, type Checkpoint } from "./runtime/array-index";
import type { Machine } from "./runtime/machine";
import { arrayKey } from "./runtime/sites";

const UNSETTLED_CHECKPOINTS = 2;

/** Keeps a checkpoint that lies well behind a walk, where the file's end has had no say in what was found. */
export class Trail<Point extends Checkpoint> {
  private latest?: Point;

  constructor(public settled?: Point) {
    this.latest = settled;
  }

  reach(point: Point): void {
    // An element before is a value of this decoding alone.
    if (point.previous !== undefined || (this.latest && point.position < this.latest.position + STRIDE)) return;
    [this.settled, this.latest] = [this.latest, point];
  }
}

/** The root's only array, if what `old` found of it in a file of `oldSize` bytes holds. Its index is then taken over. */
export function goOnFrom(old: Machine, oldSize: number, root: Node): Node | undefined {
  const node = survivesGrowth(old.program) ? root.field(arrayFields(old.program.root.struct)[0].key) : undefined;
  if (!node?.array) return undefined;
  const { machine, type, stream, context, start, limit, depth, count } = node.array;
  const [before, now] = [8 * oldSize, limit].map((end) =>
    arrayKey(machine, type, stream, context, start, end, depth, count),
  );
  const index = old.memory.findIndex(before);
  if (index) machine.memory.index(now).inherit(index, Infinity, index.length - UNSETTLED_CHECKPOINTS);
  return node;
}

/** True if the root's only array, and all before it, neither measure the rest of the file nor look further on. */
function survivesGrowth({ root: { struct: root } }: Program): boolean {
  const [records, another] = arrayFields(root);
  if (!records || another) return false;
  const members = allMembers(root.members);
  const place = members.indexOf(records);
  const ahead = new Set(members.slice(place).flatMap((member) => ("slot" in member ? member.slot.name : [])));
  const seen = { open: new Set<Struct>(), windowed: new Set<Struct>() };

  const membersHold = (block: Member[], isOpen: boolean): boolean =>
    block.every((member) => holds(partsOfMember(member), isOpen));

  /** `isOpen` means that the window is the file's. */
  const holds = ({ exprs = [], types = [], places = [] }: Partial<Parts>, isOpen: boolean): boolean =>
    exprs.every(
      (expr) =>
        !(isOpen && expr.kind === "position" && expr.which.endsWith("remaining")) && holds(partsOfExpr(expr), isOpen),
    ) &&
    places.every((at) => {
      if (at.kind === "slot") return at.slot.struct !== root || !ahead.has(at.slot.name);
      const isOuter =
        "object" in at && (at.object.kind === "parentOf" || (at.object.kind === "frame" && at.object.which !== "self"));
      if (isOuter && (at.kind !== "member" || ahead.has(at.name))) return false;
      return holds({ exprs: exprsOfPlace(at) }, isOpen);
    }) &&
    types.every((type) => {
      if (type.kind === "pointer") return false;
      if (type.kind === "window") return holds({ exprs: [type.size] }, isOpen) && holds({ types: [type.inner] }, false);
      if (!holds(partsOfType(type), isOpen)) return false;
      const visited = isOpen ? seen.open : seen.windowed;
      if (type.kind !== "struct" || visited.has(type.struct)) return true;
      visited.add(type.struct);
      return membersHold(allMembers(type.struct.members), isOpen);
    });

  return records.type.kind === "array" && membersHold(members.slice(0, place + 1), true);
}
