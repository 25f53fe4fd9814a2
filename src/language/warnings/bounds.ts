import type { Int } from "../../codecs/integer";
import type { ValueType } from "../values/value-type";

export interface Bounds {
  min: number;
  max: number;
}

export function boundsOf(type: ValueType): Bounds | undefined {
  return type.kind === "int" ? type : type.kind === "bool" ? { min: 0, max: 1 } : undefined;
}

/** Why no value from `low` to `high` occurs, if none does. Bounds are doubles, so the values are rounded as they are. */
export function beyond({ min, max }: Bounds, low: Int, high = low): string | undefined {
  if (Number(low) > max) return `at most ${max > 2 ** 53 ? BigInt(max) - 1n : max}`;
  return Number(high) < min ? (min === 0 ? "never negative" : `at least ${BigInt(min)}`) : undefined;
}
