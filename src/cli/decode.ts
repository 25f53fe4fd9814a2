import { sinkFor, writeJson } from "../display/export";
import { formatOffset } from "../display/positions";
import { writeSpans } from "../display/spans";
import { TreeWriter } from "../display/tree-text";
import { startDecoding } from "../engine/decoding";
import { arrayFields, elementTypeOf } from "../engine/main-array";
import { Claims } from "../engine/nodes/claims";
import type { Node } from "../engine/nodes/node";
import { reportProblems, walkNode, writeNode } from "../engine/nodes/values";
import { toProblem } from "../engine/problem";
import { recordsOf } from "../engine/records";
import type { Finding, Machine } from "../engine/runtime/machine";
import { Frame } from "../engine/runtime/sites";
import type { MemberOf } from "../language/program";
import { closest, didYouMean } from "../language/suggest";
import { onlyPositional, parseArguments } from "./arguments";
import { openData } from "./capture";
import { checkForUse, discoverLayout, readLayout } from "./layout-choice";
import { showProgress } from "./progress";
import { selectPath } from "./select-path";
import { complain, EXIT, stdout, UsageError, wantsColor } from "./terminal";
import { writeMatches } from "./where";

interface Export {
  node: Node;
  machine: Machine;
  onProblem(finding: Finding): void;
  all: boolean;
}

const FORMATS: Record<string, (job: Export) => void> = {
  tree({ node, machine, onProblem, all }) {
    const claims = new Claims();
    if (machine.compiler.usage.usesPointers)
      walkNode(node, "check", { onPointer: (steps, span) => claims.add(steps, span) });
    new TreeWriter(node, stdout, { color: wantsColor(), all, claims }).write();
    stdout.flush();
    reportProblems(node, onProblem);
  },
  json: ({ node, machine, onProblem }) => writeJson(node, machine, stdout, onProblem),
  jsonl: (job) => writeRecords(job, "jsonl"),
  csv: (job) => writeRecords(job, "csv"),
  spans({ node, machine, onProblem }) {
    writeSpans(node, machine, stdout);
    reportProblems(node, onProblem);
  },
};

export async function decode(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    layout: { type: "string", short: "l" },
    path: { type: "string" },
    where: { type: "string" },
    format: { type: "string" },
    set: { type: "string", multiple: true },
    all: { type: "boolean" },
    as: { type: "string" },
  });
  const file = onlyPositional(positionals, "the file to decode");
  const format = (values.format ?? "tree").toLowerCase();
  if (!Object.hasOwn(FORMATS, format)) {
    const names = Object.keys(FORMATS);
    throw new UsageError(
      `'${format}' is not one of the formats: ${names.join(", ")}.${didYouMean(closest(format, names))}`,
    );
  }
  if (file === "-" && values.layout === "-")
    throw new UsageError("the data and the layout cannot both come from standard input");
  const named = values.layout === undefined ? undefined : checkForUse(readLayout(values.layout), values.set);
  const data = await openData(file, values.as);
  const layout = named ?? checkForUse(await discoverLayout(file, data), values.set);
  const { program } = layout;
  const { root, machine } = startDecoding(program, data);
  showProgress(machine);

  const onProblem = (finding: Finding): void => {
    const { path, bit, message, transformed, source, line } = toProblem(finding, program.root.struct.file.id);
    complain(
      `${path || "(root)"} at ${formatOffset(finding.stream.space.base + bit)}${transformed ? " of the transformed bytes" : ""}: ${message} (${source}:${line})`,
    );
    process.exitCode = EXIT.problems;
  };
  const node = selectPath(root, values.path ?? "", onProblem);
  if (node && values.where !== undefined) {
    const records = requireRecords(node);
    if (records)
      writeMatches({ layout, data, records, where: values.where, format, all: Boolean(values.all), onProblem });
    if (records !== node) reportOthers(node, records, onProblem);
  } else if (node) FORMATS[format]({ node, machine, onProblem, all: Boolean(values.all) });
  else if (format === "json") stdout.text("null\n");
  return process.exitCode === EXIT.problems ? EXIT.problems : EXIT.ok;
}

/** A line for each element of the node, or of the root's only array. */
function writeRecords({ node, machine, onProblem }: Export, format: "jsonl" | "csv"): void {
  let holder: Node | undefined = node;
  while (holder?.site instanceof Frame) holder = holder.yielded();
  const list = holder?.content?.kind === "computed" && Array.isArray(holder.content.value);
  let element = holder?.array?.type.element ?? (node.type && elementTypeOf(node.type));
  let name: string | undefined;
  if (!element && !list) {
    const array = onlyArray(node, `${format} gives a line for each element of an array`);
    [name, element] = [array.name, elementTypeOf(array.type)];
  }
  const sink = sinkFor(format, stdout, element);
  const records = name === undefined ? node : node.field(name);
  try {
    if (records) writeNode(records, machine, sink, onProblem);
  } finally {
    sink.finish();
  }
  if (records !== node) reportOthers(node, records, onProblem);
}

/** Undefined if the data ends before the root's array. */
function requireRecords(node: Node): Node | undefined {
  const records = recordsOf(node);
  if (!records) onlyArray(node, "--where picks elements of an array in the data");
  return records;
}

function onlyArray(node: Node, need: string): MemberOf<"field"> {
  if (node.parent || !(node.site instanceof Frame)) throw new UsageError(`${need}, but ${node.path} is not one`);
  const arrays = arrayFields(node.site.struct);
  if (arrays.length === 1) return arrays[0];
  const choice =
    arrays.length > 0
      ? `has several. Choose one: ${arrays.map((array) => `--path ${array.name}`).join(" or ")}`
      : "has none. Name one with --path";
  throw new UsageError(`${need}, but the root ${choice}.`);
}

function reportOthers(holder: Node, records: Node | undefined, onProblem: Export["onProblem"]): void {
  for (const field of holder.fields()) if (!records?.steps.includes(field.step ?? -1)) reportProblems(field, onProblem);
  holder.strays.forEach(onProblem);
}
