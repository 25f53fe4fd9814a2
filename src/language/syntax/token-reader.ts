import { printable } from "../../codecs/text";
import type { DiagnosticList, Fix, Range, SourceFile } from "../diagnostics";
import type { Token } from "./lexer";
import type { Name } from "./tree";

/** Unwinds to the item that is being parsed. The message has been recorded by then. */
class Abandoned {}

const MAX_NESTING = 200;

/** A cursor over tokens that knows where a line ends an item, and how to go on after a slip. */
export class TokenReader {
  private index = 0;
  private nesting = 0;
  /** Inside ( ) and [ ], where a new line ends nothing. */
  private bracketed = false;
  private lastErrorAt = -1;
  /** Opening braces less closing ones. While it is not zero, indentation decides where blocks end. */
  private unclosed: number;
  readonly wellNested: boolean;
  readonly unread: string[] = [];
  readonly slipLines = new Set<number>();

  constructor(
    private readonly tokens: Token[],
    readonly file: SourceFile,
    private readonly diagnostics: DiagnosticList,
  ) {
    this.unclosed = tokens.reduce((depth, token) => depth + braceStep(token), 0);
    this.wellNested = this.unclosed === 0;
  }

  get current(): Token {
    return this.tokens[this.index];
  }

  get previous(): Token {
    return this.tokens[Math.max(0, this.index - 1)];
  }

  peek(ahead = 1): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.current;
    if (token.kind !== "end") this.index++;
    return token;
  }

  /** Whether the current token belongs to a later item. A line that starts with `name:` always does. */
  get atLineEnd(): boolean {
    const token = this.current;
    if (token.kind === "end") return true;
    return token.startsLine && !this.bracketed;
  }

  at(text: string): boolean {
    return this.current.text === text;
  }

  /** Like `at`, for what must be on the same line as what it continues. */
  continuesWith(...texts: string[]): boolean {
    return !this.atLineEnd && texts.includes(this.current.text);
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.next();
    return true;
  }

  expect(text: string, where = ""): void {
    // The lexer cannot know that the `>>` of `A<B<u8>>` is two brackets.
    const token = this.current;
    if (text === ">" && token.kind === "symbol" && /^>[>=]$/.test(token.text)) {
      const rest = { ...token, text: token.text[1], start: token.start + 1, startsLine: false };
      this.tokens.splice(this.index, 1, { ...token, text: ">", end: token.start + 1 }, rest);
    }
    if (!this.accept(text)) this.expected(`'${text}'${where && ` ${where}`}`);
  }

  name(what: string): Name {
    if (this.current.kind !== "name" || this.current.text.startsWith("$")) this.expected(what);
    const { text, start, end } = this.next();
    return { text, start, end };
  }

  /** The range from a token or node to the last token read. */
  since(first: Range): Range {
    return { start: first.start, end: this.previous.end };
  }

  /** Whether the current token starts a line with `name:`, so that it cannot continue the line before. */
  get atNextField(): boolean {
    return this.current.startsLine && this.current.kind === "name" && this.peek().text === ":" && !this.bracketed;
  }

  expected(what: string): never {
    const token = this.current;
    if (token.complaint) this.fail(token, token.complaint);
    if (token.kind === "end" || token.startsLine) {
      this.fail(this.previous, `Expected ${what} after '${this.show(this.previous)}'.`);
    }
    this.fail(token, `Expected ${what}, but found '${this.show(token)}'.`);
  }

  show(range: Range): string {
    return printable(this.file.excerpt(range));
  }

  report(range: Range, message: string, fix?: Fix): void {
    // With braces that do not pair up, whatever follows the first slip may be an echo of it.
    const echo = this.wellNested ? this.lastErrorAt === this.index : this.lastErrorAt >= 0;
    if (!echo) this.diagnostics.add("error", this.file, range, message, fix);
    this.slipLines.add(this.file.position(range.start).line);
    this.lastErrorAt = this.index;
  }

  fail(range: Range, message: string, fix?: Fix): never {
    this.report(range, message, fix);
    throw new Abandoned();
  }

  /** Keeps every later pass, all of which recurse, well within the stack. */
  deepen(): void {
    if (++this.nesting > MAX_NESTING) this.fail(this.current, `This is nested more than ${MAX_NESTING} levels deep.`);
  }

  nested<T>(parse: () => T, bracketed = this.bracketed): T {
    const outer = { nesting: this.nesting, bracketed: this.bracketed };
    try {
      this.deepen();
      this.bracketed = bracketed;
      return parse();
    } finally {
      ({ nesting: this.nesting, bracketed: this.bracketed } = outer);
    }
  }

  /** What stands between `open` and `close`, which may span lines. */
  enclosed<T>(open: string, close: string, parse: () => T): T {
    this.expect(open);
    const result = this.nested(parse, true);
    this.expect(close);
    return result;
  }

  /** `(a, b, c)`, with an optional last comma. */
  list<T>(open: string, close: string, item: () => T): T[] {
    return this.enclosed(open, close, () => {
      const items: T[] = [];
      while (!this.at(close)) {
        items.push(item());
        if (!this.accept(",")) break;
      }
      return items;
    });
  }

  /** The doc comment of the item that began at `first` and has just been read. */
  docOf(first: Token): string | undefined {
    const trailing = this.previous.trailingDoc ?? (this.at(",") ? this.current.trailingDoc : undefined);
    return [first.doc, trailing].filter(Boolean).join("\n") || undefined;
  }

  /** `{ items }`, each ended by a comma or a new line. `salvage` gets the first two tokens of one that is given up. */
  block(item: () => void, salvage?: (first: Token, second: Token) => void): void {
    const opener = this.at("{") ? this.current : this.previous;
    if (!this.at("{") && this.unclosed < 0 && this.current.startsLine) {
      this.report(opener, `Expected '{' after '${this.show(opener)}'.`);
      this.unclosed++;
    } else this.expect("{");
    this.nested(() => {
      while (!this.closes(opener)) this.item(item, salvage);
    }, false);
  }

  private closes(opener: Token): boolean {
    const token = this.current;
    const outdented = token.startsLine && token.indent + (this.at("}") ? 1 : 0) <= opener.indent;
    if (token.kind === "end" || (this.unclosed > 0 && outdented)) {
      this.report(opener, "This '{' is never closed.");
      this.unclosed--;
      return true;
    }
    if (this.unclosed < 0 && this.at("}") && token.startsLine && token.indent > opener.indent) return false;
    return this.accept("}");
  }

  /** Parses one item and its separator. After a slip it moves on to the next item. */
  item(parse: () => void, salvage?: (first: Token, second: Token) => void): void {
    const start = this.index;
    let parsed = false;
    try {
      if (this.at("}")) {
        this.unclosed++;
        this.fail(this.next(), "This '}' closes nothing.");
      }
      parse();
      parsed = true;
      if (!this.accept(",") && !this.atLineEnd && !this.at("}")) this.expected("a new line or a comma");
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      if (!parsed) salvage?.(this.tokens[start], this.tokens[start + 1] ?? this.current);
      this.skipItem(start, (first, second) => salvage?.(first, second));
      this.unread.push(this.file.text.slice(this.tokens[start].start, this.previous.end));
    }
  }

  /** Passes the rest of the line, and any block that opens on it. Names declared there are still made known. */
  private skipItem(start: number, salvage: (first: Token, second: Token) => void): void {
    if (this.tokens[start].text === "}") return;
    const failedAt = this.index;
    let depth = 0;
    for (this.index = start; this.current.kind !== "end"; this.next()) {
      const token = this.current;
      const later = this.index > start;
      const declares = token.kind === "name" && this.peek().text === ":";
      // An unclosed bracket lets the parser run on into the next member, so that one is taken up again.
      const resumes = this.index >= failedAt || declares;
      if (later && token.startsLine && depth === 0 && resumes && !/^[)\]{]$/.test(token.text)) return;
      if (depth === 0 && this.at("}")) {
        if (this.unclosed >= 0 || token.startsLine) return;
        this.unclosed++;
        continue;
      }
      if (later && depth > 0 && this.unclosed > 0 && token.startsLine && token.indent <= this.tokens[start].indent) {
        if (!this.at("}")) return void this.unclosed--;
      }
      if (later && depth === 0 && declares) salvage(token, this.peek());
      depth += braceStep(token);
    }
  }
}

function braceStep(token: Token): number {
  return token.text === "{" ? 1 : token.text === "}" ? -1 : 0;
}
