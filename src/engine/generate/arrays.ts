// An array's loop, for each mode, and for `seek`: a skim that starts and stops at a cursor.
import { ASPECTS, type Type, type TypeOf } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { STRIDE } from "../runtime/array-index";
import { TOO_MUCH_WORK } from "../runtime/messages";
import type { WalkMode } from "./compiler";
import {
  fail,
  functionEnv,
  guarded,
  lines,
  literal,
  localVariable,
  reports,
  type Env,
  type Mode,
  type Unit,
  type Want,
} from "./env";
import { condition } from "./expressions";
import { endAtHole } from "./holes";
import { passStrides } from "./strides";
import { emitType } from "./types";
import { loopParts } from "./usage";

export function arrayBody(unit: Unit, type: TypeOf<"array">, job: WalkMode | "seek"): string {
  const seeks = job === "seek";
  const mode = seeks ? "skim" : job;
  const env = functionEnv(unit, mode, "elements");
  const chained = unit.compiler.usage.needs(loopParts(type), "previous");
  const { extent } = type;

  const until =
    extent.kind === "until" &&
    guarded(env, () => {
      const holds = condition({ ...env, index: "(i - 1)" }, extent.condition);
      const it = localVariable(extent.it, "value");
      return `if (${holds}) { r.count = i; r.last = ${unit.live.has(it) ? it : "undefined"}; break elements; }`;
    });
  const want: Want = { out: mode === "read" ? "item" : undefined };
  if (extent.kind === "until") {
    for (const aspect of ASPECTS)
      if (unit.live.has(localVariable(extent.it, aspect))) want[aspect] = localVariable(extent.it, aspect);
  }
  if (chained) want.value ??= "value";
  const variables = Object.values(want).filter(Boolean);

  const stride = mode === "skim" && !chained ? unit.compiler.strideName(type) : undefined;

  // Plain elements are counted by multiplication, which would count a hole in.
  const { hasHoles } = unit.compiler;
  const hole = hasHoles && extent.kind === "rest" && isInert(type.element) ? endAtHole(env) : undefined;

  return lines(
    hole?.before,
    "const start = p, outer = c;",
    "let previous, older, index;",
    seeks ? "({ index: i, position: p, previous } = cursor);" : "i = 0;",
    seeks && "const { stopIndex, stopBit } = cursor;",
    job === "check" &&
      lines(
        `const keeper = d === 1 && r.job.keeper?.type === ${unit.constant(type)} ? r.job.keeper : undefined;`,
        "if (keeper) ({ index: i, position: p } = keeper.resume() ?? { index: i, position: p });",
      ),
    `let next = p + ${STRIDE};`,
    mode === "read" && `const items = ${roomFor(type)};\nlet filled = 0;`,
    mode === "write" && "w.openArray();",
    !chained && (!hasHoles || hole !== undefined || mode === "skim") && skipAhead(type, job),
    job === "test" && "const skipped = i;",
    "elements: for (;;) {",
    `if (p >= next) { ${atCheckpoint(unit, type, job)} next = p + ${STRIDE}; }`,
    chained && "c = { base: outer.base, little: outer.little, previous: { value: previous } };",
    stopBefore(env, type),
    type.resyncStep !== undefined && resync(env, type, type.resyncStep),
    seeks &&
      `cursor.index = i; cursor.position = p; ${chained ? "cursor.previous = previous;" : ""} if (i >= stopIndex) return p;`,
    reports(mode) && "P[d] = i;",
    "const from = p;",
    variables.length > 0 && `let ${variables.join(", ")};`,
    `element: {\n${emitType({ ...env, depth: "d + 1", exit: "element" }, type.element, want)}\n}`,
    mode === "read" && "if (item !== undefined) items[filled++] = item;",
    seeks && "if (p > stopBit) return p;",
    "i++;",
    "if (r.failed) break;",
    !fixedBits(type.element) &&
      !type.separator &&
      `if (p === from${extent.kind === "rest" ? "" : " && !r.spend()"}) ${fail(env, literal(extent.kind === "rest" ? NEVER_ENDS : TOO_MUCH_WORK))}`,
    until && want.value && `if (${want.value} === undefined) ${fail(env, '"an element has no value to test"')}`,
    until,
    type.separator && passSeparator(env, type, type.separator),
    // The element before last is out of reach from here on, and so is let go.
    chained && `previous = ${want.value}; if (older) older.value = undefined; older = c.previous;`,
    stride && passStrides(stride, type, seeks),
    "}",
    hole?.after,
    seeks && "cursor.index = i; cursor.position = p; cursor.ended = true;",
    // What is only tried may be tried again from each byte.
    job === "test" && "r.spend((i - skipped) / 64);",
    mode === "read" && "items.length = filled; r.out = items;",
    mode === "write" && "w.closeArray();",
    "return p;",
  );
}

/** With no separator after an element, an array that is open to end there does. */
function passSeparator(env: Env, { extent }: TypeOf<"array">, separator: Uint8Array): string {
  const isOpen = extent.kind === "rest" || extent.kind === "while";
  return lines(
    (extent.kind === "count" || extent.kind === "prefix") && "if (i >= a) break;",
    `if (!separatorFollows(s, p, end, ${env.unit.constant(separator)})) ${isOpen ? "break;" : fail(env, '"has no separator, and so no more elements, after element " + (i - 1)')}`,
    `p += ${8 * separator.length};`,
  );
}

/** An array that grows is copied again and again. The data must hold what room is made for, as a count may be wrong. */
function roomFor({ element, extent, resyncStep }: TypeOf<"array">): string {
  const bits = fixedBits(element);
  if (!bits || resyncStep || extent.kind === "until" || extent.kind === "while") return "[]";
  return `new Array(Math.min(${MOST_ROOM}, Math.floor((end - p) / ${bits})${extent.kind === "rest" ? "" : ", a"}))`;
}

const MOST_ROOM = 2 ** 22;
const NEVER_ENDS = "an element takes no bits, so the array would never end";

/** Whether reading a type can do nothing but run out of data. */
function isInert(type: Type): boolean {
  if (type.kind === "array") return !type.separator && isInert(type.element);
  if (type.kind === "struct")
    return type.struct.members.every((member) => member.kind === "field" && isInert(member.type));
  if (type.kind === "run") return !type.encoding;
  if (type.kind === "scaled" && (type.factor.kind !== "constant" || type.offset.kind !== "constant")) return false;
  return "base" in type ? isInert(type.base) : ["integer", "float", "boolean"].includes(type.kind);
}

/** Whole elements of a fixed size are passed by multiplication. The loop then deals with what is left. */
function skipAhead(
  { element, extent, resyncStep, separator }: TypeOf<"array">,
  job: WalkMode | "seek",
): string | undefined {
  const bits = fixedBits(element);
  if (!bits || resyncStep || separator || extent.kind === "until" || extent.kind === "while") return undefined;
  if (job !== "skim" && job !== "seek" && !((job === "check" || job === "test") && isInert(element))) return undefined;
  const limits = [`Math.floor((end - p) / ${bits})`];
  if (extent.kind !== "rest") limits.push("a - i");
  if (job === "seek") limits.push("cursor.stopIndex - i", `Math.floor((cursor.stopBit - p) / ${bits})`);
  return `const passed = Math.max(0, Math.min(${limits.join(", ")})); i += passed; p += passed * ${bits}; next = p + ${STRIDE};`;
}

function atCheckpoint(unit: Unit, type: TypeOf<"array">, job: WalkMode | "seek"): string {
  if (job === "check") return "keeper?.reach({ index: i, position: p, previous }); r.tick(s, p);";
  if (job !== "skim" && job !== "seek") return "r.tick(s, p);";
  return lines(
    `index ??= r.memory.index(arrayKey(r, ${unit.constant(type)}, s, outer, start, end, d, a));`,
    "if (index.record(i, p, previous)) r.pace(s, p);",
    job === "skim" &&
      "else { const last = index.before(Infinity, Infinity); if (last.position > p) ({ index: i, position: p, previous } = last); }",
  );
}

function stopBefore(env: Env, { extent, element }: TypeOf<"array">): string | undefined {
  if (extent.kind === "count" || extent.kind === "prefix") return "if (i >= a) break;";
  if (extent.kind === "while") return guarded(env, () => `if (!${condition(env, extent.condition)}) break elements;`);
  if (extent.kind === "until") return undefined;
  // Fewer than 8 bits that make no element are a gap.
  const bits = fixedBits(element);
  if (bits !== undefined) return `if (end - p < ${Math.max(1, Math.min(8, bits))}) break;`;
  const attempt = emitType({ ...env, mode: "skim", position: "q", depth: "d + 1", exit: "attempt" }, element, {});
  return lines(
    "if (end - p < 8) {",
    "if (p >= end) break;",
    "let q = p;",
    `attempt: {\n${attempt}\n}`,
    "if (r.failed || q === p) { r.recover(); break; }",
    "}",
  );
}

function resync(env: Env, { element, extent }: TypeOf<"array">, step: number): string {
  const attempt = emitType({ ...env, mode: "test", position: "q", depth: "d + 1", exit: "attempt" }, element, {});
  return lines(
    extent.kind !== "rest" && `if (p >= end) ${fail(env, '"the data ends before another sound element"')}`,
    "{",
    "let q = p;",
    `attempt: {\n${attempt}\n}`,
    "if (r.failed) {",
    `if (!r.recover()) ${fail(env, literal(TOO_MUCH_WORK))}`,
    `q = Math.min(end, p + ${step});`,
    env.mode === "check" && "r.job.onGap?.(s, p, q);",
    "p = q;",
    "continue;",
    "}",
    "}",
  );
}

/** One element, or the target of `peek` or `fits`. A probe leaves a cell for each aspect in `r.out`. */
export function elementBody(unit: Unit, type: Type, job: Mode | "probe"): string {
  const env = functionEnv(unit, job === "probe" ? "skim" : job, "element");
  const want: Want = job === "probe" ? Object.fromEntries(ASPECTS.map((aspect) => [aspect, aspect])) : {};
  return lines(
    job === "probe" && `let ${ASPECTS.join(", ")};`,
    job === "trace" && "t.open(i, s, p);",
    `element: {\n${emitType(env, type, want)}\n}`,
    job === "trace" && "t.close(s, p);",
    job === "probe" && `r.out = [${ASPECTS.join(", ")}];`,
    "return p;",
  );
}
