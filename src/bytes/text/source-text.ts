// Bytes as source code has them: an array such as `{ 0x48, 0x69 }`, or a string such as `"\x48\x69"`.
import { printable } from "../../codecs/text";
import { CaptureError } from "./image";

const COMMENT_OR_STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\*[^]*?\*\/|\/\/.*|#.*|^[ \t]*;.*/gm;
const STRING = /"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'/g;
const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9, a: 7, b: 8, f: 12, v: 11 };
const WIDE_TYPE = /\b(?:u?int(?:16|32|64)_t|[ui](?:16|32|64)|short|long|int|float|double)\b/;

export function errorAt(text: string, index: number, message: string): CaptureError {
  const lines = text.slice(0, index).split("\n");
  return new CaptureError(message, lines.length, lines[lines.length - 1].length + 1);
}

/** Spaces in the place of some text, so that all else keeps its line and column. */
export const blank = (text: string): string => text.replace(/[^\n]/g, " ");

export const withoutComments = (text: string): string =>
  text.replace(COMMENT_OR_STRING, (found) => (/^["']/.test(found) ? found : blank(found)));

/** Undefined if the text is neither. It has no comments. */
export function readSourceText(text: string): Uint8Array | undefined {
  const open = arrayStart(text);
  const strings = [...text.matchAll(STRING)];
  const isString =
    strings.some(([found]) => found.includes("\\x")) &&
    (open < 0 || strings[0].index < open || strings[0][0][0] === '"');
  if (isString)
    return Uint8Array.from(strings.flatMap((found) => stringBytes(found[1] ?? found[2], text, found.index)));
  return open < 0 ? undefined : readArray(text, open);
}

/** The first brace, or else the first bracket after any `=`. */
function arrayStart(text: string): number {
  return text.includes("{") ? text.indexOf("{") : text.indexOf("[", text.indexOf("=") + 1);
}

function readArray(text: string, open: number): Uint8Array {
  const declaration = text.slice(0, open);
  const wide = WIDE_TYPE.exec(declaration.slice(declaration.lastIndexOf(";") + 1))?.[0];
  if (wide) throw errorAt(text, open, `this is an array of ${wide}, whose byte order is not stated`);
  const bytes: number[] = [];
  const tokens = /'(?:[^'\\]|\\[^']+|\\')'|\(\s*[a-z][\w ]*\)|[{}[\]]|[^\s,{}[\]]+/gi;
  tokens.lastIndex = open;
  // With no declaration and no 0x, nothing says whether 10 is ten or sixteen.
  const isCode = declaration.trim() !== "" || /0x/i.test(text);
  for (let depth = 0, found; (found = tokens.exec(text));) {
    const [token] = found;
    if ("{[".includes(token)) depth++;
    else if ("}]".includes(token)) depth--;
    else if (token[0] === "'") bytes.push(...stringBytes(token.slice(1, -1), text, found.index));
    else if (token[0] !== "(")
      bytes.push(elementOf(token, isCode || !/^[\s\d,{}[\];-]*$/.test(text) ? isCode : undefined, text, found.index));
    if (depth > 0) continue;
    const second = text.slice(tokens.lastIndex).search(/\{|\[\s*0x/i);
    if (second >= 0) throw errorAt(text, tokens.lastIndex + second, "a second array starts here. Keep one in a file");
    return Uint8Array.from(bytes);
  }
  throw errorAt(text, open, "this array is never closed");
}

/** `isCode` is false where the elements are bare hex, and undefined where they may be that or decimal. */
function elementOf(token: string, isCode: boolean | undefined, text: string, index: number): number {
  if (isCode === undefined) throw errorAt(text, index, "these numbers may be decimal or hex. Write 0x before hex");
  const digits = token.replace(/(?:_?u8|[ul]+)$/i, "");
  let value = NaN;
  if (!isCode) value = /^[0-9a-f]{2}$/i.test(token) ? parseInt(token, 16) : NaN;
  else if (/^0[0-7]+$/.test(digits)) value = parseInt(digits, 8);
  else if (/^(?:0x[0-9a-f]{1,2}|0b[01]+|0|-?[1-9]\d*)$/i.test(digits)) value = Number(digits);
  if (value >= -128 && value <= 255) return value & 0xff;
  throw errorAt(text, index, `'${printable(token)}' is not a byte`);
}

function stringBytes(content: string, text: string, index: number): number[] {
  return Array.from(
    content.matchAll(/\\x([0-9a-f]{1,2})|\\([0-7]{1,3})|\\(.)|(.)/giu),
    ([all, hex, octal, escaped, plain]) => {
      const byte = hex
        ? parseInt(hex, 16)
        : octal
          ? parseInt(octal, 8)
          : (ESCAPES[escaped] ?? (escaped ?? plain).charCodeAt(0));
      const isUnknown = escaped !== undefined && /\w/.test(escaped) && !ESCAPES[escaped];
      if (isUnknown || byte > (plain ? 127 : 255))
        throw errorAt(text, index, `'${printable(all)}' in this string is not a byte`);
      return byte;
    },
  );
}
