// C's integers: literals, conversions and operators, which wrap where a layout's do not.
import { refuseAt, type Token } from "./tokens";
import { integer, type Constant, type Integer } from "./types";

export const INT = integer(4, true);
const ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 }));
const MAX_WRITTEN = 80;

export function convert(value: bigint, { size, isSigned }: Integer): bigint {
  return isSigned ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);
}

export const holds = (type: Integer, value: bigint): boolean => convert(value, type) === value;

export const promoted = (type: Integer): Integer => (type.size < 4 ? INT : type);

export function commonType(first: Integer, second: Integer): Integer {
  const [a, b] = [promoted(first), promoted(second)];
  return a.size === b.size ? integer(a.size, a.isSigned && b.isSigned) : a.size > b.size ? a : b;
}

/** `sizes` are those of an int and a long. */
export function numberValue(token: Token, sizes: [int: number, long: number]): Constant {
  const [, digits, suffix] =
    /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/.exec(token.text.toLowerCase().replaceAll("'", "")) ??
    refuseAt(token, `'${token.text}' is not an integer.`);
  const text = digits.replace(/^0(?=\d)/, "0o").replace(/(?<=0x).*/, (hex) => hex.toUpperCase());
  const value = BigInt(text);
  const signs = suffix.includes("u") ? [false] : digits.startsWith("0") ? [true, false] : [true];
  const types = [...sizes, 8]
    .slice(suffix.replace("u", "").length)
    .flatMap((size) => signs.map((sign) => integer(size, sign)));
  const type = [...types, integer(8, false)].find((candidate) => holds(candidate, value));
  return {
    value,
    type: type ?? refuseAt(token, `${token.text} is too large for any integer type.`),
    written: { text, names: [] },
  };
}

export function characterValue(token: Token, isCharSigned: boolean): bigint {
  const [prefix, inner] = [
    token.text.slice(0, token.text.indexOf("'")),
    token.text.slice(token.text.indexOf("'") + 1, -1),
  ];
  const codes = (inner.match(/\\x[\da-f]+|\\[0-7]{1,3}|\\?[^]/giu) ?? []).map((part) => {
    if (!part.startsWith("\\")) return part.codePointAt(0) ?? 0;
    if (/^\\(x.|[0-7])/.test(part)) return part[1] === "x" ? parseInt(part.slice(2), 16) : parseInt(part.slice(1), 8);
    return ESCAPES.get(part[1]) ?? part.charCodeAt(1);
  });
  if (/\\u/i.test(inner) || (!prefix && /[^ -~]/.test(inner)))
    refuseAt(token, "This character's value depends on the compiler.");
  if (codes.length === 1) return prefix ? BigInt(codes[0]) : convert(BigInt(codes[0]), integer(1, isCharSigned));
  return convert(
    codes.reduce((value, code) => (value << 8n) | BigInt(code & 255), 0n),
    INT,
  );
}

type Operation<Result> = (a: bigint, b: bigint) => Result;

const ARITHMETIC: Record<string, Operation<bigint>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
};

const TESTS: Record<string, Operation<boolean>> = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "&&": (a, b) => a !== 0n && b !== 0n,
  "||": (a, b) => a !== 0n || b !== 0n,
};

/** Gives the reason, if it has no value. */
export function applyBinary(operator: string, left: Constant, right: Constant): Constant | string {
  const isShift = operator === "<<" || operator === ">>";
  const type = isShift ? promoted(left.type) : commonType(left.type, right.type);
  const [a, b] = [convert(left.value, type), isShift ? right.value : convert(right.value, type)];
  if (operator in TESTS) return { value: BigInt(TESTS[operator](a, b)), type: INT };
  const divides = operator === "/" || operator === "%";
  if (divides && b === 0n) return "This divides by zero.";
  if (isShift && (b < 0n || b >= 8 * type.size)) return `A value of ${8 * type.size} bits cannot be shifted by ${b}.`;
  const value = convert(ARITHMETIC[operator](a, b), type);
  // A layout's division rounds down, and C's towards zero.
  const isSame =
    value === ARITHMETIC[operator](left.value, right.value) && !(divides && (left.value < 0n || right.value < 0n));
  if (!isSame || !left.written || !right.written) return { value, type };
  const text = `${left.written.text} ${operator} ${right.written.text}`;
  const names = [...left.written.names, ...right.written.names];
  return { value, type, written: text.length > MAX_WRITTEN ? undefined : { text, names } };
}

export function applyUnary(operator: string, operand: Constant): Constant {
  if (operator === "!") return { value: BigInt(operand.value === 0n), type: INT };
  const exact = operator === "-" ? -operand.value : operator === "~" ? ~operand.value : operand.value;
  const written = operand.written && { ...operand.written, text: operator.replace("+", "") + operand.written.text };
  return cast({ ...operand, value: exact, written }, promoted(operand.type));
}

export function cast({ value, written }: Constant, type: Integer): Constant {
  return { value: convert(value, type), type, written: holds(type, value) ? written : undefined };
}
