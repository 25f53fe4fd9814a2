import { CODE_PAGES } from "./code-pages";

export interface TextEncoding {
  name: string;
  /** Bytes in a code unit. */
  unit: number;
  /** What is invalid becomes U+FFFD. */
  decode(bytes: Uint8Array): string;
  /** Tells a stored U+FFFD from one that `decode` put in. */
  isValid(bytes: Uint8Array): boolean;
  /** Undefined if the encoding lacks one of the characters. */
  encode(text: string): Uint8Array | undefined;
}

export const REPLACEMENT = "\ufffd";

const UNICODE = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"];
export const COMMON_ENCODINGS = [...UNICODE, ...Object.keys(CODE_PAGES), "shift_jis"];

const ALIASES: Record<string, string> = {
  usascii: "ascii",
  iso88591: "latin1",
  cp1252: "windows-1252",
  ebcdic: "ibm037",
};

const simplify = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");
const known = new Map<string, TextEncoding>();

/** Case and punctuation in the name do not matter. Any encoding of the WHATWG Encoding Standard is known too. */
export function findEncoding(written: string): TextEncoding | undefined {
  const simple = simplify(written).replace(/^(?:cp|ibm)0*(37|273|437|500|1047|1140)$/, (_, page: string) => {
    return `ibm${page.padStart(3, "0")}`;
  });
  // "utf-16" alone does not say its byte order.
  if (simple === "utf16" || simple === "ucs2" || simple === "unicode") return undefined;
  const alias = Object.hasOwn(ALIASES, simple) ? ALIASES[simple] : undefined;
  const name = alias ?? COMMON_ENCODINGS.find((common) => simplify(common) === simple) ?? written.toLowerCase();
  const encoding = known.get(name) ?? createEncoding(name);
  if (encoding) known.set(name, encoding);
  return encoding;
}

function createEncoding(name: string): TextEncoding | undefined {
  if (Object.hasOwn(CODE_PAGES, name)) return codePage(name, CODE_PAGES[name]);
  if (name === "utf-32le" || name === "utf-32be") return utf32(name);
  try {
    return platformEncoding(name);
  } catch {
    return undefined;
  }
}

function codePage(name: string, characters: string): TextEncoding {
  const units = Uint16Array.from(characters, (character) => character.charCodeAt(0));
  return {
    name,
    unit: 1,
    decode: (bytes) => fromCodePoints(bytes.length, (i) => units[bytes[i]]),
    isValid: (bytes) => bytes.every((byte) => characters[byte] !== REPLACEMENT),
    encode(text) {
      const bytes = Array.from(text, (character) => (character === REPLACEMENT ? -1 : characters.indexOf(character)));
      return bytes.includes(-1) ? undefined : Uint8Array.from(bytes);
    },
  };
}

function utf32(name: string): TextEncoding {
  const little = name.endsWith("le");
  const scalars = (bytes: Uint8Array): (number | undefined)[] => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, i) => {
      const point = 4 * i + 4 <= bytes.length ? view.getUint32(4 * i, little) : Infinity;
      return point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? undefined : point;
    });
  };
  return {
    name,
    unit: 4,
    decode(bytes) {
      const points = scalars(bytes);
      return fromCodePoints(points.length, (i) => points[i] ?? 0xfffd);
    },
    isValid: (bytes) => !scalars(bytes).includes(undefined),
    encode: (text) =>
      packUnits(
        Array.from(text, (character) => character.codePointAt(0) ?? 0),
        4,
        little,
      ),
  };
}

function platformEncoding(label: string): TextEncoding {
  const lenient = new TextDecoder(label, { ignoreBOM: true });
  const strict = new TextDecoder(label, { ignoreBOM: true, fatal: true });
  const name = lenient.encoding;
  const unit = name.startsWith("utf-16") ? 2 : 1;
  return {
    name,
    unit,
    decode: (bytes) => (name === "utf-8" ? shortAscii(bytes) : undefined) ?? lenient.decode(bytes),
    isValid(bytes) {
      try {
        strict.decode(bytes);
        return true;
      } catch {
        return false;
      }
    },
    encode(text) {
      if (unit === 2) {
        const units = Array.from({ length: text.length }, (_, i) => text.charCodeAt(i));
        return packUnits(units, 2, name.endsWith("le"));
      }
      // The platform encodes UTF-8 only. The legacy encodings share its ASCII range.
      const bytes = new TextEncoder().encode(text);
      return name === "utf-8" || lenient.decode(bytes) === text ? bytes : undefined;
    },
  };
}

/** A call into TextDecoder costs more than a short name does by hand. */
function shortAscii(bytes: Uint8Array): string | undefined {
  if (bytes.length > 12) return undefined;
  let text = "";
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] > 127) return undefined;
    text += String.fromCharCode(bytes[i]);
  }
  return text;
}

function fromCodePoints(count: number, pointAt: (index: number) => number): string {
  let text = "";
  for (let start = 0; start < count; start += 4096) {
    const points: number[] = [];
    for (let i = start; i < Math.min(count, start + 4096); i++) points.push(pointAt(i));
    text += String.fromCodePoint(...points);
  }
  return text;
}

function packUnits(units: number[], size: number, little: boolean): Uint8Array {
  return Uint8Array.from({ length: units.length * size }, (_, i) => {
    const place = little ? i % size : size - 1 - (i % size);
    return units[Math.floor(i / size)] >>> (8 * place);
  });
}

export const isEbcdic = (encoding: TextEncoding): boolean => encoding.decode(Uint8Array.of(0xf0)) === "0";

export const UTF8: TextEncoding = platformEncoding("utf-8");

/** Controls, and the invisible characters that reorder or break a line. */
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/** Safe to show anywhere: what would act on a terminal or a line of text is written as an escape. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A JSON string that is also safe to show. */
export function quote(text: string): string {
  return printable(JSON.stringify(text));
}
