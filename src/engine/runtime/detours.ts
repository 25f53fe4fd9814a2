// The two ways of leaving the stream at hand: a pointer and a transform.
import { inputBitsPerBit, TRANSFORMS, type BitString } from "../../codecs/transforms";
import type { TypeOf } from "../../language/program";
import { unwrap } from "../../language/traverse";
import { equals } from "../../language/values/operators";
import { asBytes, fault, isInt, lacking, type Value } from "../../language/values/value";
import { isSameStruct } from "./links";
import type { Machine } from "./machine";
import type { Unpacked } from "./memory";
import { pastEnd, TOO_MUCH_WORK } from "./messages";
import { Frame } from "./sites";
import { Space, Stream, type Span } from "./stream";

/** A pointer that has been followed, with the struct that holds it and the end of what it may read. */
interface Leap {
  id: number;
  target: number;
  type: TypeOf<"pointer">;
  holder: Frame | undefined;
  end: number;
  /** It was meant for somewhere past that end, or is within one that was. */
  overshoots: boolean;
}

/** Whether running out of this stream means that a pointer missed the data altogether. */
export const overshoots = ({ route }: Stream): boolean => (route?.pointer as Leap | undefined)?.overshoots === true;

/** `origin` is what the offset counts from, and `here` the stream that the pointer stands in. */
export function follow(
  machine: Machine,
  type: TypeOf<"pointer">,
  origin: Span,
  target: number,
  here: Stream,
  holder: Frame | undefined,
  index: number,
  mayRing: boolean,
  wasPastEnd: boolean,
): Stream {
  const { space } = origin.stream;
  const [start, end] = type.within ? [origin.start, origin.end] : [0, space.size];
  const isWholeData = start === 0 && end === space.size;
  if (target < start) fault(`points before the start of ${isWholeData ? "the data" : "its window"}`);
  if (target > end) fault(pastEnd(target - start, end - start, isWholeData));
  const leap: Leap = { id: type.id, target, type, holder, end, overshoots: wasPastEnd || overshoots(origin.stream) };
  const from = type.within || type.isLazy ? here : origin.stream;
  for (let stream = from; mayRing && stream.route; stream = stream.route.from) {
    const earlier = stream.route.pointer as Leap | undefined;
    if (earlier?.target === target && stream.space.key === space.key && repeats(leap, earlier))
      (type.isLazy ? lacking : fault)("points back to where it has already led, in a ring");
  }
  if (!machine.spend()) fault(TOO_MUCH_WORK);
  const step = (): string => `${type.id}>${target}#${index}:${holder?.key() ?? ""}`;
  return new Stream(space, { from, step, pointer: leap });
}

/** Whether a pointer would read what an earlier one with the same target did. */
function repeats({ type, holder, end }: Leap, earlier: Leap): boolean {
  if (end !== earlier.end) return false;
  const [inner, other] = [unwrap(type), unwrap(earlier.type)];
  // With arguments, the same struct at the same place may still read something else.
  if (!type.isLazy) return type === earlier.type && !(inner.kind === "struct" && inner.args.length > 0);
  const sameType =
    inner === other || (inner.kind === "struct" && other.kind === "struct" && inner.struct === other.struct);
  if (!sameType || (inner.kind === "struct" && inner.args.length === 0)) return sameType;
  const [args, earlierArgs] = [holder?.args ?? [], earlier.holder?.args ?? []];
  return args.length === earlierArgs.length && args.every((arg, i) => isSameArgument(arg, earlierArgs[i]));
}

function isSameArgument(a: Value, b: Value): boolean {
  return a instanceof Frame && b instanceof Frame ? isSameStruct(a, b) : equals(a, b);
}

export function unpack(
  machine: Machine,
  type: TypeOf<"via">,
  { stream, start, end }: Span,
  lsb: boolean,
  keyValues: Value[],
): Unpacked {
  const keys = keyValues.map((key) => asBytes(isInt(key) ? [key] : key));
  const step = `${type.id}~${start}-${end} ${keys.join(" ")}`;
  const key = `${stream.key}/${step}`;
  return machine.memory.unpack(key, () => {
    const hole = stream.space.holeIn(start, end);
    if (hole && type.sized) fault(hole.message);
    const bounded = type.sized || type.steps.some(({ name }) => TRANSFORMS[name].length !== "kept");
    let data: BitString = {
      bits: Math.max(start, hole?.start ?? end) - start,
      read: (offset, length) => stream.groups(start + 8 * offset, length, lsb),
    };
    const result: Omit<Unpacked, "stream"> = { weight: 0 };
    for (const [i, { name }] of type.steps.entries()) {
      const transform = TRANSFORMS[name];
      if (transform.takesKey && keys[i].length === 0) fault(`the key of ${name} is empty`);
      const { output, consumed, error, verify } = transform.apply(data, keys[i], { lsb, bounded });
      data = output;
      result.error ??= error;
      const earlier = result.verify;
      if (verify) result.verify = (bits) => earlier?.(bits) ?? verify(bits * inputBitsPerBit(type.steps.slice(i + 1)));
      if (transform.length === "kept") continue;
      result.consumed ??= consumed === undefined ? end - start : consumed * inputBitsPerBit(type.steps.slice(0, i));
      result.weight += output.bits / 8;
    }
    machine.allowFor(result.weight);
    machine.tick(stream, start);
    const space = new Space(data, key, stream.space.origin ?? start);
    space.madeFrom = { stream, start, end, lsb, steps: type.steps.map(({ name }, i) => ({ name, key: keys[i] })) };
    return { ...result, stream: new Stream(space, { from: stream, step: () => step }) };
  });
}
