// The fields that a path, as far as it has been typed, leads to.
import { elementCount, showNode } from "../../display/node-text";
import { descend, valueCount } from "../../engine/nodes/find";
import type { Node } from "../../engine/nodes/node";
import { parsePath } from "../../engine/path";
import { closest, didYouMean } from "../../language/suggest";
import type { RecordsApi } from "./protocol";
import { named } from "./table";

type Found = Omit<ReturnType<RecordsApi["fieldsByPath"]>, "pending">;

const MOST_FIELDS = 100;

export function fieldsByPath(root: Node, written: string): Found {
  const path = written
    .trim()
    .replace(/[.[]$/, "")
    .replace(/\[-?\w+$/, "$&]");
  const steps = parsePath(path);
  if (!steps) return { fields: [] };
  const { node, missing } = descend(root, steps);
  const describe = (field: Node, isExact = false): Found["fields"][number] => ({
    ...named(field),
    value: showNode(field).text,
    isExact,
  });
  const fields = childrenOf(node);
  if (missing === 0)
    return { fields: [...(node.parent ? [describe(node, true)] : []), ...fields.map((field) => describe(field))] };

  const step = steps[steps.length - missing];
  const holder = node.path || "The root";
  if (typeof step === "number")
    return {
      fields: [],
      error: node.array ? `${holder} has ${elementCount(valueCount(node))}.` : `${holder} is not an array.`,
    };
  const names = fields.flatMap(({ member }) => member?.name ?? []);
  const begun =
    missing === 1 ? fields.filter(({ member }) => member?.name.toLowerCase().includes(step.toLowerCase())) : [];
  const hint = node.array ? ` It is an array: write ${holder}[0].${step}.` : didYouMean(closest(step, names));
  return begun.length > 0
    ? { fields: begun.map((field) => describe(field)) }
    : { fields: [], error: `${holder} has no field '${step}'.${hint}` };
}

function childrenOf(node: Node): Node[] {
  const yielded = node.yielded();
  if (yielded) return childrenOf(yielded);
  if (node.array) return [node.element(0)].filter((first) => first !== undefined);
  return node
    .fields()
    .filter(({ member }) => !member?.hidden)
    .slice(0, MOST_FIELDS);
}
