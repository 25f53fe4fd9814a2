// The words of problems. Each reads on from the field's path.
import type { Display, Type } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { unwrap } from "../../language/traverse";
import { describe, isInt, type Value } from "../../language/values/value";
import type { ValueType } from "../../language/values/value-type";

export function countOf(count: number, noun: string): string {
  return `${count > Number.MAX_SAFE_INTEGER ? count.toPrecision(3) : count} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortage(needed: number, left: number, atEndOfData: boolean): string {
  const whole = needed % 8 === 0 && left % 8 === 0;
  const amount = (bits: number): string => (whole ? countOf(bits / 8, "byte") : countOf(bits, "bit"));
  const holder = atEndOfData ? "the data" : "its window";
  return `needs ${amount(needed)}, but ${left === 0 ? `${holder} ends here` : `${holder} has only ${amount(left)} left`}`;
}

/** `offset` and `size` are in bits. */
export function pastEnd(offset: number, size: number, isWholeData: boolean): string {
  const where =
    offset > Number.MAX_SAFE_INTEGER
      ? "far"
      : `to 0x${Math.floor(offset / 8)
          .toString(16)
          .toUpperCase()},`;
  const bounds = isWholeData ? "the data" : "its window";
  return `points ${where} past the end of ${bounds}, which has ${countOf(Math.ceil(size / 8), "byte")}`;
}

export const isPastEndOfData = (message: string): boolean => /^points .* past the end of the data/.test(message);

export function showValue(value: Value, type: ValueType, base?: Display["base"], bits = 0): string {
  if (!isInt(value)) return describe(value);
  const name = type.kind === "int" ? type.enum?.names.get(value) : undefined;
  if (name !== undefined || base !== 16 || value < 0) return name ?? String(value);
  return `0x${value
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits / 4), "0")}`;
}

export function mismatch(
  type: Extract<Type, { kind: "checked" }>,
  which: number,
  found: Value,
  expected: Value,
): string {
  const check = type.checks[which];
  const source = check.kind === "equals" ? check.expected : undefined;
  const inner = unwrap(type);
  const base = source?.kind === "checksum" || check.text.startsWith("0x") ? 16 : inner.display.base;
  const [is, should] = [found, expected].map((value) => showValue(value, type.it.type, base, fixedBits(inner)));
  return source?.kind === "constant" ? `is ${is}, but should be ${should}` : `is ${is}, but ${check.text} is ${should}`;
}

export function unmet(type: Extract<Type, { kind: "checked" }>, which: number, found: Value | undefined): string {
  const shown =
    found === undefined || type.it.type.kind === "struct"
      ? ""
      : `is ${showValue(found, type.it.type, unwrap(type).display.base)}, which `;
  return `${shown}fails the check ${type.checks[which].text}`;
}

export const neverComes = (terminator: Uint8Array): string => `its terminator, ${describe(terminator)}, never comes`;

export function noArm(subject: Value, type: ValueType): string {
  return `no arm of the switch matches ${showValue(subject, type)}`;
}

export const TOO_MUCH_WORK =
  "takes far more work than data of this size should: too many pointers, or elements that take no bits, retries or transforms";
