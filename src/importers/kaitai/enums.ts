// A Kaitai enum goes with any integer. A layout's has one of its own: here, the one that most of its fields have.
import { rangeOf } from "../../codecs/integer";
import { nodesOf } from "./formula";
import type { Library } from "./library";
import { commonest, type Settings } from "./settings";
import { familyOf, formulasOf, type EnumSpec } from "./spec";
import type { Uses } from "./uses";

const FALLBACKS = [8, 16, 32, 64, 128, 256].flatMap((width) => [`u${width}`, `i${width}`]);

export class Enums {
  /** Those of the main file, and those of other files that are named, with the types that they are read from. */
  private readonly readings = new Map<EnumSpec, string[]>();
  private readonly bases = new Map<EnumSpec, string>();

  constructor(library: Library, uses: Uses, settings: Settings) {
    const note = (spec: EnumSpec, ...types: string[]): void =>
      void this.readings
        .set(spec, this.readings.get(spec) ?? [])
        .get(spec)
        ?.push(...types);
    for (const { enums } of familyOf(library.main.top)) for (const spec of enums.values()) note(spec);
    for (const type of uses.types) {
      const attributes = [...type.params, ...type.seq, ...type.instances];
      for (const attribute of attributes) {
        const numbers = attribute.cases.flatMap((arm) => ("width" in arm.type ? arm.type : []));
        if (attribute.enum)
          note(library.enum(type, attribute.enum), ...numbers.map((number) => settings.numberName(number, attribute)));
      }
      const { endian } = type;
      const keys =
        typeof endian === "object" && endian.owner === type
          ? [endian.on, ...endian.cases.flatMap(({ key }) => key ?? [])]
          : [];
      for (const formula of [...attributes.flatMap(formulasOf), ...keys])
        for (const node of nodesOf(formula.expr))
          if (node.kind === "label") note(library.enum(type, { ...formula, path: node.path }));
    }
    for (const [spec, types] of this.readings) {
      const fitting = (candidates: string[]): string[] => candidates.filter((type) => holdsAll(type, spec));
      this.bases.set(
        spec,
        commonest(fitting([...new Set(types)]).flatMap((type) => types.filter((other) => other === type))) ??
          fitting(FALLBACKS)[0] ??
          "i256",
      );
    }
  }

  get all(): EnumSpec[] {
    return [...this.readings.keys()];
  }

  /** Undefined for an enum that the layout does not declare. */
  baseOf(spec: EnumSpec): string | undefined {
    return this.bases.get(spec);
  }
}

function holdsAll(type: string, { members }: EnumSpec): boolean {
  const [least, greatest] = rangeOf(parseInt(type.slice(1)), type.startsWith("i") ? "twos" : "none");
  return members.every(({ value }) => value >= least && value <= greatest);
}
