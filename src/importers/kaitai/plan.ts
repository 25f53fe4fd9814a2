// All that is found out about the files before any of the layout is written.
import type { ImportOptions } from "../importer";
import { Alignment } from "./alignment";
import { Enums } from "./enums";
import { Kinds } from "./kinds";
import { Library } from "./library";
import { nameAll } from "./names";
import { sequenceOf, type Step } from "./sequence";
import { Settings } from "./settings";
import { Sizes } from "./sizes";
import { familyOf, type EnumSpec, type TypeSpec } from "./spec";
import { Uses } from "./uses";

export interface Plan {
  library: Library;
  uses: Uses;
  kinds: Kinds;
  sizes: Sizes;
  settings: Settings;
  sequences: Map<TypeSpec, Step[]>;
  alignment: Alignment;
  enums: Enums;
  nameOf(declared: TypeSpec | EnumSpec): string;
}

export function makePlan(text: string, options: ImportOptions): Plan {
  const library = new Library(text, options);
  const uses = new Uses(library);
  const settings = new Settings(uses);
  const sequences = new Map([...uses.types].map((type) => [type, sequenceOf(type, uses)]));
  const enums = new Enums(library, uses, settings);
  const structs = [...library.files.values()]
    .flatMap(({ top }) => familyOf(top))
    .filter((type) => uses.types.has(type) && type !== uses.root);
  const names = nameAll([...structs, ...enums.all]);
  return {
    library,
    uses,
    kinds: new Kinds(library, uses),
    sizes: new Sizes(library),
    settings,
    sequences,
    alignment: new Alignment(library, sequences),
    enums,
    nameOf: (declared) => names.get(declared) ?? "root",
  };
}
