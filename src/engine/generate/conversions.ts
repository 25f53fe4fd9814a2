// `as(…)`. What cannot be converted is null in the value, so that an array's other elements keep their places.
import { ASPECTS, type TypeOf } from "../../language/program";
import { guarded, lines, localVariable, mark, type Env, type Want } from "./env";
import { expression } from "./expressions";
import { emitType } from "./types";

export function emitConverted(env: Env, type: TypeOf<"converted">, want: Want): string {
  const { unit, mode } = env;
  if (mode === "skim" && !want.value) return emitType(env, type.source, want);
  const [start, result] = ["start", "converted"].map((stem) => unit.name(stem));
  const [stored, raw] = (["value", "raw"] as const).map((aspect) => localVariable(type.it, aspect));
  const convert = guarded(
    env,
    () => `${result} = ${expression(env, type.value)};`,
    mark(env, [env.stream, start, env.position], "e.message"),
  );
  const aspects = ASPECTS.filter(
    (aspect) => aspect === "value" || want[aspect] || unit.live.has(localVariable(type.it, aspect)),
  );
  const source = emitType(
    { ...env, mode: mode === "read" || mode === "write" ? "check" : mode, endless: false },
    type.source,
    Object.fromEntries(aspects.map((aspect) => [aspect, localVariable(type.it, aspect)])),
  );
  const valueType = unit.constant(type.value.type);
  return lines(
    "{",
    `const ${start} = ${env.position};`,
    `let ${result}, ${ASPECTS.map((aspect) => localVariable(type.it, aspect)).join(", ")};`,
    source,
    `if (${stored} !== undefined) { ${convert} }`,
    want.value && `${want.value} = ${type.value.type.kind === "null" ? "null" : result};`,
    want.raw && `${want.raw} = ${raw};`,
    want.out && `${want.out} = toPlain(${result} ?? null, ${valueType});`,
    mode === "write" && `writeValue(w, ${result} ?? null, ${valueType});`,
    mode === "trace" && `t.converted(${unit.constant(type)}, ${result});`,
    "}",
  );
}
