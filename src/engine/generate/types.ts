import type { Type, TypeOf } from "../../language/program";
import { emitArrayUse, emitStructUse } from "./composites";
import { emitConverted } from "./conversions";
import { evaluate, fail, guarded, lines, localVariable, spanLiteral, type Env, type Want } from "./env";
import { condition, expression } from "./expressions";
import { emitNumber } from "./numbers";
import { emitRun } from "./runs";
import { emitChecked, emitEnded, emitPointer, emitVia, emitWindow } from "./wrappers";

/** Statements that read one type at `env.position`, move past it and fill what is wanted, or break out. */
export function emitType(outer: Env, type: Type, want: Want): string {
  const env = want.span ? { ...outer, endless: false } : outer;
  if (env.mode === "skim" && env.endless && Object.values(want).every((variable) => !variable)) return "";
  switch (type.kind) {
    case "switch":
      return emitSwitch(env, type, want);
    case "window":
      return emitWindow(env, type, want);
    case "pointer":
      return emitPointer(env, type, want);
    case "checked":
      return emitChecked(env, type, want);
    case "invalid":
      throw new Error("a layout with errors cannot be compiled");
  }
  if (!want.span) return emitInPlace(env, type, want);
  const start = env.unit.name("start");
  return lines(
    `const ${start} = ${env.position};`,
    emitInPlace(env, type, { ...want, span: undefined }),
    `${want.span} = ${spanLiteral(env, start)};`,
  );
}

function emitInPlace(
  env: Env,
  type: Exclude<Type, { kind: "switch" | "window" | "pointer" | "checked" | "invalid" }>,
  want: Want,
): string {
  switch (type.kind) {
    case "run":
      return emitRun(env, type, want);
    case "array":
      return emitArrayUse(env, type, want);
    case "struct":
      return emitStructUse(env, type, want);
    case "converted":
      return emitConverted(env, type, want);
    case "ended":
      return emitEnded(env, type, want);
    case "via":
      return emitVia(env, type, want);
    default:
      return emitNumber(env, type, want);
  }
}

function emitSwitch(env: Env, type: TypeOf<"switch">, want: Want): string {
  const { unit } = env;
  const subject = localVariable(type.subject, "value");
  const chosen = unit.name("arm");
  const fallback = type.arms.findIndex(({ test }) => !test);
  const arms = fallback < 0 ? type.arms : type.arms.slice(0, fallback + 1);
  const choose = (): string =>
    arms
      .map(({ test }, i) => `if (${test ? condition(env, test) : "true"}) { ${chosen} = ${i}; break ${chosen}; }`)
      .join("\n");
  const cases = arms.map((arm, i) => `case ${i}: {\n${emitType(env, arm.type, want)}\nbreak;\n}`);
  return lines(
    "{",
    evaluate(env, subject, () => expression(env, type.value)),
    `let ${chosen} = -1;`,
    guarded(env, () => `${chosen}: { ${choose()} }`),
    `switch (${chosen}) {`,
    ...cases,
    fallback < 0 && `default: ${fail(env, `noArm(${subject}, ${unit.constant(type.subject.type)})`)}`,
    "}",
    "}",
  );
}
