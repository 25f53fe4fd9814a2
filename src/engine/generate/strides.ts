// Most records give their own length in a field at a known place. A page of those is passed by one tight loop.
import type { Expr, Member, Slot, Stored, Struct, Type, TypeOf } from "../../language/program";
import { fixedBits, fixedMemberBits } from "../../language/sizes";
import { walk } from "../../language/traverse";
import { isSafeInt } from "../../language/values/value-type";
import type { Compiler } from "./compiler";
import { functionEnv, lines, slotVariable, Unit } from "./env";
import { expression } from "./expressions";
import { readAt } from "./stretches";

/** `at`, `readable` and `last` are offsets in the page. It leaves the number of elements in `r.out`. */
export const STRIDE_PARAMS = "r, view, little, at, readable, last, most";

const PLAIN_EXPRESSIONS: Expr["kind"][] = ["constant", "read", "unary", "binary", "conditional"];

/** The statement that an array's loop runs after each element, so that what is unusual is left to the loop itself. */
export function passStrides(name: string, { extent }: TypeOf<"array">, seeks: boolean): string {
  const counts = ["2 ** 29", extent.kind !== "rest" && "a - i", seeks && "stopIndex - i"].filter(Boolean);
  const last = `Math.min(2 ** 29, Math.floor((${seeks ? "Math.min(end, stopBit)" : "end"} - s.first) / 8))`;
  return lines(
    "if (p >= s.first && p < s.last && p % 8 === 0) {",
    `p = s.first + 8 * ${name}(r, s.view, c.little, (p - s.first) >> 3, s.bytes.length, ${last}, Math.min(${counts.join(", ")}));`,
    "i += r.out;",
    "}",
  );
}

/** Undefined unless each element's size is plain arithmetic on its own unsigned fields, and whole bytes. */
export function strideBody(compiler: Compiler, array: TypeOf<"array">): string | undefined {
  const { element, extent, resyncStep, separator } = array;
  const isPlain = !resyncStep && !separator && extent.kind !== "until" && extent.kind !== "while";
  if (!isPlain || compiler.hasHoles || fixedBits(element) !== undefined) return undefined;
  const struct = element.kind === "struct" && element.args.length === 0 ? element.struct : undefined;
  const plan = new Plan(compiler, struct);
  const isSimple = struct ? struct.members.every((member) => plan.addMember(member)) : plan.addType(element);
  if (!isSimple || !plan.isWholeBytes || !plan.readsPage) return undefined;
  return lines(
    "let passed = 0;",
    "for (; passed < most; passed++) {",
    ...plan.statements,
    `const end = ${plan.end};`,
    `if (end > last${plan.mayBeEmpty ? " || end === at" : ""}) break;`,
    "at = end;",
    "}",
    "r.out = passed;",
    "return at;",
  );
}

interface Location {
  base: string;
  offset: number;
  type: TypeOf<"integer">;
}

const unchecked = (type: Type): Type => (type.kind === "checked" ? unchecked(type.inner) : type);

function integerOf(type: Type): TypeOf<"integer"> | undefined {
  const plain = unchecked(type);
  return plain.kind === "enum"
    ? integerOf(plain.base)
    : plain.kind === "integer" && !plain.stored.ranks
      ? plain
      : undefined;
}

/** Each `add` gives false for what it cannot pass. */
class Plan {
  readonly statements: string[] = [];
  private readonly unit: Unit;
  private readonly integers = new Map<Slot, Location>();
  private readonly fetched = new Set<Slot>();
  mayBeEmpty = true;
  /** The offset of what follows the last part whose size varies. */
  private base = "at";
  /** In bits, from the last base. */
  private offset = 0;

  constructor(compiler: Compiler, struct: Struct | undefined) {
    this.unit = new Unit(compiler, struct);
  }

  get isWholeBytes(): boolean {
    return this.offset % 8 === 0;
  }

  /** If it does not, nothing would end the loop at the page's end, and a long pass could not be paused. */
  get readsPage(): boolean {
    return this.statements.some((statement) => statement.includes("readable"));
  }

  get end(): string {
    return this.offset === 0 ? this.base : `${this.base} + ${this.offset / 8}`;
  }

  addMember(member: Member): boolean {
    if (member.kind === "boundary") return this.isWholeBytes;
    if (member.kind !== "field" && fixedMemberBits(member) === 0) return true;
    if (member.kind === "if") return this.addEvenBranches(member);
    if (member.kind !== "field" || member.isView) return false;
    const type = integerOf(member.type);
    if (type) this.integers.set(member.slot, { base: this.base, offset: this.offset, type });
    return this.addType(member.type);
  }

  addType(wrapped: Type): boolean {
    const [type, fixed] = [unchecked(wrapped), fixedBits(wrapped)];
    if (fixed !== undefined) return ((this.offset += fixed), true);
    if (type.kind === "window") return this.addAmount(this.valueOf(type.size), type.unit);
    if (type.kind !== "run" && (type.kind !== "array" || type.separator || type.resyncStep)) return false;
    const { extent } = type;
    const bits = type.kind === "run" ? 8 : fixedBits(type.element);
    if (extent.kind === "count") return this.addAmount(this.valueOf(extent.count), bits);
    const prefix = extent.kind === "prefix" ? integerOf(extent.prefix) : undefined;
    const name = this.unit.name("prefix");
    if (!prefix || !this.fetch(name, { base: this.base, offset: this.offset, type: prefix })) return false;
    this.offset += prefix.stored.width;
    return this.addAmount(name, bits);
  }

  /** Branches of one size need no choice, if the condition is the same for each element: the first has tried it. */
  private addEvenBranches({ condition, then, otherwise }: Extract<Member, { kind: "if" }>): boolean {
    let isSteady = true;
    walk(
      { exprs: [condition] },
      {
        expr: (expr) =>
          (isSteady &&= expr.kind === "frame" ? expr.which === "root" : PLAIN_EXPRESSIONS.includes(expr.kind)),
        place: ({ kind }) => (isSteady &&= kind === "member"),
      },
    );
    const [size, other] = [then, otherwise].map((block) =>
      block.reduce((sum, member) => sum + (fixedMemberBits(member) ?? NaN), 0),
    );
    this.offset += size;
    return isSteady && size === other;
  }

  private addAmount(amount: string | undefined, bits: number | undefined): boolean {
    if (amount === undefined || !bits || bits % 8 !== 0 || !this.isWholeBytes) return false;
    const base = this.unit.name("base");
    this.statements.push(`const ${base} = ${this.end} + ${amount}${bits === 8 ? "" : ` * ${bits / 8}`};`);
    this.mayBeEmpty &&= this.offset === 0;
    [this.base, this.offset] = [base, 0];
    return true;
  }

  private valueOf(expr: Expr): string | undefined {
    let isPlain = isSafeInt(expr.type);
    walk(
      { exprs: [expr] },
      {
        expr: (part) =>
          (isPlain &&= PLAIN_EXPRESSIONS.includes(part.kind) && (part.kind !== "read" || part.aspect === "value")),
        place: (place) => (isPlain &&= place.kind === "slot" && this.fetchSlot(place.slot)),
      },
    );
    const code = isPlain ? expression(functionEnv(this.unit, "skim", ""), expr) : undefined;
    if (!code || this.unit.fallible) return undefined;
    if (isSafeInt(expr.type) && expr.type.min < 0) this.statements.push(`if (${code} < 0) break;`);
    return code;
  }

  private fetchSlot(slot: Slot): boolean {
    const location = slot.members.length === 1 ? this.integers.get(slot) : undefined;
    if (!location) return false;
    return (
      this.fetched.has(slot) || (Boolean(this.fetched.add(slot)) && this.fetch(slotVariable(slot, "value"), location))
    );
  }

  private fetch(variable: string, { base, offset, type: { stored, sign } }: Location): boolean {
    const as = (chosen: boolean): Stored => ({
      width: stored.width,
      little: stored.little === "data" ? chosen : stored.little,
      lsb: stored.lsb === "data" ? chosen : stored.lsb,
    });
    const [big, little] = [false, true].map((chosen) => readAt("view", base, offset, as(chosen)));
    if (!big || !little) return false;
    this.statements.push(
      `if (${base} + ${Math.ceil((offset + stored.width) / 8)} > readable) break;`,
      `const ${variable} = ${big === little ? big : `little ? ${little} : ${big}`};`,
    );
    if (sign !== "none") this.statements.push(`if (${variable} >= ${2 ** (stored.width - 1)}) break;`);
    return true;
  }
}
