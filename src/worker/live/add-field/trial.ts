// Decodes the file with the layout as it would be after an edit, so that a preview is the value that the field will have.
import { startDecoding } from "../../../engine/decoding";
import type { Node } from "../../../engine/nodes/node";
import type { Program } from "../../../language/program";
import { checkBundle } from "../../../project/layout-bundle";
import type { Work } from "../../editing/value-planner";
import { NodeTree } from "../../node-tree";
import type { SessionView } from "../../session-view";
import { withLines, type Line } from "./field-edit";
import type { Proposal } from "./proposals";

const SLICE_MS = 25;

/** Repeats work on a tree until none of it is cut short. */
export function* patiently<Result>(tree: NodeTree, work: () => Result): Work<Result> {
  for (;;) {
    tree.pending = false;
    const outcome = tree.machine.interrupt(performance.now() + SLICE_MS, () =>
      tree.attempt(() => ({ result: work() })),
    );
    if (outcome && !tree.pending) return outcome.result;
    yield;
  }
}

export type Trial = { error: string } | { program: Program; tree: NodeTree; fields: Map<string, Node> };

/** `fields` are those of the struct that the lines are in. */
export function* tryOut(session: SessionView, { placement, holderId }: Proposal, lines: Line[]): Work<Trial> {
  const { layout, source } = session;
  const old = layout.sources[placement.source];
  const text = withLines(old.text.replace(/^\ufeff/, ""), placement, lines);
  const sources = { ...layout.sources, [placement.source]: { ...old, text } };
  const { program, diagnostics } = checkBundle({ ...layout, sources });
  if (!program) return { error: diagnostics.find(({ severity }) => severity === "error")?.message ?? "" };
  const tree = new NodeTree(startDecoding(program, source));
  tree.machine.memory.inherit(session.tree.machine.memory, Infinity, false);
  const fields = yield* patiently(tree, () => tree.node(holderId)?.fields() ?? []);
  return { program, tree, fields: new Map(fields.map((field) => [field.member?.name ?? "", field])) };
}
