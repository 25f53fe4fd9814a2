// Kaitai goes on to the next byte before it reads anything but bits. A layout says so, where that can matter.
import type { Library } from "./library";
import type { Step } from "./sequence";
import { constantOf } from "./sizes";
import { isBounded, type Attribute, type DataType, type TypeSpec } from "./spec";

/** The places within a byte at which reading may stand, a bit for each. */
type Phases = number;
const ALIGNED: Phases = 1;
const PHASES = [0, 1, 2, 3, 4, 5, 6, 7];

export function readsWholeBytes(attribute: Attribute, { kind }: DataType): boolean {
  return kind !== "bits" && (kind !== "user" || isBounded(attribute));
}

export class Alignment {
  /** The attributes with a reading of whole bytes that may come in the middle of one. */
  readonly misaligned = new Set<Attribute>();
  /** Those before or after which reading may stand in the middle of a byte. */
  readonly nearBits = new Set<Attribute>();
  /** For each type and each phase at its start, the phases at its end. */
  private readonly exits = new Map<TypeSpec, Phases[]>();
  private visited = new Map<TypeSpec, Phases>();
  private hasGrown = true;

  constructor(
    private readonly library: Library,
    private readonly sequences: Map<TypeSpec, Step[]>,
  ) {
    // A type that holds itself is gone over until nothing more is learnt.
    while (this.hasGrown) {
      [this.hasGrown, this.visited] = [false, new Map()];
      for (const type of sequences.keys()) this.throughType(type, 0);
    }
  }

  /** Whether a type that starts on a byte never ends on one. */
  endsMidByte(type: TypeSpec): boolean {
    const phases = this.exits.get(type)?.[0] ?? 0;
    return phases !== 0 && (phases & ALIGNED) === 0;
  }

  private throughType(type: TypeSpec, phase: number): Phases {
    const exits = this.exits.get(type) ?? PHASES.map(() => 0);
    const visited = this.visited.get(type) ?? 0;
    if (visited & (1 << phase)) return exits[phase];
    this.exits.set(type, exits);
    this.visited.set(type, visited | (1 << phase));
    let phases = 1 << phase;
    for (const { attribute, advances } of this.sequences.get(type) ?? []) {
      const after = this.throughAttribute(attribute, advances ? phases : ALIGNED);
      if ((phases | after) > ALIGNED) this.nearBits.add(attribute);
      if (advances) phases = after | (attribute.condition ? phases : 0);
    }
    this.hasGrown ||= (phases & ~exits[phase]) !== 0;
    return (exits[phase] |= phases);
  }

  private throughAttribute(attribute: Attribute, before: Phases): Phases {
    const { repeat, cases } = attribute;
    let phases = this.throughElement(attribute, before);
    if (!repeat || cases.every(({ type }) => readsWholeBytes(attribute, type))) return phases;
    const count = repeat.kind === "expr" ? constantOf(repeat.formula.expr) : undefined;
    const isExact = count !== undefined && count >= 1 && count <= 256;
    for (let i = 1; i < (isExact ? count : PHASES.length); i++)
      phases = this.throughElement(attribute, phases) | (isExact ? 0 : phases);
    return isExact ? phases : phases | before;
  }

  private throughElement(attribute: Attribute, before: Phases): Phases {
    const { cases, owner } = attribute;
    const isOpen = cases.every(({ key }) => key) && !cases.every(({ type }) => readsWholeBytes(attribute, type));
    let after = isOpen ? before : 0;
    for (const { type } of cases) {
      for (const phase of PHASES.filter((candidate) => before & (1 << candidate))) {
        if (type.kind === "bits") after |= 1 << ((phase + type.width) % 8);
        else if (type.kind === "user" && !isBounded(attribute))
          after |= this.throughType(this.library.type(owner, type), phase);
        else {
          after |= ALIGNED;
          if (phase > 0) this.misaligned.add(attribute);
        }
      }
    }
    return cases.length === 0 ? before : after;
  }
}
