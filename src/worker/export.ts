// An export has a thread of its own, which is ended to cancel it.
import { closeSync, openSync, writeSync } from "node:fs";
import { holeFreeParts, type ByteSource } from "../bytes/byte-source";
import { ByteOutput } from "../display/byte-output";
import { sinkFor, writeJson, writeRecords, type ExportFormat } from "../display/export";
import { startDecoding } from "../engine/decoding";
import type { Node } from "../engine/nodes/node";
import { writeNode } from "../engine/nodes/values";
import { RecordReader, recordsOf, sameNodeIn } from "../engine/records";
import type { Machine } from "../engine/runtime/machine";
import type { Program } from "../language/program";
import { checkBundle, type LayoutBundle } from "../project/layout-bundle";
import { NodeTree } from "./node-tree";
import { openData, sourceOfSpace } from "./open-data";
import type { DataLocation, NodeId, SpaceId } from "./protocol";
import type { TableQuery } from "./records/protocol";
import { queryOf } from "./records/queries";

export type Exported =
  | { format: ExportFormat; node: NodeId }
  | { format: ExportFormat; table: TableQuery }
  /** `end` is left out, and may lie past the last byte. */
  | { format: "bytes"; space: SpaceId; start: number; end: number };

export interface ExportJob {
  data: DataLocation;
  layout?: LayoutBundle;
  what: Exported;
  /** Where there is no file yet. */
  path: string;
}

export type ExportMessage = { progress: number } | { problems: number };

const CHUNK_BYTES = 2 ** 20;
const REPORT_EVERY_MS = 200;

/** Gives the number of problems in what it wrote. */
export function runExport({ data, layout, what, path }: ExportJob, onProgress: (share: number) => void): number {
  const source = openData(data);
  const file = openSync(path, "wx");
  const write = (bytes: Uint8Array): void => {
    for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done);
  };
  let [due, problems] = [0, 0];
  const report = (share: number): void => {
    if (performance.now() < due) return;
    due = performance.now() + REPORT_EVERY_MS;
    onProgress(share);
  };
  const decode = (program: Program | undefined): NodeTree => {
    if (!program) throw new Error("the file has no layout");
    const tree = new NodeTree(startDecoding(program, source));
    tree.machine.onTick = ({ space }, position) => space.origin === undefined && report(position / space.size);
    return tree;
  };
  const nodeIn = (tree: NodeTree, id: NodeId): Node => tree.node(id) ?? fail("the field is no longer there");
  const tree = (): NodeTree => decode(layout && checkBundle(layout).program);
  const onProblem = (): number => problems++;
  const output = new ByteOutput(write);
  try {
    if (what.format === "bytes") {
      copyBytes(what.space ? sourceOfSpace(nodeIn(tree(), what.space)) : source, what.start, what.end, write, report);
    } else if ("node" in what) {
      const decoded = tree();
      writeWhole(nodeIn(decoded, what.node), decoded.machine, what.format, output, onProblem);
    } else if (layout) {
      const array = nodeIn(tree(), what.table.array);
      const query = queryOf(layout, array, what.table);
      if ("message" in query) fail(`the filter has an error: ${query.message}`);
      else
        writeRecords(
          new RecordReader(sameNodeIn(decode(query.program).root, array), query),
          what.format,
          output,
          onProblem,
        );
    }
    output.flush();
    return problems;
  } finally {
    closeSync(file);
  }
}

function fail(reason: string): never {
  throw new Error(reason);
}

/** In the formats of lines, what is no array is one line. */
function writeWhole(
  node: Node,
  machine: Machine,
  format: ExportFormat,
  output: ByteOutput,
  onProblem: () => void,
): void {
  if (format === "json") return writeJson(node, machine, output, onProblem);
  const records = recordsOf(node);
  const sink = sinkFor(format, output, records?.array?.type.element ?? node.type);
  if (!records) sink.openArray();
  writeNode(records ?? node, machine, sink, onProblem);
  sink.finish();
}

function copyBytes(
  source: ByteSource,
  start: number,
  wanted: number,
  write: (bytes: Uint8Array) => void,
  report: (share: number) => void,
): void {
  const end = Math.min(wanted, source.size);
  const [part] = holeFreeParts(source, start, end);
  if (start < end && (part?.start !== start || part.end !== end))
    fail("the selection takes in a hole, which has no bytes");
  for (let offset = start; offset < end; offset += CHUNK_BYTES) {
    write(source.read(offset, Math.min(CHUNK_BYTES, end - offset)));
    report((offset - start) / (end - start));
  }
}
