// The two ways of leaving the stream at hand: a pointer and a transform.
import { inputBitsPerBit, TRANSFORMS, type BitString } from "../../codecs/transforms";
import type { TypeOf } from "../../language/program";
import { unwrap } from "../../language/traverse";
import { asBytes, fault, isInt, type Value } from "../../language/values/value";
import type { Machine } from "./machine";
import type { Unpacked } from "./memory";
import { countOf, TOO_MUCH_WORK } from "./messages";
import type { Frame } from "./sites";
import { Space, Stream, type Span } from "./stream";

export function follow(
  machine: Machine,
  type: TypeOf<"pointer">,
  from: Stream,
  target: number,
  frame: Frame | undefined,
  index: number,
): Stream {
  if (target < 0) fault("points before the start of the data");
  if (target > from.size) {
    const offset =
      target > Number.MAX_SAFE_INTEGER
        ? "far"
        : `to 0x${Math.floor(target / 8)
            .toString(16)
            .toUpperCase()},`;
    fault(`points ${offset} past the end of the data, which has ${countOf(from.space.byteLength, "byte")}`);
  }
  // With arguments, the same struct at the same place may still read something else.
  const inner = unwrap(type);
  for (
    let { route } = from;
    route?.pointer && !(inner.kind === "struct" && inner.args.length > 0);
    route = route.from.route
  ) {
    if (route.pointer.id === type.id && route.pointer.target === target)
      fault("points back to where it has already led, in a ring");
  }
  if (!machine.spend()) fault(TOO_MUCH_WORK);
  const step = (): string => `${type.id}>${target}#${index}:${frame?.key() ?? ""}`;
  return new Stream(from.space, { from, step, pointer: { id: type.id, target } });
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
