// What the parts of the generator share. They return JavaScript as text, in which these names are fixed:
//   r the machine   s the stream   f the frame above   F this struct's frame   c the context
//   p the position  end the window's end   d the depth   i the index   a the arguments or the count
// Nothing from a layout gets into that text but numbers, `literal()`s and `Unit.constant()`s.
import type { Aspect, Local, Order, Slot, Stored, Struct } from "../../language/program";
import { keyOf } from "../value-sink";
import type { Compiler } from "./compiler";

/**
 * `skim` finds where a value ends. `test` finds whether it has any problem, and `check` reports each one. `read` builds
 * the value and `write` streams it; both report. `trace` describes one level of nodes, and skims what is inside them.
 */
export type Mode = "skim" | "test" | "check" | "read" | "write" | "trace";

export const reports = (mode: Mode): boolean => mode !== "skim" && mode !== "test";

/** One function that is being generated. */
export class Unit {
  /** The variables that some expression reads. Members are generated last to first, so each knows its readers. */
  readonly live = new Set<string>();
  needsFrame = false;
  /** Set by any expression that may fault. */
  fallible = false;
  private names = 0;

  constructor(
    readonly compiler: Compiler,
    /** The struct whose members are this function's variables. */
    readonly struct?: Struct,
  ) {}

  name(stem: string): string {
    return `${stem}${this.names++}`;
  }

  constant(value: unknown): string {
    return this.compiler.constant(value);
  }

  /** The innermost frame. */
  frame(): string {
    this.needsFrame = true;
    return this.struct ? "F" : "f";
  }
}

/** The variables and expressions that stand for the state at one place in a function. */
export interface Env {
  unit: Unit;
  mode: Mode;
  stream: string;
  context: string;
  /** A variable, which reading moves on. */
  position: string;
  end: string;
  depth: string;
  index: string;
  /** The label to break out of after a failure. */
  exit: string;
  /** The position is not needed after this type. */
  endless?: boolean;
  /** The position may be unknown, because a member is named before its place. */
  early?: boolean;
  /** In a `lazy` block. */
  isLazy?: boolean;
  /** Leaves a lazy field, when it names something that is not there. */
  whenAbsent?: string;
  /** Puts the field's value in its frame, so that an array's elements can name those before them. */
  publish?: string;
  /** The span of the field whose check this is. */
  checked?: () => string;
  /** For a number in a stretch of them: gives the variable that its bits have been read into. */
  fetched?: (stored: Stored) => string;
  /** The stretch as a whole is known to fit. */
  fits?: boolean;
  /** Notes the field's place in the path, which is left until it fails. */
  entry?: string;
}

export function functionEnv(unit: Unit, mode: Mode, exit: string): Env {
  return { unit, mode, exit, stream: "s", context: "c", position: "p", end: "end", depth: "d", index: "i" };
}

/** The variables that a type is to fill. `out` is the plain value, in `read` mode. */
export type Want = Partial<Record<Aspect | "out", string>>;

export const wantsContent = ({ value, raw, decoded }: Want): boolean => Boolean(value ?? raw ?? decoded);

export const slotVariable = (slot: Slot, aspect: Aspect): string => `m${slot.index}_${aspect}`;
export const localVariable = (local: Local, aspect: Aspect): string => `l${local.id}_${aspect}`;

export function literal(text: string): string {
  return JSON.stringify(text);
}

/** Names the next value, in `write` mode. */
export function writeKey({ unit }: Env, name: string): string {
  return `w.key(${unit.constant(keyOf(name))});`;
}

export function order(env: Env, value: Order): string {
  return value === "data" ? `${env.context}.little` : String(value);
}

/** Lines of code, less those that do not apply. */
export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n");
}

/** The arguments that every generated function takes. */
export function here(env: Env, frame: string): string {
  return `r, ${env.stream}, ${frame}, ${env.context}, ${env.position}, ${env.end}, ${env.depth}, ${env.index}`;
}

export function spanLiteral(env: Env, start: string, end = env.position): string {
  return `{ stream: ${env.stream}, start: ${start}, end: ${end} }`;
}

/** Ends the innermost window. */
export function fail(env: Env, message: string, end = env.position): string {
  const note = reports(env.mode)
    ? `r.fail(${env.depth}, ${env.stream}, ${env.position}, ${end}, ${message});`
    : "r.failed = true;";
  return `{ ${note} ${end === env.position ? "" : `${env.position} = ${end};`} break ${env.exit}; }`;
}

/** Marks the field, and goes on. */
export function mark(
  env: Env,
  span: [stream: string, start: string, end: string],
  message: string,
  failedCheck = "undefined",
): string {
  return reports(env.mode)
    ? `r.mark(${env.depth}, ${span.join(", ")}, ${message}, ${failedCheck});`
    : env.mode === "test"
      ? fail(env, message)
      : ";";
}

/** What is left of the window belongs to the field that ran out of it. */
export function requireBits(env: Env, bits: string | number): string {
  const { position, end, entry = "" } = env;
  if (env.fits) return "";
  const note = reports(env.mode)
    ? `r.short(${env.depth}, ${env.stream}, ${position}, ${end}, ${bits});`
    : "r.failed = true;";
  return `if (${end} - ${position} < ${bits}) { ${entry} ${note} ${position} = ${end}; break ${env.exit}; }`;
}

/** After a window or a pointer, within which a failure stays. */
export function contain(env: Env): string {
  return `if (r.failed${env.mode === "test" ? "" : " && !r.recover()"}) break ${env.exit};`;
}

function failOrLeave(env: Env): string {
  return lines(env.whenAbsent && `if (e.isAbsence) { ${env.whenAbsent} }`, fail(env, "e.message"));
}

/** Runs a statement whose expressions may fault. `onFault` sees the fault as `e`. */
export function guarded(env: Env, statement: () => string, onFault = failOrLeave(env)): string {
  const { unit } = env;
  unit.fallible = false;
  const code = statement();
  return unit.fallible ? `try { ${code} } catch (thrown) { const e = r.asFault(thrown); ${onFault} }` : code;
}

/** Declares a variable and gives it a value, or fails. */
export function evaluate(env: Env, variable: string, value: () => string): string {
  return `let ${variable};\n${guarded(env, () => `${variable} = ${value()};`)}`;
}

/** The context inside a window that starts at `base`, if anything asks where windows start. */
export function rebase(env: Env, base: string): { declaration?: string; context: string } {
  if (!env.unit.compiler.usage.usesWindowStart) return { context: env.context };
  const context = env.unit.name("c");
  const { context: outer } = env;
  return {
    context,
    declaration: `const ${context} = { base: ${base}, little: ${outer}.little, previous: ${outer}.previous };`,
  };
}
