// Values in the formats that other programs read.
import type { Node } from "../engine/nodes/node";
import { writeNode } from "../engine/nodes/values";
import type { RecordReader } from "../engine/records";
import type { Finding, Machine } from "../engine/runtime/machine";
import type { Type } from "../language/program";
import type { ByteOutput } from "./byte-output";
import { CsvSink } from "./csv-sink";
import { JsonSink } from "./json-sink";

export type ExportFormat = "json" | "jsonl" | "csv";
type OnProblem = (finding: Finding) => void;

/** Takes an array. Only `json` takes any other value. */
export function sinkFor(format: ExportFormat, output: ByteOutput, element: Type | undefined): JsonSink | CsvSink {
  return format === "csv"
    ? new CsvSink(output, element)
    : new JsonSink(output, format === "json" ? "indented" : "lines");
}

export function writeJson(node: Node, machine: Machine, output: ByteOutput, onProblem?: OnProblem): void {
  const sink = new JsonSink(output, "indented");
  try {
    writeNode(node, machine, sink, onProblem);
  } finally {
    sink.finish();
    if (!sink.wroteAnything) sink.scalar(null);
  }
}

export function writeRecords(
  reader: RecordReader,
  format: ExportFormat,
  output: ByteOutput,
  onProblem?: OnProblem,
): void {
  const sink = sinkFor(format, output, reader.elementType);
  try {
    reader.writeAll(sink, onProblem);
  } finally {
    sink.finish();
  }
}
