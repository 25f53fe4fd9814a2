// A struct's function, for each mode, and for `probe`: a skim that leaves its frame in `r.frame`.
import { MID_BYTE } from "../../language/check/bit-order";
import {
  ASPECTS,
  YIELD,
  type Aspect,
  type Member,
  type MemberOf,
  type NamedMember,
  type Slot,
  type Struct,
} from "../../language/program";
import { mayDivideByZero } from "../../language/sizes";
import { isPointer, lazyBlockOf, slotMembers } from "../../language/traverse";
import { Machine, MAX_DEPTH } from "../runtime/machine";
import { cellIndex, isOnDemand } from "../runtime/sites";
import {
  evaluate,
  fail,
  functionEnv,
  guarded,
  lines,
  literal,
  mark,
  order,
  reports,
  slotVariable,
  writeKey,
  type Env,
  type Mode,
  type Unit,
  type Want,
} from "./env";
import { condition, count, expression } from "./expressions";
import { passOverHoles } from "./holes";
import { emitLazyBlock, emitLazyField, emitLazyIf, emitLink, onLazyFault } from "./lazy";
import { propertyKey } from "./numbers";
import { canOnlyRunOut, emitStretch, groupStretches } from "./stretches";
import { emitType } from "./types";
import { surelyRead } from "./usage";
import { emitView } from "./views";

const outVariable = (slot: Slot): string => `out${slot.index}`;
/** Each level above may come down this far again, so a descent to the limit counts as much work. */
const DESCENT_STEPS = 16 * MAX_DEPTH;
const TOO_DEEP = `it is nested more than ${MAX_DEPTH} levels deep`;

export function structBody(unit: Unit, struct: Struct, job: Mode | "probe"): string {
  const mode = job === "probe" ? "skim" : job;
  const env = functionEnv(unit, mode, "members");
  const generate = (): string => emitBlock({ ...env, depth: "d + 1" }, struct.members);
  unit.needsFrame = job === "probe";
  let members = generate();
  // Members that were generated before the need for a frame came up have not put their values in it.
  if (unit.needsFrame && job !== "probe") members = generate();

  const { needsFrame } = unit;
  const slots = [...struct.slots.values()];
  const yields = struct.slots.has(YIELD);
  const shown = yields ? [] : slots.filter(({ members: [first] }) => first && !first.hidden);
  const variables = slots.flatMap((slot) => wanted(unit, slot).map((aspect) => slotVariable(slot, aspect)));
  if (mode === "read") variables.push(...(yields ? ["yielded"] : shown.map(outVariable)));
  return lines(
    needsFrame &&
      `const F = new Frame(${unit.constant(struct)}, r, s, f, c, p, end, d, i, a), V = (F.cells = new Array(${slots.length}));`,
    job === "probe" && "F.isTwin = true;",
    variables.length > 0 && `let ${variables.join(", ")};`,
    ...struct.params.map(
      (slot, i) =>
        wanted(unit, slot).includes("value") && `${slotVariable(slot, "value")} = a[${i}]; ${store(unit, slot)}`,
    ),
    mode === "write" && !yields && "w.openObject();",
    "members: {",
    `if (d > ${MAX_DEPTH}) { r.spend(${DESCENT_STEPS}); ${fail(env, literal(TOO_DEEP))} }`,
    members,
    "}",
    // A struct or an array that failed halfway still has what was read of it.
    needsFrame && `if (r.failed) { ${slots.map((slot) => store(unit, slot)).join("")} }\nF.end = p;`,
    job === "probe" && "r.frame = F;",
    mode === "trace" && "t.close(s, p);",
    mode === "write" && !yields && "w.closeObject();",
    mode === "read" && (yields ? "r.out = yielded;" : buildObject(unit, shown)),
    "return p;",
  );
}

/** The aspects of a slot that this function keeps in variables. */
function wanted(unit: Unit, slot: Slot): Aspect[] {
  const shared = unit.needsFrame ? unit.compiler.usage.shared(slot) : [];
  return ASPECTS.filter((aspect) => unit.live.has(slotVariable(slot, aspect)) || shared.includes(aspect));
}

function store(unit: Unit, slot: Slot): string {
  const shared = unit.needsFrame ? unit.compiler.usage.shared(slot) : [];
  return shared.map((aspect) => `V[${cellIndex(slot, aspect)}] = ${slotVariable(slot, aspect)};`).join(" ");
}

/** One literal gives every record the same shape at once, which is much faster than adding to an empty object. */
function buildObject(unit: Unit, slots: Slot[]): string {
  const conditional = slots.findIndex(({ members }) => members.some(({ guards }) => guards.length > 0));
  const leading = conditional < 0 ? slots : slots.slice(0, conditional);
  const rest = slots.slice(leading.length);
  const slow = `r.out = objectOf(${unit.constant(slots.map(({ name }) => name))}, [${slots.map(outVariable).join(", ")}]);`;
  if (rest.some(({ name }) => name === "__proto__")) return slow;
  return lines(
    `if (${["true", ...leading.map((slot) => `${outVariable(slot)} !== undefined`)].join(" && ")}) {`,
    `const object = { ${leading.map((slot) => `${propertyKey(slot.name)}: ${outVariable(slot)}`).join(", ")} };`,
    ...rest.map(
      (slot) => `if (${outVariable(slot)} !== undefined) object[${literal(slot.name)}] = ${outVariable(slot)};`,
    ),
    "r.out = object;",
    `} else ${slow}`,
  );
}

function emitBlock(outer: Env, members: Member[]): string {
  // Each `endian` that the data chooses starts a new context, which holds to the end of the block.
  let env = outer;
  const steps = groupStretches(members).map((member) => {
    const before = env;
    if (member.kind === "endian") env = { ...env, context: env.unit.name("c") };
    const { context } = env;
    return () =>
      member.kind === "stretch" ? emitStretch(before, member, emitField) : emitMember(before, member, context);
  });
  const code = steps.reduceRight((after: string[], step) => (after.push(step()), after), []).reverse();
  const nested = members !== outer.unit.struct?.members;
  return lines(...code, nested && env !== outer && outer.unit.needsFrame && `F.now = ${outer.context};`);
}

function enter(env: Env, member: NamedMember): string | false {
  return reports(env.mode) && `P[d] = ${Machine.code(member)};`;
}

function emitMember(env: Env, member: Member, nextContext: string): string {
  const { unit, context } = env;
  // A test looks for problems, and what may not apply has none.
  if (env.mode === "test" && env.isLazy && "slot" in member && unit.compiler.usage.isTentative(member)) return "";
  switch (member.kind) {
    case "field":
      return emitField(env, member);
    case "let":
      return emitLet(env, member);
    case "if": {
      if (member.isLazy) return emitLazyBlock(env, member, (inside) => emitBlock(inside, member.then));
      const [otherwise, then] = [member.otherwise, member.then].map((block) => emitBlock(env, block));
      if (env.isLazy) return lines(enter(env, member.origin), emitLazyIf(env, member, then, otherwise));
      const holds = unit.name("holds");
      return lines(
        enter(env, member.origin),
        evaluate(env, holds, () => condition(env, member.condition)),
        `if (${holds}) {\n${then}\n} else {\n${otherwise}\n}`,
      );
    }
    case "align":
      return lines(enter(env, member.origin), emitAlign(env, member));
    case "endian":
      return lines(
        enter(env, member.origin),
        evaluate(
          env,
          nextContext,
          () => `{ base: ${context}.base, little: ${condition(env, member.little)}, previous: ${context}.previous }`,
        ),
        unit.needsFrame && `F.now = ${nextContext};`,
      );
    case "boundary": {
      const changes = `p % 8 !== 0 && ${order(env, member.from)} !== ${order(env, member.to)}`;
      return lines(enter(env, member.origin), `if (${changes}) ${fail(env, literal(MID_BYTE.toLowerCase()))}`);
    }
  }
}

/** Padding that the data's end cuts off is not missed: many writers leave it out after the last record. */
function emitAlign(env: Env, { amount, unit: scale }: MemberOf<"align">): string {
  const [step, target] = ["step", "target"].map((stem) => env.unit.name(stem));
  return lines(
    evaluate(env, step, () => `${scale} * ${count(env, amount, "the alignment")}`),
    `const ${target} = ${step} === 0 ? p : Math.min(end, p + modulo(${env.context}.base - p, Math.min(${step}, 2 ** 52)));`,
    env.mode === "check" && `if (p < ${target}) r.job.onGap?.(s, p, ${target});`,
    `p = ${target};`,
  );
}

/** How a member is walked: what is left out of the value is only checked. */
function outputOf(env: Env, member: MemberOf<"field" | "let">): { mode: Mode; out?: string; key?: string } {
  if (env.mode !== "read" && env.mode !== "write") return { mode: env.mode };
  const yields = member.slot.struct.slots.has(YIELD);
  const shown = yields ? (member.kind === "field" ? member.yielded : member.slot.name === YIELD) : !member.hidden;
  if (!shown) return { mode: "check" };
  if (env.mode === "read") return { mode: "read", out: yields ? "yielded" : outVariable(member.slot) };
  return { mode: "write", key: yields ? undefined : writeKey(env, member.name) };
}

/** Notes where an on-demand member stands, for when it is asked for. */
function reach(env: Env, member: MemberOf<"field" | "let">): string | false {
  const { unit } = env;
  const isNamed = unit.needsFrame && unit.compiler.usage.shared(member.slot).length > 0;
  return isNamed && !env.isLazy && `F.reach(${member.id}, p, ${env.context});`;
}

function emitField(env: Env, member: MemberOf<"field">): string {
  const { unit } = env;
  const { slot, type } = member;
  const { mode, out, key } = outputOf(env, member);
  const pointer = isPointer(type);
  const want: Want = { out };
  if (!pointer) for (const aspect of wanted(unit, slot)) want[aspect] = slotVariable(slot, aspect);
  const entry = enter(env, member) || undefined;
  const entersLate = canOnlyRunOut(env, type);
  const emit = (inside: Env): string => (member.isView ? emitView : emitType)(inside, type, want);
  const inside = { ...env, mode, entry: entersLate ? entry : undefined, publish: pointer ? "" : store(unit, slot) };
  const read = env.isLazy ? emitLazyField(inside, emit) : emit(inside);
  return lines(
    !entersLate && entry,
    pointer && reach(env, member),
    mode === "trace" && `t.open(${unit.constant(member)}, s, p);`,
    key,
    member.hidden ? passOverHoles({ ...env, mode }, type, want, read) : read,
    !pointer && store(unit, slot),
    mode === "trace" && "t.close(s, p);",
  );
}

/** A `let` takes no bits, so only a division by zero in it ends a window. A skim can leave out any other. */
function emitLet(outer: Env, member: MemberOf<"let">): string {
  const { unit } = outer;
  const { slot, value } = member;
  const { mode, out, key } = outputOf(outer, member);
  const env = { ...outer, mode };
  const variable = slotVariable(slot, "value");
  const kept =
    unit.live.has(variable) || (unit.compiler.usage.usesPrevious(slot.struct) && wanted(unit, slot).includes("value"));
  const divides = mayDivideByZero(value);
  if (member.direct || (mode === "skim" && !kept && !divides)) return reach(env, member) || "";

  const type = unit.constant(value.type);
  const statement = (): string => {
    const code = expression(env, value);
    const show = lines(
      out && `${out} = toPlain(value, ${type});`,
      mode === "write" && `${key ?? ""} writeValue(w, value, ${type});`,
    );
    return lines(
      `const value = ${code};`,
      wanted(unit, slot).includes("value") && `${variable} = value; ${store(unit, slot)}`,
      emitLink(env, member, show),
      mode === "trace" && "t.computed(value);",
    );
  };
  const onFault = `${divides ? `if (e.fatal) ${fail(env, "e.message")}` : ""} ${mark(env, ["s", "p", "p"], "e.message")}`;
  return lines(
    enter(env, member),
    reach(env, member),
    mode === "trace" && `t.open(${unit.constant(member)}, s, p);`,
    `{ ${guarded(env, statement, env.isLazy ? onLazyFault(env) : onFault)} }`,
    mode === "trace" && "t.close(s, p);",
  );
}

const placeId = (member: MemberOf<"field" | "let">): number => (lazyBlockOf(member)?.origin ?? member).id;

/** A failure deep in a struct that holds itself takes the yield of each level above. A throw for each is too slow. */
function leaveIfUnread({ value, slot: { struct } }: MemberOf<"let">): string | false {
  const tests = surelyRead(value)
    .filter((slot) => slot.struct === struct && !slot.members.some(isOnDemand))
    .map((slot) => `f.cells[${cellIndex(slot, "value")}] === undefined`);
  return tests.length > 0 && `if (f.end !== undefined && (${tests.join(" || ")})) break member;`;
}

/** Works out a `let` or an `at` member from its struct's frame, `f`, alone. */
export function resolverBody(unit: Unit, slot: Slot, aspect: Aspect): string {
  const env: Env = { ...functionEnv(unit, "skim", "member"), depth: "d + 1", early: true };
  const onDemand = slotMembers(slot.struct.members).filter((member) => member.slot === slot && isOnDemand(member));
  const attempts = onDemand.map((member) => {
    const conditions = member.guards.map(
      ({ member: branch, holds }) => `${holds ? "" : "!"}${condition(env, branch.condition)}`,
    );
    // Reaching a lazy block says nothing of the conditions inside it.
    const block = member.guards.findIndex((guard) => guard.member.isLazy);
    const [guards, lazyGuards] = block < 0 ? [conditions, []] : [conditions.slice(0, block), conditions.slice(block)];
    return lines(
      "member: {",
      `const place = f.placeOf(${placeId(member)});`,
      "let p = place ? place.position : NaN, c = place ? place.context : f.now;",
      guards.length > 0 && `if (!place && (reached || !(${guards.join(" && ")}))) break member;`,
      lazyGuards.length > 1 && `if (!(${lazyGuards.join(" && ")})) break member;`,
      member.kind === "let" && slot.name === YIELD && leaveIfUnread(member),
      member.kind === "field"
        ? emitType(env, member.type, { [aspect]: "cell" })
        : aspect === "value" && `cell = ${expression(env, member.value)};`,
      "}",
    );
  });
  return lines(
    "const { stream: s, limit: end, depth: d, index: i } = f;",
    "let cell;",
    // Once a branch has been taken its conditions are not asked again: they may depend on where they stood.
    `const reached = ${["false", ...onDemand.map((member) => `f.placeOf(${placeId(member)})`)].join(" || ")};`,
    ...attempts,
    "return cell;",
  );
}
