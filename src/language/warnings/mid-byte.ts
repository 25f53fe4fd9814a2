// A field of whole bytes that starts within a byte. That is common in sound layouts, as in IPv6's `u4, u8, u20`, so it
// counts only if nothing after it comes back to the start of a byte before its record or its window ends.
import type { Checker } from "../check/scope";
import { insertionBefore } from "../format/edits";
import type { Member, MemberOf, Struct, Type, TypeOf } from "../program";
import { constantCount, fixedBits } from "../sizes";
import { warnOfMember } from "./warning";

interface Position {
  /** Bits past a byte's start, where that is known. */
  phase?: number;
  suspect?: { field: MemberOf<"field">; phase: number };
}

const ALIGNED: Position = { phase: 0 };
const UNKNOWN: Position = {};

export function warnOfMidByteFields(checker: Checker): void {
  const tracker = new Tracker(checker);
  // The root comes first, and each struct before those that it uses.
  for (const struct of checker.structs) if (!struct.isInline) tracker.startAt(struct);
}

class Tracker {
  private readonly exits = new Map<Struct, Map<string, Position>>();

  constructor(private readonly checker: Checker) {}

  startAt(struct: Struct): void {
    if (!this.exits.has(struct)) this.report(this.afterStruct(struct, ALIGNED));
  }

  private report({ suspect }: Position): void {
    if (!suspect) return;
    const { field, phase } = suspect;
    const padding = `_: u${8 - phase}`;
    const fix = { ...insertionBefore(field.file.text, field.offset, padding), title: `Add '${padding}' before it` };
    const message =
      `'${field.name}' starts ${phase} ${phase === 1 ? "bit" : "bits"} into a byte, as the bit fields before it do not ` +
      "add up. If that is meant, end with 'align 1' or give the whole a 'size(n bits)'.";
    warnOfMember(this.checker, field, message, fix);
  }

  private afterStruct(struct: Struct, entry: Position): Position {
    const exits = this.exits.get(struct) ?? new Map<string, Position>();
    this.exits.set(struct, exits);
    const key = `${entry.phase} ${entry.suspect?.field.id}`;
    if (!exits.has(key)) {
      // A struct that holds itself finds this entry.
      exits.set(key, entry.phase === 0 ? ALIGNED : UNKNOWN);
      exits.set(key, this.afterBlock(struct.members, entry));
    }
    return exits.get(key) ?? UNKNOWN;
  }

  private afterBlock(members: Member[], entry: Position): Position {
    return members.reduce((at, member) => {
      if (member.kind === "if")
        return merge([member.then, member.otherwise].map((block) => this.afterBlock(block, at)));
      if (member.kind === "align") return member.unit === 8 ? ALIGNED : UNKNOWN;
      if (member.kind !== "field") return at;
      const after = this.afterType(member.type, at);
      const { phase } = at;
      const isSuspect = phase && after.phase === phase && !at.suspect && fixedBits(member.type) !== 0;
      return isSuspect ? { phase, suspect: { field: member, phase } } : after;
    }, entry);
  }

  private afterType(type: Type, at: Position): Position {
    switch (type.kind) {
      case "struct":
        return this.afterStruct(type.struct, at);
      case "checked":
        return this.afterType(type.inner, at);
      case "switch":
        return merge(type.arms.map((arm) => this.afterType(arm.type, at)));
      case "array":
        return this.afterArray(type, at);
      case "window":
        this.close(type.inner, type.unit === 8 && at.phase === 0 ? ALIGNED : UNKNOWN);
        return type.unit === 8 ? at : advance(at, fixedBits(type));
      case "pointer":
        this.close(type.inner, type.unit === 8 && !type.from && !type.within ? ALIGNED : UNKNOWN);
        return at;
      case "via":
      case "ended":
        this.close(type.inner, at.phase === 0 ? ALIGNED : UNKNOWN);
        return at;
      case "converted":
        return this.afterType(type.source, at);
      case "enum":
      case "scaled":
        return this.afterType(type.base, at);
      case "varint":
        return at;
      case "run":
        return type.extent.kind === "prefix" ? this.afterType(type.extent.prefix, at) : at;
      default:
        return advance(at, fixedBits(type));
    }
  }

  private afterArray({ element, extent, resyncStep }: TypeOf<"array">, entry: Position): Position {
    const at = extent.kind === "prefix" ? this.afterType(extent.prefix, entry) : entry;
    const start = resyncStep === 1 ? UNKNOWN : at;
    const { phase } = this.afterType(element, { phase: start.phase });
    if (phase === undefined || start.phase === undefined) return UNKNOWN;
    if (phase === start.phase) return start;
    const count = extent.kind === "count" ? constantCount(extent.count) : undefined;
    const after = advance(start, count === undefined ? undefined : (count % 8) * (phase - start.phase + 8));
    if (start.phase === 0 && after.phase !== 0) this.close(element, start);
    return after;
  }

  /** Each arm of a switch that fills a window is judged by itself. */
  private close(type: Type, at: Position): void {
    if (type.kind === "checked") this.close(type.inner, at);
    else if (type.kind === "switch") for (const arm of type.arms) this.close(arm.type, at);
    else this.report(this.afterType(type, at));
  }
}

function advance({ phase, suspect }: Position, bits: number | undefined): Position {
  if (phase === undefined || bits === undefined) return UNKNOWN;
  return (phase + bits) % 8 === 0 ? ALIGNED : { phase: (phase + bits) % 8, suspect };
}

function merge(branches: Position[]): Position {
  if (branches.some(({ phase }) => phase !== branches[0].phase)) return UNKNOWN;
  return branches.find(({ suspect }) => suspect) ?? branches[0] ?? UNKNOWN;
}
