import { Ratio } from "../../codecs/ratio";
import { replaceWith } from "../diagnostics";
import type { Arm, Expr, Extent, Type, TypeOf } from "../program";
import { didYouMean, foreignTypeName } from "../suggest";
import type * as syntax from "../syntax/tree";
import { BUILTIN_TYPE_NAMES, checkBuiltinType, isBuiltinType } from "./builtin-types";
import { checkDecorated } from "./clauses";
import { checkEnumBase, enumOf, findImported, type Declared } from "./declarations";
import { checkCondition, checkCount, checkExpr, checkNumber, checkPatterns } from "./expressions";
import { valueTypeOf } from "./members";
import { findSlot } from "./names";
import { binary } from "./operations";
import { checkRegister } from "./registers";
import {
  BROKEN,
  constant,
  fileScope,
  invalidType,
  makeType,
  newLocal,
  readLocal,
  report,
  reportUnknown,
  type Scope,
  type TypeArgument,
} from "./scope";
import { withFileSettings } from "./settings";
import {
  checkInlineStruct,
  instantiate,
  instantiateNestedRoot,
  instantiateRecursiveAlias,
  instantiateRoot,
} from "./structs";

export function checkType(scope: Scope, node: syntax.Type): Type {
  return scope.checker.observed.types.record(scope, node, typeOf(scope, node));
}

function typeOf(scope: Scope, node: syntax.Type): Type {
  switch (node.kind) {
    case "named":
      return checkNamed(scope, node);
    case "struct":
      return {
        ...makeType(scope, node, { kind: "struct", struct: checkInlineStruct(scope, node), args: [] }),
        label: "struct",
      };
    case "register":
      return checkRegister(scope, node);
    case "switch":
      return checkSwitch(scope, node);
    case "array":
      return checkArray(scope, node);
    case "scaled":
      return checkScaled(scope, node);
    case "decorated":
      return checkDecorated(scope, node);
    case "error":
      return invalidType(scope, node);
  }
}

function checkNamed(scope: Scope, node: syntax.TypeOf<"named">): Type {
  const [first, second, third] = node.path;
  const argument = scope.typeArgs.get(first.text);
  const declaration = scope.module.declarations.get(first.text);
  if (third || (second && (argument || isBuiltinType(first.text) || (declaration && declaration.kind !== "import")))) {
    return invalidType(
      scope,
      node,
      declaration?.kind === "error" ? undefined : `'${scope.module.file.excerpt(node)}' is not a type.`,
    );
  }
  if (argument) return takesNoArguments(scope, node) ? checkTypeArgument(scope, argument) : invalidType(scope, node);
  if (isBuiltinType(first.text)) return checkBuiltinType(scope, node);
  if (!declaration && !second && first.text === "root") {
    return takesNoArguments(scope, node)
      ? makeType(scope, node, { kind: "struct", struct: instantiateNestedRoot(scope), args: [] })
      : invalidType(scope, node);
  }
  if (!declaration) return unknownType(scope, node);
  const declared = second ? findImported(scope, first.text, second) : { scope, declaration };
  return declared ? checkDeclared(scope, node, declared) : invalidType(scope, node);
}

function unknownType(scope: Scope, node: syntax.TypeOf<"named">): Type {
  const [name] = node.path;
  const message = `There is no ${node.path.length > 1 ? "import" : "type"} '${name.text}'.`;
  const foreign = foreignTypeName(name.text);
  const imported = [...scope.module.imports].find(([, module]) => module.declarations.has(name.text));
  const meant = foreign ?? (imported && `${imported[0]}.${name.text}`);
  if (meant) return invalidType(scope, name, message + didYouMean(meant), replaceWith(name, meant));
  const declared = [...scope.module.declarations.values()]
    .filter(({ kind }) => kind !== "const")
    .map((found) => found.name.text);
  const lower = name.text.toLowerCase();
  reportUnknown(scope, name, message, [
    ...declared,
    ...scope.typeArgs.keys(),
    ...(isBuiltinType(lower) ? [lower] : []),
    ...BUILTIN_TYPE_NAMES,
  ]);
  return invalidType(scope, node);
}

export function takesNoArguments(scope: Scope, node: syntax.TypeOf<"named">): boolean {
  if (!node.args && node.typeArgs.length === 0) return true;
  report(scope, node, `'${node.path.map(({ text }) => text).join(".")}' takes no arguments.`);
  return false;
}

/** Its names mean what they do where it is written, and so does a byte order that is stated there. */
function checkTypeArgument(use: Scope, { type, scope }: TypeArgument): Type {
  const little = typeof scope.settings.little === "boolean" ? scope.settings.little : use.settings.little;
  const settings = { ...scope.settings, little, lsb: scope.settings.lsb ?? use.settings.lsb };
  return checkType(
    {
      ...scope,
      settings,
      it: undefined,
      display: { ...scope.display, ...use.display },
      order: use.order ?? scope.order,
    },
    type,
  );
}

function checkDeclared(scope: Scope, node: syntax.TypeOf<"named">, { scope: { module }, declaration }: Declared): Type {
  const { checker } = scope;
  if (declaration.kind === "error") return invalidType(scope, node);
  if (declaration.kind === "const")
    return invalidType(scope, node, `'${declaration.name.text}' is a constant, not a type.`);
  if (declaration.kind === "struct") return checkStructUse(scope, node, { scope: { ...scope, module }, declaration });
  if (!takesNoArguments(scope, node)) return invalidType(scope, node);
  if (declaration.kind === "import") {
    const imported = module.imports.get(declaration.name.text);
    if (!imported) return invalidType(scope, node);
    if (!imported.tree.members.some(({ kind }) => kind === "field" || kind === "if")) {
      return invalidType(
        scope,
        node,
        `'${declaration.name.text}' has no fields at its top. Name one of its types, as in '${declaration.name.text}.Name'.`,
      );
    }
    return makeType(scope, node, {
      kind: "struct",
      struct: instantiateRoot(scope, imported, declaration.name.text),
      args: [],
    });
  }
  const inner = {
    ...withFileSettings(fileScope(checker, module, scope.settings)),
    display: scope.display,
    order: scope.order,
    aliasUser: declaration.kind === "alias" ? (scope.struct ?? scope.aliasUser ?? checker.root) : undefined,
  };
  const warnedBefore = checker.unstatedOrder;
  let type: Type;
  if (declaration.kind === "enum") {
    const base = checkEnumBase(inner, declaration);
    type = base
      ? makeType(scope, node, { kind: "enum", base, enum: enumOf(inner, declaration) })
      : invalidType(scope, node);
  } else if (checker.expandingAliases.has(declaration)) {
    type = makeType(scope, node, { kind: "struct", struct: instantiateRecursiveAlias(inner, declaration), args: [] });
  } else {
    checker.expandingAliases.add(declaration);
    type = { ...checkType(inner, declaration.type), label: scope.module.file.excerpt(node) };
    checker.expandingAliases.delete(declaration);
  }
  // The warning belongs on the field, not on the declaration that it uses.
  if (!warnedBefore && checker.unstatedOrder) checker.unstatedOrder = { module: scope.module, range: node };
  return { ...type, doc: declaration.doc ?? type.doc };
}

function checkStructUse(
  scope: Scope,
  node: syntax.TypeOf<"named">,
  declared: Declared & { declaration: { kind: "struct" } },
): Type {
  const { declaration } = declared;
  const { name, params, typeParams } = declaration;
  const written = node.args ?? [];
  if (written.length !== params.length || node.typeArgs.length !== typeParams.length) {
    const list = (names: syntax.Name[], open: string, close: string): string =>
      names.length > 0 ? open + names.map(({ text }) => text).join(", ") + close : "";
    const form = name.text + list(typeParams, "<", ">") + list(params, "(", ")");
    return invalidType(
      scope,
      node,
      form === name.text ? `'${form}' takes no arguments.` : `'${name.text}' is used as ${form}.`,
    );
  }
  for (const { label } of written) {
    if (label && !params.some(({ text }) => text === label.text)) {
      reportUnknown(
        scope,
        label,
        `${name.text} has no parameter '${label.text}'.`,
        params.map(({ text }) => text),
      );
      return invalidType(scope, node);
    }
  }
  const args = params.map((param, i) => {
    const given =
      written.find(({ label }) => label?.text === param.text) ?? (written[i].label ? undefined : written[i]);
    return given
      ? checkExpr(scope, given.value)
      : report(scope, node, `${name.text} needs a value for '${param.text}'.`);
  });
  const typeArgs = node.typeArgs.map((type) => {
    const passedOn = type.kind === "named" && type.path.length === 1 && scope.typeArgs.get(type.path[0].text);
    return passedOn || { type, scope };
  });
  const struct = instantiate(
    scope,
    declared.scope.module,
    declaration,
    args.map(({ type }) => type),
    typeArgs,
  );
  return { ...makeType(scope, node, { kind: "struct", struct, args }), doc: declaration.doc };
}

function checkSwitch(scope: Scope, node: syntax.TypeOf<"switch">): Type {
  const value = checkExpr(scope, node.subject);
  const subject = newLocal(scope, node, value.type);
  const arms = node.arms.map((arm): Arm => {
    const test = checkPatterns(scope, value === BROKEN ? BROKEN : readLocal(subject), arm.patterns);
    const type = checkType(scope, arm.body);
    return { test, type: arm.doc ? { ...type, doc: arm.doc } : type };
  });
  return {
    ...makeType(scope, node, { kind: "switch", value, subject, arms }),
    label: `switch ${scope.module.file.excerpt(node.subject)}`,
  };
}

function checkArray(scope: Scope, node: syntax.TypeOf<"array">): TypeOf<"array"> {
  // Elements are read apart from the expression around them, so they cannot see its `it`.
  const inside = { ...scope, it: undefined };
  const element = checkType(inside, node.element);
  const { count } = node;
  let extent: Extent;
  if (count.kind === "rest") extent = count;
  else if (count.kind === "count") extent = checkCountOrPrefix(scope, count.expr);
  else if (count.kind === "while") extent = { kind: "while", condition: checkCondition(inside, count.expr) };
  else {
    const it = newLocal(scope, node, valueTypeOf(scope.checker, element));
    extent = { kind: "until", it, condition: checkCondition({ ...scope, it }, count.expr) };
  }
  const type = makeType(scope, node, { kind: "array", element, extent });
  return type.label.includes("{") ? { ...type, label: `${element.label}[]` } : type;
}

/** An integer type in the place of a count is a length prefix. */
export function checkCountOrPrefix(scope: Scope, node: syntax.Expr): Extract<Extent, { kind: "count" | "prefix" }> {
  const written = asTypeName(scope, node);
  if (!written) return { kind: "count", count: checkCount(scope, node, "A count") };
  const prefix = checkType({ ...scope, display: {}, order: undefined }, written);
  const { kind } = valueTypeOf(scope.checker, prefix);
  if (kind !== "int" && kind !== "any") report(scope, node, "A length prefix must be an integer type, such as u8.");
  return { kind: "prefix", prefix };
}

/** Reads an expression as a type, if that is what it names. A field of the same name comes first. */
export function asTypeName(scope: Scope, node: syntax.Expr): syntax.Type | undefined {
  const { start, end } = node;
  const named = (path: syntax.Name[], args?: syntax.Argument[]): syntax.Type => ({
    kind: "named",
    path,
    typeArgs: [],
    args,
    start,
    end,
  });
  const isType = (declaration?: syntax.Declaration): boolean =>
    ["struct", "alias", "enum"].includes(declaration?.kind ?? "");
  if (node.kind === "binary" && "+-*/".includes(node.operator)) {
    const base = asTypeName(scope, node.left);
    return base && { kind: "scaled", base, steps: [{ operator: node.operator, operand: node.right }], start, end };
  }
  if (node.kind === "call") {
    const { text } = node.callee;
    if (node.from) {
      const declaration = scope.module.imports.get(node.from.text)?.declarations.get(text);
      return declaration?.kind === "struct" ? named([node.from, node.callee], node.args) : undefined;
    }
    const names =
      ["bcd", "packed", "zoned", "signmag"].includes(text) || scope.module.declarations.get(text)?.kind === "struct";
    return names ? named([node.callee], node.args) : undefined;
  }
  const head = node.kind === "member" ? node.object : node;
  if (head.kind !== "name" || findSlot(scope, head.name)) return undefined;
  const first = { text: head.name, start: head.start, end: head.end };
  if (node.kind === "member") {
    return isType(scope.module.imports.get(head.name)?.declarations.get(node.name.text))
      ? named([first, node.name])
      : undefined;
  }
  const declaration = scope.module.declarations.get(head.name);
  return scope.typeArgs.has(head.name) || (declaration ? isType(declaration) : isBuiltinType(head.name))
    ? named([first])
    : undefined;
}

function checkScaled(scope: Scope, node: syntax.TypeOf<"scaled">): Type {
  const base = checkType(scope, node.base);
  if (base.kind === "invalid") return base;
  if (!["integer", "float", "varint", "decimal", "scaled"].includes(base.kind)) {
    return invalidType(scope, node.base, "Only a number can be scaled.");
  }
  let [factor, offset]: Expr[] = base.kind === "scaled" ? [base.factor, base.offset] : [constant(1), constant(0)];
  for (const { operator, operand } of node.steps) {
    let step = checkNumber(scope, operand, "A scale");
    // A scale divides exactly, even by a whole number.
    if (operator === "/") step = binary(scope, operand, "*", step, constant(new Ratio(1)));
    if (operator === "*" || operator === "/") factor = binary(scope, operand, operator, factor, step);
    offset = binary(scope, operand, operator, offset, step);
  }
  return makeType(scope, node, { kind: "scaled", base: base.kind === "scaled" ? base.base : base, factor, offset });
}
