import { modulo } from "../../codecs/integer";
import { YIELD, type Member, type MemberOf, type TypeOf } from "../../language/program";
import { isPointer, partsOfMember, slotMembers, unwrap, walk } from "../../language/traverse";
import { equals } from "../../language/values/operators";
import { asInt, describe, truthy, type Value } from "../../language/values/value";
import { MAX_DEPTH } from "../runtime/machine";
import { DraftStruct, EncodeError, refuse, Unknown, type Here, type Written } from "./drafts";
import { Outgrown, ZEROS, type Encoder } from "./encoder";
import { describeGiven, exactNumber, memberOf, objectValue } from "./given";
import { isNumberType } from "./leaves";
import { Guessed, pad, refuseUnknown } from "./scalars";
import { encodeType } from "./types";
import { encodeView, givesView } from "./views";

/** One struct that is being written. */
interface Job {
  encoder: Encoder;
  frame: DraftStruct;
  /** The whole value: an object, or what the struct yields. */
  given: unknown;
  yields: boolean;
  /** What a decode must agree with, by name, for each member that has been passed. */
  shapes: Map<string, unknown>;
}

export function encodeStruct(encoder: Encoder, type: TypeOf<"struct">, given: unknown, here: Here): Written {
  if (++encoder.depth > MAX_DEPTH / 2) refuse(here.path, `is nested more than ${MAX_DEPTH / 2} levels deep`);
  const start = { ...here };
  try {
    for (;;) {
      const undo = encoder.mark(start);
      try {
        return encodeOnce(encoder, type, given, start, here);
      } catch (thrown) {
        // The struct that holds the integer is written again, with more room for it.
        if (
          !(thrown instanceof Outgrown) ||
          thrown.blank.buffer !== start.buffer ||
          thrown.blank.start < start.position
        )
          throw thrown;
        undo();
      }
    }
  } finally {
    encoder.depth--;
  }
}

function encodeOnce(
  encoder: Encoder,
  { struct, args }: TypeOf<"struct">,
  given: unknown,
  start: Here,
  here: Here,
): Written {
  const { evaluator } = encoder;
  const frame = new DraftStruct(
    struct,
    start,
    args.map((arg) => () => evaluator.evaluate(arg, start)),
    evaluator.readSlot,
  );
  const yields = struct.slots.has(YIELD);
  const object =
    yields || given === ZEROS ? given : given === undefined ? {} : encoder.at(start.path, () => objectValue(given));
  const job: Job = { encoder, frame, given: object, yields, shapes: new Map() };
  const shown = (): string[] => slotMembers(struct.members).flatMap(({ name, hidden }) => (hidden ? [] : [name]));
  // A misspelt name is a better message than the missing field that it causes.
  if (!yields && given !== ZEROS)
    refuseUnknown(encoder, object as object, (name) => struct.slots.has(name), shown, start.path);

  const waiting = encoder.waiting.length;
  const inside = { ...start, frame };
  encodeMembers(job, struct.members, inside);
  frame.end = here.position = inside.position;
  if (yields) settleYield(job, inside);
  else if (given !== ZEROS) {
    const ignored = (name: string): boolean =>
      job.shapes.has(name) || Boolean(struct.slots.get(name)?.members.some(({ kind }) => kind === "let"));
    const stray = Object.keys(object as object).find(
      (name) =>
        struct.slots.has(name) && !ignored(name) && memberOf(object as Record<string, unknown>, name) !== undefined,
    );
    if (stray) refuse({ parent: start.path, step: stray }, "is given, but the condition for it does not hold");
  }
  encoder.runWaiting(waiting);
  const value = (): Value => (yields ? frame.member(YIELD) : frame);
  const standsFor = yields
    ? [...frame.fields].find(([slot]) => slot.members.some((member) => member.kind === "field" && member.yielded))?.[1]
    : undefined;
  return {
    buffer: start.buffer,
    start: start.position,
    end: frame.end,
    value,
    blank: standsFor?.blank,
    shape: yields ? job.shapes.get(YIELD) : job.shapes,
  };
}

function encodeMembers(job: Job, members: Member[], here: Here): void {
  const { encoder, frame } = job;
  const { little } = here;
  for (const member of members) {
    if (member.kind === "field") encodeField(job, member, here);
    else if (member.kind === "let") frame.lets.set(member.slot, { member, here: { ...here } });
    else if (member.kind === "endian") here.little = truthy(encoder.require(member.little, here, "the byte order"));
    else if (member.kind === "align") {
      const step =
        member.unit * Number(encoder.at(here.path, () => asInt(encoder.require(member.amount, here, "an alignment"))));
      if (step > 0) pad(here, Number(modulo(here.base - here.position, step)));
    } else if (member.kind === "if" && member.isLazy) passLazyBlock(job, member, here);
    else if (member.kind === "if") {
      const holds = takesBranch(job, member, here);
      if (holds === "either") tryBranches(job, member, here);
      else encodeBranch(job, member, holds, here);
    }
  }
  here.little = little;
}

/** It writes nothing, so its conditions are not asked. What is given for its fields must be there already. */
function passLazyBlock(job: Job, block: MemberOf<"if">, here: Here): void {
  job.frame.lazyPlaces.set(block, { ...here });
  for (const member of slotMembers(block.then)) if (member.kind === "field") encodeField(job, member, here);
}

function encodeBranch(job: Job, member: MemberOf<"if">, holds: boolean, here: Here): void {
  job.frame.branches.set(member, holds);
  encodeMembers(job, holds ? member.then : member.otherwise, here);
}

/** Takes the first branch, unless the value does not fit it, or what it wrote makes the condition false. */
function tryBranches(job: Job, member: MemberOf<"if">, here: Here): void {
  const { encoder, frame } = job;
  const before = { ...here };
  const restores = [encoder.mark(here), ...[frame.fields, frame.lets, frame.branches, job.shapes].map(markEntries)];
  try {
    encodeBranch(job, member, true, here);
    const holds = encoder.attempt(member.condition, before);
    if (holds instanceof Unknown || truthy(holds)) return;
  } catch (thrown) {
    if (!(thrown instanceof EncodeError)) throw thrown;
  }
  for (const restore of restores) restore();
  Object.assign(here, before);
  encodeBranch(job, member, false, here);
}

/** Returns what removes the entries that are added from here on. */
function markEntries(map: Map<unknown, unknown>): () => void {
  const { size } = map;
  return () => [...map.keys()].slice(size).forEach((key) => map.delete(key));
}

/** Trying both branches at each level of a struct that holds itself would take exponential time. */
function holdsStruct(member: MemberOf<"if">): boolean {
  let found = false;
  for (const inner of slotMembers([member]))
    walk(partsOfMember(inner), { type: ({ kind }) => (found ||= kind === "struct") });
  return found;
}

/** A condition that looks ahead, as `$remaining > 0` does, is taken to hold if the value has fields from its branch. */
function takesBranch({ encoder, frame, given, yields }: Job, member: MemberOf<"if">, here: Here): boolean | "either" {
  const holds = encoder.attempt(member.condition, here);
  if (!(holds instanceof Unknown)) return encoder.at(here.path, () => truthy(holds));
  const choosesYield = slotMembers([member]).some((inner) => inner.slot.name === YIELD || "yielded" in inner);
  if (holds.reason !== "ahead") return encoder.giveUp(holds, here, "an 'if'");
  if (choosesYield) {
    // Only a field that is yielded as it stands is compared with what is read back.
    const direct = frame.slot(YIELD).members.every((inner) => inner.kind === "let" && inner.direct);
    return direct && !holdsStruct(member) ? "either" : encoder.giveUp(holds, here, "an 'if'");
  }
  const present = (members: Member[]): number =>
    given === ZEROS || yields
      ? 0
      : slotMembers(members).filter(
          ({ kind, name, hidden }) =>
            kind === "field" && !hidden && memberOf(given as Record<string, unknown>, name) !== undefined,
        ).length;
  const [inThen, inOtherwise] = [present(member.then), present(member.otherwise)];
  return inThen > 0 && inThen === inOtherwise && !holdsStruct(member) ? "either" : inThen > inOtherwise;
}

function encodeField({ encoder, frame, given, yields, shapes }: Job, member: MemberOf<"field">, here: Here): void {
  const { type, name, hidden, yielded } = member;
  let value: unknown;
  if (hidden || given === ZEROS) value = ZEROS;
  else if (yields) value = yielded ? given : undefined;
  else value = memberOf(given as Record<string, unknown>, name);
  const inside = { ...here, path: yielded ? here.path : { parent: here.path, step: name, unyielded: yields } };
  const canBeFilled =
    type.kind === "checked" || isPointer(type) || encoder.mentioned.has(name) || !isNumberType(unwrap(type));
  if (value === undefined && !canBeFilled && !here.inView && !member.isView) refuse(inside.path, "is missing");
  if (member.isView && value === undefined && !here.inView && !yields && !givesView(member, given as object))
    refuse(inside.path, "is missing, and so is every view over it");
  const written = member.isView ? encodeView(encoder, member, value, inside) : encodeType(encoder, type, value, inside);
  here.position = inside.position;
  if (!isPointer(type)) frame.fields.set(member.slot, written);
  if (yielded || (!yields && !hidden)) shapes.set(yielded ? YIELD : name, written.shape);
}

/** A yield of an expression runs backwards if one field decides it, and rises or falls with it. */
function settleYield({ encoder, frame, given, shapes }: Job, here: Here): void {
  const member = frame.lets.get(frame.slot(YIELD))?.member;
  if (!member || member.direct || given === undefined || given === ZEROS) return;
  const { type } = member.value;
  const numeric =
    type.kind === "int" || type.kind === "exact" || typeof given === "number" || typeof given === "bigint";
  const named = type.kind === "int" && typeof given === "string" ? type.enum?.values.get(given) : undefined;
  const primitive = given === null || typeof given === "string" || typeof given === "boolean";
  if (!numeric && !primitive) refuse(here.path, `is what 'yield ${member.label}' gives, which cannot be run backwards`);
  const target = named ?? (numeric ? encoder.at(here.path, () => exactNumber(given)) : (given as Value));
  const blank = encoder.blanks.findLast(
    ({ isFilled, buffer, start }) => !isFilled && buffer === here.buffer && start >= frame.here.position,
  );
  if (blank && !numeric) refuse(here.path, `is what 'yield ${member.label}' gives, which cannot be run backwards`);
  const value = encoder.settle(() => frame.member(YIELD), target, here, `is ${describeGiven(given)}`);
  if (!equals(value, target)) refuse(here.path, `is ${describeGiven(given)}, but the layout yields ${describe(value)}`);
  if (!encoder.evaluator.hasLookedAhead) return;
  const numberOf = (read: unknown): Value =>
    (type.kind === "int" && typeof read === "string" ? type.enum?.values.get(read) : undefined) ?? exactNumber(read);
  shapes.set(YIELD, new Guessed((read) => read === given || (numeric && equals(numberOf(read), target))));
}
