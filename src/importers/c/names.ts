// Which of a header's declarations the layout has, and what it calls them.
import { isBuiltinType } from "../../language/check/builtin-types";
import { ImportError } from "../importer";
import { claimName } from "../layout-text";
import type { Definition, Scope } from "./scope";
import {
  isAggregate,
  resolved,
  type Aggregate,
  type Constant,
  type CType,
  type Enumeration,
  type Enumerator,
} from "./types";

/** These mean something else in an expression, or at the start of a type. */
const RESERVED = /^(_|true|false|null|self|parent|root|it|bits?|bytes?|switch|until|while|records)$/;

export const isPlainName = (name: string): boolean =>
  /^[A-Za-z_]\w*$/.test(name) && !/^(_|true|false|null|switch)$/.test(name);

export class Names {
  /** Those that get a declaration of their own. */
  readonly types = new Map<CType, string>();
  readonly constants = new Map<Enumerator, string>();
  /** The types that the root is made of. */
  readonly ofRoot: ReadonlySet<CType>;
  private readonly reached = new Set<CType>();
  private readonly members = new Set<string>();
  private readonly taken = new Set<string>();
  private readonly available = new Map<string, Enumerator>();
  /** For types that have no name in C, but need one here. */
  private readonly invented = new Map<CType, string>();

  /** All of the header's own declarations, and of the files that it includes only what those need. */
  constructor(scope: Scope, root: Aggregate, macros: Enumerator[]) {
    const own = scope.definitions.filter(
      (type) => type.file === undefined && type.name !== undefined && holdsData(type, scope),
    );
    const counts: Constant[] = [];
    this.reach(root, root.name ?? "", counts);
    this.ofRoot = new Set(this.reached);
    for (const type of own) this.reach(type, "", counts);

    // An enum that has no name and no use is how C groups constants.
    const loose = scope.definitions.flatMap((type) =>
      type.kind === "enum" && !type.name && !this.reached.has(type) ? looseConstants(type) : [],
    );
    const constants = [...macros, ...loose];
    for (const constant of constants) this.available.set(constant.name, constant);
    const wanted = new Set([...this.available.values()].filter(({ file }) => file === undefined));
    const want = ({ written }: Constant): void =>
      written?.names.forEach(
        ([name]) => this.available.has(name) && wanted.add(this.available.get(name) as Enumerator),
      );
    counts.forEach(want);
    for (const { constant } of wanted) want(constant);

    for (const constant of constants) if (wanted.has(constant)) this.constants.set(constant, this.claim(constant.name));
    for (const type of scope.definitions) {
      const name = type.name ?? this.invented.get(type);
      if (name !== undefined && this.reached.has(type) && !isTransparent(type, scope))
        this.types.set(type, this.claim(name));
    }
  }

  claim(name: string): string {
    const plain = name.replaceAll("$", "_");
    return claimName(RESERVED.test(plain) || isBuiltinType(plain) ? `${plain}_t` : plain, this.taken, "_");
  }

  /** As the header has it, where the layout has the same constants; otherwise its value. */
  amount({ value, written }: Constant, within?: string): string {
    const isSame = written?.names.every(([name, used]) => {
      const known = this.available.get(name);
      return (
        known?.constant.value === used &&
        this.constants.get(known) === name &&
        !this.members.has(name) &&
        name !== within
      );
    });
    if (!written || !isSame)
      return value > 0xffff || (value > 9 && written?.text.includes("0x"))
        ? `0x${value.toString(16).toUpperCase()}`
        : String(value);
    return withoutOuterParentheses(written.text);
  }

  private reach(type: CType, place: string, counts: Constant[]): void {
    const isShared = this.reached.has(type);
    if (type.kind === "enum" || (isAggregate(type) && isShared))
      this.invented.set(type, this.invented.get(type) ?? place);
    this.reached.add(type);
    if (type.kind === "array" && type.count) counts.push(type.count);
    if (type.kind === "array") this.reach(type.element, place, counts);
    if (isShared) return;
    if (type.kind === "typedef") this.reach(type.type, `${type.name}_element`, counts);
    if (type.kind === "enum") for (const { constant } of type.body?.members ?? []) counts.push(constant);
    if (!isAggregate(type)) return;
    for (const { name, type: inner } of type.body?.members ?? []) {
      if (name !== undefined) this.members.add(name);
      if (name !== undefined || isAggregate(inner))
        this.reach(inner, [type.name ?? place, name ?? []].flat().join("_"), counts);
    }
  }
}

function looseConstants({ body, above }: Enumeration): Enumerator[] {
  return (body?.members ?? []).map((member, index) => (index === 0 && !member.above ? { ...member, above } : member));
}

function holdsData(type: Definition, scope: Scope): boolean {
  if (type.kind === "typedef" && resolved(type).kind === "pointer") return false;
  try {
    return !scope.measure(type, type).isOpenEnded || isAggregate(type);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    return false;
  }
}

/** A typedef that adds nothing to what it names: `typedef unsigned char u8`, or `typedef struct node node`. */
function isTransparent(type: Definition, scope: Scope): boolean {
  if (type.kind !== "typedef") return false;
  const inner = resolved(type);
  if (inner.kind !== "integer")
    return (
      ("name" in inner && inner.name === type.name) ||
      isBuiltinType(type.name) ||
      (scope.measure(type, type).isOpenEnded === true && !isAggregate(inner))
    );
  const [, sign, width] = /^_*(u|s|i|)(?:_?int)?(\d+)(?:_t)?$/i.exec(type.name) ?? [];
  return isBuiltinType(type.name) || (Number(width) === 8 * inner.size && /u/i.test(sign) !== inner.isSigned);
}

function withoutOuterParentheses(text: string): string {
  let depth = 0;
  const closesEarly = [...text.slice(0, -1)].some(
    (character) => (depth += Number(character === "(") - Number(character === ")")) === 0,
  );
  return closesEarly || !text.startsWith("(") ? text : withoutOuterParentheses(text.slice(1, -1));
}
