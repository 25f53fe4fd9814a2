// The value that a failed `==` check expects, as a change to the file.
import { patchedSource, type Patch } from "../../bytes/piece-source";
import { baseOf } from "../../engine/generate/numbers";
import type { Node } from "../../engine/nodes/node";
import { showValue } from "../../engine/runtime/messages";
import { RegisterValue } from "../../engine/runtime/registers";
import { asBytes, elements, fault, Fault, isInt, type Value } from "../../language/values/value";
import { patchesFor } from "./write-value";

const MAX_FIXED_ELEMENTS = 4096;

const failedEquals = ({ findings }: Node): Node["findings"][number] | undefined =>
  findings.find(({ failedCheck }) => failedCheck?.expected !== undefined);

export function fixPatches(node: Node): Patch[] {
  const expected = failedEquals(node)?.failedCheck?.expected;
  return expected === undefined ? fault("has no failed == check") : patchesForValue(node, expected);
}

/** The expected value, written as the problem writes it. Undefined if the field cannot be given it. */
export function describeFix(node: Node): string | undefined {
  const { failedCheck, message = "", start = 0, end = 0 } = failedEquals(node) ?? {};
  if (failedCheck?.expected === undefined || !unlessRefused(() => fixPatches(node))?.length) return undefined;
  const base = message.startsWith("is 0x") ? 16 : undefined;
  return showValue(failedCheck.expected, failedCheck.source.type, base, end - start);
}

export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}

function patchesForValue(node: Node, value: Value): Patch[] {
  const { content } = node;
  if (node.conversion) return patchesFor(node, value);
  if (node.array) return patchesForElements(node, [...elements(value)]);
  if (content?.kind === "run")
    return patchesFor(node, content.type.encoding && typeof value === "string" ? value : asBytes(value));
  if (value instanceof RegisterValue) return patchesFor(node, value.stored);
  const isFlag = content?.kind === "number" && baseOf(content.type).kind === "boolean";
  return patchesFor(node, isFlag && isInt(value) ? value !== 0 : value);
}

/** Elements may share a byte, so each one's flips are laid over those before. */
function patchesForElements(node: Node, values: Value[]): Patch[] {
  if (values.length > MAX_FIXED_ELEMENTS || node.count() !== values.length) fault("would change its size");
  let { space } = node.stream;
  while (space.madeFrom) space = space.madeFrom.stream.space;
  const patches: Patch[] = [];
  const file = patchedSource({ size: space.byteLength, read: (offset, length) => space.read(offset, length) }, patches);
  for (const [i, element] of [...node.children()].entries()) {
    for (const { offset, bytes } of patchesForValue(element, values[i])) {
      const [stored, sofar] = [space, file].map((source) => source.read(offset, bytes.length));
      patches.push({ offset, bytes: bytes.map((byte, at) => byte ^ stored[at] ^ sofar[at]) });
    }
  }
  return patches;
}
