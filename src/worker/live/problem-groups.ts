// The problems of one line, in words: "crc fails in 3 of 1,204 frames".
import { formatCount, formatOffset } from "../../display/positions";
import { valueCount } from "../../engine/nodes/find";
import { valuePath, type Step } from "../../engine/path";
import { idOfSteps, type NodeTree } from "../node-tree";
import { keepEnd } from "./hints";
import type { LayoutMap } from "./layout-map";
import type { LineTally } from "./problem-tally";
import type { ProblemExample, ProblemGroup } from "./protocol";

const MAX_PATH_LENGTH = 100;

/** `isComplete` says that the whole file has been checked. */
export function describeLine(tree: NodeTree, map: LayoutMap, line: LineTally, isComplete: boolean): ProblemGroup {
  const members = line.examples[0].steps.filter((step) => typeof step === "object");
  const spot = members.map((member) => map.ofMember(member)).findLast(Boolean);
  const member = members.at(-1);
  const name = member ? member.name || member.key.replace(/^\((.*)\)$/, "'$1'") : "The layout";
  const examples = line.examples.map((finding) => exampleOf(tree, finding));
  const [{ path, message }] = examples;

  const share = isComplete ? shareOfRecords(tree, line) : undefined;
  const times = line.count === 1 ? "once" : `${formatCount(line.count)} times`;
  let howOften = isComplete ? times : `${times} so far`;
  if (share) howOften = line.count === line.branches ? `in ${share}` : `${times}, in ${share}`;
  const first = `${path || "the file"}: ${message}`;
  const isSingle = line.count === 1 && !share;
  return {
    spot: spot && map.idOf(spot),
    message: isSingle ? first : `${name} fails ${howOften}. ${line.count === 1 ? "At" : "First at"} ${first}`,
    examples,
  };
}

/** Of the array in which the problems part ways, or else of the outermost that has several elements. */
function shareOfRecords(tree: NodeTree, { last, shared, branches, count }: LineTally): string | undefined {
  for (const depth of count > 1 ? [shared] : last.keys()) {
    const index = last[depth];
    if (typeof index !== "number") continue;
    const steps = last.slice(0, depth);
    const array = tree.node(idOfSteps(steps));
    const length = array && tree.attempt(() => valueCount(array));
    if (length === undefined) return undefined;
    // An element of which nothing could be read is not among the values.
    const total = Math.max(length, index + 1);
    if (total > 1) return `${formatCount(branches)} of ${formatCount(total)} ${valuePath(steps) || "elements"}`;
  }
  return undefined;
}

function exampleOf(
  tree: NodeTree,
  { steps: all, stream, start, end, message }: LineTally["examples"][0],
): ProblemExample {
  const steps = all.filter((step: Step) => typeof step === "number" || step.name !== "");
  const { origin, base } = stream.space;
  // With no bits of its own, the byte at which it arose stands in.
  const byte = Math.min(start - (start % 8), tree.root.stream.size - 8);
  const isPoint = start === end && origin === undefined && byte >= 0;
  return {
    path: keepEnd(valuePath(steps), MAX_PATH_LENGTH),
    offset: formatOffset(origin ?? base + start),
    message,
    target: isPoint ? { range: { start: byte, end: byte + 8 } } : { id: idOfSteps(steps) },
  };
}
