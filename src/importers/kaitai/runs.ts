// Bytes and text, and the sizes, terminators and padding that end them or a user type.
import { stringLiteral } from "../layout-text";
import { bytesLiteral } from "./code";
import { translateCount, type Surroundings } from "./expressions";
import { encodingOf } from "./settings";
import type { Attribute, DataType } from "./spec";
import { refuseAt } from "./yaml";

const byteLiteral = (byte: number): string => `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;

const isPrintable = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;

export function contentsLiteral(bytes: Uint8Array): string {
  return bytes.length > 0 && bytes.every(isPrintable)
    ? stringLiteral(new TextDecoder().decode(bytes))
    : bytesLiteral(bytes);
}

/** The arguments that say where it ends, as `size`, `bytes` and `text` all take them. */
function extentOf(attribute: Attribute, around: Surroundings, terminator?: string, spell = byteLiteral): string[] {
  const { size, include, consume, eosError, pad } = attribute;
  const until = attribute.terminator === undefined ? terminator : spell(attribute.terminator);
  return [
    size && (size === "rest" ? ".." : translateCount(size, around).text),
    until && `until: ${until}`,
    until && include && "include: true",
    until && !size && !consume && "consume: false",
    until && !size && !eosError && "required: false",
    size && pad !== undefined && !(until === spell(pad)) && `pad: ${spell(pad)}`,
  ].filter((argument) => typeof argument === "string");
}

export function sizeClause(attribute: Attribute, around: Surroundings, terminator?: string): string {
  const extent = extentOf(attribute, around, terminator);
  return extent.length > 0 ? `size(${extent.join(", ")})` : "";
}

export function encodingArguments(attribute: Attribute, { plan }: Surroundings): string[] {
  const { name } = encodingOf(attribute);
  return name === plan.settings.encoding ? [] : [`encoding: ${stringLiteral(name)}`];
}

/** Undefined where it cannot say its own extent, and needs a `size` clause. */
export function wholeRun(attribute: Attribute, data: DataType, around: Surroundings): string | undefined {
  if (data.kind !== "text") return attribute.process ? undefined : `bytes(${extentOf(attribute, around).join(", ")})`;
  const encoding = encodingOf(attribute);
  const { terminator, include, consume, eosError, pad, size, process } = attribute;
  const endsAtZero = terminator === undefined ? data.isZeroEnded : terminator === 0 && encoding.unit === 1;
  if (process && endsAtZero && encoding.unit > 1)
    refuseAt(attribute, `'process' cannot be applied to zero-terminated ${encoding.name} text.`);
  // A terminator of one byte may stand within a wider code unit.
  if (process || (terminator !== undefined && encoding.unit > 1)) return undefined;

  const named = encodingArguments(attribute, around);
  if (endsAtZero && !include && (size ? !pad : consume && eosError)) {
    const args = [...extentOf({ ...attribute, terminator: undefined, pad: undefined }, around), ...named];
    return args.length > 0 ? `cstring(${args.join(", ")})` : "cstring";
  }
  const spell = (byte: number): string => {
    const character = String.fromCharCode(byte);
    return isPrintable(byte) && encoding.decode(Uint8Array.of(byte)) === character
      ? stringLiteral(character)
      : byteLiteral(byte);
  };
  const zero = encoding.unit === 1 ? byteLiteral(0) : bytesLiteral(new Uint8Array(encoding.unit));
  return `text(${[...extentOf(attribute, around, endsAtZero ? zero : undefined, spell), ...named].join(", ")})`;
}
