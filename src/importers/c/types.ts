// C's types, and their sizes.
import type { ImportError } from "../importer";
import type { Abi } from "./abi";
import type { Comments, Place } from "./tokens";

export interface Integer {
  kind: "integer";
  size: number;
  isSigned: boolean;
  /** An array of it is text. */
  isCharacter?: boolean;
  /** Where it is not the target's. */
  order?: "le" | "be";
}

/** The value of a constant expression. */
export interface Constant {
  value: bigint;
  type: Integer;
  /** The expression as a layout would have it, if it means the same there, with the values of the names in it. */
  written?: { text: string; names: [name: string, value: bigint][] };
}

export interface Declared extends Place, Comments {
  name?: string;
}

export interface Member extends Declared {
  type: CType;
  /** Of a bit field. */
  width?: number;
  isPacked?: boolean;
  /** From `aligned` or `_Alignas`. */
  aligned?: number;
  /** The member that holds a flexible array's length. */
  countedBy?: string;
}

export interface PlacedMember extends Member {
  /** In bits, as is `bits`. */
  offset: number;
  bits: number;
}

interface Tagged extends Declared {
  tag?: string;
  /** Why its definition could not be read. */
  failure?: ImportError;
}

/** A struct or a union. It has no body until it is defined. */
export interface Aggregate extends Tagged {
  kind: "struct" | "union";
  body?: {
    members: PlacedMember[];
    size: number;
    alignment: number;
    /** It ends in a flexible array. */
    isOpenEnded: boolean;
    depth: number;
  };
}

export interface Enumerator extends Declared {
  name: string;
  constant: Constant;
}

export interface Enumeration extends Tagged {
  kind: "enum";
  body?: { members: Enumerator[]; base: Integer; /** It would be smaller with short enums. */ couldShrink: boolean };
}

export interface Typedef extends Declared {
  kind: "typedef";
  name: string;
  type: CType;
  aligned?: number;
}

export type CType =
  | Integer
  | Aggregate
  | Enumeration
  | Typedef
  | { kind: "float"; size: number }
  | { kind: "boolean" | "pointer" | "long double" | "void" | "function" }
  | { kind: "array"; element: CType; /** Absent if it is flexible. */ count?: Constant }
  /** It can be pointed to, but any other use is refused. */
  | { kind: "unknown"; failure: ImportError };

export const integer = (size: number, isSigned: boolean): Integer => ({ kind: "integer", size, isSigned });

export const isAggregate = (type: CType): type is Aggregate => type.kind === "struct" || type.kind === "union";

export function resolved(type: CType): Exclude<CType, Typedef> {
  while (type.kind === "typedef") type = type.type;
  return type;
}

/** The integer that it is stored as, if any. */
export function storedInteger(written: CType): Integer | undefined {
  const type = resolved(written);
  if (type.kind === "boolean") return integer(1, false);
  return type.kind === "integer" ? type : type.kind === "enum" ? type.body?.base : undefined;
}

export interface Measure {
  size: number;
  alignment: number;
  isOpenEnded?: boolean;
  /** How many types lie within each other here. */
  depth?: number;
}

const MAX_SIZE = 2 ** 40;
const MAX_DEPTH = 48;

/** `fail` is told why a type has no size. */
export function measure(type: CType, abi: Abi, fail: (message: string) => never, level = 0): Measure {
  const natural = (size: number): Measure => ({ size, alignment: size });
  const limited = (found: Measure): Measure => {
    if (found.size > MAX_SIZE) fail("This is larger than any record: over 1 TiB.");
    return found;
  };
  if (level + ((isAggregate(type) && type.body?.depth) || 0) > MAX_DEPTH) fail("The types here are nested too deeply.");
  switch (type.kind) {
    case "integer":
    case "float":
      return natural(type.size);
    case "boolean":
      return natural(1);
    case "pointer":
      return natural(abi.word);
    case "long double":
      return natural(abi.longDouble === "double" ? 8 : 16);
    case "typedef": {
      const inner = measure(type.type, abi, fail, level + 1);
      return { ...inner, alignment: type.aligned ?? inner.alignment, depth: (inner.depth ?? 0) + 1 };
    }
    case "array": {
      const { size, alignment, isOpenEnded, depth = 0 } = measure(type.element, abi, fail, level + 1);
      if (isOpenEnded) fail("The elements of an array need a fixed size, but these end in a flexible array.");
      if (size % alignment !== 0) fail("The elements of this array are smaller than their alignment.");
      const count = Number(type.count?.value ?? 0);
      if (count > MAX_SIZE) fail("This array has too many elements.");
      return limited({ size: size * count, alignment, isOpenEnded: !type.count, depth: depth + 1 });
    }
    case "unknown":
      throw type.failure;
    case "void":
    case "function":
      return fail(`A ${type.kind} has no size.`);
    default:
      if (type.failure) throw type.failure;
      if (!type.body) return fail(`'${type.kind} ${type.tag}' is not defined before this, so its size is unknown.`);
      return type.kind === "enum" ? natural(type.body.base.size) : limited(type.body);
  }
}
