// Where GCC puts the members of a struct or a union.
import type { Abi } from "./abi";
import { refuseAt } from "./tokens";
import {
  measure,
  resolved,
  storedInteger,
  type Aggregate,
  type Measure,
  type Member,
  type PlacedMember,
} from "./types";

export interface Rules {
  abi: Abi;
  isUnion: boolean;
  isPacked?: boolean;
  aligned?: number;
  /** From `#pragma pack`. */
  pack?: number;
}

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

export function placeMembers(members: Member[], rules: Rules): NonNullable<Aggregate["body"]> {
  const placed: PlacedMember[] = [];
  let [end, alignment, depth, isOpenEnded] = [0, rules.aligned ?? 1, 0, false];
  for (const member of members) {
    const type = measure(member.type, rules.abi, (message) => refuseAt(member, message));
    if (type.isOpenEnded && (rules.isUnion || member !== members.at(-1)))
      refuseAt(member, "A flexible array can stand only at the end of a struct.");
    const { offset, demands } = (member.width === undefined ? placeWhole : placeBits)(
      member,
      type,
      rules.isUnion ? 0 : end,
      rules,
    );
    const bits = member.width ?? 8 * type.size;
    placed.push({ ...member, offset, bits });
    end = Math.max(end, offset + bits);
    alignment = Math.max(alignment, demands);
    depth = Math.max(depth, type.depth ?? 0);
    isOpenEnded = type.isOpenEnded ?? false;
  }
  return { members: placed, size: roundUp(end, 8 * alignment) / 8, alignment, isOpenEnded, depth: depth + 1 };
}

interface Position {
  offset: number;
  /** The alignment that the member asks of its struct, in bytes. */
  demands: number;
}

function placeWhole(member: Member, type: Measure, start: number, { isPacked, pack = Infinity }: Rules): Position {
  const usual = isPacked || member.isPacked ? 1 : type.alignment;
  const demands = Math.min(Math.max(usual, member.aligned ?? 1), pack);
  return { offset: roundUp(start, 8 * demands), demands };
}

function placeBits(member: Member, type: Measure, start: number, { abi, pack, ...rules }: Rules): Position {
  const { width = 0, name, aligned } = member;
  requireSoundBits(member, type);
  const counts = name !== undefined || abi.alignsUnnamedBits;
  const unit = 8 * type.alignment;
  if (width === 0) {
    // No packing affects it.
    const alignment = Math.max(type.alignment, aligned ?? 1);
    return { offset: roundUp(start, 8 * alignment), demands: counts ? alignment : 1 };
  }
  const isPacked = rules.isPacked || member.isPacked;
  let offset = aligned ? roundUp(start, 8 * Math.min(aligned, pack ?? Infinity)) : start;
  if (!isPacked && !pack && (offset % unit) + width > unit) offset = roundUp(offset, unit);
  const usual = isPacked && !pack ? 1 : type.alignment;
  return { offset, demands: counts ? Math.min(Math.max(usual, aligned ?? 1), pack ?? Infinity) : 1 };
}

function requireSoundBits(member: Member, { size, alignment }: Measure): void {
  const { width = 0, type, name } = member;
  const stored = storedInteger(type) ?? refuseAt(member, "A bit field is of an integer type or an enum.");
  const most = resolved(type).kind === "boolean" ? 1 : 8 * size;
  const least = name === undefined ? 0 : 1;
  if (width < least || width > most)
    refuseAt(member, `A bit field of this type has from ${least} to ${most} bits, not ${width}.`);
  if (alignment !== size || stored.order)
    refuseAt(member, "A bit field of a type with its own alignment or byte order is not supported.");
}
