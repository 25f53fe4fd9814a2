// Where a struct or an array is used. Each has functions of its own, which these call.
import { YIELD, type TypeOf } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import type { WalkMode } from "./compiler";
import { evaluate, here, lines, type Env, type Want } from "./env";
import { expression } from "./expressions";
import { emitCount } from "./runs";
import { loopParts } from "./usage";

/** A trace stops at a struct or an array, and only skims it. */
const innerMode = ({ mode }: Env): WalkMode => (mode === "trace" ? "skim" : mode);

function afterCall(env: Env, want: Want): string {
  return lines(want.out && `${want.out} = r.out;`, `if (r.failed) break ${env.exit};`);
}

export function emitStructUse(env: Env, type: TypeOf<"struct">, want: Want): string {
  const { unit, position } = env;
  const { compiler } = unit;
  const { struct } = type;
  const mode = innerMode(env);
  const args = type.args.length > 0 ? unit.name("args") : "undefined";
  const frame = (): string => (compiler.usage.structReachesUp(struct) ? unit.frame() : "undefined");
  const call = (job: WalkMode | "probe"): string =>
    `${compiler.structName(struct, job)}(${here(env, frame())}, ${args})`;
  const site = (): string => `new Frame(${unit.constant(struct)}, ${here(env, frame())}, ${args})`;
  const yields = struct.slots.has(YIELD);
  const prelude = lines(
    type.args.length > 0 && evaluate(env, args, () => `[${type.args.map((arg) => expression(env, arg)).join(", ")}]`),
    env.mode === "trace" && `t.composite(${unit.constant(type)}, ${site()}, ${Boolean(env.endless)});`,
  );
  const measures = mode !== "skim" || !env.endless;
  const probed = `${want.value} = r.frame${yields ? ".yielded()" : ""};`;
  if (want.value && mode === "skim" && measures) {
    // One pass gives both the end and the values.
    const failed = unit.name("failed");
    return lines(
      prelude,
      `${position} = ${call("probe")};`,
      `const ${failed} = r.failed; r.recover();`,
      probed,
      `if (${failed}) { r.failed = true; break ${env.exit}; }`,
    );
  }
  // With `$previous`, a frame that was read late would need the whole chain before it.
  const value =
    want.value &&
    (yields || compiler.usage.usesPrevious(struct)
      ? `if (!r.halted) { ${call("probe")}; r.recover(); ${probed} }`
      : `${want.value} = ${site()};`);
  if (!measures) return lines(prelude, value);
  const walk = lines(`${position} = ${call(mode)};`, afterCall(env, want));
  const bits = mode === "skim" ? fixedBits(type) : undefined;
  return lines(
    prelude,
    value,
    bits === undefined ? walk : `if (${env.end} - ${position} >= ${bits}) ${position} += ${bits}; else { ${walk} }`,
  );
}

function arrayFrame({ unit }: Env, type: TypeOf<"array">): string {
  return unit.compiler.usage.needs(loopParts(type), "up") ? unit.frame() : "undefined";
}

export function arrayCall(env: Env, type: TypeOf<"array">, mode: WalkMode, count: string): string {
  return `${env.unit.compiler.arrayName(type, mode)}(${here(env, arrayFrame(env, type))}, ${count})`;
}

export function emitArrayUse(env: Env, type: TypeOf<"array">, want: Want): string {
  const { unit, position } = env;
  const { extent } = type;
  const mode = innerMode(env);
  const counted = extent.kind === "count" || extent.kind === "prefix";
  const count = counted ? unit.name("count") : "undefined";
  const site = (): string => `new ArrayView(${unit.constant(type)}, ${here(env, arrayFrame(env, type))}, ${count})`;
  return lines(
    counted && emitCount(env, extent, count, "the count"),
    want.value && lines(`${want.value} = ${site()};`, env.publish),
    env.mode === "trace" && `t.composite(${unit.constant(type)}, ${site()}, ${Boolean(env.endless)});`,
    (mode !== "skim" || !env.endless) &&
      lines(
        `${position} = ${arrayCall(env, type, mode, count)};`,
        want.value && `${want.value}.walkedTo = ${position};`,
        afterCall(env, want),
        want.value && extent.kind === "until" && `${want.value}.endAt(r.count, ${position}, r.last);`,
      ),
  );
}
