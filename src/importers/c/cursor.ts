import { refuseAt, type Place, type Token } from "./tokens";

const MAX_NESTING = 120;
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

/** Reads tokens that have been preprocessed. */
export class Cursor {
  index = 0;
  private nesting = 0;
  private readonly end: Token;

  /** `start` is the place to name if there are no tokens. */
  constructor(
    readonly tokens: Token[],
    start: Place,
  ) {
    const { line, file } = tokens.at(-1) ?? start;
    this.end = { kind: "end", text: "", line, file, startsLine: true, followsSpace: true };
  }

  get current(): Token {
    return this.peek(0);
  }

  get atEnd(): boolean {
    return this.index >= this.tokens.length;
  }

  peek(distance = 1): Token {
    return this.tokens[this.index + distance] ?? this.end;
  }

  next(): Token {
    return this.tokens[this.index++] ?? this.end;
  }

  since(start: number): Token[] {
    return this.tokens.slice(start, this.index);
  }

  at(...texts: string[]): boolean {
    return texts.includes(this.current.text);
  }

  accept(...texts: string[]): Token | undefined {
    return this.at(...texts) ? this.next() : undefined;
  }

  expect(text: string): Token {
    return this.accept(text) ?? this.expected(`'${text}'`);
  }

  expected(what: string): never {
    const { current } = this;
    return refuseAt(current, `Expected ${what}, but ${this.atEnd ? "nothing follows" : `found '${current.text}'`}.`);
  }

  /** Passes over one token, or a bracket with all that it holds. */
  skip(): void {
    const open: Token[] = [];
    do {
      const token = this.next();
      const innermost = open.at(-1);
      if (CLOSERS.has(token.text)) open.push(token);
      else if (innermost && token.text === CLOSERS.get(innermost.text)) open.pop();
      else if (/^[)\]}]?$/.test(token.text))
        refuseAt(
          innermost ?? token,
          innermost ? `This '${innermost.text}' is never closed.` : `This '${token.text}' closes nothing.`,
        );
    } while (open.length > 0);
  }

  nested<Result>(parse: () => Result): Result {
    try {
      if (++this.nesting > MAX_NESTING) refuseAt(this.current, "This is nested too deeply.");
      return parse();
    } finally {
      this.nesting--;
    }
  }
}
