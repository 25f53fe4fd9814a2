import { BitBuffer } from "../../codecs/bit-buffer";
import { storedOfGiven } from "../../engine/encode/conversions";
import { Unknown, startOf } from "../../engine/encode/drafts";
import { Evaluator, unplaced, withLocal } from "../../engine/encode/evaluate";
import type { TypeOf } from "../../language/program";
import { walk } from "../../language/traverse";
import { fault, type Value } from "../../language/values/value";

const NEEDS_OTHERS = "has an as(…) that depends on other data. Edit its bytes in the grid";

/** Why an `as(…)` cannot be run backwards on its own. */
export function conversionObstacle({ value, source }: TypeOf<"converted">): string | undefined {
  let standsAlone = source.kind !== "converted";
  walk(
    { exprs: [value] },
    {
      place: ({ kind }) => (standsAlone &&= kind !== "slot"),
      expr: ({ kind }) => (standsAlone &&= !["frame", "index", "previous", "position", "peek", "fits"].includes(kind)),
    },
  );
  return standsAlone ? undefined : NEEDS_OTHERS;
}

/** What a field with an `as(…)` must store, to read as the given value. */
export function storedFor(type: TypeOf<"converted">, given: unknown): Value {
  const nowhere = startOf(new BitBuffer());
  const evaluator = new Evaluator([]);
  try {
    return storedOfGiven(type, given, (expr, stored) =>
      evaluator.evaluate(expr, stored === undefined ? nowhere : withLocal(nowhere, type.it, unplaced(stored, nowhere))),
    );
  } catch (thrown) {
    if (thrown instanceof Unknown) fault(NEEDS_OTHERS);
    throw thrown;
  }
}
