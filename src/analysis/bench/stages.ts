// The transforms that every row passes through, in their fixed order.
import { decodePair, findViolation, whiteningKey, WHITENINGS, type LineCode } from "../../codecs/line-codes";
import { bitAt, bytesToBits, groups, invert, makeBits, reflectBytes, unsignedOf, type Bits } from "../bit-text";
import { parseCodeLine, type Adjustment } from "./code-line";
import type { Settings } from "./settings";

export interface StageResult {
  bits: Bits;
  /** The line code was broken, and `bits` is what came before. */
  codingError?: boolean;
  /** The pattern to align to is not in the row. */
  unmatched?: boolean;
}

export interface Stage {
  name: string;
  apply(bits: Bits): StageResult;
}

/** Only those that do something. */
export function stagesOf(settings: Settings): Stage[] {
  const pattern = parseCodeLine(settings.preamble || settings.sync).bits;
  const mask = parseCodeLine(settings.xor).bits;
  const whitening = whiteningMask(settings.whiten);
  const { shift, coding } = settings;
  const stages: Stage[] = [];
  const add = (name: string, change: (bits: Bits) => Bits): unknown =>
    stages.push({ name, apply: (bits) => ({ bits: change(bits) }) });

  if (pattern) {
    const dropped = settings.preamble ? pattern.length : 0;
    stages.push({ name: dropped ? "Preamble" : "Sync", apply: (bits) => align(bits, pattern, dropped) });
  }
  if (shift !== 0) add("Shift", (bits) => padFront(bits, shift));
  if (settings.invert) add("Invert", invert);
  if (mask) add("Xor", (bits) => xor(bits, mask));
  if (settings.reflect) add("Reflect", reflectBytes);
  if (coding !== "none") stages.push({ name: coding.toUpperCase(), apply: (bits) => decodeLine(bits, coding) });
  if (whitening) add("Whiten", (bits) => xor(bits, whitening));
  return stages;
}

export function whiteningMask(whiten: string): Bits {
  const preset = WHITENINGS.find((name) => name === whiten);
  return preset ? bytesToBits(whiteningKey(preset)) : parseCodeLine(whiten).bits;
}

function align(bits: Bits, pattern: Bits, dropped: number): StageResult {
  const at = bits.indexOf(pattern);
  return at < 0 ? { bits: "", unmatched: true } : { bits: bits.slice(at + dropped) };
}

const padFront = (bits: Bits, count: number): Bits => (count < 0 ? bits.slice(-count) : "0".repeat(count) + bits);

const padBack = (bits: Bits, count: number): Bits => (count < 0 ? bits.slice(0, count) : bits + "0".repeat(count));

/** A mask of k zeros stands for the row's own first k bits. */
function xor(bits: Bits, mask: Bits): Bits {
  const key = mask.includes("1") ? mask : bits.slice(0, mask.length);
  return makeBits(bits.length, (i) => bitAt(bits, i) ^ bitAt(key, i % key.length));
}

function decodeLine(bits: Bits, code: LineCode): StageResult {
  const violation = findViolation(code, (i) => bitAt(bits, i), bits.length);
  const decode = (pair: number): number => decodePair(code, bitAt(bits, 2 * pair), bitAt(bits, 2 * pair + 1));
  return { bits: makeBits(violation ?? bits.length >> 1, decode), codingError: violation !== undefined };
}

export function adjust(bits: Bits, adjustment: Adjustment): Bits {
  return padBack(padFront(adjustment.invert ? invert(bits) : bits, adjustment.left), adjustment.right);
}

/** The sum or the xor of the whole words in a window; undefined if the bench has no calculation. */
export function calculate(bits: Bits, settings: Settings): bigint | undefined {
  const { calc, "calc-offset": offset, "calc-length": length, "calc-width": width } = settings;
  if (calc === "none") return undefined;
  const start = offset < 0 ? Math.max(0, bits.length + offset) : offset;
  const window = bits.slice(start, start + (length > 0 ? length : Math.max(0, bits.length + length)));
  const words = groups(window, width).filter((word) => word.length === width);
  return words.map(unsignedOf).reduce((result, word) => (calc === "add" ? result + word : result ^ word), 0n);
}

export function formatCalculation(value: bigint, { "calc-base": base, "calc-width": width }: Settings): string {
  if (base === "dec") return String(value);
  const digits = Math.min(width, 64);
  if (base === "bin") return `0b${value.toString(2).padStart(digits, "0")}`;
  return `0x${value.toString(16).padStart(Math.ceil(digits / 4), "0")}`;
}
