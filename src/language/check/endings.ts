// A terminator or padding that ends a window: `size(until: 0)`, `text(20, pad: " ")`.
import type { TextEncoding } from "../../codecs/text";
import type { Ending, TypeShape, Type } from "../program";
import type * as syntax from "../syntax/tree";
import { checkConstant } from "./declarations";
import { checkMarks } from "./delimiters";
import { report, type Scope } from "./scope";
import { bitOrder } from "./settings";

const TERMINATOR_OPTIONS = ["include", "consume", "required"];
export const ENDING_PARAMS = ["until", ...TERMINATOR_OPTIONS, "pad"].map((name) => `${name}:`);

type Arguments = Map<string, syntax.Expr>;

/** Whether there is more to an ending than a terminator with no length. */
export function hasEndingOptions(args: Arguments): boolean {
  return [...TERMINATOR_OPTIONS, "pad"].some((name) => args.has(name)) || (args.has("until") && args.has("length"));
}

/** `text` is given where the content is text, whose code units a terminator then keeps to. */
export function checkEnded(scope: Scope, inner: Type, args: Arguments, text?: TextEncoding): TypeShape {
  const sized = args.has("length");
  const mark = (name: string): Uint8Array | undefined => {
    const written = args.get(name);
    const [first, another] = checkMarks(scope, written, text ?? scope.settings.encoding);
    if (written && another) report(scope, written, `'${name}' takes one byte, or bytes or text, and not a list.`);
    return first;
  };
  const flag = (name: string, otherwise: boolean): boolean => {
    const written = args.get(name);
    if (!written) return otherwise;
    const value = checkConstant(scope, written);
    if (!args.has("until")) report(scope, written, `'${name}' goes with 'until'.`);
    else if (sized && name === "consume") report(scope, written, "With a length, all of it is consumed.");
    else if (value !== undefined && typeof value !== "boolean") report(scope, written, `'${name}' is true or false.`);
    return value === true;
  };
  const pad = args.get("pad");
  if (pad && !sized) report(scope, pad, "'pad' goes with a length.");
  const ending: Ending = {
    terminator: mark("until"),
    unit: text?.unit ?? 1,
    include: flag("include", false),
    consume: flag("consume", true),
    required: flag("required", !sized),
    pad: mark("pad"),
  };
  return { kind: "ended", inner, ending, lsb: bitOrder(scope), sized };
}
