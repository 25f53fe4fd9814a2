// Each type, backwards. These write at `here.position` and move it on.
import type { Type, TypeOf } from "../../language/program";
import { truthy, type Value } from "../../language/values/value";
import { countOf, noArm } from "../runtime/messages";
import { encodeConverted } from "./conversions";
import { DraftArray, EncodeError, refuse, Unknown, type Here, type Written } from "./drafts";
import { ZEROS, type Encoder } from "./encoder";
import { unplaced, withLocal } from "./evaluate";
import { arrayValue } from "./given";
import { isNumberType } from "./leaves";
import { encodeNumber, encodeRun } from "./scalars";
import { encodeStruct } from "./structs";
import { encodeInView } from "./views";
import { encodeChecked, encodeEnded, encodePointer, encodeVia, encodeWindow } from "./wrappers";

/** `given` is undefined for what was left out. */
export function encodeType(encoder: Encoder, type: Type, given: unknown, here: Here): Written {
  const shared = here.inView && encodeInView(encoder, type, given, here);
  if (shared) return shared;
  if (isNumberType(type)) return encoder.at(here.path, () => encodeNumber(encoder, type, given, here));
  switch (type.kind) {
    case "run":
      return encoder.at(here.path, () => encodeRun(encoder, type, given, here));
    case "converted":
      return encoder.at(here.path, () => encodeConverted(encoder, type, given, here));
    case "array":
      return encodeArray(encoder, type, given, here);
    case "struct":
      return encodeStruct(encoder, type, given, here);
    case "switch":
      return encodeSwitch(encoder, type, given, here);
    case "window":
      return encodeWindow(encoder, type, given, here);
    case "ended":
      return encodeEnded(encoder, type, given, here);
    case "pointer":
      return encodePointer(given, here);
    case "via":
      return encodeVia(encoder, type, given, here);
    case "checked":
      return encodeChecked(encoder, type, given, here);
    case "invalid":
      throw new Error("a layout with errors cannot be run backwards");
  }
}

const MAX_UNGIVEN_ELEMENTS = 2 ** 24;
const MAX_PADDING_ELEMENTS = 2 ** 16;

function encodeArray(encoder: Encoder, type: TypeOf<"array">, given: unknown, here: Here): Written {
  const { extent, element } = type;
  const { buffer, position: start, path } = here;
  let values: ArrayLike<unknown>;
  if (given === undefined || given === ZEROS) {
    // Elements that the layout can work out need not be given, where it knows how many there are.
    const length = extent.kind === "count" ? encoder.knownCount(extent.count, here) : undefined;
    if (given === undefined && (length === undefined || element.kind !== "checked")) refuse(path, "is missing");
    if ((length ?? 0) > MAX_UNGIVEN_ELEMENTS) refuse(path, `would have ${length} elements`);
    values = new Array(length ?? (extent.kind === "until" ? 1 : 0)).fill(given);
  } else values = encoder.at(path, () => arrayValue(given));

  const has = `has ${countOf(values.length, "element")}`;
  if (extent.kind === "count") encoder.matchCount(extent.count, { ...here }, values.length, has);
  if (extent.kind === "prefix") encodePrefix(encoder, extent.prefix, values.length, here, has);
  const items: Written[] = [];
  // Padding such as `_: u8[while $offset < 16]` is as long as its condition says.
  const padsOn = (index: number): boolean => {
    if (given !== ZEROS || extent.kind !== "while") return false;
    if (index > MAX_PADDING_ELEMENTS) refuse(path, `would have more than ${MAX_PADDING_ELEMENTS} elements`);
    const holds = encoder.attempt(extent.condition, { ...here, index, previous: items.at(-1) });
    if (!(holds instanceof Unknown)) return encoder.at(path, () => truthy(holds));
    encoder.evaluator.hasLookedAhead = true;
    return false;
  };
  for (let index = 0; index < values.length || padsOn(index); index++) {
    if (type.separator && index > 0) {
      buffer.writeGroups(here.position, type.separator, false);
      here.position += 8 * type.separator.length;
    }
    const inside = { ...here, index, previous: items.at(-1), path: { parent: path, step: index } };
    const item = encodeType(encoder, element, given === ZEROS ? ZEROS : values[index], inside);
    items.push(item);
    here.position = inside.position;
    const ends =
      extent.kind === "until" ? encoder.attempt(extent.condition, withLocal(inside, extent.it, item)) : undefined;
    if (ends === undefined || ends instanceof Unknown || truthy(ends) === (index === values.length - 1)) continue;
    refuse(
      inside.path,
      truthy(ends)
        ? "ends the array, but more elements follow it"
        : "is the last element, but does not meet the 'until' that ends the array",
    );
  }
  if (extent.kind === "until" && items.length === 0) refuse(path, "is empty, but needs an element that ends it");
  const array = new DraftArray(items, { buffer, start, end: here.position });
  return { buffer, start, end: here.position, value: () => array, shape: items.map(({ shape }) => shape) };
}

export function encodePrefix(encoder: Encoder, prefix: Type, count: number, here: Here, has: string): void {
  try {
    encodeType(encoder, prefix, count, here);
  } catch (thrown) {
    if (!(thrown instanceof EncodeError)) throw thrown;
    refuse(here.path, `${has}, which its length prefix, ${prefix.label}, cannot hold`);
  }
}

function chooseArm(encoder: Encoder, type: TypeOf<"switch">, subject: Value, here: Here): Type | undefined {
  const inside = withLocal(here, type.subject, unplaced(subject, here));
  return type.arms.find(({ test }) => !test || truthy(encoder.require(test, inside, "the switch")))?.type;
}

function encodeSwitch(encoder: Encoder, type: TypeOf<"switch">, given: unknown, here: Here): Written {
  const subject = encoder.attempt(type.value, here);
  if (!(subject instanceof Unknown)) {
    const arm = chooseArm(encoder, type, subject, here) ?? refuse(here.path, noArm(subject, type.subject.type));
    return encodeType(encoder, arm, given, here);
  }
  if (subject.reason !== "ahead") return encoder.giveUp(subject, here, "a switch");

  // The switch looks at the bytes that its arm will write. So each arm is tried, and asked whether it would be chosen.
  const before = { ...here };
  let closest: EncodeError | undefined;
  for (const { type: arm } of type.arms) {
    const undo = encoder.mark(here);
    try {
      const written = encodeType(encoder, arm, given, here);
      const seen = encoder.attempt(type.value, before);
      if (seen instanceof Unknown || chooseArm(encoder, type, seen, before) === arm) return written;
    } catch (thrown) {
      if (!(thrown instanceof EncodeError)) throw thrown;
      if (!closest || thrown.path.length > closest.path.length) closest = thrown;
    }
    undo();
    here.position = before.position;
  }
  throw closest ?? refuse(here.path, "fits no arm of its switch");
}
