import type { ByteSource } from "../bytes/byte-source";
import type { Program } from "../language/program";
import { Compiler } from "./generate/compiler";
import { Node } from "./nodes/node";
import { Machine, ROOT_CONTEXT } from "./runtime/machine";
import { Frame } from "./runtime/sites";
import { Space, Stream } from "./runtime/stream";

/** One layout on one file. Nothing is read until a node is asked for something. */
export interface Decoding {
  machine: Machine;
  root: Node;
}

const compilers = new WeakMap<Program, Compiler>();

export function startDecoding(program: Program, source: ByteSource): Decoding {
  const hasHoles = Boolean(source.holes?.length);
  const known = compilers.get(program);
  const compiler = known?.hasHoles === hasHoles ? known : new Compiler(program, hasHoles);
  compilers.set(program, compiler);
  const machine = new Machine(program, compiler, source.size);
  return { machine, root: newRoot(machine, Space.of(source)) };
}

/** Another root on the same data shares the machine's indexes, and no half-finished work. */
export function newRoot(machine: Machine, space: Space): Node {
  const { program } = machine;
  const stream = new Stream(space);
  const root = new Node(undefined, undefined, stream, 0);
  const site = new Frame(
    program.root.struct,
    machine,
    stream,
    undefined,
    ROOT_CONTEXT,
    0,
    stream.size,
    0,
    -1,
    undefined,
  );
  root.content = { kind: "site", type: program.root, site };
  return root;
}
