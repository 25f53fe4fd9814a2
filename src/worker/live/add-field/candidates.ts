// The types that take exactly the selected bits, likeliest first.
import type { Order } from "../../../language/program";

export interface Candidate {
  type: string;
  /** An attribute, which is written after the type. */
  attribute?: string;
  note: string;
  /** Absent where byte order plays no part. */
  order?: "stated" | "big" | "little";
  /** It goes to the end of its window, so it fits only if the selection does. */
  takesRest?: boolean;
  /** Whether its value is worth showing. */
  isPlausible?(value: string): boolean;
}

export const MAX_NUMBER_BITS = 256;
/** Longer selections are offered only as bytes. */
export const MAX_EXAMINED_BYTES = 65536;

const FLOAT_WIDTHS = [16, 32, 64];
const isRecent = (time: string): boolean => /^20[0-3]\d-/.test(time);

/** `bytes` is absent unless the selection is whole bytes, and few enough. `enums` are the declared ones of this width. */
export function candidatesFor(width: number, bytes: Uint8Array | undefined, enums: string[]): Candidate[] {
  const named = enums.map((type) => ({ type, note: "enum" }));
  const isUsualNumber = width <= 32 || width === 64 || width % 8 !== 0;
  const [text, number] = [bytes ? texts(bytes) : [], width <= MAX_NUMBER_BITS ? numbers(width) : []];
  const leadsWithText = text.length > 0 && width >= 24;
  return [
    ...(width === 1 ? [{ type: "flag", note: "boolean" }] : []),
    ...(leadsWithText ? text : []),
    ...(isUsualNumber ? number : []),
    ...named,
    ...(leadsWithText ? [] : text),
    ...(bytes ? special(bytes) : []),
    ...(width % 8 === 0 ? [{ type: `bytes(${width / 8})`, note: "raw bytes" }] : []),
    ...(bytes ? [{ type: "bytes(..)", note: "raw bytes, to the end", takesRest: true }] : []),
    ...(isUsualNumber || width > 128 ? [] : number),
    ...(bytes ? arrays(bytes.length) : []),
  ];
}

/** Leaves out the suffix that says what is stated already, or the bare type where nothing is. */
export function suitsOrder({ order }: Candidate, little: Order | undefined): boolean {
  if (order === "stated") return little !== undefined;
  return order === undefined || little !== (order === "little");
}

export function noteOf({ note, order }: Candidate, little: Order | undefined): string {
  const stated = little === "data" ? undefined : little ? "little" : "big";
  const name = order === "stated" ? stated : order;
  return name ? `${note}, ${name}-endian` : note;
}

function inEachOrder(width: number, make: (suffix: string) => Candidate[]): Candidate[] {
  if (width % 8 !== 0 || width === 8) return make("");
  const suffixes = [["stated", ""], ["big", "be"], ["little", "le"]] as const; // prettier-ignore
  return suffixes.flatMap(([order, suffix]) => make(suffix).map((candidate) => ({ ...candidate, order })));
}

function numbers(width: number): Candidate[] {
  const time = (type: string, format: string): Candidate => {
    return { type, attribute: `@time("${format}")`, note: "time", isPlausible: isRecent };
  };
  return inEachOrder(width, (suffix) => {
    const unsigned = `u${width}${suffix}`;
    return [
      { type: unsigned, note: "unsigned" },
      ...(width > 1 ? [{ type: `i${width}${suffix}`, note: "signed" }] : []),
      ...(FLOAT_WIDTHS.includes(width) ? [{ type: `f${width}${suffix}`, note: "float" }] : []),
      ...(width === 32 ? [time(unsigned, "unix")] : []),
      ...(width === 64 ? ["unix_ms", "unix_us", "unix_ns", "filetime"].map((format) => time(unsigned, format)) : []),
    ];
  });
}

function texts(bytes: Uint8Array): Candidate[] {
  const { length } = bytes;
  const zero = bytes.indexOf(0);
  const body = zero < 0 ? bytes : bytes.subarray(0, zero);
  const isPrintable = (byte: number): boolean => (byte >= 32 && byte !== 127) || (byte >= 9 && byte <= 13);
  if (length >= 4 && bytes.every((byte, i) => (i % 2 ? byte === 0 : isPrintable(byte))))
    return [{ type: `text(${length}, encoding: "utf-16le")`, note: "text" }];
  if (body.length === 0 || !body.every(isPrintable)) return [];
  if (zero < 0) {
    return [
      { type: `text(${length})`, note: "text" },
      { type: "text(..)", note: "text, to the end", takesRest: true },
    ];
  }
  if (body.length < 2) return [];
  const padded = { type: `cstring(${length})`, note: "text, filled up with zeros" };
  return zero === length - 1 ? [{ type: "cstring", note: "text, up to a zero" }, padded] : [padded];
}

function special(bytes: Uint8Array): Candidate[] {
  const { length } = bytes;
  const isVarint = length > 1 && length <= 10 && bytes.every((byte, i) => byte < 0x80 === (i === length - 1));
  const form = (attribute: string, note: string): Candidate => ({ type: `bytes(${length})`, attribute, note });
  return [
    length === 1 && bytes[0] <= 1 && { type: "bool", note: "boolean" },
    length <= 8 && { type: `bcd(${2 * length})`, note: "decimal digits" },
    isVarint && { type: "uleb128", note: "variable length" },
    (length === 4 || length === 16) && form("@ip", "IP address"),
    length === 6 && form("@mac", "MAC address"),
    length === 16 && form("@uuid", "UUID"),
  ].filter((candidate) => candidate !== false);
}

function arrays(length: number): Candidate[] {
  return ["u8", "u16", "i16", "u32", "f32"].flatMap((element) => {
    const width = Number(element.slice(1));
    const count = (8 * length) / width;
    if (!Number.isInteger(count) || count < 2) return [];
    return inEachOrder(width, (suffix) => [{ type: `${element}${suffix}[${count}]`, note: "array" }]);
  });
}
