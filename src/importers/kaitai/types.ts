// The type of a field or of an instance that is read, with its clauses and checks.
import { readsWholeBytes } from "./alignment";
import { atom, binary, call, choice, comparand, joined, listOf, type Code } from "./code";
import {
  mayBeAbsent,
  scopeOf,
  translate,
  translateBeside,
  translateCount,
  translateFormula,
  translateKept,
  type Position,
  type Surroundings,
} from "./expressions";
import { isName, nodesOf, type Expr, type Formula } from "./formula";
import { frameWord, isOwnStream, rootOf } from "./members";
import { contentsLiteral, encodingArguments, sizeClause, wholeRun } from "./runs";
import { readsInPlace } from "./sequence";
import { isBounded, isNumber, isTrimmed, topOf, type Attribute, type DataType } from "./spec";
import { refuseAt, type Place } from "./yaml";

/** A type, and the clauses after it. */
type Spelling = [base: string, ...clauses: string[]];

const spell = (parts: string[]): string => parts.filter(Boolean).join(" ");

/** `note` gives a name for the position in the type's own stream, for where an expression cannot ask for it. */
export function typeText(attribute: Attribute, outer: Surroundings, advances: boolean, note: () => string): string {
  const { repeat, io } = attribute;
  const noted: Position = { is: "noted", note };
  const position: Position = io && !isOwnStream(io.expr) ? noted : { is: "here" };
  const around: Surroundings = { ...outer, position };
  const [base, ...clauses] = elementOf(attribute, { ...around, phase: "element" }, noted);
  const check = checkOf(attribute, { ...around, phase: "check" });
  const pointer = advances ? "" : pointerOf(attribute, outer);
  if (!repeat) return spell([base, ...clauses, pointer, check]);

  const element = spell([base, ...clauses, check]);
  let count = "..";
  if (repeat.kind === "until") count = `until ${translateFormula(repeat.formula, { ...around, phase: "until" }).text}`;
  if (repeat.kind === "expr") {
    const { expr } = repeat.formula;
    const code = translateCount(repeat.formula, around);
    // Kaitai reads no elements for a count below zero, which `n - 1` relies on.
    count = (expr.kind === "binary" && expr.operator === "-" ? call("max", atom("0"), code) : code).text;
  }
  return spell([`${element === base ? base : `(${element})`}[${count}]`, pointer]);
}

function pointerOf(attribute: Attribute, around: Surroundings): string {
  const { pos, io, owner } = attribute;
  const { uses } = around.plan;
  const stream: Formula = io ?? { ...attribute, text: "_io", expr: { kind: "name", name: "_io" } };
  const here: Expr = { kind: "member", name: "pos", parts: [stream.expr] };
  let offset = "0";
  if (pos) offset = translateFormula(pos, around).text;
  else if (readsInPlace(attribute, uses)) offset = translate(here, scopeOf(stream, around)).text;
  const isWhole = isOwnStream(stream.expr) ? !uses.windowed.has(owner) : uses.readsWholeFile(attribute);
  return isWhole ? `at(${offset})` : `at(${offset}, in: ${translateFormula(stream, around).text})`;
}

function elementOf(attribute: Attribute, around: Surroundings, noted: Position): Spelling {
  const { contents, cases, switchOn, repeat } = attribute;
  if (contents) return [`bytes(${contents.length})`];
  if (!switchOn) return readingOf(attribute, cases[0].type, around);

  const hasDefault = cases.some(({ key }) => !key);
  const isShared =
    isBounded(attribute) &&
    hasDefault &&
    cases.every(({ type }) => !isNumber(type) && !(type.kind === "text" && type.isZeroEnded));
  // Kaitai chooses the case before it takes the size, and a layout after.
  const position = isShared && around.position.is === "here" ? (repeat ? unknown(switchOn) : noted) : around.position;
  const arms = cases.map(({ key, type }) => ({
    key,
    body: isShared ? contentOf(attribute, type, around) : armOf(attribute, type, around),
  }));
  const isComplete =
    cases.filter(({ key }) => key?.expr.kind === "bool").length === 2 &&
    !mayBeAbsent(switchOn.expr, scopeOf(switchOn, around));
  if (!hasDefault && !isComplete) arms.push({ key: undefined, body: "null" });
  return [switchText(switchOn, arms, { ...around, position }), ...(isShared ? boundsOf(attribute, around) : [])];
}

/** Arms that read the same are written as one. */
export function switchText(on: Formula, arms: { key?: Formula; body: string }[], around: Surroundings): string {
  const scope = scopeOf(on, around);
  const isOptional = mayBeAbsent(on.expr, scope);
  const patterns = new Map<string, string[]>();
  for (const { key, body } of arms) {
    if (!key) continue;
    const code = isOptional ? translateFormula(key, around) : translateBeside(on.expr, key.expr, scopeOf(key, around));
    patterns
      .set(body, patterns.get(body) ?? [])
      .get(body)
      ?.push(code.text);
  }
  const lines = [...patterns].flatMap(([body, keys]) => rowsOf(keys).map((row) => `${row} => ${body}`));
  const fallback = arms.filter(({ key }) => !key).map(({ body }) => `_ => ${body}`);
  const subject = translate(on.expr, scope);
  const head = (isOptional ? orNull(subject) : subject).text;
  const opening = `switch ${/^[-[]/.test(head) ? `(${head})` : head} {`;
  const oneLine = `${opening} ${[...lines, ...fallback].join(", ")} }`;
  const isSimple = oneLine.length <= MAX_ONE_LINE && arms.every(({ body }) => /^[a-z]\w*$/.test(body));
  return isSimple ? oneLine : [opening, ...lines, ...fallback, "}"].join("\n");
}

const MAX_ONE_LINE = 72;
const MAX_PATTERNS_WIDTH = 48;

function rowsOf(patterns: string[]): string[] {
  const rows: string[] = [];
  for (const pattern of patterns) {
    const fits = rows.length > 0 && rows[rows.length - 1].length + pattern.length < MAX_PATTERNS_WIDTH;
    rows.push(fits ? `${rows.pop()}, ${pattern}` : pattern);
  }
  return rows;
}

const orNull = (code: Code, value = code): Code => choice(call("has", code), value, atom("null"));

/** Whether `align` can stand before the attribute as a whole. */
export function alignsAsWhole(attribute: Attribute): boolean {
  return attribute.cases.every(({ type }) => readsWholeBytes(attribute, type));
}

function armOf(attribute: Attribute, data: DataType, around: Surroundings): string {
  const text = spell(readingOf(attribute, data, around));
  const isMisaligned = around.plan.alignment.misaligned.has(attribute) && readsWholeBytes(attribute, data);
  if (!isMisaligned || alignsAsWhole(attribute)) return text;
  if (data.kind === "user") refuseAt(data, "A switch in the middle of a byte cannot mix bit fields and sized types.");
  return `{ align 1, _value: ${text}, yield _value }`;
}

function readingOf(attribute: Attribute, data: DataType, around: Surroundings): Spelling {
  if ("width" in data) return numberOf(attribute, data, around);
  const run = data.kind !== "user" && wholeRun(attribute, data, around);
  if (run) return [run];
  const terminator = data.kind === "text" && data.isZeroEnded ? "0x00" : undefined;
  return [contentOf(attribute, data, around), ...boundsOf(attribute, around, terminator)];
}

function numberOf(attribute: Attribute, data: DataType & { width: number }, { plan }: Surroundings): Spelling {
  const name = plan.settings.numberName(data, attribute);
  if (!attribute.enum) return [name === "u1" ? "flag" : name];
  const spec = plan.library.enum(attribute.owner, attribute.enum);
  return plan.enums.baseOf(spec) === name ? [plan.nameOf(spec)] : [name, `as(${plan.nameOf(spec)})`];
}

function unknown(place: Place): Position {
  return { is: "noted", note: () => refuseAt(place, "The stream's position cannot be asked for within this field.") };
}

/** Arguments and keys are worked out within the field's window. */
function inside(attribute: Attribute, around: Surroundings): Surroundings {
  if (around.position.is !== "here") return around;
  return { ...around, position: isTrimmed(attribute) ? unknown(attribute) : { is: "inside" } };
}

function boundsOf(attribute: Attribute, around: Surroundings, terminator?: string): string[] {
  const { process } = attribute;
  const key = process?.key ? `(${translateFormula(process.key, inside(attribute, around)).text})` : "";
  return [sizeClause(attribute, around, terminator), process ? `via(${process.name}${key})` : ""];
}

/** What is read within the bounds, if there are any. */
function contentOf(attribute: Attribute, data: DataType, around: Surroundings): string {
  if (data.kind === "text") return `text(${["..", ...encodingArguments(attribute, around)].join(", ")})`;
  if (data.kind !== "user") return "bytes(..)";
  const { plan, type: owner } = around;
  const { uses, kinds } = plan;
  const type = plan.library.type(owner, data);
  if (data.args.length !== type.params.length) {
    const takes =
      type.params.length === 0 ? "no arguments" : `these arguments: ${type.params.map(({ id }) => id).join(", ")}`;
    refuseAt(data, `'${type.id}' takes ${takes}.`);
  }
  const within = isBounded(attribute) ? inside(attribute, around) : around;
  const args = data.args.map((formula, i) => {
    const scope = scopeOf(formula, within);
    const code = translateKept(formula.expr, scope, kinds.ofAttribute(type.params[i]));
    const isOptional = !attribute.switchOn && mayBeAbsent(formula.expr, scope);
    return isOptional ? orNull(translate(formula.expr, scope), code) : code;
  });
  const { parent } = attribute;
  if (parent && type === uses.root) refuseAt(parent, "The type at the top of the file cannot be given another parent.");
  if (uses.takesParent(type))
    args.push(parent ? translateFormula(parent, within) : parent === false ? atom("null") : frameWord(owner, "self"));
  if (uses.takesRoot(type)) args.push(topOf(type) === topOf(owner) ? rootOf(around) : atom("null"));
  return args.length > 0 ? call(plan.nameOf(type), ...args).text : plan.nameOf(type);
}

function checkOf({ id, contents, valid }: Attribute, around: Surroundings): string {
  if (contents) return `== ${contentsLiteral(contents)}`;
  const it = atom("it");
  const operand = (formula: Formula): Code =>
    translateBeside({ kind: "name", name: "_" }, formula.expr, scopeOf(formula, around));
  switch (valid?.kind) {
    case undefined:
      return "";
    case "eq": {
      const expected = operand(valid.formula);
      // What names the field itself is no value to fill it in with.
      const namesItself = nodesOf(valid.formula.expr).some((node) => isName(node, "_") || isName(node, id ?? "_"));
      return namesItself ? `where ${binary(it, "==", expected).text}` : `== ${comparand(expected)}`;
    }
    case "expr":
      return `where ${translateFormula(valid.formula, around).text}`;
    case "in-enum":
      return "where is_named(it)";
    case "range": {
      const tests = [
        valid.min && binary(it, ">=", operand(valid.min)),
        valid.max && binary(it, "<=", operand(valid.max)),
      ];
      return `where ${
        joined(
          "&&",
          tests.filter((test) => test !== undefined),
        ).text
      }`;
    }
    case "any-of": {
      const { formulas } = valid;
      if (formulas.length === 1 || formulas.length === 2)
        return `where ${
          joined(
            "||",
            formulas.map((formula) => binary(it, "==", operand(formula))),
          ).text
        }`;
      return `where ${call("contains", listOf(formulas.map((formula) => translateFormula(formula, around))), it).text}`;
    }
  }
}
