// Ties a checked layout, and the nodes that it decodes, back to its text.
import type { Node } from "../../engine/nodes/node";
import type { Arm, NamedMember, Program, Struct, Type } from "../../language/program";
import type * as syntax from "../../language/syntax/tree";
import { slotMembers } from "../../language/traverse";
import type { SourceFile } from "../../language/diagnostics";
import type { SpotId } from "./protocol";
import { declarationKey, Spots, type Spot } from "./spots";

/** A type as it is written, without its clauses. */
export interface Written {
  spots: Spots;
  type: syntax.Type;
}

/** The type that is stored, without clauses, checks or a conversion. */
export function bare(type: Type): Type {
  return "inner" in type ? bare(type.inner) : type.kind === "converted" ? bare(type.source) : type;
}

export const undecorated = (type: syntax.Type): syntax.Type =>
  type.kind === "decorated" ? undecorated(type.base) : type;

/** A node's type before any switch has chosen. */
export function declaredType({ declaration, step, parent }: Node): Type | undefined {
  if (typeof step === "number") return parent?.array?.type.element;
  return declaration?.kind === "field" ? declaration.type : undefined;
}

const maps = new WeakMap<Program, LayoutMap>();

export class LayoutMap {
  private readonly files = new Map<string, Spots>();
  private readonly sources = new Map<Spot, string>();
  private readonly armSpots = new Map<Arm, Spot>();
  private readonly written = new Map<number, Written>();
  private readonly reaches = new Map<Type, Spot[]>();

  static of(program: Program): LayoutMap {
    const map = maps.get(program) ?? new LayoutMap(program);
    maps.set(program, map);
    return map;
  }

  private constructor({ structs }: Program) {
    for (const member of structs.flatMap((struct) => slotMembers(struct.members))) {
      const type = this.ofMember(member)?.type;
      if (type && member.kind === "field") this.pair(member.type, type, this.spotsIn(member.file));
    }
  }

  spotsIn({ id, text }: Pick<SourceFile, "id" | "text">): Spots {
    let spots = this.files.get(id);
    if (!spots) {
      this.files.set(id, (spots = new Spots(id, text)));
      for (const spot of spots.all) this.sources.set(spot, id);
    }
    return spots;
  }

  idOf(spot: Spot): SpotId {
    return { source: this.sources.get(spot) ?? "", key: spot.key };
  }

  withId({ source, key }: SpotId): Spot | undefined {
    return this.files.get(source)?.withKey(key);
  }

  ofMember({ file, offset }: NamedMember): Spot | undefined {
    return this.spotsIn(file).named(offset);
  }

  ofStruct({ file, name, isInline, isRoot }: Struct): Spot | undefined {
    return isInline || isRoot ? undefined : this.spotsIn(file).withKey(declarationKey(name));
  }

  writtenAs(type: Type): Written | undefined {
    return this.written.get(bare(type).id);
  }

  /** The arms that chose a node's type, outermost first. */
  armsOf(node: Node): Spot[] {
    const declared = declaredType(node);
    const taken = declared && node.content && "type" in node.content ? armsTo(declared, node.content.type) : undefined;
    return taken?.flatMap((arm) => this.armSpots.get(arm) ?? []) ?? [];
  }

  /** All that a node is the value of: its field, its arms and its struct. */
  spotsOf(node: Node): Spot[] {
    const type = node.content?.kind === "site" ? node.content.type : undefined;
    const spots = [
      node.member && this.ofMember(node.member),
      ...this.armsOf(node),
      type?.kind === "struct" ? this.ofStruct(type.struct) : undefined,
    ];
    return spots.filter((spot): spot is Spot => spot !== undefined && spot.kind !== "statement");
  }

  /** The line that reads a node: its arm or its field, else that of its array. */
  lineOf(node: Node | undefined): Spot | undefined {
    return node && (this.spotsOf(node).findLast(({ kind }) => kind !== "struct") ?? this.lineOf(node.parent));
  }

  /** Every spot that a value of this type may hold. */
  reach(start: Type): Spot[] {
    const known = this.reaches.get(start);
    if (known) return known;
    const spots = new Set<Spot | undefined>();
    const types = new Set([bare(start)]);
    for (const type of types) {
      if (type.kind === "array") types.add(bare(type.element));
      else if (type.kind === "register")
        for (const { member } of type.register.fields) spots.add(this.ofMember(member));
      else if (type.kind === "switch") {
        for (const arm of type.arms) spots.add(this.armSpots.get(arm));
        for (const arm of type.arms) types.add(bare(arm.type));
      } else if (type.kind === "struct") {
        spots.add(this.ofStruct(type.struct));
        for (const member of slotMembers(type.struct.members)) {
          // The `yield` of a field has no node of its own.
          if (member.kind === "field" || !member.direct) spots.add(this.ofMember(member));
          if (member.kind === "field") types.add(bare(member.type));
        }
      }
    }
    const reach = [...spots].filter((spot): spot is Spot => spot !== undefined && spot.kind !== "statement");
    this.reaches.set(start, reach);
    return reach;
  }

  /** Walks a checked type and its text side by side, since the checked one keeps no positions. */
  private pair(whole: Type, text: syntax.Type, spots: Spots): void {
    const [type, written] = [bare(whole), undecorated(text)];
    this.written.set(type.id, { spots, type: written });
    if (type.kind === "array" && written.kind === "array") this.pair(type.element, written.element, spots);
    if (type.kind !== "switch" || written.kind !== "switch") return;
    for (const [i, arm] of type.arms.entries()) {
      const spot = spots.named(written.arms[i].start);
      if (spot) this.armSpots.set(arm, spot);
      this.pair(arm.type, written.arms[i].body, spots);
    }
  }
}

function armsTo(from: Type, read: Type): Arm[] | undefined {
  const type = bare(from);
  if (type.kind !== "switch") return type.id === read.id ? [] : undefined;
  for (const arm of type.arms) {
    const inner = armsTo(arm.type, read);
    if (inner) return [arm, ...inner];
  }
  return undefined;
}
