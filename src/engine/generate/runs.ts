// `bytes`, `text` and `cstring`.
import type { Extent, TypeOf } from "../../language/program";
import { arrayCall } from "./composites";
import {
  evaluate,
  fail,
  guarded,
  lines,
  literal,
  mark,
  order,
  requireBits,
  spanLiteral,
  type Env,
  type Want,
} from "./env";
import { count, expression, fallible } from "./expressions";
import { measureRest, requireData } from "./holes";
import { emitType } from "./types";

/** The tree shows longer text unverified; the background pass still checks it. */
const MAX_TRACED_TEXT = 2 ** 20;

/** Declares `variable` as the count that an expression or a length prefix gives. */
export function emitCount(
  env: Env,
  extent: Extract<Extent, { kind: "count" | "prefix" }>,
  variable: string,
  what: string,
): string {
  if (extent.kind === "count") return evaluate(env, variable, () => count(env, extent.count, what));
  const prefix = env.unit.name("prefix");
  const quiet = env.mode === "read" || env.mode === "write" || env.mode === "trace" ? "check" : env.mode;
  return lines(
    `let ${prefix};`,
    emitType({ ...env, mode: quiet, endless: false }, extent.prefix, { value: prefix }),
    evaluate(env, variable, () => {
      env.unit.fallible = true;
      return `toCount(${prefix} ?? fault("the length prefix has no value"), ${literal(what)})`;
    }),
  );
}

export function emitRun(env: Env, type: TypeOf<"run">, want: Want): string {
  const { unit, position } = env;
  const [start, first, length] = ["start", "first", "length"].map((stem) => unit.name(stem));
  const { measure, trailer = "0" } = emitLength(env, type, length);
  return lines(
    `const ${start} = ${position};`,
    measure,
    requireData(env, `8 * (${length} + ${trailer})`, want),
    `const ${first} = ${position};`,
    `${position} += 8 * (${length} + ${trailer});`,
    emitContent(env, type, want, start, `${env.stream}, ${first}, ${length}, ${order(env, type.lsb)}`, length),
  );
}

/** Declares `length`, in bytes, and sees that there are that many. `trailer` counts those of a terminator. */
function emitLength(env: Env, type: TypeOf<"run">, length: string): { measure: string; trailer?: string } {
  const { unit, position, end } = env;
  const { extent } = type;
  switch (extent.kind) {
    case "rest":
      return { measure: measureRest(env, length) };
    case "count":
    case "prefix":
      return { measure: lines(emitCount(env, extent, length, "the length"), requireBits(env, `8 * ${length}`)) };
    case "delimited": {
      const find = `pieceLength(${env.stream}, ${position}, ${end}, ${unit.constant(extent.delimiting)}, ${order(env, type.lsb)})`;
      const unclosed = fail(env, '"has a quote or a bracket that is never closed"', end);
      return {
        measure: lines(
          evaluate(env, length, () => fallible(env, find)),
          `if (${length} < 0) ${unclosed}`,
        ),
      };
    }
    case "repeat": {
      const call = arrayCall(env, extent.array, "skim", "undefined");
      const unended = '"the data ends, or its condition has no value, before the condition turns false"';
      return {
        measure: lines(`const ${length} = (${call} - ${position}) / 8;`, `if (r.failed) ${fail(env, unended, end)}`),
      };
    }
    case "terminator": {
      const terminator = unit.name("terminator");
      const { terminator: expr } = extent;
      const find = `findTerminator(r, ${spanLiteral(env, position, end)}, ${terminator}, ${type.encoding?.unit ?? 1}, ${order(env, type.lsb)})`;
      const measure = lines(
        evaluate(env, terminator, () => {
          unit.fallible = expr.kind !== "constant";
          return expr.kind === "constant" ? expression(env, expr) : `terminatorBytes(${expression(env, expr)})`;
        }),
        evaluate(env, length, () => fallible(env, find)),
        `if (${length} < 0) ${fail(env, `neverComes(${terminator})`, end)}`,
      );
      return { measure, trailer: `${terminator}.length` };
    }
  }
}

function emitContent(env: Env, type: TypeOf<"run">, want: Want, start: string, place: string, length: string): string {
  const bytes = `bytesAt(${place})`;
  const { unit, mode, stream, position } = env;
  const { encoding } = type;
  const trace =
    mode === "trace" &&
    `t.run(${unit.constant(type)}, ${stream}, ${start}, ${position}, ${order(env, type.lsb)}, ${bytes});`;
  if (!encoding) {
    return lines(
      want.value && `${want.value} = ${bytes};`,
      want.out && `${want.out} = copyAt(${place});`,
      mode === "write" && `writeAt(w, ${place});`,
      trace,
    );
  }
  if (mode === "skim" && !want.value) return "";
  const text = unit.name("text");
  const span: [string, string, string] = [stream, start, position];
  const decode = guarded(
    env,
    () => {
      unit.fallible = true;
      return lines(
        `const ${text} = decodeText(r, ${bytes}, ${unit.constant(encoding)}, ${Boolean(type.zeroEnded)});`,
        `if (r.invalidText) ${mark(env, span, literal(`is not valid ${encoding.name} text`))}`,
        ...[want.value, want.out].map((variable) => variable && `${variable} = ${text};`),
        mode === "write" && `w.scalar(${text});`,
      );
    },
    mark(env, span, "e.message"),
  );
  return lines(trace, mode === "trace" && !want.value ? `if (${length} <= ${MAX_TRACED_TEXT}) { ${decode} }` : decode);
}
