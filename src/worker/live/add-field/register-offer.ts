// A new name for bits of a register.
import { showNode } from "../../../display/node-text";
import { drawnRanges } from "../../../display/positions";
import { piecesOf } from "../../../engine/nodes/gaps";
import type { Node } from "../../../engine/nodes/node";
import { registerChildren } from "../../../engine/nodes/register-nodes";
import { valuePath } from "../../../engine/path";
import type { RegisterField } from "../../../language/program";
import { bitCount } from "../../places";
import type { BitRange } from "../../protocol";
import type { LayoutMap } from "../layout-map";
import type { FieldOffer } from "../protocol";
import { registerBlockOf } from "./blocks";
import { after, atEnd } from "./places";

export function offerInRegister(map: LayoutMap, node: Node, range: BitRange, extent: string): FieldOffer {
  const { content } = node;
  const block = registerBlockOf(map, node);
  const member = node.steps.findLast((step) => typeof step === "object");
  if (content?.kind !== "number" || content.type.kind !== "register" || !block || !member)
    return { refusal: `The declaration of ${valuePath(node.steps)} cannot be extended. Name these bits by hand.` };
  const { type } = content;
  const read = (low: number, width: number, as: RegisterField["as"]): Node => {
    const register = { fields: [{ member, low, width, as, display: {} }] };
    return registerChildren(node, content, { ...type, register })[0];
  };
  const numbers = Array.from({ length: type.base.stored.width }, (_, bit) => bit).filter((bit) => {
    const [{ start }] = drawnRanges(piecesOf(read(bit, 1, "flag")), content.lsb);
    return start >= range.start && start < range.end;
  });
  const [low, width] = [numbers[0], bitCount([range])];
  if (numbers.length !== width || numbers[width - 1] !== low + width - 1)
    return {
      refusal: `In this byte order these are bits ${numbers.join(", ")} of the register, which is not one range.`,
    };

  const span = `${low}..${low + width - 1}`;
  const readings: [string, RegisterField["as"], string][] = [
    width === 1 ? [String(low), "flag", "boolean"] : [span, "unsigned", "unsigned"],
    width === 1 ? [span, "unsigned", "unsigned"] : [`${span} as signed`, "signed", "signed"],
  ];
  // The list stays in its order, whether that is up or down.
  const { fields } = type.register;
  const descends = fields.length > 1 && fields[0].low > fields[1].low;
  const previous = block.items[fields.findLastIndex((field) => field.low > low === descends)];
  return {
    extent,
    holder: valuePath(node.steps).replace(/^.*\./, ""),
    placement: previous ? after(block, previous) : atEnd(block),
    choices: readings.map(([text, as, note]) => ({ type: text, value: showNode(read(low, width, as)).text, note })),
    taken: fields.map((field) => field.member.name),
  };
}
