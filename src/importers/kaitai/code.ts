// Pieces of a layout's expressions, which know when they need brackets.
import { toHex } from "../../codecs/byte-arrays";

export interface Code {
  text: string;
  /** How tightly it binds: an index into LEVELS, or ATOM. */
  level: number;
}

const LEVELS = ["?", "||", "&&", "== != < <= > >=", "|", "^", "&", "<< >>", "+ -", "* / %", "!"].map((level) =>
  level.split(" "),
);
const levelOf = (operator: string): number => LEVELS.findIndex((operators) => operators.includes(operator));
const [COMPARISON, SHIFT, UNARY, ATOM] = [levelOf("=="), levelOf("<<"), levelOf("!"), LEVELS.length];

export const atom = (text: string): Code => ({ text, level: ATOM });

const within = ({ text, level }: Code, least: number): string => (level < least ? `(${text})` : text);

export function call(name: string, ...args: Code[]): Code {
  return atom(`${name}(${args.map(({ text }) => text).join(", ")})`);
}

/** As the right side of a field's `==`. */
export const comparand = (code: Code): string => within(code, COMPARISON + 1);

/** `.name` or `[index]` after a value. */
export const step = (object: Code, suffix: string): Code => atom(within(object, ATOM) + suffix);

export function unary(operator: string, operand: Code): Code {
  return { text: operator + within(operand, ATOM), level: UNARY };
}

export function binary(left: Code, operator: string, right: Code): Code {
  const level = levelOf(operator);
  // Languages differ on how the bitwise operators bind, so brackets spare the reader the question.
  const isBitwise = level > COMPARISON && level <= SHIFT;
  const needsBrackets = (operand: Code): boolean =>
    operand.level < UNARY &&
    operand.level !== level &&
    (isBitwise || (operand.level > COMPARISON && operand.level <= SHIFT));
  const [leftLeast, rightLeast] = [level === COMPARISON ? level + 1 : level, level + 1];
  const [a, b] = [
    within(left, needsBrackets(left) ? ATOM : leftLeast),
    within(right, needsBrackets(right) ? ATOM : rightLeast),
  ];
  return { text: `${a} ${operator} ${b}`, level };
}

export function joined(operator: string, [first, ...rest]: Code[]): Code {
  return rest.reduce((left, right) => binary(left, operator, right), first);
}

export function choice(condition: Code, then: Code, otherwise: Code): Code {
  return { text: `${within(condition, 1)} ? ${within(then, 1)} : ${otherwise.text}`, level: 0 };
}

export const listOf = (items: Code[]): Code => atom(`[${items.map(({ text }) => text).join(", ")}]`);

export const bytesLiteral = (bytes: Uint8Array): string => `x"${toHex(bytes, " ").toUpperCase()}"`;
