// Sizes that are known before any data is read, for `sizeof`.
import type { Expr } from "./formula";
import type { Library } from "./library";
import { isNumber, type Attribute, type DataType, type TypeSpec } from "./spec";

export function constantOf(expr: Expr): number | undefined {
  if (expr.kind === "int") return Number(expr.value);
  if (expr.kind !== "binary" || !["+", "-", "*"].includes(expr.operator)) return undefined;
  const [a, b] = expr.parts.map(constantOf);
  if (a === undefined || b === undefined) return undefined;
  return expr.operator === "+" ? a + b : expr.operator === "-" ? a - b : a * b;
}

/** All sizes are in bits, and undefined where they depend on the data. */
export class Sizes {
  private readonly known = new Map<TypeSpec, number | undefined>();

  constructor(private readonly library: Library) {}

  ofType(type: TypeSpec): number | undefined {
    if (!this.known.has(type)) {
      this.known.set(type, undefined);
      this.known.set(type, exact(type.seq.reduce((sum, field) => sum + (this.ofAttribute(field) ?? NaN), 0)));
    }
    return this.known.get(type);
  }

  ofAttribute(attribute: Attribute): number | undefined {
    const { condition, repeat } = attribute;
    const count = !repeat ? 1 : repeat.kind === "expr" ? constantOf(repeat.formula.expr) : undefined;
    return condition ? undefined : exact((count ?? NaN) * (this.ofElement(attribute) ?? NaN));
  }

  ofElement({ contents, size, terminator, cases, switchOn, owner }: Attribute): number | undefined {
    if (contents) return 8 * contents.length;
    if (size && !cases.some(({ type }) => isNumber(type)))
      return size === "rest" ? undefined : exact(8 * (constantOf(size.expr) ?? NaN));
    return switchOn || terminator !== undefined || cases.length === 0
      ? undefined
      : this.ofDataType(cases[0].type, owner);
  }

  ofDataType(data: DataType, from: TypeSpec): number | undefined {
    return data.kind === "user" ? this.ofType(this.library.type(from, data)) : "width" in data ? data.width : undefined;
  }
}

const exact = (bits: number): number | undefined => (Number.isSafeInteger(bits) && bits >= 0 ? bits : undefined);
