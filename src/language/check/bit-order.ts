// Bits are numbered from opposite ends of a byte in the two orders, so the order may change only between bytes.
import type { Member, Order, Struct, Type } from "../program";
import { constantCount, fixedBits, forgetSizes } from "../sizes";
import type { Checker } from "./scope";

/** Undefined for what reads no bits in place. */
type Edge = Order | "mixed" | undefined;

interface Position {
  last: Edge;
  /** Bits past a byte's start, where that is known. */
  phase: number | undefined;
}

export const MID_BYTE = "The bit order changes in the middle of a byte";

/** Reports a change that is sure to fall within a byte, and has each other change tested when the layout runs. */
export function guardBitOrder(checker: Checker): void {
  const edges = { first: new Map<Struct, Edge>(), last: new Map<Struct, Edge>() };

  const merge = (all: Edge[]): Edge => (all.every((edge) => edge === all[0]) ? all[0] : "mixed");

  const edgeOfType = (type: Type, side: "first" | "last"): Edge => {
    if ("stored" in type) return type.stored.lsb;
    if (type.kind === "run" && fixedBits(type) === 0) return undefined;
    if ("lsb" in type) return type.lsb;
    if ("base" in type) return edgeOfType(type.base, side);
    if (type.kind === "converted") return edgeOfType(type.source, side);
    if (type.kind === "array") return edgeOfType(type.element, side);
    if (type.kind === "switch") return merge(type.arms.map((arm) => edgeOfType(arm.type, side)));
    if (type.kind === "window" || type.kind === "checked") return edgeOfType(type.inner, side);
    if (type.kind !== "struct") return undefined;
    if (!edges[side].has(type.struct)) {
      edges[side].set(type.struct, "mixed");
      edges[side].set(type.struct, edgeOfBlock(type.struct.members, side));
    }
    return edges[side].get(type.struct);
  };

  const edgeOfBlock = (members: Member[], side: "first" | "last"): Edge => {
    for (const member of side === "first" ? members : members.toReversed()) {
      if (member.kind === "endian") return "mixed";
      const branches =
        member.kind === "if" ? [member.then, member.otherwise].map((branch) => edgeOfBlock(branch, side)) : [];
      const edge =
        member.kind === "field"
          ? edgeOfType(member.type, side)
          : merge(branches.filter((found) => found !== undefined));
      if (edge !== undefined) return edge;
    }
    return undefined;
  };

  const guardBlock = (members: Member[], position: Position, isRoot: boolean): Member[] =>
    members.flatMap((member): Member[] => {
      if (member.kind === "align") {
        const bits = (constantCount(member.amount) ?? 1) * member.unit;
        position.phase = bits % 8 === 0 ? 0 : undefined;
      } else if (member.kind === "if") {
        const [then, otherwise] = [{ ...position }, { ...position }];
        member.then = guardBlock(member.then, then, isRoot);
        member.otherwise = guardBlock(member.otherwise, otherwise, isRoot);
        position.last = merge([then.last, otherwise.last]);
        position.phase = then.phase === otherwise.phase ? then.phase : undefined;
      }
      if (member.kind !== "field") return [member];
      const { last: from, phase } = position;
      const to = edgeOfType(member.type, "first");
      const bits = fixedBits(member.type);
      position.last = edgeOfType(member.type, "last") ?? from;
      position.phase = phase !== undefined && bits !== undefined ? (phase + bits) % 8 : undefined;
      if (from === to || from === undefined || to === undefined || from === "mixed" || to === "mixed") return [member];
      if (phase && from !== "data" && to !== "data") {
        const name = { start: member.offset, end: member.offset + member.name.length };
        checker.diagnostics.add(
          "error",
          member.file,
          name,
          `${MID_BYTE}, ${phase} bits in. Add 'align 1' before this field.`,
        );
      }
      return isRoot && phase === 0 ? [member] : [{ kind: "boundary", from, to, origin: member }, member];
    });

  for (const struct of checker.structs) {
    struct.members = guardBlock(struct.members, { last: undefined, phase: 0 }, struct === checker.root);
  }
  forgetSizes(checker.structs);
}
