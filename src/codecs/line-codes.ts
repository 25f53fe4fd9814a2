// How radios put bits on the air: Manchester codes and PN9 whitening.
import { reflectByte } from "./bits";

/** Manchester after G. E. Thomas (10 is 1), after IEEE 802.3 (01 is 1), and differential (an equal pair is 1). */
export const LINE_CODES = ["mc", "mci", "dmc"] as const;
export type LineCode = (typeof LINE_CODES)[number];

export function decodePair(code: LineCode, first: number, second: number): number {
  return code === "mc" ? first : code === "mci" ? second : 1 ^ first ^ second;
}

/** How many pairs give a bit before the code is broken; undefined if it never is. */
export function findViolation(code: LineCode, bitAt: (index: number) => number, bits: number): number | undefined {
  // Plain Manchester must change within each pair, and differential Manchester after each.
  const after = code === "dmc" ? 1 : 0;
  for (let at = after; at + 1 < bits; at += 2) if (bitAt(at) === bitAt(at + 1)) return (at + after) / 2;
  return undefined;
}

export const WHITENINGS = ["ibm", "ccitt"] as const;
export type Whitening = (typeof WHITENINGS)[number];

export const PN9_PERIOD = 511;
const keys = new Map<Whitening, Uint8Array>();

/** Eight periods of PN9, which make whole bytes. CCITT packs each byte high bit first, and IBM low bit first. */
export function whiteningKey(whitening: Whitening): Uint8Array {
  let key = keys.get(whitening);
  if (key) return key;
  const sequence = new Uint8Array(8 * PN9_PERIOD).fill(1, 0, 9);
  for (let i = 9; i < sequence.length; i++) sequence[i] = sequence[i - 9] ^ sequence[i - 4];
  key = new Uint8Array(PN9_PERIOD).map((_, i) => {
    const byte = sequence.subarray(8 * i, 8 * i + 8).reduce((packed, bit) => 2 * packed + bit);
    return whitening === "ibm" ? reflectByte(byte) : byte;
  });
  keys.set(whitening, key);
  return key;
}
