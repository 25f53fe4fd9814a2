// What kind of value an expression has. That decides what `.size` means, and whether `/` divides whole numbers.
import type { Expr, ExprOf, TypeName } from "./formula";
import type { Library } from "./library";
import { numberType } from "./read-attribute";
import { topOf, type Attribute, type DataType, type EnumSpec, type TypeSpec } from "./spec";
import type { Uses } from "./uses";
import type { Place } from "./yaml";

export type Kind =
  | { is: "int" | "float" | "bool" | "text" | "bytes" | "stream" | "unknown" }
  | { is: "enum"; enum: EnumSpec }
  | { is: "list"; element: Kind }
  /** One of these types, or any if there are none. */
  | { is: "struct"; types: TypeSpec[] };

/** Where an expression stands. */
export interface Site {
  type: TypeSpec;
  place: Place;
  /** The attribute whose element `_` is. */
  attribute?: Attribute;
}

const UNKNOWN: Kind = { is: "unknown" };
const structOf = (...types: TypeSpec[]): Kind => ({ is: "struct", types });

const NAMED_KINDS = new Map<string, Kind>([
  ["bool", { is: "bool" }],
  ["str", { is: "text" }],
  ["strz", { is: "text" }],
  ["bytes", { is: "bytes" }],
  ["io", { is: "stream" }],
  ["struct", structOf()],
  ["any", UNKNOWN],
]);

// prettier-ignore
const PROPERTY_KINDS = new Map<string, "int" | "text" | "bytes" | "bool">([
  ["to_i", "int"], ["size", "int"], ["length", "int"], ["pos", "int"], ["eof", "bool"],
  ["to_s", "text"], ["substring", "text"], ["reverse", "text"], ["to_b", "bytes"],
]);

export const isScalar = ({ is }: Kind): boolean => !["struct", "list", "stream", "unknown"].includes(is);

/** Kaitai takes a list of small whole numbers for bytes. */
export const isByteList = ({ parts }: ExprOf<"list">): boolean =>
  parts.length > 0 && parts.every((part) => part.kind === "int" && part.value < 256);

function combine(kinds: Kind[]): Kind {
  const known = kinds.filter(({ is }) => is !== "unknown");
  const types = known.flatMap((kind) => (kind.is === "struct" ? kind.types : []));
  if (known.some(({ is }) => is === "struct")) return structOf(...new Set(types));
  if (known.length > 0 && known.every((kind) => kind.is === "list"))
    return { is: "list", element: combine(known.map(({ element }) => element)) };
  return known.find(({ is }) => is === "float") ?? known[0] ?? UNKNOWN;
}

const elementOf = (kind: Kind): Kind =>
  kind.is === "list" ? kind.element : kind.is === "bytes" ? { is: "int" } : UNKNOWN;

export class Kinds {
  private readonly known = new Map<Attribute | TypeSpec | Expr, Kind>();

  constructor(
    private readonly library: Library,
    private readonly uses: Uses,
  ) {}

  /** What depends on itself finds its kind unknown. */
  private remembered(subject: Attribute | TypeSpec | Expr, find: () => Kind): Kind {
    if (!this.known.has(subject)) this.known.set(subject, UNKNOWN).set(subject, find());
    return this.known.get(subject) ?? UNKNOWN;
  }

  ofAttribute(attribute: Attribute): Kind {
    return this.remembered(attribute, () => {
      const element = this.ofElement(attribute);
      return attribute.repeat || attribute.declared?.isArray ? { is: "list", element } : element;
    });
  }

  ofElement(attribute: Attribute): Kind {
    const { owner: type, value, declared } = attribute;
    if (attribute.enum) return { is: "enum", enum: this.library.enum(type, attribute.enum) };
    if (value) return this.of(value.expr, { type, place: value });
    if (declared) return this.named({ ...declared, isArray: false }, { type, place: attribute });
    return combine(attribute.cases.map((arm) => this.ofDataType(arm.type, type)));
  }

  private ofDataType(data: DataType, from: TypeSpec): Kind {
    if (data.kind === "user") return structOf(this.library.type(from, data));
    return { is: data.kind !== "bits" ? data.kind : data.width === 1 ? "bool" : "int" };
  }

  private named({ path, isArray }: TypeName, { type, place }: Site): Kind {
    const name = path.join("::");
    const kind =
      NAMED_KINDS.get(name) ??
      this.ofDataType(numberType(name, "be") ?? { ...place, kind: "user", path, args: [] }, type);
    return isArray ? { is: "list", element: kind } : kind;
  }

  private parentOf(type: TypeSpec): Kind {
    const given = ({ parent, owner }: Attribute): Kind =>
      parent === undefined ? structOf(owner) : parent ? this.of(parent.expr, { type: owner, place: parent }) : UNKNOWN;
    return this.remembered(type, () => combine([structOf(), ...this.uses.readersOf(type).map(given)]));
  }

  /** The attributes that a name, or a member of a struct, may stand for. */
  attributesOf(expr: Expr, site: Site): Attribute[] {
    if (expr.kind !== "name" && expr.kind !== "member") return [];
    const holder = expr.kind === "name" ? structOf(site.type) : this.of(expr.parts[0], site);
    return holder.is === "struct" ? holder.types.flatMap(({ attributes }) => attributes.get(expr.name) ?? []) : [];
  }

  of(expr: Expr, site: Site): Kind {
    return this.remembered(expr, () => this.find(expr, site));
  }

  private find(expr: Expr, site: Site): Kind {
    const of = (part: Expr): Kind => this.of(part, site);
    switch (expr.kind) {
      case "string":
      case "template":
        return { is: "text" };
      case "sizeof":
        return { is: "int" };
      case "list":
        return isByteList(expr) ? { is: "bytes" } : { is: "list", element: combine(expr.parts.map(of)) };
      case "label":
        return { is: "enum", enum: this.library.enum(site.type, { ...site.place, path: expr.path }) };
      case "unary":
        return expr.operator === "not" ? { is: "bool" } : of(expr.parts[0]);
      case "binary":
        return /^([=!]=|[<>]=?|and|or)$/.test(expr.operator) ? { is: "bool" } : combine(expr.parts.map(of));
      case "choice":
        return combine(expr.parts.slice(1).map(of));
      case "index":
        return elementOf(of(expr.parts[0]));
      case "cast":
        return this.named(expr.type, site);
      case "name":
        if (expr.name === "_") return site.attribute ? this.ofElement(site.attribute) : UNKNOWN;
        return expr.name === "_index" ? { is: "int" } : this.member(structOf(site.type), expr, site);
      case "member":
        return this.member(of(expr.parts[0]), expr, site);
      default:
        return { is: expr.kind };
    }
  }

  private member(holder: Kind, expr: ExprOf<"name" | "member">, site: Site): Kind {
    const { name } = expr;
    const types = holder.is === "struct" ? holder.types : [];
    if (name === "_io") return { is: "stream" };
    if (name === "_sizeof") return { is: "int" };
    if (name === "_root") return structOf(topOf(types[0] ?? site.type));
    if (name === "_parent") return combine([structOf(), ...types.map((type) => this.parentOf(type))]);
    if (holder.is === "struct") return combine(this.attributesOf(expr, site).map((found) => this.ofAttribute(found)));
    const is = PROPERTY_KINDS.get(name);
    return is ? { is } : elementOf(holder);
  }
}
