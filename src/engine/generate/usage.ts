// Which values must be kept in frames, and which structs need a frame above them.
import {
  YIELD,
  type Aspect,
  type Expr,
  type MemberOf,
  type NamedMember,
  type Place,
  type Program,
  type Slot,
  type Struct,
  type Type,
} from "../../language/program";
import {
  allMembers,
  exprsOfPlace,
  isLink,
  isPointer,
  lazyBlockOf,
  partsOfExpr,
  partsOfMember,
  partsOfType,
  walk,
  type Parts,
} from "../../language/traverse";
import { findTentative } from "./tentative";

/** Whether a read of this slot goes through the frame even from the struct's own body. */
export function readsThroughFrame(place: Extract<Place, { kind: "slot" }>): boolean {
  return (
    place.later ||
    place.slot.members.some((member) => lazyBlockOf(member) || (member.kind === "field" && isPointer(member.type)))
  );
}

/** Slots without whose values an expression has none. */
export function surelyRead(expr: Expr): Slot[] {
  if (expr.kind === "read" && expr.place.kind === "slot") return expr.aspect === "value" ? [expr.place.slot] : [];
  if (expr.kind === "read") return exprsOfPlace(expr.place).flatMap(surelyRead);
  if (expr.kind === "conditional") return surelyRead(expr.condition);
  if (expr.kind === "binary" && (expr.operator === "&&" || expr.operator === "||")) return surelyRead(expr.left);
  const isStrict = ["unary", "binary", "list", "call"].includes(expr.kind);
  return isStrict ? partsOfExpr(expr).exprs.flatMap(surelyRead) : [];
}

const isAbove = (expr: Expr): boolean => expr.kind === "parentOf" || (expr.kind === "frame" && expr.which === "parent");

const FEATURES = ["up", "previous"] as const;
type Feature = (typeof FEATURES)[number];

/** Within an array's loop, `$previous` is that array's own affair. */
function partsBeforeLoop(type: Type): Partial<Parts> {
  if (type.kind !== "array") return partsOfType(type);
  const { extent } = type;
  return extent.kind === "count"
    ? { exprs: [extent.count] }
    : extent.kind === "prefix"
      ? { types: [extent.prefix] }
      : {};
}

/** The structs through which these parts may use a feature. */
function structsIn(parts: Partial<Parts>, feature: Feature): Struct[] {
  const found: Struct[] = [];
  walk(parts, {
    partsOfType: feature === "previous" ? partsBeforeLoop : partsOfType,
    type: (type) => type.kind === "struct" && found.push(type.struct),
  });
  return found;
}

export class Usage {
  usesWindowStart = false;
  usesPointers = false;
  /** Some expression asks for the parent of a struct that it does not lie in. */
  private climbsFromAnywhere = false;
  private readonly sharedAspects = new Map<Slot, Set<Aspect>>();
  private readonly onDemand = new Set<MemberOf<"field" | "let">>();
  private readonly slotsByName = new Map<string, Slot[]>();
  /** The structs that use a feature themselves, or through the structs that they hold. */
  private readonly users: Record<Feature, Set<Struct>> = { up: new Set(), previous: new Set() };

  private tentative: Set<NamedMember> | undefined;

  constructor(private readonly program: Program) {
    const { structs } = program;
    const noHolders = (): Map<Struct, Set<Struct>> => new Map(structs.map((struct) => [struct, new Set()]));
    const holders: Record<Feature, Map<Struct, Set<Struct>>> = { up: noHolders(), previous: noHolders() };
    for (const slot of structs.flatMap((struct) => [...struct.slots.values()])) {
      this.slotsByName
        .set(slot.name, this.slotsByName.get(slot.name) ?? [])
        .get(slot.name)
        ?.push(slot);
    }
    for (const struct of structs) {
      const yielded = struct.slots.get(YIELD);
      if (yielded) this.share(yielded, "value");
      for (const member of allMembers(struct.members)) {
        const parts = partsOfMember(member);
        this.usesWindowStart ||= member.kind === "align";
        this.visit(parts, struct);
        for (const feature of FEATURES)
          for (const held of structsIn(parts, feature)) holders[feature].get(held)?.add(struct);
        // Whether a link leads back is told by the frames above it.
        if (isLink(member) || this.usesDirectly(parts, "up", struct)) this.users.up.add(struct);
        if (this.usesDirectly(parts, "previous", struct)) this.users.previous.add(struct);
      }
    }
    if (this.climbsFromAnywhere) this.users.up = new Set(structs);
    for (const feature of FEATURES) {
      const users = this.users[feature];
      for (const struct of users) for (const holder of holders[feature].get(struct) ?? []) users.add(holder);
    }
  }

  shared(slot: Slot): Aspect[] {
    return [...(this.sharedAspects.get(slot) ?? [])];
  }

  /** Whether it is a lazy member that may not apply to the data. */
  isTentative(member: NamedMember): boolean {
    return (this.tentative ??= findTentative(this.program)).has(member);
  }

  usesPrevious(struct: Struct): boolean {
    return this.users.previous.has(struct);
  }

  structReachesUp(struct: Struct): boolean {
    return this.users.up.has(struct);
  }

  /** Whether these parts, in a function of their own, need the frame above them or the element before them. */
  needs(parts: Partial<Parts>, feature: Feature): boolean {
    return this.usesDirectly(parts, feature) || structsIn(parts, feature).some((held) => this.users[feature].has(held));
  }

  private usesDirectly(parts: Partial<Parts>, feature: Feature, own?: Struct): boolean {
    let found = false;
    if (feature === "previous")
      walk(parts, { partsOfType: partsBeforeLoop, expr: ({ kind }) => (found ||= kind === "previous") });
    else {
      walk(parts, {
        expr: (expr) =>
          (found ||=
            (expr.kind === "frame" && (expr.which !== "self" || expr.struct !== own)) ||
            (expr.kind === "window" && expr.what === "offset")),
        place: (place) => (found ||= place.kind === "slot" && place.slot.struct !== own),
        // A pointer's stream is told from others by the frames above it.
        type: ({ kind }) => (found ||= kind === "pointer"),
      });
    }
    return found;
  }

  /** `own` is the struct whose body these parts are compiled into, if they are. */
  private visit({ exprs = [], types = [], places = [] }: Partial<Parts>, own?: Struct): void {
    for (const place of places) this.visitPlace(place, "span", own);
    for (const expr of exprs) {
      this.usesWindowStart ||= expr.kind === "window";
      this.climbsFromAnywhere ||= expr.kind === "parentOf" && !isAbove(expr.object);
      if (expr.kind === "read") this.visitPlace(expr.place, expr.aspect, own);
      else this.visit(partsOfExpr(expr), expr.kind === "peek" || expr.kind === "fits" ? undefined : own);
    }
    for (const type of types) this.visitType(type, own);
  }

  private visitType(type: Type, own?: Struct): void {
    this.usesPointers ||= type.kind === "pointer";
    this.usesWindowStart ||= type.kind === "pointer" && type.within !== undefined;
    if (type.kind !== "array") return this.visit(partsOfType(type), own);
    // The count is worked out before the array's function is called, and all else inside it.
    const { extent } = type;
    if (extent.kind === "count") this.visit({ exprs: [extent.count] }, own);
    if (extent.kind === "prefix") this.visitType(extent.prefix, own);
    this.visit(loopParts(type));
  }

  private visitPlace(place: Place, aspect: Aspect, own?: Struct): void {
    this.visit({ exprs: exprsOfPlace(place) }, own);
    if (place.kind === "slot" && (place.slot.struct !== own || readsThroughFrame(place)))
      this.share(place.slot, aspect);
    if (place.kind !== "member") return;
    const { type } = place.object;
    const slots =
      type.kind === "struct"
        ? [type.struct.slots.get(place.name)]
        : type.kind === "any"
          ? this.slotsByName.get(place.name)
          : [];
    for (const slot of slots ?? [])
      if (slot) this.share(slot, slot.members.every(({ kind }) => kind === "let") ? "value" : aspect);
  }

  private share(slot: Slot, aspect: Aspect): void {
    this.sharedAspects.set(slot, (this.sharedAspects.get(slot) ?? new Set<Aspect>()).add(aspect));
    for (const member of slot.members) {
      if (this.onDemand.has(member) || (member.kind === "field" && !isPointer(member.type))) continue;
      // It may be worked out from the frame alone, so all that it names must be there too.
      this.onDemand.add(member);
      this.visit(partsOfMember(member));
      this.visit({ exprs: member.guards.map((guard) => guard.member.condition) });
    }
  }
}

/** What is evaluated inside an array's loop. */
export function loopParts({ element, extent }: Extract<Type, { kind: "array" }>): Partial<Parts> {
  return { types: [element], exprs: "condition" in extent ? [extent.condition] : [] };
}
