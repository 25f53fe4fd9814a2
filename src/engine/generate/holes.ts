// Data with holes, as Intel HEX has. A hole has no bytes, so reading one is like running out of data.
// None of this is generated for data that has none.
import type { Type } from "../../language/program";
import { fail, lines, mark, wantsContent, type Env, type Want } from "./env";
import { emitType } from "./types";

const holeIn = ({ stream, position }: Env, end: string): string => `${stream}.space.holeIn(${position}, ${end})`;

/** Before a leaf is read. */
export function requireData(env: Env, bits: string | number, want: Want): string | false {
  if (!env.unit.compiler.hasHoles || (env.mode === "skim" && !wantsContent(want))) return false;
  const end = `${env.position} + ${bits}`;
  return `{ const hole = ${holeIn(env, end)}; if (hole) ${fail(env, "hole.message", end)} }`;
}

/** Declares `length` as the bytes to the window's end, or to a hole before that, which is then a problem. */
export function measureRest(env: Env, length: string): string {
  const { stream, position, end, unit } = env;
  if (!unit.compiler.hasHoles) return `const ${length} = Math.floor((${end} - ${position}) / 8);`;
  const hole = unit.name("hole");
  const stop = `Math.max(${position}, ${hole}?.start ?? ${end})`;
  return lines(
    `const ${hole} = ${holeIn(env, end)}, ${length} = Math.floor((${stop} - ${position}) / 8);`,
    `if (${hole}) ${mark(env, [stream, position, stop], `${hole}.message`)}`,
  );
}

/** For an array that runs to the window's end: `before` ends it at the first hole, and `after` reports that. */
export function endAtHole(env: Env): { before: string; after: string } {
  const { stream, position, end } = env;
  return {
    before: `const firstHole = ${holeIn(env, end)}; if (firstHole) ${end} = Math.max(${position}, firstHole.start);`,
    after: `atHole: if (firstHole && !r.failed) ${mark({ ...env, exit: "atHole" }, [stream, "start", position], "firstHole.message")}`,
  };
}

/** A `_` field that nothing looks at may pass over a hole. `read` is the code that reads it where there is none. */
export function passOverHoles(env: Env, type: Type, want: Want, read: string): string {
  const { unit, position } = env;
  const isPadding = ["run", "integer", "array"].includes(type.kind) && Object.values(want).every((wanted) => !wanted);
  if (!unit.compiler.hasHoles || !isPadding || env.mode === "skim") return read;
  const [after, exit] = [unit.name("p"), unit.name("padding")];
  return lines(
    `let ${after} = ${position};`,
    `${exit}: {\n${emitType({ ...env, mode: "skim", position: after, exit, endless: false }, type, {})}\n}`,
    `if (!r.failed && ${holeIn(env, after)}) ${position} = ${after};`,
    `else { r.recover();\n${read}\n}`,
  );
}
