// The other ways to read a field, for its hover.
import { floatFromBits, shortestFloat } from "../../codecs/floats";
import { countOnes, digitGroups, signedOf, unsignedOf, type Bits } from "../bit-text";
import { glyphsOf, textOf } from "./cells";
import { applyFlags, NO_FLAGS, type Flags } from "./format";

export interface Reading {
  name: string;
  /** The flags that give it in a format. */
  flags: string;
  hex: string;
  unsigned: string;
  signed: string;
}

const ORDERS: [name: string, flags: string, Partial<Flags>][] = [
  ["As stored", "", {}],
  ["Little-endian", "<", { little: true }],
  ["Reversed", "^", { reversed: true }],
  ["Bytes reflected", "<^", { little: true, reversed: true }],
  ["Inverted", "~", { inverted: true }],
];

export function integerReadings(stored: Bits): Reading[] {
  return ORDERS.filter(([, , { little }]) => !little || stored.length > 8).map(([name, flags, set]) => {
    const bits = applyFlags(stored, { ...NO_FLAGS, ...set });
    const hex = textOf(glyphsOf(bits, { letter: "h", width: bits.length }));
    return { name, flags, hex, unsigned: String(unsignedOf(bits)), signed: String(signedOf(bits)) };
  });
}

/** Those that make sense for these bits, each with its name. */
export function otherReadings(bits: Bits): [name: string, text: string][] {
  const width = bits.length;
  const hex = textOf(glyphsOf(bits, { letter: "h", width }));
  const readings: [string, string][] = [["Binary", digitGroups(bits, 4).join(" ")]];
  if (width === 16 || width === 32 || width === 64) {
    const float = (from: Bits): number => shortestFloat(floatFromBits(unsignedOf(from), `f${width}`), `f${width}`);
    const little = applyFlags(bits, { ...NO_FLAGS, little: true });
    readings.push(["Float", `${float(bits)}, little-endian ${float(little)}`]);
  }
  if (width > 4 && /^\d+$/.test(hex)) readings.push(["BCD", String(BigInt(hex))]);
  if (width % 8 === 0 && digitGroups(bits, 8).every((byte) => byte >= "00100000" && byte < "01111111"))
    readings.push(["Text", textOf(glyphsOf(bits, { letter: "c", width }))]);
  if (width > 1) readings.push(["Ones", `${countOnes(bits)}, ${countOnes(bits) % 2 ? "odd" : "even"} parity`]);
  return readings;
}
