import { startDecoding } from "../engine/decoding";
import { encode, type EncodeOptions } from "../engine/encode";
import { readNode } from "../engine/nodes/values";
import { toProblem, type Problem } from "../engine/problem";
import { formatDiagnostic, type Diagnostic } from "../language/diagnostics";
import type { Program } from "../language/program";
import { checkLocalLayout } from "../project/local-layouts";
import { heapGuard } from "./heap-guard";
import { LazyNode, type LayoutNode } from "./layout-node";
import { toSource, type ByteSource } from "./source";

export interface CompileOptions {
  /** Where the layout's file is. Its imports are found from there, and messages name it. */
  path?: string;
  /** Other values for the layout's constants. */
  constants?: Record<string, string | number | bigint | boolean>;
}

/** The layout has errors. The message lists them, one to a line. */
export class LayoutError extends Error {
  override readonly name = "LayoutError";

  constructor(readonly diagnostics: Diagnostic[]) {
    super(
      diagnostics
        .filter(({ severity }) => severity === "error")
        .map(formatDiagnostic)
        .join("\n"),
    );
  }
}

export interface Decoded<T> {
  /** All that could be read. With problems, parts of it may be absent. */
  value: T;
  problems: Problem[];
}

/** What `encode` takes: a decoded value, with any part left out, numbers also as digits, and bytes also as hex. */
export type Encodable<T> = T extends Uint8Array
  ? Uint8Array | string | readonly number[]
  : T extends number | bigint
    ? number extends T
      ? number | bigint | string
      : bigint extends T
        ? number | bigint | string
        : T
    : T extends readonly (infer Element)[]
      ? readonly Encodable<Element>[]
      : T extends object
        ? { [Name in keyof T]?: Encodable<T[Name]> }
        : T;

export interface Layout<T = unknown> {
  readonly warnings: readonly Diagnostic[];
  decode(bytes: Uint8Array | ArrayBuffer): Decoded<T>;
  /** Fills in what the layout can work out. Throws an EncodeError for a value that would not read back the same. */
  encode(value: Encodable<T>, options?: EncodeOptions): Uint8Array;
  /** Reads nothing until a node is asked for something. */
  open(source: Uint8Array | ArrayBuffer | ByteSource): LayoutNode;
}

export function compile<T = unknown>(
  text: string,
  { path = "layout.bitfmt", constants = {} }: CompileOptions = {},
): Layout<T> {
  if (typeof text !== "string") throw new TypeError("compile takes a layout's text, as a string");
  const overrides = new Map(Object.entries(constants).map(([name, value]) => [name, String(value)]));
  const { program, diagnostics, constantNames } = checkLocalLayout({ id: path, text }, overrides);
  if (!program) throw new LayoutError(diagnostics);
  const unknown = [...overrides.keys()].find((name) => !constantNames.includes(name));
  if (unknown !== undefined) throw new RangeError(`the layout has no constant '${unknown}'`);
  return {
    warnings: diagnostics,
    decode: (bytes) => decode<T>(program, toSource(bytes)),
    encode: (value, options) => encode(program, value, options),
    open(source) {
      const { root, machine } = startDecoding(program, toSource(source));
      return new LazyNode(root, machine);
    },
  };
}

function decode<T>(program: Program, source: ByteSource): Decoded<T> {
  const { root, machine } = startDecoding(program, source);
  machine.onTick = heapGuard();
  const problems: Problem[] = [];
  const value = readNode(root, machine, (finding) => problems.push(toProblem(finding, program.root.struct.file.id)));
  return { value: value as T, problems };
}
