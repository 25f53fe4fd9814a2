import type { RegisterField, TypeOf } from "../../language/program";
import { fieldBits, plainField } from "../runtime/registers";
import type { Span } from "../runtime/stream";
import { Node, type Content } from "./node";

type Stored = Extract<Content, { kind: "number" }>;

export function registerChildren(parent: Node, content: Stored, type: TypeOf<"register">): Node[] {
  const { span, lsb, raw = 0 } = content;
  return type.register.fields.map((field) => {
    const pieces = piecesOf(field, content, type);
    const node = new Node(parent, field.member, span.stream, pieces[0].start);
    node.knownEnd = pieces[pieces.length - 1].end;
    node.content = { kind: "bits", field, pieces, lsb, plain: plainField(field, raw), raw: fieldBits(field, raw) };
    return node;
  });
}

/** Undoes byte order and bit order, to find where each of the value's bits was taken from. */
function piecesOf({ low, width }: RegisterField, { span, lsb, little }: Stored, type: TypeOf<"register">): Span[] {
  const { width: total, ranks } = type.base.stored;
  const offsetOf = (bit: number): number => {
    if (total % 8 !== 0) return lsb ? bit : total - 1 - bit;
    const rank = total / 8 - 1 - (bit >> 3);
    const group = ranks ? ranks.indexOf(rank) : little ? bit >> 3 : rank;
    return 8 * group + (lsb ? bit & 7 : 7 - (bit & 7));
  };
  const pieces: Span[] = [];
  for (const offset of Array.from({ length: width }, (_, i) => offsetOf(low + i)).sort((a, b) => a - b)) {
    const position = span.start + offset;
    const last = pieces.at(-1);
    if (last?.end === position) last.end++;
    else pieces.push({ stream: span.stream, start: position, end: position + 1 });
  }
  return pieces;
}
