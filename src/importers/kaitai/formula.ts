// The parser of Kaitai's expression language.
import { flowText, integerIn, quoted, refuseAt, type Place, type Yaml } from "./yaml";

/** `a::b`, or `a::b[]`. */
export interface TypeName {
  path: string[];
  isArray: boolean;
}

export type Expr =
  | { kind: "int"; value: bigint; spelling: string }
  | { kind: "float"; value: number }
  | { kind: "bool"; value: boolean }
  | { kind: "string"; value: string }
  /** An f-string. */
  | { kind: "template"; parts: Expr[] }
  | { kind: "list"; parts: Expr[] }
  | { kind: "name"; name: string }
  | { kind: "label"; path: string[]; name: string }
  | { kind: "sizeof"; type: TypeName; inBits: boolean }
  | { kind: "unary"; operator: string; parts: [Expr] }
  | { kind: "binary"; operator: string; parts: [Expr, Expr] }
  | { kind: "choice"; parts: [Expr, Expr, Expr] }
  | { kind: "index"; parts: [Expr, Expr] }
  | { kind: "cast"; type: TypeName; parts: [Expr] }
  /** A field, a property or a method: the object, then any arguments. */
  | { kind: "member"; name: string; parts: [Expr, ...Expr[]] };

export type ExprOf<Kind extends Expr["kind"]> = Expr & { kind: Kind };

export interface Formula extends Place {
  expr: Expr;
  text: string;
}

/** An expression and all that is inside it. */
export function nodesOf(expr: Expr): Expr[] {
  const nodes = [expr];
  for (const node of nodes) if ("parts" in node) for (const part of node.parts) nodes.push(part);
  return nodes;
}

export const isName = (expr: Expr, name: string): boolean => expr.kind === "name" && expr.name === name;

export function parseFormula(node: Yaml): Formula {
  const text = flowText(node).trim();
  const parser = new Parser(text, node);
  return { line: node.line, file: node.file, text, expr: parser.whole(() => parser.expression()) };
}

/** `a::b(1, 2)`, as `type` and `process` are written. */
export function parseCall(node: Yaml): TypeName & { args: Formula[] } {
  const text = flowText(node).trim();
  const parser = new Parser(text, node);
  return parser.whole(() => {
    const name = parser.typeName();
    const args = parser.accept("(") ? parser.list(")") : [];
    return { ...name, args: args.map((expr) => ({ line: node.line, file: node.file, text, expr })) };
  });
}

/** Loosest first. `not` stands between `and` and the comparisons. */
const LEVELS = [/or\b/y, /and\b/y, /[=!]=|<=|>=|<(?!<)|>(?!>)/y, /\|/y, /\^/y, /&/y, /<<|>>/y, /[+-]/y, /[*/%]/y];
const COMPARISON = 2;
const MAX_DEPTH = 180;
const ESCAPES = new Map(Array.from("abtnvfre'\"\\", (letter, i) => [letter, "\x07\b\t\n\v\f\r\x1b'\"\\"[i]]));

class Parser {
  private offset = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly place: Place,
  ) {}

  whole<Result>(parse: () => Result): Result {
    const result = parse();
    return this.match(/$/y) === undefined ? this.expected("an operator, or the end") : result;
  }

  private expected(what: string): never {
    const rest = this.text.slice(this.offset).trim();
    return refuseAt(this.place, `Expected ${what} ${rest ? `at ${quoted(rest)}` : `after ${quoted(this.text)}`}.`);
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  private match(pattern: RegExp): string | undefined {
    this.take(/(?:\s|\\\n)*/y);
    return this.take(pattern);
  }

  accept(symbol: string): boolean {
    this.match(/(?:)/y);
    const found = this.text.startsWith(symbol, this.offset);
    if (found) this.offset += symbol.length;
    return found;
  }

  private closed<Result>(result: Result, symbol: string): Result {
    return this.accept(symbol) ? result : this.expected(`'${symbol}'`);
  }

  private name(): string {
    return this.match(/[A-Za-z_]\w*/y) ?? this.expected("a name");
  }

  private path(): string[] {
    this.accept("::");
    const path = [this.name()];
    while (this.accept("::")) path.push(this.name());
    return path;
  }

  typeName(): TypeName {
    return { path: this.path(), isArray: this.match(/\[\s*\]/y) !== undefined };
  }

  list(close: string): Expr[] {
    const items: Expr[] = [];
    while (!this.accept(close)) {
      items.push(this.expression());
      if (!this.accept(",")) return this.closed(items, close);
    }
    return items;
  }

  /** Every later pass recurses, so the tree must not be deep, whether by brackets or by a long chain. */
  private deepen(): void {
    if (++this.depth > MAX_DEPTH) refuseAt(this.place, "This expression is nested too deeply.");
  }

  expression(): Expr {
    const { depth } = this;
    this.deepen();
    const first = this.binary(0);
    const expr: Expr = this.accept("?")
      ? { kind: "choice", parts: [first, this.closed(this.expression(), ":"), this.expression()] }
      : first;
    this.depth = depth;
    return expr;
  }

  private binary(level: number): Expr {
    if (level === LEVELS.length) return this.unary();
    if (level === COMPARISON && this.match(/not\b/y)) {
      this.deepen();
      return { kind: "unary", operator: "not", parts: [this.binary(level)] };
    }
    let { depth } = this;
    let left = this.binary(level + 1);
    for (let operator; (operator = this.match(LEVELS[level])); depth++) {
      this.depth = depth;
      this.deepen();
      left = { kind: "binary", operator, parts: [left, this.binary(level + 1)] };
    }
    return left;
  }

  private unary(): Expr {
    const operator = this.match(/[-+~]/y);
    if (operator) {
      this.deepen();
      return operator === "+" ? this.unary() : { kind: "unary", operator, parts: [this.unary()] };
    }
    for (let object = this.primary(); ; this.deepen()) {
      if (this.accept("[")) object = { kind: "index", parts: [object, this.closed(this.expression(), "]")] };
      else if (!this.accept(".")) return object;
      else if (this.match(/as\s*<(?=[\s\w:[\]]+>)/y))
        object = { kind: "cast", type: this.closed(this.typeName(), ">"), parts: [object] };
      else object = { kind: "member", name: this.name(), parts: [object, ...(this.accept("(") ? this.list(")") : [])] };
    }
  }

  private primary(): Expr {
    if (this.accept("(")) return this.closed(this.expression(), ")");
    if (this.accept("[")) return { kind: "list", parts: this.list("]") };
    if (this.accept('f"')) return { kind: "template", parts: this.templateParts() };
    const string = this.string();
    if (string !== undefined) return { kind: "string", value: string };
    const number = this.number();
    if (number) return number;
    const measure = this.match(/(?:bit)?sizeof\s*</y);
    if (measure) return { kind: "sizeof", inBits: measure.startsWith("bit"), type: this.closed(this.typeName(), ">") };
    if (this.match(/(?=[A-Za-z_]|::)/y) === undefined) this.expected("a value");
    const path = this.path();
    const name = path[path.length - 1];
    if (path.length > 1) return { kind: "label", path: path.slice(0, -1), name };
    return /^(true|false)$/i.test(name) ? { kind: "bool", value: /^t/i.test(name) } : { kind: "name", name };
  }

  private number(): Expr | undefined {
    const float = this.match(/(?:\d[\d_]*)?\.\d+(?:e[+-]?\d+)?|\d+\.?e[+-]?\d+|\d+\.(?!\s*[a-z_])/iy);
    const value = Number(float?.replaceAll("_", ""));
    if (float)
      return Number.isFinite(value) ? { kind: "float", value } : refuseAt(this.place, "This float is too large.");
    const digits = this.match(/0x[\da-f_]+|0b[01_]+|0o[0-7_]+|\d[\d_]*/iy);
    if (digits === undefined) return undefined;
    const whole = integerIn(digits) ?? refuseAt(this.place, `${quoted(digits)} is not a number.`);
    return { kind: "int", value: whole, spelling: /^0[\d_]/.test(digits) ? String(whole) : digits };
  }

  /** Strings that follow each other are one. */
  private string(): string | undefined {
    let value: string | undefined;
    for (let quote; (quote = this.match(/["']/y));) {
      value = (value ?? "") + (quote === "'" ? this.take(/[^']*/y) : this.escapedText(/[^"\\]+/y));
      if (!this.take(/["']/y)) this.expected("a closing quote");
    }
    return value;
  }

  private templateParts(): Expr[] {
    const parts: Expr[] = [];
    for (;;) {
      const value = this.escapedText(/[^"\\{]+/y);
      if (value) parts.push({ kind: "string", value });
      if (this.take(/"/y)) return parts;
      if (!this.take(/\{/y)) this.expected("a closing quote");
      parts.push(this.closed(this.expression(), "}"));
    }
  }

  private escapedText(plain: RegExp): string {
    let value = "";
    for (let piece; (piece = this.take(plain) ?? this.escape()) !== undefined;) value += piece;
    return value;
  }

  private escape(): string | undefined {
    const written = this.take(/\\(?:u[\da-fA-F]{4}|[0-7]{1,3}|[^])/y)?.slice(1);
    if (written === undefined) return undefined;
    if (/^(u.|[0-7])/.test(written))
      return String.fromCharCode(written[0] === "u" ? parseInt(written.slice(1), 16) : parseInt(written, 8));
    return ESCAPES.get(written) ?? refuseAt(this.place, `${quoted(`\\${written}`)} is not an escape.`);
  }
}
