// Fields of fixed size that follow each other are located once, and read at offsets that are known beforehand.
import type { Member, MemberOf, Stored, Type } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { MAX_FETCH_BITS } from "../runtime/stream";
import { lines, requireBits, type Env } from "./env";
import { baseOf } from "./numbers";

export interface Stretch {
  kind: "stretch";
  fields: { member: MemberOf<"field">; offset: number }[];
  bits: number;
  lsb: boolean;
}

const unchecked = (type: Type): Type => (type.kind === "checked" ? unchecked(type.inner) : type);

/** The bit order of a number or a run of fixed size, unless the data chooses it. */
function bitOrderOf(member: Member): boolean | undefined {
  const type = member.kind === "field" && fixedBits(member.type) ? baseOf(unchecked(member.type)) : undefined;
  const lsb = type?.kind === "run" ? type.lsb : type && "stored" in type ? type.stored.lsb : undefined;
  return lsb === "data" ? undefined : lsb;
}

export function groupStretches(members: Member[]): (Member | Stretch)[] {
  const grouped: (Member | Stretch)[] = [];
  for (const member of members) {
    const lsb = bitOrderOf(member);
    const bits = member.kind === "field" ? (fixedBits(member.type) ?? 0) : 0;
    if (member.kind !== "field" || lsb === undefined || bits > MAX_FETCH_BITS) {
      grouped.push(member);
      continue;
    }
    let stretch = grouped.at(-1);
    if (stretch?.kind !== "stretch" || stretch.lsb !== lsb || stretch.bits + bits > MAX_FETCH_BITS) {
      grouped.push((stretch = { kind: "stretch", fields: [], bits: 0, lsb }));
    }
    stretch.fields.push({ member, offset: stretch.bits });
    stretch.bits += bits;
  }
  return grouped;
}

export function emitStretch(
  env: Env,
  stretch: Stretch,
  emitField: (env: Env, member: MemberOf<"field">) => string,
): string {
  const { unit } = env;
  const [at, view] = [unit.name("at"), unit.name("view")];
  // A skim that keeps nothing need not know which of the fields ran out.
  const fits = env.mode === "skim" && !unit.needsFrame && !unit.compiler.hasHoles;
  const reads: string[] = [];
  const fields = stretch.fields.toReversed().map(({ member, offset }) => {
    const type = baseOf(unchecked(member.type));
    const read = "stored" in type ? readAt(view, at, offset, type.stored) : undefined;
    const fetched = (): string => {
      const variable = unit.name("stored");
      reads.push(`${variable} = ${read}`);
      return variable;
    };
    return emitField({ ...env, fits, fetched: read ? fetched : undefined }, member);
  });
  const { bits, lsb } = stretch;
  // The common case is spelt out: a long walk starts in the interpreter, where a call costs more than all the rest.
  const fetch = lines(
    `let ${at} = p - s.first, ${view} = s.view;`,
    `if (${at} >= 0 && p + ${bits} <= s.last && (${at} & 7) === 0) ${at} >>= 3;`,
    `else { ${at} = s.fetch(p, ${bits}, ${lsb}); ${view} = s.fetched; }`,
    `const ${reads.join(", ")};`,
  );
  return lines(fits && requireBits(env, bits), reads.length > 0 && fetch, ...fields.reverse());
}

/** Undefined for a number that does not lie within four bytes, in one piece. It is then read by itself. */
export function readAt(view: string, at: string, offset: number, { width, little, lsb }: Stored): string | undefined {
  const used = offset % 8;
  const bytes = Math.ceil((used + width) / 8);
  const lowFirst = width % 8 === 0 && width > 8 ? little : lsb;
  if (bytes > 4 || lowFirst === "data" || (used > 0 && lowFirst !== lsb)) return undefined;
  const get = (size: number, skip: number): string =>
    `${view}.getUint${8 * size}(${at} + ${(offset >> 3) + skip}, ${lowFirst})`;
  const three = lowFirst ? `(${get(2, 0)} | ${get(1, 2)} << 16)` : `(${get(2, 0)} << 8 | ${get(1, 2)})`;
  const word = bytes === 3 ? three : get(bytes, 0);
  if (width === 8 * bytes) return word;
  return `(${word} >>> ${lsb ? used : 8 * bytes - used - width} & ${2 ** width - 1})`;
}

/** Whether the only problem that a field can have is to run out of data. */
export function canOnlyRunOut({ unit }: Env, type: Type): boolean {
  const plain = type.kind === "enum" || type.kind === "register" ? type.base : type;
  return !unit.compiler.hasHoles && ["integer", "float", "boolean"].includes(plain.kind);
}
