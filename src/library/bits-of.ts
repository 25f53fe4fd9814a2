import { rangeOf, toStored } from "../codecs/integer";
import { wholeNumber } from "../engine/encode/given";
import { requireCount } from "./cursor";
import { refusing } from "./refusing";

export interface BitsOptions {
  /** Adds high zeros up to this many bits. With `signed` it is the exact width, and must be given. */
  width?: number;
  /** How a negative number is stored. Without this, one is refused. */
  signed?: "twos" | "magnitude";
  /** For `named`, from bit 0 up. A bit without a name is `b0`, `b1` and so on. */
  names?: readonly (string | undefined)[];
}

export interface Bits {
  /** The highest bit first. */
  text: string;
  /** Bit 0 first. */
  array: boolean[];
  named: Record<string, boolean>;
}

/** The bits of a whole number, which may be given as its digits in any of the language's bases. */
export function bitsOf(value: number | bigint | string, { width, signed, names = [] }: BitsOptions = {}): Bits {
  let stored = refusing(() => wholeNumber(value));
  if (signed) {
    const bits = requireCount("the width of a signed number", width ?? NaN, 1);
    const [least, greatest] = rangeOf(bits, signed);
    if (stored < least || stored > greatest)
      throw new RangeError(`the value is ${stored}, but ${bits} bits hold ${least} to ${greatest}`);
    stored = toStored(stored, bits, signed);
  } else if (stored < 0)
    throw new RangeError(`the value is ${stored}; for a negative number, give 'signed' and 'width'`);
  const text = stored.toString(2).padStart(width ?? 0, "0");
  const array = Array.from(text, (digit) => digit === "1").reverse();
  return { text, array, named: Object.fromEntries(array.map((bit, i) => [names[i] ?? `b${i}`, bit])) };
}
