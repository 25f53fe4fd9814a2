// The `spans` format: a JSON line for each leaf and each gap.
import { quote } from "../codecs/text";
import { subtract, type Interval } from "../engine/nodes/claims";
import { piecesOf } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import { writeNode } from "../engine/nodes/values";
import { valuePath } from "../engine/path";
import type { Machine } from "../engine/runtime/machine";
import type { ByteOutput } from "./byte-output";
import { JsonText } from "./json-sink";

/** A length prefix is told by `count`, which is its value. */
type Visit = (node: Node, piece: Interval, count?: number) => void;

export function writeSpans(top: Node, machine: Machine, output: ByteOutput): void {
  const json = new JsonText();
  const gap = ({ start, end }: Interval): void => output.text(`{"gap":true,"bit":${start},"bits":${end - start}}\n`);
  const leaf: Visit = (node, { start, end }, count) => {
    if (count === undefined) writeNode(node, machine, json.sink);
    const path = count === undefined ? valuePath(node.steps) : `${valuePath(node.steps)}.length`;
    output.text(
      `{"path":${quote(path)},"bit":${start},"bits":${end - start},"value":${count ?? (json.take() || "null")}}\n`,
    );
  };
  const whole = top.parent ? { start: top.start, end: top.end } : top.interior;
  if (!machine.compiler.usage.usesPointers) {
    let position = whole.start;
    visitLeaves(top, machine, (node, piece, count) => {
      if (piece.start > position) gap({ start: position, end: piece.start });
      position = Math.max(position, piece.end);
      leaf(node, piece, count);
    });
    if (position < whole.end && top.content?.kind !== "bits") gap({ start: position, end: whole.end });
    return;
  }
  // A pointer may claim any bits, so the gaps are known only after a first pass. Each follows the leaf that it touches.
  const taken: Interval[] = [];
  visitLeaves(top, machine, (_, piece) => {
    const last = taken.at(-1);
    if (last?.end === piece.start) last.end = piece.end;
    else if (piece.end > piece.start) taken.push({ ...piece });
  });
  const gaps = new Map(
    subtract(
      whole,
      taken.sort((a, b) => a.start - b.start),
    ).map((found) => [found.start, found]),
  );
  const gapAt = (position: number): void => {
    const found = gaps.get(position);
    if (found && gaps.delete(position)) gap(found);
  };
  gapAt(whole.start);
  visitLeaves(top, machine, (node, piece, count) => {
    leaf(node, piece, count);
    gapAt(piece.end);
  });
}

/** A transformed field is one leaf, since the bits inside it are not the file's. */
function visitLeaves(top: Node, machine: Machine, visit: Visit): void {
  let allowance = machine.fullAllowance;
  const descend = (node: Node): void => {
    if (!node.content || node.isComputed || (node.isPointer && --allowance < 0)) return;
    if (node.inner || (!node.site && !node.isRegister)) return piecesOf(node).forEach((piece) => visit(node, piece));
    if (node.isRegister) {
      const pieces = node.fields().flatMap((field) => piecesOf(field).map((piece) => ({ field, piece })));
      return pieces.sort((a, b) => a.piece.start - b.piece.start).forEach(({ field, piece }) => visit(field, piece));
    }
    const { array } = node;
    if (array && array.start > node.start) visit(node, { start: node.start, end: array.start }, array.count);
    let previous = -1;
    for (const child of node.children()) {
      if (array && child.start === previous && --allowance < 0) return;
      previous = child.start;
      descend(child);
    }
  };
  descend(top);
}
