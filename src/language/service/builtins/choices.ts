// What may stand in quotes: CRCs, encodings, times, signs and orders.
import { crcCatalogue } from "../../../codecs/crc-catalogue";
import { COMMON_ENCODINGS } from "../../../codecs/text";
import { builtins, type Builtin } from "./builtin";

const choice = (name: string, doc: string): Builtin => ({ kind: "choice", name, doc, signatures: [] });
const fixed = (entries: Record<string, string>) => (): Builtin[] => [...builtins("choice", entries).values()];

export function crcChoices(): Builtin[] {
  return crcCatalogue().flatMap(({ name, aliases, width, poly, init, xorOut, reflectIn, reflectOut }) => {
    const hex = (value: bigint): string =>
      `0x${value
        .toString(16)
        .toUpperCase()
        .padStart(Math.ceil(width / 4), "0")}`;
    const reflection =
      reflectIn === reflectOut ? `reflect: ${reflectIn}` : `refin: ${reflectIn}, refout: ${reflectOut}`;
    const model = `\`width: ${width}, poly: ${hex(poly)}, init: ${hex(init)}, ${reflection}, xorout: ${hex(xorOut)}\``;
    return [choice(name, model), ...aliases.map((alias) => choice(alias, `Another name of ${name}.\n\n${model}`))];
  });
}

const ENCODINGS: Record<string, string> = {
  "utf-8": "Unicode, in one to four bytes a character. The default.",
  "utf-16le": "Unicode in 16-bit units, the low byte first, as Windows stores it.",
  "utf-16be": "Unicode in 16-bit units, the high byte first.",
  "utf-32le": "Unicode in 32-bit units, the low byte first.",
  "utf-32be": "Unicode in 32-bit units, the high byte first.",
  ascii: "Seven bits a character. A byte above 0x7F is a problem.",
  latin1: "ISO 8859-1. Every byte is a character, so it never fails.",
  "windows-1252": "Windows' Western European code page.",
  ibm437: "The code page of the IBM PC and MS-DOS.",
  ibm037: "EBCDIC, for the US and Canada.",
  ibm273: "EBCDIC, for Germany and Austria.",
  ibm500: "EBCDIC, international.",
  ibm1047: "EBCDIC, as z/OS UNIX uses it.",
  ibm1140: "EBCDIC: ibm037 with the euro sign.",
  shift_jis: "Japanese, in one or two bytes a character.",
};

export const encodingChoices = (): Builtin[] => COMMON_ENCODINGS.map((name) => choice(name, ENCODINGS[name] ?? ""));

export const timeChoices = fixed({
  unix: "Seconds since 1970, in UTC.",
  unix_ms: "Milliseconds since 1970, in UTC.",
  unix_us: "Microseconds since 1970, in UTC.",
  unix_ns: "Nanoseconds since 1970, in UTC.",
  dos: "MS-DOS's local date and time in 32 bits, the date on top.",
  dos_date: "MS-DOS's date, in 16 bits.",
  dos_time: "MS-DOS's time of day, in 16 bits.",
  filetime: "Windows' steps of 100 ns since 1601.",
  mac: "Seconds since 1904, as in QuickTime and MP4.",
  ntp: "Seconds since 1900.",
});

export const packedSignChoices = fixed({
  trailing: "The sign is at the end. The default.",
  none: "The number has no sign.",
});

export const zonedSignChoices = (): Builtin[] => [
  ...packedSignChoices(),
  choice("leading", "The sign shares the first digit's byte."),
  choice("leading separate", "A `+` or `-` comes before the digits."),
  choice("trailing separate", "A `+` or `-` follows the digits."),
];

export const orderChoices = fixed({
  cdab: "32 bits: the low word first, each word with its high byte first.",
  badc: "32 bits: the high word first, each word with its low byte first.",
  abcd: "32 bits, big-endian.",
  dcba: "32 bits, little-endian.",
  ghefcdab: "64 bits: the low word first, each word with its high byte first.",
});

export const dateChoices = fixed({
  YYYYMMDD: "A year of four digits, a month and a day.",
  YYMMDD: "A year from 1969 to 2068, a month and a day.",
  CYYDDD: "Years since 1900, and the day of the year.",
  "DD.MM.YYYY": "Text with the day first.",
  unix: "Seconds since 1970. Gives a date and a time.",
  unix_ms: "Milliseconds since 1970. Gives a date and a time.",
});
