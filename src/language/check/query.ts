// A filter, and columns to fetch, for the elements of one array. They become a struct that takes the element.
import { columnsOf, type Column } from "../columns";
import { SourceFile, type Diagnostic, type Range } from "../diagnostics";
import type { Program, Struct, Type } from "../program";
import { tokenize } from "../syntax/lexer";
import { parseExpression } from "../syntax/parse-expression";
import { parseLayout } from "../syntax/parse-layout";
import { TokenReader } from "../syntax/token-reader";
import type * as syntax from "../syntax/tree";
import { allMembers, partsOfMember, walk } from "../traverse";
import { COUNT, type ValueType } from "../values/value-type";
import type { CheckedLayout } from ".";
import { checkMembers, declareSlot, valueTypeOf } from "./members";
import { report, reportUnknown, type Scope } from "./scope";

export interface QueryText {
  /** A condition on the element's fields. */
  where?: string;
  onlyProblems?: boolean;
  /** Each as its `steps`. */
  columns?: string[][];
}

export interface Query {
  /** The layout, with `struct` in it. */
  program: Program;
  /** Takes the element twice, the number of its problems, and the element before. Its value has `matches`, and each column by its index. */
  struct: Struct;
  countsProblems: boolean;
  looksBack: boolean;
  /** It tests an element that has no fields, which one that could not be read must fail. */
  needsValue: boolean;
}

const SOURCE = "(filter)";
/** `it` is the element too, but a search gives that name another meaning. */
const RECORD = "(record)";
const PROBLEMS = "(problems)";
const PREVIOUS = "(previous)";
const ORDERINGS = ["<", "<=", ">", ">="];
const OPERATOR_WORDS = new Map([
  ["and", "&&"],
  ["or", "||"],
]);
const NOWHERE: Range = { start: 0, end: 0 };

/** It uses up `layout`. `element` may come from another check of the same text. */
export function checkQuery(
  layout: CheckedLayout,
  element: Type,
  { where = "", onlyProblems = false, columns = [] }: QueryText,
): Query | Diagnostic {
  const { program } = layout;
  if (!program) throw new Error("a layout with errors cannot be queried");
  const { checker, module } = layout.scope;
  const file = new SourceFile(SOURCE, where);
  const struct: Struct = {
    ...program.root.struct,
    id: checker.newId(layout.scope, NOWHERE),
    isRoot: false,
    params: [],
    members: [],
    slots: new Map(),
  };
  const tree = parseLayout(new SourceFile(SOURCE, ""));
  const scope: Scope = { ...layout.scope, struct, module: { ...module, file, tree } };
  const type = typeWithId(program, element.id) ?? element;
  const record = valueTypeOf(checker, type);
  const params: [string, ValueType][] = [
    [RECORD, record],
    ["it", record],
    [PROBLEMS, COUNT],
    [PREVIOUS, record],
  ];
  for (const [name, paramType] of params) {
    const slot = declareSlot(struct, name);
    struct.params.push(slot);
    checker.paramTypes.set(slot, paramType);
  }

  const written = parseCondition(scope);
  const condition = written ? asCondition(onRecord(scope, columnsOf(type), written)) : literal(true);
  const values: [string, syntax.Expr][] = [
    [
      "matches",
      onlyProblems
        ? {
            ...NOWHERE,
            kind: "binary",
            operator: "&&",
            left: { ...NOWHERE, kind: "name", name: PROBLEMS },
            right: condition,
          }
        : condition,
    ],
    ...columns.map((steps, i): [string, syntax.Expr] => [String(i), fieldOfRecord(steps.map(nameOf))]),
  ];
  if (!checker.diagnostics.hasErrors) {
    const lets = values.map(([name, value]): syntax.Member => ({
      ...NOWHERE,
      kind: "let",
      name: nameOf(name),
      value,
      attributes: [],
    }));
    checkMembers(scope, struct, lets);
  }
  const error = checker.diagnostics.sorted().find(({ severity }) => severity === "error");
  const structs = [...program.structs, struct];
  return (
    error ?? {
      program: { ...program, structs },
      struct,
      countsProblems: onlyProblems || where.includes("$problems"),
      needsValue:
        columnsOf(type).every(({ steps }) => steps.length === 0) &&
        /\b(it|value)\b/.test(where) &&
        !where.includes("$problems"),
      looksBack: where.includes("$previous"),
    }
  );
}

function typeWithId({ structs }: Program, id: number): Type | undefined {
  let found: Type | undefined;
  for (const member of structs.flatMap(({ members }) => allMembers(members)))
    walk(partsOfMember(member), { type: (type) => (found ??= type.id === id ? type : undefined) });
  return found;
}

function parseCondition({ module: { file }, checker }: Scope): syntax.Expr | undefined {
  const reader = new TokenReader(tokenize(file.text).tokens, file, checker.diagnostics);
  let parsed: syntax.Expr | undefined;
  if (reader.current.kind === "end") return undefined;
  reader.item(() => {
    parsed = reader.nested(() => parseExpression(reader), true);
    if (reader.at("=")) reader.fail(reader.current, "To compare, write '=='.");
    const operator = OPERATOR_WORDS.get(reader.show(reader.current).toLowerCase());
    if (operator) reader.fail(reader.current, `Write '${operator}' for '${reader.show(reader.current)}'.`);
    if (reader.current.kind !== "end") reader.expected("an operator, such as '&&'");
  });
  return parsed;
}

const nameOf = (text: string): syntax.Name => ({ ...NOWHERE, text });
const literal = (value: boolean): syntax.Expr => ({ ...NOWHERE, kind: "literal", value });

function fieldOfRecord(names: syntax.Name[], record = RECORD): syntax.Expr {
  const { start } = names.at(0) ?? NOWHERE;
  return names.reduce<syntax.Expr>((object, name) => ({ kind: "member", object, name, start, end: name.end }), {
    kind: "name",
    name: record,
    start,
    end: start,
  });
}

/** The first element has none before it. */
function fieldOfPrevious(names: syntax.Name[], { start, end }: Range): syntax.Expr {
  const args = [{ value: { kind: "literal", value: "there is no element before", start, end } as const }];
  return {
    kind: "conditional",
    condition: { kind: "name", name: "$index", start, end },
    then: fieldOfRecord(names, PREVIOUS),
    otherwise: { kind: "call", callee: { text: "error", start, end }, args, start, end },
    start,
    end,
  };
}

function dottedNames(node: syntax.Expr): syntax.Name[] | undefined {
  if (node.kind === "name") return [{ text: node.name, start: node.start, end: node.end }];
  const before = node.kind === "member" ? dottedNames(node.object) : undefined;
  return node.kind === "member" && before ? [...before, node.name] : undefined;
}

/** Makes each name of one of the element's fields lead there. */
function onRecord(scope: Scope, columns: Column[], condition: syntax.Expr): syntax.Expr {
  const fields = new Set(columns.map(({ steps }) => steps[0]));
  const rewrite = (part: unknown): unknown => {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map(rewrite);
    const node = part as syntax.Expr;
    if (node.kind === "literal") return node;
    if (isOrdering(node) && node.kind === "binary" && isOrdering(node.left))
      report(scope, node, "Comparisons do not chain. Write 'a < b && b < c'.");
    const names = dottedNames(node);
    if (!names) return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, rewrite(value)]));
    const [first] = names;
    if (fields.has(first.text)) return (requireColumn(scope, columns, names), fieldOfRecord(names));
    if (first.text === "$previous")
      return (requireColumn(scope, columns, names.slice(1)), fieldOfPrevious(names.slice(1), node));
    if (first.text === "$problems") return { ...node, kind: "name", name: PROBLEMS };
    if (first.text === "value" && fields.size === 1 && columns[0].steps.length === 0) return fieldOfRecord([]);
    if (first.text === "parent" || first.text === "self")
      report(scope, first, `A filter has no '${first.text}'. The record is 'it', and the file is 'root'.`);
    else if (!isKnownElsewhere(scope, first.text)) requireColumn(scope, columns, names);
    return node;
  };
  return rewrite(condition) as syntax.Expr;
}

const isOrdering = (node: syntax.Expr): boolean => node.kind === "binary" && ORDERINGS.includes(node.operator);

function isKnownElsewhere({ module, checker }: Scope, name: string): boolean {
  const isMember = [...checker.enums.values()].some(({ values }) => values.has(name));
  return /^(\$.*|it|root)$/.test(name) || module.declarations.has(name) || isMember;
}

/** The checker cannot tell a slip below a switch, whose value may be of any kind. */
function requireColumn(scope: Scope, columns: Column[], names: syntax.Name[]): void {
  let candidates = columns;
  for (const [depth, name] of names.entries()) {
    const known = candidates.flatMap(({ steps }) => steps[depth] ?? []);
    if (depth > 0 && known.length === 0) return;
    const deeper = candidates.find(({ steps }) => steps.indexOf(name.text) > depth)?.steps;
    const holder = depth === 0 ? "A record" : `'${names[depth - 1].text}'`;
    const message = `${holder} has no field '${name.text}'.`;
    candidates = candidates.filter(({ steps }) => steps[depth] === name.text);
    if (candidates.length > 0) continue;
    if (deeper) report(scope, name, `${message} Write '${deeper.slice(0, deeper.indexOf(name.text) + 1).join(".")}'.`);
    else reportUnknown(scope, name, message, known);
    return;
  }
}

/** A test of a field that the element lacks is false, and the other side of an `||` still counts. */
function asCondition(node: syntax.Expr, isDecisive = true): syntax.Expr {
  if (node.kind === "unary" && node.operator === "!") return { ...node, operand: asCondition(node.operand, false) };
  if (node.kind === "binary" && (node.operator === "&&" || node.operator === "||")) {
    const [left, right] = [node.left, node.right].map((side) =>
      asCondition(side, isDecisive && node.operator === "&&"),
    );
    return { ...node, left, right };
  }
  const { start, end } = node;
  const test: syntax.Expr = {
    kind: "conditional",
    condition: node,
    then: literal(true),
    otherwise: literal(false),
    start,
    end,
  };
  const has: syntax.Expr = { kind: "call", callee: { text: "has", start, end }, args: [{ value: test }], start, end };
  return isDecisive ? test : { kind: "binary", operator: "&&", left: has, right: test, start, end };
}
