// The clauses: `size`, `at`, `via`, and checks.
import { inputBitsPerBit, TRANSFORMS } from "../../codecs/transforms";
import { ASPECTS, type Type, type TypeOf } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { isSafeInt } from "../../language/values/value-type";
import {
  contain,
  evaluate,
  fail,
  guarded,
  lines,
  localVariable,
  mark,
  order,
  rebase,
  reports,
  requireBits,
  spanLiteral,
  wantsContent,
  type Env,
  type Want,
} from "./env";
import { condition, count, expression, fallible, startCell } from "./expressions";
import { emitType } from "./types";

/** Whether finding where things end is all that this mode does with what is inside a window. */
const onlyMeasures = ({ mode }: Env): boolean => mode === "skim" || mode === "trace";

export function emitWindow(env: Env, type: TypeOf<"window">, want: Want): string {
  const { unit, mode, stream, position, end } = env;
  const [bits, start, limit] = ["bits", "start", "limit"].map((stem) => unit.name(stem));
  const measure = evaluate(env, bits, () => `${type.unit} * ${count(env, type.size, "the size")}`);
  const span = want.span && `${want.span} = ${spanLiteral(env, start)};`;
  if (mode === "skim" && !wantsContent(want)) {
    return lines(
      measure,
      requireBits(env, bits),
      span && `const ${start} = ${position};`,
      `${position} += ${bits};`,
      span,
    );
  }
  const cut = `${limit} - ${start} < ${bits}`;
  return lines(
    measure,
    `const ${start} = ${position}, ${limit} = Math.min(${end}, ${start} + ${bits});`,
    reports(mode) && `if (${cut}) r.markShort(${env.depth}, ${stream}, ${start}, ${limit}, ${bits});`,
    mode === "test" && `if (${cut}) { r.failed = true; break ${env.exit}; }`,
    emitInside(env, type.inner, want, { start, limit, after: limit }),
    span,
    `if (${cut}) { r.failed = true; break ${env.exit}; }`,
  );
}

/** Reads a type between `start` and `limit`, and goes on at `after`. */
function emitInside(env: Env, type: Type, want: Want, bounds: Record<"start" | "limit" | "after", string>): string {
  const { unit, mode, stream } = env;
  const { start, limit, after } = bounds;
  const [inside, exit] = ["p", "window"].map((stem) => unit.name(stem));
  const { declaration, context } = rebase(env, start);
  const inner = { ...env, context, position: inside, end: limit, exit, endless: onlyMeasures(env) };
  return lines(
    mode === "trace" && `t.measured(${stream}, ${after});`,
    declaration,
    `let ${inside} = ${start};`,
    `${exit}: {\n${emitType(inner, type, { ...want, span: undefined })}\n}`,
    mode === "check" && `if (${inside} < ${after}) r.job.onGap?.(${stream}, ${inside}, ${after});`,
    `${env.position} = ${after};`,
    contain(env),
  );
}

export function emitEnded(env: Env, type: TypeOf<"ended">, want: Want): string {
  const { unit, position, end } = env;
  const [found, start] = ["ending", "start"].map((stem) => unit.name(stem));
  const ending = unit.constant(type.ending);
  const find = `findEnding(r, ${spanLiteral(env, position, end)}, ${ending}, ${order(env, type.lsb)})`;
  const after = type.sized ? end : `${found}.after`;
  return lines(
    evaluate(env, found, () => fallible(env, find)),
    `if (!${found}) ${fail(env, `neverComes(${ending}.terminator)`, end)}`,
    env.mode === "skim" && !wantsContent(want)
      ? `${position} = ${after};`
      : lines(
          `const ${start} = ${position};`,
          emitInside(env, type.inner, want, { start, limit: `${found}.limit`, after }),
        ),
  );
}

/** Writers leave any offset beside a count of zero. If there is something to read after all, it is missed at the end. */
function mayBeEmpty(type: Type): boolean {
  const isCounted = (type.kind === "array" || type.kind === "run") && type.extent.kind === "count";
  return (isCounted || type.kind === "window") && !fixedBits(type);
}

/** A pointer is read on demand, so nothing that goes wrong beyond it can end the struct that holds it. */
export function emitPointer(outer: Env, type: TypeOf<"pointer">, want: Want): string {
  const { unit, mode } = outer;
  if (mode === "skim" && !wantsContent(want) && !want.span) return "";
  const [stream, target, inside, exit] = ["s", "target", "p", "pointer"].map((stem) => unit.name(stem));
  const from = unit.name("from");
  const env = { ...outer, exit };
  const { declaration, context } = rebase(env, type.within ? `${from}.start` : "0");
  const inner = {
    ...env,
    stream,
    context,
    position: inside,
    end: type.within ? `${from}.end` : `${stream}.size`,
    endless: onlyMeasures(env),
    early: false,
  };
  const leave = guarded(env, () => {
    const offset = expression(env, type.offset);
    const origin = type.within
      ? `windowOf(${expression(env, type.within)})`
      : type.from
        ? startCell(env, type.from)
        : spanLiteral(env, "0", `${env.stream}.size`);
    // An expression goes only as far as it names, so a ring cannot hold it.
    const mayRing = !type.isLazy || mode !== "skim";
    const isPulledBack = type.isLazy && !type.from && mayBeEmpty(type.inner);
    unit.fallible = true;
    return lines(
      `${from} = ${origin};`,
      `${target} = ${from}.start + ${type.unit} * ${isSafeInt(type.offset.type) ? offset : `toOffset(${offset})`};`,
      isPulledBack && `const wasPastEnd = ${target} > ${from}.end; if (wasPastEnd) ${target} = ${from}.end;`,
      `${stream} = follow(r, ${unit.constant(type)}, ${from}, ${target}, ${env.stream}, ${unit.frame()}, ${env.index}, ${mayRing}, ${isPulledBack ? "wasPastEnd" : false});`,
    );
  });
  const claimed = `r.job.onPointer?.(() => r.steps(${env.depth}), ${spanLiteral(inner, target)});`;
  return lines(
    `${exit}: {`,
    `let ${stream}, ${target}, ${from};`,
    leave,
    mode === "trace" && `t.pointer(${stream}, ${target});`,
    declaration,
    `let ${inside} = ${target};`,
    `${exit}_target: {\n${emitType({ ...inner, exit: `${exit}_target` }, type.inner, want)}\n}`,
    mode === "check" && claimed,
    mode === "trace" && `t.leftPointer(${stream}, ${inside});`,
    "}",
    contain(outer),
  );
}

export function emitVia(env: Env, type: TypeOf<"via">, want: Want): string {
  const { unit, mode, position, end } = env;
  const [result, start, inside, exit] = ["via", "start", "p", "transformed"].map((stem) => unit.name(stem));
  const stream = `${result}.stream`;
  // With no size, and no transform that finds an end, the type inside decides how much is taken.
  const followsInner = !type.sized && type.steps.every(({ name }) => TRANSFORMS[name].length === "kept");
  const { declaration, context } = rebase(env, "0");
  const inner = {
    ...env,
    stream,
    context,
    position: inside,
    end: `${stream}.size`,
    exit,
    endless: onlyMeasures(env) && !followsInner,
  };
  const consumed = followsInner ? `${inputBitsPerBit(type.steps)} * ${inside}` : `${result}.consumed`;
  const taken = type.sized ? end : `${start} + ${consumed}`;
  return lines(
    `const ${start} = ${position};`,
    evaluate(env, result, () => {
      const keys = type.steps.map(({ key }) => (key ? expression(env, key) : "[]"));
      unit.fallible = true;
      return `unpack(r, ${unit.constant(type)}, ${spanLiteral(env, start, end)}, ${order(env, type.lsb)}, [${keys.join(", ")}])`;
    }),
    `if (${result}.error) ${mark(env, [env.stream, start, end], `${result}.error`)}`,
    want.decoded && `${want.decoded} = bytesAt(${stream}, 0, ${stream}.space.byteLength, false);`,
    mode === "trace" && !followsInner && `t.measured(${env.stream}, ${taken});`,
    mode === "trace" && `t.via(${stream}, ${followsInner});`,
    declaration,
    `let ${inside} = 0;`,
    `${exit}: {\n${emitType(inner, type.inner, { ...want, decoded: undefined })}\n}`,
    `${position} = ${taken};`,
    mode === "trace" && `t.measured(${env.stream}, ${position});`,
    followsInner &&
      mode !== "skim" &&
      `{ const flaw = ${result}.verify?.(${inside}); if (flaw) ${mark(env, [env.stream, start, position], "flaw")} }`,
    followsInner ? `if (r.failed) break ${env.exit};` : contain(env),
    !type.sized && `if (${result}.error) { r.failed = true; break ${env.exit}; }`,
  );
}

export function emitChecked(env: Env, type: TypeOf<"checked">, want: Want): string {
  if (env.mode === "skim") return emitType(env, type.inner, want);
  const { unit } = env;
  const [value, raw, span] = (["value", "raw", "span"] as const).map((aspect) => localVariable(type.it, aspect));
  const where: [string, string, string] = [`${span}.stream`, `${span}.start`, `${span}.end`];
  const self = unit.constant(type);
  const checks = type.checks.map((check, i) => {
    const test = (): string => {
      const inside = { ...env, checked: () => span };
      if (check.kind === "where")
        return `if (!${condition(inside, check.condition)}) ${mark(env, where, `unmet(${self}, ${i}, ${value})`, `{ source: ${unit.constant(check.condition)} }`)}`;
      const found = type.it.type.kind === "register" ? raw : value;
      const primitive =
        type.it.type.kind === check.expected.type.kind && ["int", "text", "bool"].includes(type.it.type.kind);
      unit.live.add(found);
      unit.fallible ||= !primitive;
      // A flag may be compared with 0 or 1.
      const compared = type.it.type.kind === "bool" && check.expected.type.kind === "int" ? `Number(${found})` : found;
      return lines(
        `const expected = ${expression(inside, check.expected)};`,
        `if (${primitive ? `${found} !== expected` : `!equals(${compared}, expected)`}) ${mark(env, where, `mismatch(${self}, ${i}, ${found}, expected)`, `{ expected, source: ${unit.constant(check.expected)} }`)}`,
      );
    };
    return `{ ${guarded(env, test, mark(env, where, '"cannot be checked: " + e.message'))} }`;
  });

  // What is wanted from outside is filled first, so that it is there even if the type fails halfway.
  const own = ASPECTS.filter((aspect) => aspect === "span" || unit.live.has(localVariable(type.it, aspect)));
  const filled = Object.fromEntries(own.map((aspect) => [aspect, want[aspect] ?? localVariable(type.it, aspect)]));
  const present = own
    .filter((aspect) => aspect === "span" || aspect === "value")
    .map((aspect) => `${localVariable(type.it, aspect)} !== undefined`);
  return lines(
    "{",
    `let ${ASPECTS.map((aspect) => localVariable(type.it, aspect)).join(", ")};`,
    env.mode === "trace" && "t.expectCheck();",
    emitType(env, type.inner, { ...want, ...filled }),
    ...own.map((aspect) => want[aspect] && `${localVariable(type.it, aspect)} = ${want[aspect]};`),
    `if (${[...present, ...(env.mode === "trace" ? ["t.verifies()"] : [])].join(" && ")}) {`,
    ...checks,
    "}",
    "}",
  );
}
