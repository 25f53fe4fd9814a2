import { html, nothing, type TemplateResult } from "lit";
import type { FieldDetail } from "../../src/worker/protocol";
import { byteOf, hull } from "../pure/bit-ranges";
import { binary, hex } from "../pure/format";
import { tintClass } from "./parts";

type DiagramByte = FieldDetail["diagram"][number];

/** Beyond this, whole bytes are easier to read in hex. */
const MOST_BYTES_AS_BITS = 4;

/** The bytes that a field touches, with the bits that it takes boxed. */
export function renderDiagram(
  field: Pick<FieldDetail, "diagram" | "ranges" | "tint">,
): TemplateResult | typeof nothing {
  const { diagram, ranges, tint } = field;
  if (diagram.length === 0) return nothing;
  const asBits = ({ mask }: DiagramByte): boolean => diagram.length <= MOST_BYTES_AS_BITS || mask !== 0xff;
  const isCut = ranges.length > 0 && byteOf(hull(ranges).end - 1) > diagram[diagram.length - 1].offset;
  return html`<div class="diagram ${tintClass(tint)}" role="img" aria-label=${diagram.map(describe).join(", ")}>
    ${diagram.map((each) => (asBits(each) ? renderBits(each) : html`<b class="taken whole">${hex(each.byte, 2)}</b>`))}
    ${isCut ? html`<b>…</b>` : nothing}
  </div>`;
}

function renderBits({ byte, mask }: DiagramByte): TemplateResult {
  const taken = binary(mask);
  const bits = [...binary(byte)].map((digit, at) => html`<b class=${taken[at] === "1" ? "taken" : ""}>${digit}</b>`);
  return html`<span class="byte">${bits}</span>`;
}

const describe = ({ offset, mask }: DiagramByte): string =>
  `${mask === 0xff ? "all" : `mask ${binary(mask)}`} of byte 0x${hex(offset)}`;
