import type { RegisterField, Type } from "../program";
import type * as syntax from "../syntax/tree";
import { BOOL, intOfWidth, type ValueType } from "../values/value-type";
import { checkAttributes } from "./attributes";
import { checkConstantInt, enumOf, findImported } from "./declarations";
import { invalidType, makeType, report, reportUnknown, type Scope } from "./scope";
import { checkType } from "./types";

export function checkRegister(scope: Scope, node: syntax.TypeOf<"register">): Type {
  const base = checkType(scope, node.base);
  if (base.kind !== "integer") {
    return invalidType(
      scope,
      node.base,
      base.kind === "invalid" ? undefined : "A register is stored as an integer type, such as u16.",
    );
  }
  const fields: RegisterField[] = [];
  // A register that is too narrow is one slip, however many of its fields lie beyond it.
  let sound = true;
  const bitNumber = (bit: syntax.Expr): number | undefined => {
    const number = sound ? checkConstantInt(scope, bit, "A bit's number", 0, base.stored.width - 1) : undefined;
    sound = number !== undefined;
    return number;
  };
  for (const [i, field] of node.fields.entries()) {
    const { name, doc } = field;
    const hidden = name.text === "_";
    if (!hidden && fields.some(({ member }) => member.name === name.text))
      report(scope, name, `There is already a '${name.text}' here.`);
    const [first = 0, last = first] = [field.first, field.last].map((bit) => bit && bitNumber(bit));
    fields.push({
      member: scope.checker.newMember(scope, name, { doc, hidden, key: hidden ? `_#${i + 1}` : name.text }),
      low: Math.min(first, last),
      width: Math.abs(last - first) + 1,
      as: field.as ? checkReading(scope, field.as) : field.last ? "unsigned" : "flag",
      display: checkAttributes(scope, field.attributes),
    });
  }
  const type = makeType(scope, node, { kind: "register", base: { ...base, sign: "none" }, register: { fields } });
  return { ...type, label: `bits ${base.label}` };
}

function checkReading(scope: Scope, [first, second]: syntax.Name[]): RegisterField["as"] {
  if (!second && (first.text === "signed" || first.text === "unsigned")) return first.text;
  const { declarations } = scope.module;
  const local = declarations.get(first.text);
  const found =
    second && local?.kind === "import"
      ? findImported(scope, first.text, second)
      : local && { scope, declaration: local };
  if (found?.declaration.kind === "enum") return enumOf(found.scope, found.declaration);
  if (!local || (found && found.declaration.kind !== "error")) {
    const enums = [...declarations.values()].filter(({ kind }) => kind === "enum").map(({ name }) => name.text);
    reportUnknown(scope, second ?? first, `Expected 'signed' or an enum, not '${(second ?? first).text}'.`, [
      "signed",
      ...enums,
    ]);
  }
  return "unsigned";
}

export function registerFieldType({ as, width }: RegisterField): ValueType {
  if (as === "flag") return BOOL;
  return { ...intOfWidth(width, as === "signed"), enum: typeof as === "object" ? as : undefined };
}
