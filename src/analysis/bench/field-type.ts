// One field of a format as a type of the layout language.
import { FILLED_LETTERS, type Field } from "./format";

const WIDEST_INTEGER = 256;

/** `taken` is how many bits the row has for it. */
export function fieldType(field: Field, taken: number, zeroFill: boolean): string {
  if (field.letter === "x") return taken <= WIDEST_INTEGER ? `u${taken}` : `u1[${taken}]`;
  const width = zeroFill && FILLED_LETTERS.includes(field.letter) ? field.width : taken;
  return (width === taken && directType(field, width)) || computedType(field, taken, width);
}

/** Undefined where no type with its clauses says it. */
function directType({ letter, reversed, little, inverted }: Field, width: number): string | undefined {
  const inBytes = width % 8 === 0;
  if (!inBytes && (letter === "c" || (reversed && width > 1) || (little && width > 8))) return undefined;
  // Reversing all the bits is reflecting each byte and swapping the bytes.
  const swapped = width > 8 && inBytes && reversed !== little;
  const transforms = [reversed && inBytes && "reflect", inverted && "invert"].filter(Boolean);
  const via = transforms.length > 0 ? ` via(${transforms.join(", ")})` : "";
  if (letter === "c") {
    const text = `text(${width / 8}, encoding: "latin1")${via}`;
    return swapped ? `{ stored: ${text}, yield reverse(stored) }` : text;
  }
  if (width > WIDEST_INTEGER) return undefined;
  const kind = letter === "s" ? "i" : letter === "f" && (width === 32 || width === 64) ? "f" : "u";
  return `${kind}${width}${swapped ? "le" : ""}${via}`;
}

function computedType({ letter, reversed, little, inverted }: Field, taken: number, width: number): string {
  const members = [
    taken <= WIDEST_INTEGER ? `stored: u${taken}` : `stored: { bits: u1[${taken}], yield int(join(bits), 2) }`,
  ];
  let value = "stored";
  const step = (name: string, expression: string): void => {
    members.push(`let ${name} = ${expression}`);
    value = name;
  };
  if (width > taken) step("filled", `${value} << ${width - taken}`);
  if (reversed) step("reversed", `int(reverse(digits(${value}, 2, ${width})), 2)`);
  if (little && width > 8) step("swapped", swapExpression(value, width));
  if (inverted) step("inverted", `${value} ^ ${ones(width)}`);
  if (letter === "s") value = `signed(${value}, ${width})`;
  if (letter === "c") {
    const codes = Array.from({ length: Math.ceil(width / 8) }, (_, i) => part(value, 8 * i, 8)).reverse();
    value = `text(bytes([${codes.join(", ")}]), "latin1")`;
  }
  if (letter === "f" && (width === 32 || width === 64)) value = floatExpression(value, width);
  if (members.at(-1)?.startsWith(`let ${value} = `)) value = members.pop()?.replace(/^.*? = /, "") ?? value;
  return `{ ${members.join(", ")}, yield ${value} }`;
}

const ones = (width: number): string => `0x${((1n << BigInt(width)) - 1n).toString(16).toUpperCase()}`;

const part = (value: string, shift: number, width: number): string =>
  shift > 0 ? `(${value} >> ${shift} & ${ones(width)})` : `(${value} & ${ones(width)})`;

/** The groups of 8 bits from the left, in the opposite order. */
function swapExpression(value: string, width: number): string {
  const terms: string[] = [];
  for (let start = 0; start < width; start += 8) {
    const size = Math.min(8, width - start);
    terms.unshift(part(value, width - start - size, size) + (start > 0 ? ` << ${start}` : ""));
  }
  return terms.join(" | ");
}

/** IEEE 754, for a float whose row lacks some of its bits, so that `f32` cannot read it. */
function floatExpression(value: string, width: 32 | 64): string {
  const [exponentBits, fractionBits, bias] = width === 32 ? [8, 23, 127] : [11, 52, 1023];
  const exponent = part(value, fractionBits, exponentBits);
  const mantissa = `(min(${exponent}, 1) << ${fractionBits} | ${part(value, 0, fractionBits)})`;
  const sign = `(1 - 2 * ${part(value, width - 1, 1)})`;
  return `float(${sign} * ${mantissa}) * pow(float(2), max(${exponent}, 1) - ${bias + fractionBits})`;
}
