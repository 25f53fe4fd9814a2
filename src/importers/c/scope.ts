// What a header has declared so far.
import { ImportError, type ImportOptions } from "../importer";
import type { Abi } from "./abi";
import type { Cursor } from "./cursor";
import { evaluate } from "./expressions";
import { parseTypeName } from "./specifiers";
import { standardTypes } from "./standard";
import { refuseAt, type Place, type Token } from "./tokens";
import {
  measure,
  type Aggregate,
  type Constant,
  type CType,
  type Enumeration,
  type Measure,
  type Typedef,
} from "./types";

export type Definition = Aggregate | Enumeration | Typedef;

export class Scope {
  readonly typedefs: Map<string, CType>;
  readonly tags = new Map<string, Aggregate | Enumeration>();
  readonly enumerators = new Map<string, Constant>();
  /** In the order in which they end. */
  readonly definitions: Definition[] = [];

  constructor(
    readonly abi: Abi,
    private readonly options: ImportOptions,
  ) {
    this.typedefs = standardTypes(abi);
  }

  evaluate(cursor: Cursor): Constant {
    const enumerator = (name: Token): Constant => {
      const { text } = name;
      const known =
        this.enumerators.get(text) ?? refuseAt(name, `'${text}' is not a constant that is defined before this.`);
      return { ...known, written: { text, names: [[text, known.value]] } };
    };
    return evaluate(cursor, { abi: this.abi, declared: { enumerator, typeName: (at) => parseTypeName(at, this) } });
  }

  measure(type: CType, place: Place): Measure {
    return measure(type, this.abi, (message) => refuseAt(place, message));
  }

  warn({ line, file }: Place, message: string): void {
    this.options.warn?.(line, message, file);
  }
}

export function unknownType({ line, file }: Place, message: string): CType {
  return { kind: "unknown", failure: new ImportError(line, message, file) };
}

export function refuseUndefinedMacro(name: Token): never {
  return refuseAt(
    name,
    `'${name.text}' is not defined. If it is a macro, define it here, or include the header that does.`,
  );
}

/** Such a name, left undefined, could pass for a variable or a tag, and the struct would be misread. */
export const looksLikeLayoutMacro = ({ text }: Token): boolean =>
  /(^|_)(PACK(ED|ING)?|ALIGN(ED)?\d*)(_|$)|^_.*(packed|aligned)/.test(text);
