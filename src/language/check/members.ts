// The members of one struct. All names are declared first, since a `let` or `at` member may be named before its place.
import { YIELD, type Guard, type Member, type MemberOf, type Slot, type Struct, type Type } from "../program";
import { unfinished } from "../sizes";
import type * as syntax from "../syntax/tree";
import { lazyBlockOf } from "../traverse";
import {
  ANY,
  BOOL,
  BYTES,
  EXACT,
  FLOAT,
  INT,
  intBetween,
  intOfWidth,
  TEXT,
  unite,
  type ValueType,
} from "../values/value-type";
import { checkAttributes } from "./attributes";
import { checkAmount } from "./clauses";
import { checkCondition, checkExpr } from "./expressions";
import { BROKEN, invalidType, report, type Checker, type Scope, type Settings } from "./scope";
import { applySetting, isSetting } from "./settings";
import { checkType } from "./types";

export function declareSlot(struct: Struct, name: string): Slot {
  const slot = struct.slots.get(name) ?? { index: struct.slots.size, name, struct, members: [] };
  struct.slots.set(name, slot);
  return slot;
}

export function checkMembers(scope: Scope, struct: Struct, nodes: syntax.Member[]): void {
  unfinished.add(struct);
  const declarer = new Declarer(scope, struct);
  struct.members = declarer.block(nodes, [], () => scope.settings)();
  checkYields(scope, struct, declarer.yields);
  unfinished.delete(struct);
}

class Declarer {
  readonly yields = new Map<MemberOf<"let">, syntax.Member>();
  private ordinal = 0;
  private unnamed = 0;

  constructor(
    private readonly scope: Scope,
    private readonly struct: Struct,
  ) {}

  /** Declares a block's names, and returns what checks it. */
  block(nodes: syntax.Member[], guards: Guard[], inherited: () => Settings): () => Member[] {
    let settings = inherited;
    const isLazy = lazyBlockOf({ guards }) !== undefined;
    const steps = nodes.map((node): (() => Member | undefined) => {
      const [ordinal, before] = [this.ordinal++, settings];
      const here = (): Scope => ({
        ...this.scope,
        ordinal,
        settings: before(),
        ...(isLazy && { isLazy, seesLater: true }),
      });
      if (isLazy && !suitsLazyBlock(node))
        report(this.scope, node, "A lazy block holds only 'let', fields with 'at', and 'if's of those.");
      if (!isSetting(node)) return this.member(node, guards, here, ordinal);
      let applied: ReturnType<typeof applySetting> | undefined;
      settings = () => {
        if (!applied) {
          // The condition may name a later `at` member, which then sees the settings from before.
          applied = { settings: before() };
          applied = applySetting(here(), node);
        }
        return applied.settings;
      };
      const after = settings;
      return () =>
        after() && applied?.little ? { kind: "endian", little: applied.little, origin: this.origin(node) } : undefined;
    });
    return () => steps.flatMap((step) => step() ?? []);
  }

  private origin({ kind, start, end }: syntax.Member): MemberOf<"if">["origin"] {
    return this.scope.checker.newMember(this.scope, { text: "", start, end }, { key: `(${kind})` });
  }

  private member(node: syntax.Member, guards: Guard[], here: () => Scope, ordinal: number): () => Member | undefined {
    if (node.kind === "if") {
      const member: MemberOf<"if"> = {
        kind: "if",
        condition: BROKEN,
        then: [],
        otherwise: [],
        origin: this.origin(node),
        isLazy: node.isLazy,
      };
      const [then, otherwise] = [node.then, node.otherwise].map((nodes, branch) =>
        this.block(nodes, [...guards, { member, holds: branch === 0 }], () => here().settings),
      );
      return () =>
        Object.assign(member, {
          condition: checkCondition(here(), node.condition),
          then: then(),
          otherwise: otherwise(),
        });
    }
    if (node.kind === "align") {
      return () => {
        const { amount, unit } = checkAmount(here(), node.amount, "The alignment");
        if (amount.kind === "constant" && amount.value === 0) report(here(), node.amount, "Cannot align to 0.");
        return { kind: "align", amount, unit, origin: this.origin(node) };
      };
    }
    if (node.kind !== "field" && node.kind !== "let" && node.kind !== "yield") return () => undefined;
    const member = this.declare(node, guards);
    const takesNoBits = node.kind !== "field" || hasClause(node.type, "at") || hasClause(node.type, "over");
    const check = (): void => {
      if (node.kind === "field" && member.kind === "field")
        member.type = checkType({ ...here(), seesLater: takesNoBits, fieldType: node.type }, node.type);
      else if (node.kind !== "field" && member.kind === "let") {
        member.value = checkExpr(here(), node.value);
        if (node.kind === "let") member.display = checkAttributes(here(), node.attributes);
      }
    };
    this.scope.checker.pending.set(member, { ordinal, takesNoBits, state: "waiting", check });
    return () => (ensureChecked(this.scope.checker, member), member);
  }

  private declare(node: syntax.MemberOf<"field" | "let" | "yield">, guards: Guard[]): MemberOf<"field" | "let"> {
    const { scope, struct } = this;
    const name =
      node.kind === "yield" ? { text: YIELD, start: node.start, end: node.start + "yield".length } : node.name;
    const unnamed = name.text === "_" && scope.module.file.text[name.start] !== '"';
    const slot = declareSlot(struct, unnamed ? `_#${++this.unnamed}` : name.text);
    const rivals = slot.members.filter((other) => !exclusive(other.guards, guards));
    const clash = rivals.find(
      (other) => node.kind === "yield" || encloses(other.guards, guards) || encloses(guards, other.guards),
    );
    // A member that could not be parsed may not have been meant as one.
    const sound = !(node.kind === "field" && node.type.kind === "error") && !scope.checker.diagnostics.hasErrors;
    if (struct.params.includes(slot)) report(scope, name, `'${name.text}' is already a parameter of ${struct.name}.`);
    else if (clash && (sound || scope.module.file.text[name.end] === ":")) {
      const { line } = clash.file.position(clash.offset);
      report(
        scope,
        name,
        node.kind === "yield"
          ? `There is already a yield, on line ${line}.`
          : `There is already a '${name.text}' here, on line ${line}.`,
      );
    }
    const named = scope.checker.newMember(scope, name, {
      key: rivals.length > 0 ? `${slot.name}#${slot.members.length + 1}` : slot.name,
      hidden: unnamed || node.kind === "yield" || (node.kind === "let" && name.text.startsWith("_")),
      doc: node.kind === "yield" ? undefined : node.doc,
      ...(node.kind === "yield" && { name: "yield" }),
    });
    const member =
      node.kind === "field"
        ? Object.assign(named, { kind: "field" as const, slot, guards, type: invalidType(scope, node) })
        : Object.assign(named, {
            kind: "let" as const,
            slot,
            guards,
            value: BROKEN,
            display: {},
            label: scope.module.file.excerpt(node.value),
          });
    slot.members.push(member);
    if (node.kind === "yield" && member.kind === "let") this.yields.set(member, node);
    return member;
  }
}

const hasClause = (type: syntax.Type, clause: string): boolean =>
  type.kind === "decorated" && type.clauses.some(({ name }) => name.text === clause);

function suitsLazyBlock(node: syntax.Member): boolean {
  if (node.kind === "field") return node.type.kind === "error" || hasClause(node.type, "at");
  return node.kind === "if" ? !node.isLazy : ["let", "bitorder", "encoding"].includes(node.kind);
}

function exclusive(a: Guard[], b: Guard[]): boolean {
  return a.some((guard, i) => guard.member === b[i]?.member && guard.holds !== b[i].holds);
}

function encloses(outer: Guard[], inner: Guard[]): boolean {
  return outer.every((guard, i) => guard.member === inner[i]?.member && guard.holds === inner[i].holds);
}

function checkYields(scope: Scope, struct: Struct, yields: Map<MemberOf<"let">, syntax.Member>): void {
  const always = (members: Member[]): boolean =>
    members.some((member) =>
      member.kind === "if"
        ? always(member.then) && always(member.otherwise)
        : member.kind === "let" && yields.has(member),
    );
  for (const [member, node] of yields) {
    if (!always(struct.members)) {
      const keyword = { start: node.start, end: node.start + "yield".length };
      return void report(scope, keyword, "This struct yields only in some branches. Add a yield to the others.");
    }
    const { value } = member;
    if (value.kind !== "read" || value.aspect !== "value" || value.place.kind !== "slot") continue;
    const { slot } = value.place;
    const fields = slot.members.filter((other) => !exclusive(other.guards, member.guards));
    const own = (field: MemberOf<"field" | "let">): boolean =>
      field.kind === "field" && field.key === slot.name && encloses(member.guards, field.guards);
    if (slot.struct !== struct || fields.length === 0 || !fields.every(own)) continue;
    member.direct = true;
    for (const field of fields) if (field.kind === "field") field.yielded = true;
  }
}

/** False if the member is being checked already, further up. */
export function ensureChecked(checker: Checker, member: MemberOf<"field" | "let">): boolean {
  const pending = checker.pending.get(member);
  if (pending?.state !== "waiting") return pending?.state === "done";
  pending.state = "checking";
  checker.checking.push(member);
  pending.check();
  checker.checking.pop();
  pending.state = "done";
  return true;
}

export function slotType(checker: Checker, slot: Slot): ValueType {
  const ofMember = (member: MemberOf<"field" | "let">): ValueType => {
    if (!ensureChecked(checker, member)) return ANY;
    return member.kind === "let" ? member.value.type : valueTypeOf(checker, member.type);
  };
  return checker.paramTypes.get(slot) ?? unite(slot.members.map(ofMember));
}

const yieldsInProgress = new Set<Slot>();

export function valueTypeOf(checker: Checker, type: Type): ValueType {
  switch (type.kind) {
    case "integer":
      return intOfWidth(type.stored.width, type.sign !== "none");
    case "float":
      return FLOAT;
    case "boolean":
      return BOOL;
    case "varint":
      return type.format === "uleb128" || type.format === "vlq" ? intBetween(0, Infinity) : INT;
    case "decimal":
      return type.places !== 0
        ? EXACT
        : intBetween(type.format === "bcd" ? 0 : -(10 ** (type.digits + 1)), 10 ** (type.digits + 1));
    case "enum": {
      const base = valueTypeOf(checker, type.base);
      return base.kind === "int" ? { ...base, enum: type.enum } : ANY;
    }
    case "register":
      return { kind: "register", register: type.register };
    case "scaled": {
      const base = valueTypeOf(checker, type.base);
      const kinds = [base.kind, type.factor.type.kind, type.offset.type.kind];
      if (kinds.includes("any")) return ANY;
      return kinds.includes("float") ? FLOAT : kinds.includes("exact") ? EXACT : INT;
    }
    case "run":
      return type.encoding ? TEXT : BYTES;
    case "array":
      return { kind: "list", element: valueTypeOf(checker, type.element) };
    case "struct": {
      const yielded = type.struct.slots.get(YIELD);
      if (!yielded) return { kind: "struct", struct: type.struct };
      if (yieldsInProgress.has(yielded)) return ANY;
      yieldsInProgress.add(yielded);
      try {
        return slotType(checker, yielded);
      } finally {
        yieldsInProgress.delete(yielded);
      }
    }
    case "switch":
      return unite(type.arms.map((arm) => valueTypeOf(checker, arm.type)));
    case "converted":
      return type.value.type;
    case "invalid":
      return ANY;
    default:
      return valueTypeOf(checker, type.inner);
  }
}
