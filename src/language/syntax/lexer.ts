import { fromHex } from "../../codecs/byte-arrays";
import { toInt } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { printable } from "../../codecs/text";
import type { Range } from "../diagnostics";
import type { Value } from "../values/value";

export interface Token extends Range {
  kind: "name" | "literal" | "symbol" | "invalid" | "end";
  text: string;
  value?: Value;
  /** Why an invalid token is so. The parser reports it, so that a slip gives one message. */
  complaint?: string;
  startsLine: boolean;
  /** The column at which the first token of its line starts. */
  indent: number;
  /** The `///` lines above it. */
  doc?: string;
  /** A `///` comment after it, on its line. */
  trailingDoc?: string;
}

const SKIPPED = /[^\S\r\n]+|\r\n?|\n|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const STRING = /x?"(?:[^"\\\r\n]|\\.)*("|\\?)/y;
const NUMBER = /0[xbo]\w*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?\w*/iy;
const NAME = /[$\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const SYMBOL = /\.\.|=>|[=!<>]=|<<|>>|&&|\|\||[-+*/%&|^~!<>=?:,.@(){}[\]]/y;
const STRAY = /'[^'\r\n]*'|“[^”\r\n]*”|[^]/uy;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", 0: "\0", "\\": "\\", '"': '"' };
const MAX_NUMBER_LENGTH = 400;

type Reading = Pick<Token, "kind" | "text" | "value" | "complaint">;

export function tokenize(text: string): { tokens: Token[]; description: string } {
  const tokens: Token[] = [];
  const description: string[] = [];
  let doc: string[] = [];
  let startsLine = true;
  let lineStart = 0;
  let indent = 0;
  for (let offset = 0; ;) {
    const skipped = matchAt(SKIPPED, text, offset)?.[0];
    if (skipped) {
      const comment = skipped.slice(3).replace(/^ /, "").trimEnd();
      if (skipped.startsWith("//!")) description.push(comment);
      else if (/^\/\/\/(?!\/)/.test(skipped)) {
        if (startsLine) doc.push(comment);
        else tokens[tokens.length - 1].trailingDoc = comment;
      }
      offset += skipped.length;
      if (/[\r\n]/.test(skipped)) [startsLine, lineStart] = [true, offset];
      continue;
    }
    if (startsLine) indent = offset - lineStart;
    const reading: Reading = offset < text.length ? readToken(text, offset) : { kind: "end", text: "" };
    const end = offset + reading.text.length;
    // Spreading the reading would double the time that parsing takes.
    const { kind, text: written, value, complaint } = reading;
    const above = doc.join("\n") || undefined;
    tokens.push({ kind, text: written, value, complaint, start: offset, end, startsLine, indent, doc: above });
    if (reading.kind === "end") return { tokens, description: description.join("\n") };
    offset = reading.text === "/*" ? text.length : end;
    doc = [];
    startsLine = false;
  }
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function invalid(text: string, complaint: string): Reading {
  return { kind: "invalid", text, complaint };
}

function readToken(text: string, offset: number): Reading {
  if (text.startsWith("/*", offset)) return invalid("/*", "This comment is never closed. End it with '*/'.");
  const string = matchAt(STRING, text, offset);
  if (string) return string[1] === '"' ? readString(string[0]) : invalid(string[0], "This text has no closing quote.");
  const number = matchAt(NUMBER, text, offset);
  if (number) return readNumber(number[0]);
  const name = matchAt(NAME, text, offset);
  if (name) return { kind: "name", text: name[0] };
  const symbol = matchAt(SYMBOL, text, offset);
  if (symbol) return { kind: "symbol", text: symbol[0] };
  const stray = matchAt(STRAY, text, offset)?.[0] ?? text[offset];
  if (stray === ";") return invalid(stray, "A member ends at a new line or a comma. Remove this ';'.");
  if (stray === "#") return invalid(stray, "A comment starts with '//', not '#'.");
  if (/^['“]/.test(stray)) return invalid(stray, 'Text goes between plain double quotes: "like this".');
  return invalid(stray, `The character '${printable(stray)}' has no meaning in a layout.`);
}

function readNumber(text: string): Reading {
  const digits = text.replaceAll("_", "");
  if (digits.length > MAX_NUMBER_LENGTH) return invalid(text, "This number is too long.");
  if (/^(0x[0-9a-f]+|0b[01]+|0o[0-7]+|\d+)$/i.test(digits)) {
    return { kind: "literal", text, value: toInt(BigInt(digits)) };
  }
  const value = Ratio.parse(digits);
  if (value) return { kind: "literal", text, value };
  const hex = /^([0-9a-f]+)h?$/i.exec(digits);
  return invalid(text, `'${text}' is not a number.${hex && !/^0b/i.test(text) ? ` Did you mean '0x${hex[1]}'?` : ""}`);
}

function readString(text: string): Reading {
  if (text.startsWith("x")) {
    const value = fromHex(text.slice(2, -1));
    return value ? { kind: "literal", text, value } : invalid(text, 'Bytes are pairs of hex digits, as in x"89 50".');
  }
  let unknown: string | undefined;
  const value = text
    .slice(1, -1)
    .replace(/\\(?:x([0-9a-fA-F]{2})|u\{([0-9a-fA-F]{1,6})\}|(.))/g, (all, x, u, letter) => {
      const point = parseInt(x ?? u, 16);
      const character = point <= 0x10ffff ? String.fromCodePoint(point) : ESCAPES[letter];
      if (character === undefined) unknown ??= all;
      return character;
    });
  if (unknown === undefined) return { kind: "literal", text, value };
  return invalid(
    text,
    `'${printable(unknown)}' is not an escape. There are \\n \\r \\t \\0 \\\\ \\" \\xHH and \\u{H…}.`,
  );
}
