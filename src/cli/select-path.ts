import { elementCount } from "../display/node-text";
import { descend, valueCount } from "../engine/nodes/find";
import type { Node } from "../engine/nodes/node";
import { reportProblems } from "../engine/nodes/values";
import { parsePath } from "../engine/path";
import type { Finding } from "../engine/runtime/machine";
import { Frame } from "../engine/runtime/sites";
import { closest, didYouMean } from "../language/suggest";
import { UsageError } from "./terminal";

/** The node at `--path`. Undefined if a problem in the data, which is reported, keeps it from being reached. */
export function selectPath(root: Node, path: string, onProblem: (finding: Finding) => void): Node | undefined {
  const steps = parsePath(path.trim().replace(/^\.$/, ""));
  if (!steps) throw new UsageError(`'${path}' is not a path, such as frames[3].body`);
  const { node, missing } = descend(root, steps);
  if (missing === 0 && node.content) return node;
  const step = steps[steps.length - missing];
  const { site } = node;
  const names =
    site instanceof Frame
      ? [...site.struct.slots.keys()].filter((name) => !/[#(]/.test(name))
      : node.fields().map((field) => field.member?.name ?? "");
  const declared = !node.content || (typeof step === "number" ? node.array : names.includes(step));
  const obstacles = declared ? obstaclesIn(node) : [];
  if (obstacles.length > 0) return void obstacles.forEach(onProblem);

  const holder = node.path || "the root";
  if (typeof step === "number") {
    throw new UsageError(
      node.array
        ? `there is no ${holder}[${step}]: it has ${elementCount(valueCount(node))}`
        : `${holder} is not an array`,
    );
  }
  if (declared) throw new UsageError(`${holder} has no '${step}' in this data: its condition does not hold`);
  const hint = node.array ? ` It is an array: write ${holder}[0].${step}.` : didYouMean(closest(step, names));
  throw new UsageError(`${holder} has no field '${step}'.${hint}`);
}

/** The problems of the last child, if that is where reading the node broke off. */
function obstaclesIn(node: Node): Finding[] {
  const { site } = node;
  const found: Finding[] = [...node.findings];
  const failed = site?.machine.run({}, () => (site.walk("skim"), site.machine.failed));
  if (!failed) return node.content ? [] : found;
  const last = node.array ? node.element(node.count() - 1) : node.fields().at(-1);
  if (last) reportProblems(last, (finding) => found.push(finding));
  if (found.length + node.strays.length === 0) reportProblems(node, (finding) => found.push(finding));
  return [...found, ...node.strays];
}
