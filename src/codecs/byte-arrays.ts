const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function toHex(bytes: Uint8Array, separator = ""): string {
  return Array.from(bytes, (byte) => HEX[byte]).join(separator);
}

/** Pairs of hex digits in either case; white space is passed over. */
export function fromHex(text: string): Uint8Array | undefined {
  const digits = text.replace(/\s/g, "");
  if (digits.length % 2 !== 0 || /[^0-9a-f]/i.test(digits)) return undefined;
  return Uint8Array.from({ length: digits.length / 2 }, (_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Orders as a dictionary does. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

/** The first match at a multiple of `step`, or -1. */
export function indexOfBytes(bytes: Uint8Array, pattern: Uint8Array, step = 1): number {
  if (pattern.length === 0) return 0;
  const last = bytes.length - pattern.length;
  for (let at = bytes.indexOf(pattern[0]); at >= 0 && at <= last; at = bytes.indexOf(pattern[0], at + 1)) {
    let matched = 1;
    while (matched < pattern.length && bytes[at + matched] === pattern[matched]) matched++;
    if (matched === pattern.length && at % step === 0) return at;
  }
  return -1;
}
