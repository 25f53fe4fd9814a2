import { quote } from "../codecs/text";
import type { Key, Scalar, ValueSink } from "../engine/value-sink";
import type { Bytes } from "../language/values/value";
import { ByteOutput, Phrase } from "./byte-output";

const [QUOTE, COMMA, SPACE, NEWLINE, BRACE, BRACKET] = Array.from('", \n{[', (character) => character.charCodeAt(0));
/** `}` and `]` each come two after their opener. */
const TO_CLOSER = 2;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

/** A sink that can be cut off at any point and still leave valid output. */
export interface ClosingSink extends ValueSink {
  finish(): void;
}

/**
 * `compact` writes each value at the top as one line, and `indented` puts each member on a line of its own. `lines`
 * takes an array, and writes each of its elements as one line.
 */
export type JsonStyle = "compact" | "indented" | "lines";

export class JsonSink implements ClosingSink {
  /** What opened each container that is open. */
  private readonly openers: number[] = [];
  private depth = 0;
  private readonly indented: boolean;
  private awaitsArray: boolean;
  private isFirst = true;
  private brokeLine = false;
  private pendingKey: Key | undefined;
  /** For each key, `"name":` and then `,"name":`. */
  private readonly labels: Phrase[] = [];
  wroteAnything = false;

  constructor(
    private readonly output: ByteOutput,
    style: JsonStyle = "compact",
  ) {
    this.indented = style === "indented";
    this.awaitsArray = style === "lines";
  }

  key(key: Key): void {
    this.pendingKey = key;
  }

  openObject(): void {
    this.open(BRACE);
  }

  openArray(): void {
    if (this.awaitsArray) this.awaitsArray = false;
    else this.open(BRACKET);
  }

  closeObject(): void {
    const opener = this.openers[--this.depth];
    if (this.indented && this.brokeLine) this.breakLine();
    this.output.byte(opener + TO_CLOSER);
    this.pendingKey = undefined;
    this.brokeLine = true;
    this.end();
  }

  closeArray(): void {
    if (this.depth > 0) this.closeObject();
  }

  scalar(value: Scalar): void {
    this.begin(false);
    if (typeof value === "number" && value > 0 && value < Infinity) this.output.number(value);
    else this.otherScalar(value);
    this.end();
  }

  bytes(value: Bytes, from: number, length: number): void {
    this.begin(false);
    this.output.byte(QUOTE);
    try {
      this.output.hex(value, from, length);
    } finally {
      this.output.byte(QUOTE);
    }
    this.end();
  }

  finish(): void {
    while (this.depth > 0) this.closeObject();
  }

  private otherScalar(value: Scalar): void {
    const { output } = this;
    if (value === 0) return output.text(Object.is(value, -0) ? "-0" : "0");
    const wide = typeof value === "bigint" && (value > MAX_SAFE || value < -MAX_SAFE);
    const text = String(value);
    if (typeof value !== "string" && !wide && (typeof value !== "number" || Number.isFinite(value)))
      return output.text(text);
    output.byte(QUOTE);
    if (!NEEDS_ESCAPE.test(text)) output.text(text);
    // In pieces, since escapes can make long text six times as long.
    else
      for (const [piece] of text.length > 4096 ? text.matchAll(/[^]{1,4096}/gu) : [[text]])
        output.text(quote(piece).slice(1, -1));
    output.byte(QUOTE);
  }

  private open(opener: number): void {
    this.begin(true);
    this.output.byte(opener);
    this.openers[this.depth++] = opener;
    this.isFirst = true;
    this.brokeLine = false;
  }

  private begin(isContainer: boolean): void {
    const key = this.pendingKey;
    if (key === undefined || this.indented) return this.beginSlowly(isContainer);
    this.pendingKey = undefined;
    this.output.phrase(this.labels[2 * key.id + (this.isFirst ? 0 : 1)] ?? this.label(key, this.isFirst));
  }

  /** A name is letters, digits and `_`, so it needs no escapes. */
  private label({ id, name }: Key, isFirst: boolean): Phrase {
    return (this.labels[2 * id + (isFirst ? 0 : 1)] ??= new Phrase(`${isFirst ? "" : ","}"${name}":`));
  }

  /** The numbers of an array stay on one line. */
  private beginSlowly(isContainer: boolean): void {
    const { output, pendingKey: key } = this;
    this.pendingKey = undefined;
    if (this.depth === 0) return;
    if (!this.isFirst) output.byte(COMMA);
    if (!this.indented) return;
    this.brokeLine ||= isContainer || key !== undefined;
    if (this.brokeLine) this.breakLine();
    if (key) output.phrase(this.label(key, true));
    if (key || !(this.brokeLine || this.isFirst)) output.byte(SPACE);
  }

  private end(): void {
    this.isFirst = false;
    if (this.depth > 0) return;
    this.wroteAnything = true;
    this.output.byte(NEWLINE);
  }

  private breakLine(): void {
    this.output.byte(NEWLINE);
    for (let i = 0; i < 2 * this.depth; i++) this.output.byte(SPACE);
  }
}

/** Collects compact JSON texts in memory, one at a time. */
export class JsonText {
  private readonly decoder = new TextDecoder();
  private readonly output = new ByteOutput();
  readonly sink = new JsonSink(this.output);

  /** What has been written to `sink` since the last call. */
  take(): string {
    const { output } = this;
    this.sink.finish();
    const text = this.decoder.decode(output.buffer.subarray(0, output.length));
    output.flush();
    return text.trimEnd();
  }
}
