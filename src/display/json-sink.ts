import { quote } from "../codecs/text";
import type { Scalar, ValueSink } from "../engine/value-sink";
import type { Bytes } from "../language/values/value";
import { ByteOutput } from "./byte-output";

const [QUOTE, COMMA, COLON, SPACE, NEWLINE] = Array.from('",: \n', (character) => character.charCodeAt(0));
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

/** A sink that can be cut off at any point and still leave valid output. */
export interface ClosingSink extends ValueSink {
  finish(): void;
}

/** Writes each value at the top as one JSON text and a new line. `indented` puts each member on a line of its own. */
export class JsonSink implements ClosingSink {
  /** What closes each container that is open. */
  private readonly closers: string[] = [];
  private isFirst = true;
  private brokeLine = false;
  private pendingKey: string | undefined;
  wroteAnything = false;

  constructor(
    private readonly output: ByteOutput,
    private readonly indented = false,
  ) {}

  key(name: string): void {
    this.pendingKey = name;
  }

  openObject(): void {
    this.open("{", "}");
  }

  openArray(): void {
    this.open("[", "]");
  }

  closeObject(): void {
    const closer = this.closers.pop() ?? "";
    if (this.indented && this.brokeLine) this.breakLine();
    this.output.text(closer);
    this.pendingKey = undefined;
    this.brokeLine = true;
    this.end();
  }

  closeArray(): void {
    this.closeObject();
  }

  scalar(value: Scalar): void {
    const { output } = this;
    this.begin(false);
    if (typeof value === "number") {
      if (!Number.isFinite(value)) this.string(String(value));
      else if (Object.is(value, -0)) output.text("-0");
      else output.number(value);
    } else if (typeof value === "string" || (typeof value === "bigint" && (value > MAX_SAFE || value < -MAX_SAFE)))
      this.string(String(value));
    else output.text(String(value));
    this.end();
  }

  bytes(value: Bytes): void {
    this.begin(false);
    this.output.byte(QUOTE);
    try {
      this.output.hex(value);
    } finally {
      this.output.byte(QUOTE);
    }
    this.end();
  }

  finish(): void {
    while (this.closers.length > 0) this.closeObject();
  }

  private open(opener: string, closer: string): void {
    this.begin(true);
    this.output.text(opener);
    this.closers.push(closer);
    this.isFirst = true;
    this.brokeLine = false;
  }

  /** The numbers of an array stay on one line. */
  private begin(isContainer: boolean): void {
    const { output, pendingKey } = this;
    this.pendingKey = undefined;
    if (this.closers.length === 0) return;
    if (!this.isFirst) output.byte(COMMA);
    if (this.indented) {
      this.brokeLine ||= isContainer || pendingKey !== undefined;
      if (this.brokeLine) this.breakLine();
      else if (!this.isFirst) output.byte(SPACE);
    }
    if (pendingKey === undefined) return;
    // A name is letters, digits and `_`, so it needs no escapes.
    output.byte(QUOTE);
    output.text(pendingKey);
    output.byte(QUOTE);
    output.byte(COLON);
    if (this.indented) output.byte(SPACE);
  }

  private end(): void {
    this.isFirst = false;
    this.wroteAnything = true;
    if (this.closers.length === 0) this.output.byte(NEWLINE);
  }

  private breakLine(): void {
    this.output.text(`\n${"  ".repeat(this.closers.length)}`);
  }

  private string(text: string): void {
    if (NEEDS_ESCAPE.test(text)) return this.output.text(quote(text));
    this.output.byte(QUOTE);
    this.output.text(text);
    this.output.byte(QUOTE);
  }
}

/** Passes on the elements of one array as values of their own: the value itself, or its member `name`. */
export class ElementSink implements ClosingSink {
  private depth = 0;
  private passing = false;
  private lastKey: string | undefined;

  constructor(
    private readonly target: ClosingSink,
    private readonly name?: string,
  ) {}

  key(name: string): void {
    if (this.passing) this.target.key(name);
    else this.lastKey = name;
  }

  openObject(): void {
    if (this.passing) this.target.openObject();
    this.depth++;
  }

  closeObject(): void {
    if (this.passing) this.target.closeObject();
    this.depth--;
  }

  openArray(): void {
    if (this.passing) this.target.openArray();
    else this.passing = this.atArray && this.lastKey === this.name;
    this.depth++;
  }

  closeArray(): void {
    this.depth--;
    if (this.atArray) this.passing = false;
    else if (this.passing) this.target.closeArray();
  }

  scalar(value: Scalar): void {
    if (this.passing) this.target.scalar(value);
  }

  bytes(value: Bytes): void {
    if (this.passing) this.target.bytes(value);
  }

  finish(): void {
    this.target.finish();
  }

  private get atArray(): boolean {
    return this.depth === (this.name === undefined ? 0 : 1);
  }
}

/** Collects compact JSON texts in memory, one at a time. */
export class JsonText {
  private readonly decoder = new TextDecoder();
  private text = "";
  private readonly output = new ByteOutput((bytes) => (this.text += this.decoder.decode(bytes, { stream: true })));
  readonly sink = new JsonSink(this.output);

  /** What has been written to `sink` since the last call. */
  take(): string {
    this.sink.finish();
    this.output.flush();
    const { text } = this;
    this.text = "";
    return text.trimEnd();
  }
}
