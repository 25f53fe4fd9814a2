// Addresses, identifiers and colours, from their bytes in the order in which they are written.
import { fromHex, toHex } from "../codecs/byte-arrays";
import type { Display } from "../language/program";

/** Undefined if the bytes are too many or too few for the form. */
export function formatForm(bytes: Uint8Array, form: NonNullable<Display["form"]>): string | undefined {
  const { length } = bytes;
  switch (form) {
    case "ip":
      return length === 4 ? bytes.join(".") : length === 16 ? formatIpv6(bytes) : undefined;
    case "mac":
      return length === 6 || length === 8 ? toHex(bytes, ":") : undefined;
    case "uuid":
      return length === 16 ? toHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-") : undefined;
    case "guid":
      // Windows stores the first three groups low byte first.
      return length === 16
        ? formatForm(
            bytes.map((byte, i) => (i < 8 ? bytes[[3, 2, 1, 0, 5, 4, 7, 6][i]] : byte)),
            "uuid",
          )
        : undefined;
    case "color":
      return length === 3 || length === 4 ? `#${toHex(bytes)}` : undefined;
  }
}

/** The inverse of `formatForm`; undefined if the text is not in that form. */
export function parseForm(text: string, form: Display["form"]): Uint8Array | undefined {
  if (form === "ip") return text.includes(":") ? parseIpv6(text) : parseIpv4(text);
  const bytes = /[-:#]/.test(text) ? fromHex(text.replace(/[-:#{}]/g, "")) : undefined;
  // Swapping the groups undoes itself.
  return bytes && form === "guid" ? parseForm(formatForm(bytes, "guid") ?? "", "uuid") : bytes;
}

function parseIpv4(text: string): Uint8Array | undefined {
  const parts = /^\d+(\.\d+){3}$/.test(text) ? text.split(".").map(Number) : undefined;
  return parts?.every((part) => part < 256) ? Uint8Array.from(parts) : undefined;
}

function parseIpv6(text: string): Uint8Array | undefined {
  const lastGroups = (dotted: string): string => toHex(parseIpv4(dotted) ?? new Uint8Array()).replace(/.{0,4}/, "$&:");
  const halves = text.replace(/\d+(\.\d+){3}$/, lastGroups).split("::");
  const [head, tail] = halves.map((half) => (half ? half.split(":") : []));
  const groups = tail
    ? [...head, ...Array<string>(Math.max(1, 8 - head.length - tail.length)).fill("0"), ...tail]
    : head;
  const isValid = halves.length <= 2 && groups.length === 8 && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
  return isValid ? fromHex(groups.map((group) => group.padStart(4, "0")).join("")) : undefined;
}

/** RFC 5952: the first of the longest runs of two or more zero groups becomes "::". */
function formatIpv6(bytes: Uint8Array): string {
  if (toHex(bytes).startsWith("00000000000000000000ffff")) return `::ffff:${bytes.subarray(12).join(".")}`;
  const text = Array.from({ length: 8 }, (_, i) => (bytes[2 * i] * 256 + bytes[2 * i + 1]).toString(16)).join(":");
  const [longest] = [...text.matchAll(/\b0(:0)+\b/g)].sort((a, b) => b[0].length - a[0].length);
  if (!longest) return text;
  return `${text.slice(0, longest.index).replace(/:$/, "")}::${text.slice(longest.index + longest[0].length + 1)}`;
}
