// Directives: includes, conditionals, definitions and pragmas.
import { pathFrom, type ImportOptions } from "../importer";
import type { Abi } from "./abi";
import { fileDescription } from "./comments";
import { Cursor } from "./cursor";
import { evaluate } from "./expressions";
import { Macros, parseMacro } from "./macros";
import { Packing } from "./pragmas";
import { effectOfHeader, fallbackMacros, isSystemHeader, predefinedMacros } from "./standard";
import { refuseAt, tokenize, type Token } from "./tokens";

const MAX_INCLUDE_DEPTH = 40;
const MAX_TOKENS = 3_000_000;
/** The `file` of what no header says. */
export const BUILT_IN = "<built-in>";

interface Conditional {
  start: Token;
  isActive: boolean;
  /** No later branch can be taken. */
  isDecided: boolean;
  hasElse?: boolean;
}

export class Preprocessor {
  readonly output: Token[] = [];
  readonly macros = new Macros();
  /** What the comment at the top of the header says. */
  readonly description: string[];
  private readonly packing = new Packing(this.macros);
  private readonly files = new Map<string, Token[] | undefined>();
  private readonly readOnce = new Set<string | undefined>();
  private tokensRead = 0;

  constructor(
    text: string,
    private readonly abi: Abi,
    private readonly options: ImportOptions,
  ) {
    this.run(tokenize(fallbackMacros(abi), BUILT_IN), 0);
    for (const macro of this.macros.values()) macro.isFallback = true;
    this.run(tokenize(predefinedMacros(abi), BUILT_IN), 0);
    const tokens = tokenize(text);
    const [first, second] = tokens;
    const isGuarded = first?.text === "#" && /^(if|pragma|include)/.test(second?.text) && tokens[2]?.text !== "pack";
    this.description = fileDescription(first?.apart ?? (isGuarded && first.above ? first.above : []));
    if (isGuarded) tokens[0] = { ...first, above: undefined };
    this.files.set(options.name, tokens);
    this.run(tokens, 0);
  }

  private run(tokens: Token[], depth: number): void {
    const open: Conditional[] = [];
    let pending: Token[] = [];
    let above: string[] | undefined;
    if ((this.tokensRead += tokens.length) > MAX_TOKENS)
      refuseAt(tokens[0], "This is too much to read, with all that it includes.");
    for (let start = 0, end = 1; start < tokens.length; start = end++) {
      while (end < tokens.length && !tokens[end].startsLine) end++;
      const line = tokens.slice(start, end);
      const isActive = open.at(-1)?.isActive ?? true;
      if (line[0].text !== "#") {
        if (above) line[0] = { ...line[0], above: line[0].above ?? above };
        if (isActive) for (const token of line) pending.push(token);
        above = undefined;
        continue;
      }
      const [hash, directive, ...rest] = line;
      if (!directive) continue;
      if (/^(if|el(if|se)|endif)(n?def)?$/.test(directive.text)) this.branch(directive, rest, open);
      else if (isActive) {
        this.emit(pending);
        pending = [];
        // A struct's comment is often above the pragma that packs it.
        above = directive.text === "pragma" ? hash.above : undefined;
        this.obey({ ...directive, above: hash.above }, rest, depth);
      }
    }
    if (open.length > 0) refuseAt(open[open.length - 1].start, `This '#${open.at(-1)?.start.text}' has no '#endif'.`);
    this.emit(pending);
  }

  private branch(directive: Token, rest: Token[], open: Conditional[]): void {
    const { text } = directive;
    if (text.startsWith("if"))
      open.push({ start: directive, isActive: false, isDecided: open.at(-1)?.isActive === false });
    const conditional = open.at(-1) ?? refuseAt(directive, `This '#${text}' follows no '#if'.`);
    if (text === "endif") return void open.pop();
    if (conditional.hasElse) refuseAt(directive, `This '#${text}' follows an '#else'.`);
    conditional.hasElse = text === "else";
    conditional.isActive = !conditional.isDecided && (conditional.hasElse || this.holds(directive, rest));
    conditional.isDecided ||= conditional.isActive;
  }

  private holds(directive: Token, rest: Token[]): boolean {
    if (directive.text.endsWith("def")) {
      if (rest[0]?.kind !== "name") refuseAt(directive, `'#${directive.text}' needs a name.`);
      return this.macros.isDefined(rest[0].text) !== directive.text.endsWith("ndef");
    }
    const written = new Cursor(rest, directive);
    const tokens: Token[] = [];
    while (!written.atEnd) {
      const token = written.next();
      const truth = (value: boolean): number => tokens.push({ ...token, kind: "number", text: value ? "1" : "0" });
      if (token.text === "defined") {
        const isEnclosed = written.accept("(");
        truth(this.macros.isDefined(written.next().text));
        if (isEnclosed) written.expect(")");
      } else if (token.text === "__has_include") {
        const named = written.peek();
        written.skip();
        truth(named.kind !== "string" || this.find(named.text.slice(1, -1), named.file) !== undefined);
      } else tokens.push(token);
    }
    const cursor = new Cursor(this.macros.expand(tokens), directive);
    const { value } = evaluate(cursor, { abi: this.abi });
    if (!cursor.atEnd) cursor.expected("the end of the condition");
    return value !== 0n;
  }

  private obey(directive: Token, rest: Token[], depth: number): void {
    switch (directive.text) {
      case "define": {
        const macro = parseMacro(directive, rest);
        const name = { ...macro.name, above: directive.above, beside: rest.at(-1)?.beside };
        return void this.macros.set(name.text, { ...macro, name });
      }
      case "undef":
        return void this.macros.delete(rest[0]?.text);
      case "include":
      case "include_next":
        return this.include(directive, rest[0]?.kind === "name" ? this.macros.expand(rest) : rest, depth);
      case "pragma":
        return rest[0]?.text === "once"
          ? void this.readOnce.add(directive.file ?? this.options.name)
          : this.packing.obey(rest);
      case "error":
        return refuseAt(directive, `The header stops here: #error ${rest.map(({ text }) => text).join(" ")}`);
      default:
        if (directive.kind !== "number" && !["warning", "line", "ident"].includes(directive.text))
          refuseAt(directive, `'#${directive.text}' is not a directive.`);
    }
  }

  private include(directive: Token, rest: Token[], depth: number): void {
    const [named] = rest;
    if (named?.kind !== "string" && named?.text !== "<") refuseAt(directive, "'#include' needs the name of a file.");
    if (depth > MAX_INCLUDE_DEPTH)
      refuseAt(directive, "The includes go round in a ring. Does a header lack its guard?");
    const name = rest
      .map(({ text }) => text)
      .join("")
      .slice(1, -1);
    const effect = effectOfHeader(name, this.abi);
    const isOfSystem = effect !== "" || isSystemHeader(name);
    const path = isOfSystem && named.text === "<" ? undefined : this.find(name, directive.file);
    if (path === undefined) {
      const { line, file } = directive;
      if (named.text !== "<" && !isOfSystem)
        this.options.warn?.(line, `${name} is not found, so what it defines is unknown.`, file);
      this.run(tokenize(effect, BUILT_IN), depth + 1);
    } else if (!this.readOnce.has(path)) this.run(this.files.get(path) ?? [], depth + 1);
  }

  /** Beside the file that names it, beside the header, or where a project usually keeps its headers. */
  private find(name: string, file: string | undefined): string | undefined {
    const paths = [file, "", "../", "include/", "../include/", "../inc/"].map((from) => pathFrom(from, name));
    return paths.find((path) => {
      if (!this.files.has(path)) {
        const source = this.options.read?.(path);
        this.files.set(path, source === undefined ? undefined : tokenize(source, path));
      }
      return this.files.get(path);
    });
  }

  private emit(tokens: Token[]): void {
    const cursor = new Cursor(this.macros.expand(tokens), { line: 1 });
    let above: string[] | undefined;
    while (!cursor.atEnd) {
      const token = cursor.next();
      above = token.above ?? above;
      if (token.text === "_Pragma" || token.text === "__pragma") this.packing.obeyOperator(token, cursor);
      else {
        this.output.push({ ...token, above, pack: this.packing.current });
        above = undefined;
      }
    }
  }
}
