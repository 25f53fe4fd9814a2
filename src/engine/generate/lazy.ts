// A `lazy` block. It has no part in where anything ends, and what names something absent is left out with no problem.
import type { MemberOf } from "../../language/program";
import { isLink, slotMembers } from "../../language/traverse";
import { guarded, lines, mark, type Env } from "./env";
import { condition } from "./expressions";

export function emitLazyBlock(env: Env, block: MemberOf<"if">, emitMembers: (env: Env) => string): string {
  const { unit } = env;
  const isNamed = slotMembers(block.then).some(({ slot }) => unit.compiler.usage.shared(slot).length > 0);
  return lines(
    unit.needsFrame && isNamed && `F.reach(${block.origin.id}, p, ${env.context});`,
    env.mode !== "skim" && emitMembers({ ...env, isLazy: true }),
  );
}

const leaveOut = ({ mode }: Env): string => (mode === "trace" ? "t.drop();" : "");

/** What to do about the fault `e` in a `let`. */
export function onLazyFault(env: Env): string {
  return `if (e.isAbsence) { ${leaveOut(env)} } else ${mark(env, ["s", "p", "p"], "e.message")}`;
}

/** A condition with no value takes neither branch. */
export function emitLazyIf(env: Env, member: MemberOf<"if">, then: string, otherwise: string): string {
  const holds = env.unit.name("holds");
  return lines(
    `let ${holds};`,
    guarded(env, () => `${holds} = ${condition(env, member.condition)};`, onLazyFault(env)),
    `if (${holds}) {\n${then}\n} else if (${holds} === false) {\n${otherwise}\n}`,
  );
}

export function emitLazyField(env: Env, emit: (env: Env) => string): string {
  const label = env.unit.name("lazy");
  return `${label}: {\n${emit({ ...env, whenAbsent: `${leaveOut(env)} break ${label};` })}\n}`;
}

/** `show` puts the `value` of a `let` into the whole value. That may be a struct that leads back here. */
export function emitLink(env: Env, member: MemberOf<"let">, show: string): string {
  return isLink(member) && show ? `followLink(${env.unit.frame()}, value, () => { ${show} });` : show;
}
