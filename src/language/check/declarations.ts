// Constants and enums, which are worked out when they are first needed.
import { add, powerOfTwo, type Int } from "../../codecs/integer";
import { printable } from "../../codecs/text";
import { DiagnosticList, SourceFile } from "../diagnostics";
import type { Enum, Expr, Type } from "../program";
import { parseLayout } from "../syntax/parse-layout";
import type * as syntax from "../syntax/tree";
import { isInt, type Value } from "../values/value";
import { describeKind } from "../values/value-type";
import { checkExpr } from "./expressions";
import { BROKEN, constant, fileScope, report, reportUnknown, type Module, type Scope } from "./scope";
import { checkType } from "./types";

/** Undefined, with a message, unless the expression is a constant. */
export function checkConstant(scope: Scope, node: syntax.Expr): Value | undefined {
  const expr = checkExpr(scope, node);
  if (expr.kind === "constant") return expr.value;
  if (expr !== BROKEN) report(scope, node, "This must be a constant: it cannot depend on the data.");
  return undefined;
}

export function checkConstantInt(
  scope: Scope,
  node: syntax.Expr,
  what: string,
  min: number,
  max: number,
): number | undefined {
  const value = checkConstant(scope, node);
  if (typeof value === "number" && value >= min && value <= max) return value;
  if (value !== undefined) report(scope, node, `${what} must be a whole number from ${min} to ${max}.`);
  return undefined;
}

export function checkConstantText(scope: Scope, node: syntax.Expr, example: string): syntax.Name | undefined {
  const bare = node.kind === "name" && !scope.module.declarations.has(node.name);
  const value = bare ? null : checkConstant(scope, node);
  if (typeof value === "string") return { text: value, start: node.start, end: node.end };
  if (value !== undefined) report(scope, node, `Expected text in quotes, such as "${example}".`);
  return undefined;
}

/** `scope.module` is the file that declares it. */
export function constantValue({ checker, module }: Scope, declaration: syntax.DeclarationOf<"const">): Expr {
  const scope = fileScope(checker, module);
  if (checker.constants.has(declaration)) {
    return (
      checker.constants.get(declaration) ??
      report(scope, declaration.name, `'${declaration.name.text}' depends on itself.`)
    );
  }
  checker.constants.set(declaration, undefined);
  let value = checkExpr(scope, declaration.value);
  if (value.kind !== "constant" && value !== BROKEN)
    value = report(scope, declaration.value, "A constant cannot depend on the data.");
  const override = checker.overrides.get(declaration.name.text);
  if (override !== undefined && value !== BROKEN) value = overridden(scope, declaration, value, override);
  checker.constants.set(declaration, value);
  return value;
}

/** The new value is written as in a layout, but text needs no quotes. It must be of the old one's kind. */
function overridden(scope: Scope, { name }: syntax.Declaration, old: Expr, written: string): Expr {
  if (old.type.kind === "text" && !/^".*"$/.test(written)) return constant(written);
  const slips = new DiagnosticList();
  const tree = parseLayout(new SourceFile("", `const value = ${written}`), slips);
  const [parsed] = tree.declarations;
  const sound = !slips.hasErrors && parsed.kind === "const" && tree.declarations.length + tree.members.length === 1;
  // Messages about the written value have no place in the layout's text, so they are kept out of the list.
  const silent = { ...scope, module: { ...scope.module, tree: { ...scope.module.tree, wellNested: false } } };
  const value = sound ? checkExpr(silent, parsed.value, old.type) : BROKEN;
  const numbers = ["int", "exact"];
  const sameKind =
    value.type.kind === old.type.kind || (numbers.includes(value.type.kind) && numbers.includes(old.type.kind));
  if (value.kind === "constant" && sameKind) return value;
  return report(
    scope,
    name,
    `'${name.text}' is ${describeKind(old.type.kind)}, and cannot be set to '${printable(written)}'.`,
  );
}

export function checkEnumBase(scope: Scope, declaration: syntax.DeclarationOf<"enum">): Type | undefined {
  const { base } = declaration;
  const selfNamed = base.kind === "named" && scope.module.declarations.get(base.path[0].text)?.kind === "enum";
  const type = selfNamed ? undefined : checkType(scope, base);
  if (type?.kind === "integer" || type?.kind === "varint" || (type?.kind === "decimal" && type.places === 0))
    return type;
  if (type?.kind !== "invalid") report(scope, base, "An enum is stored as an integer type, such as u8.");
  return undefined;
}

/** `scope.module` is the file that declares it. */
export function enumOf({ checker, module }: Scope, declaration: syntax.DeclarationOf<"enum">): Enum {
  const known = checker.enums.get(declaration);
  if (known) return known;
  const result: Enum = { name: declaration.name.text, values: new Map(), names: new Map(), docs: new Map() };
  checker.enums.set(declaration, result);
  // An order is given so that looking at the base here raises no warning about one.
  const scope = fileScope(checker, module, { ...fileScope(checker, module).settings, little: false });
  const base = checkEnumBase(scope, declaration);
  let next: Int = 0;
  for (const { name, value: written, doc } of declaration.members) {
    const given = written && checkConstant(scope, written);
    if (written && given !== undefined && !isInt(given)) report(scope, written, "An enum's values are whole numbers.");
    const value: Int = isInt(given) ? given : next;
    if (result.values.has(name.text)) report(scope, name, `${result.name} already has a member '${name.text}'.`);
    if (base?.kind === "integer" && !fits(value, base.stored.width, base.sign !== "none")) {
      checker.diagnostics.add(
        "warning",
        module.file,
        written ?? name,
        `${value} does not fit in ${base.label}, so '${name.text}' is never read.`,
      );
    }
    result.values.set(name.text, value);
    if (!result.names.has(value)) result.names.set(value, name.text);
    if (doc) result.docs.set(name.text, doc);
    next = add(value, 1);
  }
  return result;
}

function fits(value: Int, width: number, signed: boolean): boolean {
  const limit = powerOfTwo(signed ? width - 1 : width);
  return value < limit && value >= (signed ? -limit : 0);
}

export interface Declared {
  /** At the top of the file that declares it. */
  scope: Scope;
  declaration: syntax.Declaration;
}

/** What an import's alias and a name refer to. Undefined if there is no such thing, which has then been reported. */
export function findImported(scope: Scope, alias: string, name: syntax.Name): Declared | undefined {
  const module = scope.module.imports.get(alias);
  if (!module) return undefined;
  const declaration = module.declarations.get(name.text);
  if (declaration) return { scope: { ...scope, module }, declaration };
  reportUnknown(scope, name, `'${alias}' declares no '${name.text}'.`, module.declarations.keys());
  return undefined;
}

/** The enums that a file can name. */
export function visibleEnums(scope: Scope): Enum[] {
  const within = (module: Module): Enum[] =>
    [...module.declarations.values()].flatMap((found) =>
      found.kind === "enum" ? [enumOf({ ...scope, module }, found)] : [],
    );
  return [scope.module, ...scope.module.imports.values()].flatMap(within);
}
