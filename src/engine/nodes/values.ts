// A node's value and problems, for whoever asks for the whole of them.
import { shortestFloat } from "../../codecs/floats";
import { ANY } from "../../language/values/value-type";
import { Fault, type Value } from "../../language/values/value";
import type { Finding, Job, Machine } from "../runtime/machine";
import { TOO_MUCH_WORK } from "../runtime/messages";
import { toPlain, writeValue } from "../runtime/present";
import { RegisterValue } from "../runtime/registers";
import { copyOf, decodeText } from "../runtime/runs";
import type { Scalar, ValueSink } from "../value-sink";
import type { Node } from "./node";

type OnProblem = (finding: Finding) => void;

/** Runs a job over a struct or an array, and gives where it ends. */
export function walkNode(node: Node, mode: "check" | "read" | "write", job: Job): { end: number; out?: unknown } {
  const { site } = node;
  if (!site) return { end: node.start };
  // What a `let` stands for has its problems at its own place.
  const report = node.isComputed ? undefined : job.onProblem;
  const { machine } = site;
  let gaveUp = false;
  // Once the allowance has run out, whatever else goes wrong is an echo of that.
  const onProblem = (finding: Finding): void => {
    if (!gaveUp) report?.(machine.halted ? { ...finding, message: TOO_MUCH_WORK } : finding);
    gaveUp = machine.halted;
  };
  try {
    return machine.run({ ...job, prefix: node.steps, depth: site.depth, onProblem: report && onProblem }, () => {
      const end = site.walk(mode);
      if (machine.halted) machine.mark(site.depth, site.stream, end, end, TOO_MUCH_WORK);
      return { end, out: machine.out };
    });
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    const message = /stack|itself/.test(thrown.message)
      ? "it is nested too deeply, or holds itself"
      : "it is too large to hold in memory";
    job.onProblem?.({ steps: node.steps, stream: node.stream, start: node.start, end: node.start, message });
    return { end: node.start };
  }
}

export function reportProblems(node: Node, onProblem: OnProblem): void {
  node.findings.forEach(onProblem);
  walkNode(node, "check", { onProblem });
}

/** The text of a `text` field; undefined if it is too long to hold. */
export function textOf({ content }: Node, machine: Machine): string | undefined {
  if (content?.kind !== "run" || !content.type.encoding) return undefined;
  try {
    return decodeText(machine, content.bytes, content.type.encoding, Boolean(content.type.zeroEnded));
  } catch (thrown) {
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}

function computedType({ declaration }: Node): typeof ANY {
  return declaration?.kind === "let" ? declaration.value.type : ANY;
}

export function readNode(node: Node, machine: Machine, onProblem?: OnProblem): unknown {
  const { content } = node;
  if (onProblem) node.findings.forEach(onProblem);
  if (node.conversion) return toPlain(node.conversion.value ?? null, node.conversion.type.value.type);
  switch (content?.kind) {
    case "site":
      return walkNode(node, "read", { onProblem }).out;
    case "run":
      return content.type.encoding ? textOf(node, machine) : copyOf(content.bytes);
    case "computed":
      return toPlain(content.value, computedType(node));
    default:
      return content?.plain;
  }
}

export function writeNode(node: Node, machine: Machine, sink: ValueSink, onProblem?: OnProblem): void {
  const { content } = node;
  if (onProblem) node.findings.forEach(onProblem);
  if (!content) return;
  if (node.conversion) return writeValue(sink, node.conversion.value ?? null, node.conversion.type.value.type);
  if (content.kind === "site") return void walkNode(node, "write", { sink, onProblem });
  if (content.kind === "computed") return writeValue(sink, content.value, computedType(node));
  let value: Value | undefined;
  if (content.kind === "run") value = content.type.encoding ? textOf(node, machine) : content.bytes;
  else if (content.kind === "number" && content.type.kind === "register")
    value = new RegisterValue(content.type.register, content.raw ?? 0);
  else if (content.kind === "number" && content.type.kind === "float")
    value = shortestFloat(Number(content.plain), content.type.format);
  else value = content.plain as Scalar;
  if (value !== undefined) writeValue(sink, value, ANY);
}
