// Views of the same bytes, backwards. Each writes the values that it is given, and the decode that follows sees that
// they agree.
import type { MemberOf, Type } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { slotMembers, unwrap } from "../../language/traverse";
import { absent } from "../runtime/sites";
import { refuse, type Here, type Written } from "./drafts";
import { ZEROS, type Encoder } from "./encoder";
import { pad } from "./scalars";
import { encodeType } from "./types";
import { Overlay } from "./wrappers";

const AT_ODDS = "is at odds with another view of the same bytes. Give only the views that apply.";

export function encodeView(encoder: Encoder, { type }: MemberOf<"field">, given: unknown, here: Here): Written {
  const shape = new Overlay(given === ZEROS ? undefined : given, AT_ODDS);
  const inside = { ...here, inView: true };
  const over =
    type.kind === "pointer" && type.from?.kind === "slot" ? here.frame?.fields.get(type.from.slot) : undefined;
  if (over && type.kind === "pointer" && type.inner.kind === "window") {
    const view = { ...inside, position: over.start, base: over.start, limit: over.end };
    const written = encodeType(encoder, type.inner.inner, given, view);
    if (view.position > over.end) refuse(here.path, "is longer than the field that it lies over");
    return { ...written, shape };
  }
  const written = encodeType(encoder, type, given, inside);
  here.position = inside.position;
  return { ...written, shape };
}

/** Whether the value has a view over this field, or the field is itself over another. */
export function givesView({ slot, type }: MemberOf<"field">, given: object): boolean {
  const isOver = (view: Type): boolean =>
    view.kind === "pointer" && view.from?.kind === "slot" && view.from.slot === slot;
  const members = slotMembers(slot.struct.members);
  return (
    type.kind === "pointer" || members.some((view) => view.kind === "field" && isOver(view.type) && view.name in given)
  );
}

/** Within a view, what is left out or null is left to the other views. Undefined for what is written as usual. */
export function encodeInView(encoder: Encoder, type: Type, given: unknown, here: Here): Written | undefined {
  const { buffer, position: start } = here;
  const bits = fixedBits(type);
  if (bits === undefined) return undefined;
  if (given === undefined || given === null || given === ZEROS) {
    pad(here, Math.max(0, Math.min(bits, (here.limit ?? Infinity) - start)));
    return { buffer, start, end: here.position, value: () => absent("it", "value"), shape: undefined };
  }
  const { kind } = unwrap(type);
  if (kind === "struct" || kind === "array" || kind === "run" || start % 8 !== 0) return undefined;
  // A number may have several stored forms, such as signs C and F, so what another view has written stands.
  const before = buffer.bytes.slice(start / 8, Math.floor((start + bits) / 8));
  const outside = { ...here, inView: false };
  const written = encodeType(encoder, type, given, outside);
  here.position = outside.position;
  before.forEach((byte, i) => byte !== 0 && (buffer.bytes[start / 8 + i] = byte));
  return written;
}
