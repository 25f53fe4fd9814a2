import type { Aspect, Program, Slot, Struct, Type, TypeOf } from "../../language/program";
import type { Value } from "../../language/values/value";
import type { Context, Machine } from "../runtime/machine";
import type { Cell, Cursor, Frame } from "../runtime/sites";
import type { Stream } from "../runtime/stream";
import { SUPPORT } from "../runtime/support";
import { arrayBody, elementBody } from "./arrays";
import { lines, Unit, type Mode } from "./env";
import { fingerprint } from "./fingerprint";
import { STRIDE_PARAMS, strideBody } from "./strides";
import { resolverBody, structBody } from "./structs";
import { Usage } from "./usage";

export type WalkMode = Exclude<Mode, "trace">;

/** Reads something at a position, and gives the position after it. */
type Walker = (
  machine: Machine,
  stream: Stream,
  up: Frame | undefined,
  context: Context,
  position: number,
  end: number,
  depth: number,
  index: number,
  argsOrCount?: Value[] | number,
  cursor?: Cursor,
) => number;

type Resolver = (machine: Machine, frame: Frame) => Cell;

const WALKER_PARAMS = "r, s, f, c, p, end, d, i, a, cursor";

/** Turns a checked layout into JavaScript: a function for each struct or array and each job, when first needed. */
export class Compiler {
  /** The constants, and the functions that have been compiled, by their names in generated code. */
  private readonly bindings = new Map<string, unknown>(Object.entries(SUPPORT));
  private readonly constantNames = new Map<unknown, string>();
  private readonly functions = new Map<object, Record<string, unknown>>();
  /** An array has functions as an element too. */
  private readonly loops = new Map<object, Record<string, unknown>>();
  private readonly queue = new Map<string, () => string>();

  constructor(
    private readonly program: Program,
    readonly hasHoles = false,
    readonly usage = new Usage(program),
  ) {}

  /** The same for arrays that are skimmed by the same code, so an index outlives an edit that moves nothing. */
  skimFingerprint(type: TypeOf<"array">): number {
    return (this.linked(type, this.loops).fingerprint ??= new Compiler(
      this.program,
      this.hasHoles,
      this.usage,
    ).fingerprintOf(type)) as number;
  }

  private fingerprintOf(type: TypeOf<"array">): number {
    this.arrayName(type, "skim");
    // A loop names its own type only to find its index.
    return fingerprint(this.generateQueued().replace(/arrayKey\(r, \w+/g, "arrayKey("), this.bindings);
  }

  constant(value: unknown): string {
    let name = this.constantNames.get(value);
    if (!name) {
      this.constantNames.set(value, (name = `k${this.constantNames.size}`));
      this.bindings.set(name, value);
    }
    return name;
  }

  structName(struct: Struct, job: Mode | "probe"): string {
    return this.require(`struct${struct.id}_${job}`, WALKER_PARAMS, () =>
      structBody(new Unit(this, struct), struct, job),
    );
  }

  arrayName(type: TypeOf<"array">, job: WalkMode | "seek"): string {
    return this.require(`array${type.id}_${job}`, WALKER_PARAMS, () => arrayBody(new Unit(this), type, job));
  }

  /** Undefined if the array's elements are not so simple. */
  strideName(type: TypeOf<"array">): string | undefined {
    const body = strideBody(this, type);
    return body && this.require(`array${type.id}_stride`, STRIDE_PARAMS, () => body);
  }

  struct(struct: Struct, job: Mode | "probe"): Walker {
    return (this.linked(struct)[job] ??= this.link(this.structName(struct, job))) as Walker;
  }

  array(type: TypeOf<"array">, job: WalkMode | "seek"): Walker {
    return (this.linked(type, this.loops)[job] ??= this.link(this.arrayName(type, job))) as Walker;
  }

  element(type: Type, job: Mode | "probe"): Walker {
    const body = (): string => elementBody(new Unit(this), type, job);
    return (this.linked(type)[job] ??= this.link(
      this.require(`element${type.id}_${job}`, WALKER_PARAMS, body),
    )) as Walker;
  }

  resolver(slot: Slot, aspect: Aspect): Resolver {
    const body = (): string => resolverBody(new Unit(this), slot, aspect);
    return (this.linked(slot)[aspect] ??= this.link(
      this.require(`slot${slot.struct.id}_${slot.index}_${aspect}`, "r, f", body),
    )) as Resolver;
  }

  /** The runtime asks for a function each time that it needs one, which is too often to spell out a name. */
  private linked(subject: object, table = this.functions): Record<string, unknown> {
    let known = table.get(subject);
    if (!known) table.set(subject, (known = {}));
    return known;
  }

  private require(name: string, params: string, body: () => string): string {
    if (!this.bindings.has(name) && !this.queue.has(name))
      this.queue.set(name, () => `function ${name}(${params}) {\n${withRegisters(body())}\n}`);
    return name;
  }

  /** Generating one function queues those that it calls. */
  private generateQueued(): string {
    let source = "";
    for (const generate of this.queue.values()) source += `${generate()}\n`;
    return source;
  }

  /** Compiles a function together with all that it calls, so that the JIT sees those calls as direct. */
  private link(name: string): unknown {
    if (this.queue.size > 0) {
      const source = this.generateQueued();
      const used = [...new Set(source.match(/\w+/g))].filter((word) => this.bindings.has(word));
      const header = used.map((word) => `const ${word} = bindings.get("${word}");`);
      const made = new Function(
        "bindings",
        lines('"use strict";', ...header, source, `return { ${[...this.queue.keys()].join(", ")} };`),
      );
      for (const [compiled, walker] of Object.entries(made(this.bindings))) this.bindings.set(compiled, walker);
      this.queue.clear();
    }
    return this.bindings.get(name);
  }
}

const REGISTERS: [use: RegExp, declaration: string][] = [
  [/\bP\[/, "const P = r.path;"],
  [/\bw[.,]/, "const w = r.job.sink;"],
  [/\bt\./, "const t = r.job.tracer;"],
];

function withRegisters(body: string): string {
  return lines(...REGISTERS.map(([use, declaration]) => use.test(body) && declaration), body);
}
