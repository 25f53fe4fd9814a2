// The bits at a cursor, read as each type that they could be.
import { readUnsigned, realign } from "../codecs/bits";
import { toHex } from "../codecs/byte-arrays";
import { decodeDecimal } from "../codecs/decimals";
import { FLOAT_FORMATS, floatFromBits, shortestFloat, type FloatFormat } from "../codecs/floats";
import { fromTwosComplement, type Int } from "../codecs/integer";
import { Ratio } from "../codecs/ratio";
import { findEncoding, quote, REPLACEMENT, UTF8, type TextEncoding } from "../codecs/text";
import { decodeVarint, VARINT_FORMATS } from "../codecs/varints";
import type { TimeFormat } from "../language/program";
import { formatForm } from "./forms";
import { formatTime } from "./times";

export interface Reading {
  /** Empty if these bits are no such thing. */
  text: string;
  bits: number;
}

export interface InspectorRow {
  group: string;
  /** As a layout writes it, where it can. */
  type: string;
  /** Big-endian and little-endian; or just one, where byte order plays no part. */
  readings: Reading[];
}

export interface Inspected {
  /** From the byte that holds the cursor. */
  bytes: Uint8Array;
  /** The bits of that byte that come before the cursor. */
  skip: number;
  /** Bits are taken from the bottom of each byte. */
  lsb: boolean;
  /** One more width to read an integer at. */
  width: number;
  encoding: TextEncoding;
}

type Row = Omit<InspectorRow, "group">;

export const INSPECTED_BYTES = 65;
const USUAL_WIDTHS = [8, 16, 32, 64];
const OTHER_WIDTHS = [24, 40, 48, 56, 128];
const TIMES: [TimeFormat, number][] = [
  ["unix", 32],
  ["unix", 64],
  ["unix_ms", 64],
  ["unix_us", 64],
  ["unix_ns", 64],
  ["filetime", 64],
  ["mac", 32],
  ["ntp", 32],
  ["dos", 32],
  ["dos_date", 16],
  ["dos_time", 16],
];
const SHOWN_CHARACTERS = 24;
const NONE: Reading = { text: "", bits: 0 };

export function inspect({ bytes, skip, lsb, width: chosen, encoding }: Inspected): InspectorRow[] {
  const available = 8 * bytes.length - skip;
  const groups = realign(bytes, skip, Math.max(0, Math.floor(available / 8)), lsb);
  const number = (type: string, bits: number, show: (stored: Int) => string | undefined): Row => ({
    type,
    readings: (bits > 8 && bits % 8 === 0 ? [false, true] : [lsb]).map((little) =>
      bits > available ? NONE : { bits, text: show(readUnsigned(bytes, skip, bits, lsb, little)) ?? "" },
    ),
  });
  const integers = (bits: number): Row[] => [
    number(`u${bits}`, bits, String),
    number(`i${bits}`, bits, (stored) => String(fromTwosComplement(stored, bits))),
  ];
  const digitsOf = (stored: Int, bits: number, base: 2 | 16): string =>
    stored.toString(base).padStart(Math.ceil(bits / Math.log2(base)), "0");
  const bytesAs = (type: string, length: number, form: "ip" | "mac" | "uuid" | "guid"): Row => ({
    type,
    readings: [
      length > groups.length ? NONE : { text: formatForm(groups.subarray(0, length), form) ?? "", bits: 8 * length },
    ],
  });

  const sections: Record<string, Row[]> = {
    Integers: (USUAL_WIDTHS.includes(chosen) ? USUAL_WIDTHS : [chosen, ...USUAL_WIDTHS]).flatMap(integers),
    Floats: Object.entries(FLOAT_FORMATS).map(([name, { width }]) =>
      number(name, width, (stored) => {
        const value = shortestFloat(floatFromBits(stored, name as FloatFormat), name as FloatFormat);
        return Object.is(value, -0) ? "-0" : String(value);
      }),
    ),
    Varints: VARINT_FORMATS.map((format) => {
      const length = groups.subarray(0, 19).findIndex((byte) => byte < 128) + 1;
      return {
        type: format,
        readings: [length ? { text: String(decodeVarint(groups, 0, length, format)), bits: 8 * length } : NONE],
      };
    }),
    Digits: [
      number("binary", chosen, (stored) => digitsOf(stored, chosen, 2).replace(/\B(?=(.{4})+$)/g, " ")),
      number("hex", chosen, (stored) => `0x${digitsOf(stored, chosen, 16).toUpperCase()}`),
      number("octal", chosen, (stored) => `0o${stored.toString(8)}`),
      ...[8, 16, 32].map((bits) =>
        number(`bcd(${bits / 4})`, bits, (stored) =>
          /^\d+$/.test(stored.toString(16)) ? stored.toString(16) : undefined,
        ),
      ),
      { type: "packed", readings: [decimal("packed", /^(?:\d\d){0,15}\d[a-f]/, groups)] },
      { type: "zoned", readings: [decimal("zoned", /^(?:(?:f\d){0,30}[a-e]\d|(?:f\d){1,31})/, groups)] },
    ],
    Times: TIMES.map(([format, bits]) =>
      number(format === "unix" ? `unix (${bits})` : format, bits, (stored) =>
        formatTime(new Ratio(bits === 64 && format !== "filetime" ? fromTwosComplement(stored, 64) : stored), format),
      ),
    ),
    Text: [
      ...[...new Set([UTF8, encoding, findEncoding("latin1"), findEncoding("ibm037")])].flatMap((each) =>
        each ? { type: each.name, readings: [text(groups, each)] } : [],
      ),
      ...["utf-16", "utf-32"].map((type) => ({
        type,
        readings: ["be", "le"].map((order) => text(groups, findEncoding(type + order) ?? UTF8)),
      })),
    ],
    "Other widths": OTHER_WIDTHS.filter((bits) => bits !== chosen).flatMap(integers),
    Addresses: [
      bytesAs("IPv4", 4, "ip"),
      bytesAs("IPv6", 16, "ip"),
      bytesAs("MAC", 6, "mac"),
      bytesAs("UUID", 16, "uuid"),
      bytesAs("GUID", 16, "guid"),
    ],
  };
  return Object.entries(sections).flatMap(([group, rows]) => rows.map((row) => ({ group, ...row })));
}

/** Its sign says where it ends. */
function decimal(format: "packed" | "zoned", shape: RegExp, groups: Uint8Array): Reading {
  const nibbles = shape.exec(toHex(groups))?.[0];
  if (!nibbles) return NONE;
  const digits = format === "packed" ? nibbles.length - 1 : nibbles.length / 2;
  const value = decodeDecimal(nibbles, { format, digits, sign: "trailing" });
  return typeof value === "object" ? NONE : { text: String(value), bits: 4 * nibbles.length };
}

/** Up to a zero, or to what is no character. */
function text(groups: Uint8Array, encoding: TextEncoding): Reading {
  const [start] = encoding.decode(groups).split(new RegExp(`[\0${REPLACEMENT}]`));
  const shown = [...start].slice(0, SHOWN_CHARACTERS).join("");
  return shown ? { text: quote(shown), bits: 8 * (encoding.encode(shown)?.length ?? 0) } : NONE;
}
