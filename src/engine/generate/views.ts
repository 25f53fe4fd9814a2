// A field that shares its bytes with other views. It may not apply to the data, so nothing in it ends its struct.
import type { Type } from "../../language/program";
import { isPointer } from "../../language/traverse";
import { lines, spanLiteral, type Env, type Want } from "./env";
import { emitType } from "./types";

export function emitView(env: Env, type: Type, want: Want): string {
  const [start, exit] = ["start", "view"].map((stem) => env.unit.name(stem));
  // A test looks for problems, and a view has none.
  const inside = { ...env, exit, mode: env.mode === "test" ? "skim" : env.mode };
  return lines(
    `const ${start} = ${env.position};`,
    `${exit}: {\n${emitType(inside, type, want)}\n}`,
    `if (r.failed && !r.recover()) break ${env.exit};`,
    want.span && !isPointer(type) && `${want.span} = ${spanLiteral(env, start)};`,
  );
}
