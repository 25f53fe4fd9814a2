// Numbers as a report prints them, described by a picture such as "$$,$$9.99CR".
import { overpunch, readOverpunch } from "./decimals";
import { absolute, parseInteger, powerOfTen, negate } from "./integer";
import { Ratio } from "./ratio";

export interface Picture {
  /** One for each character of the text, but CR and DB, which are two. */
  symbols: string[];
  /** Whether each symbol can hold a digit. */
  holdsDigit: boolean[];
  /** How many symbols come before the point. */
  point: number;
  /** The sign or currency symbol that is repeated, and so moves up to the first digit. */
  floating?: string;
  /** With an S, the last digit carries the sign. */
  overpunched: boolean;
}

const MAX_REPEAT = 2 ** 24;
const known = new Map<string, Picture | undefined>();

/** "9(3)V9" gives "999V9". */
export function expandPicture(written: string): string {
  return written
    .toUpperCase()
    .replace(/([^()])\((\d+)\)/g, (whole, symbol: string, count: string) =>
      Number(count) > 0 && Number(count) <= MAX_REPEAT ? symbol.repeat(Number(count)) : whole,
    );
}

/** Undefined if it is not the picture of a number. */
export function parsePicture(written: string): Picture | undefined {
  if (known.size > 1000) known.clear();
  if (!known.has(written)) known.set(written, parseExpanded(expandPicture(written)));
  return known.get(written);
}

function parseExpanded(expanded: string): Picture | undefined {
  if (expanded.length > 200 || !/^S?[9Z*$+\-B0/,]*([.V][9Z*$+\-B0/,]*)?(CR|DB)?$/.test(expanded)) return undefined;
  const all: string[] = expanded.replace(/^S/, "").match(/CR|DB|./g) ?? [];
  const symbols = all.filter((symbol) => symbol !== "V");
  const floating = ["$", "+", "-"].find((symbol) => symbols.indexOf(symbol) !== symbols.lastIndexOf(symbol));
  const holdsDigit = symbols.map(
    (symbol, i) => "9Z*".includes(symbol) || (symbol === floating && i > symbols.indexOf(symbol)),
  );
  const point = all.findIndex((symbol) => symbol === "." || symbol === "V");
  if (!holdsDigit.includes(true)) return undefined;
  return { symbols, holdsDigit, point: point < 0 ? symbols.length : point, floating, overpunched: expanded[0] === "S" };
}

const placesOf = ({ holdsDigit, point }: Picture): number => holdsDigit.slice(point).filter(Boolean).length;

/** Undefined if the text is not what this picture prints. */
export function readPicture(text: string, picture: Picture): Ratio | undefined {
  const { symbols, holdsDigit, point, floating, overpunched } = picture;
  let [digits, negative, at] = ["", false, 0];
  for (const [i, symbol] of symbols.entries()) {
    const found = text.slice(at, (at += symbol.length));
    const punched = overpunched && i === holdsDigit.lastIndexOf(true) ? readOverpunch(found) : undefined;
    const isSign = (symbol === "+" || symbol === "-" || floating === "+" || floating === "-") && /^[+-]$/.test(found);
    negative ||= punched?.sign === "d" || (isSign && found === "-") || (symbol.length === 2 && found === symbol);
    if (holdsDigit[i] && (punched || /^\d$/.test(found))) digits += punched?.digit ?? found;
    else if (symbol === "9" || (holdsDigit[i] && /[1-9]/.test(digits))) return undefined;
    else if (!isSign && found !== symbol && found !== floating && !/^( +|\*+)$/.test(found)) return undefined;
    else if (holdsDigit[i] && i >= point) digits += "0";
  }
  const whole = parseInteger(digits || "0", 10);
  if (whole === undefined || at !== text.length) return undefined;
  return new Ratio(negative ? negate(whole) : whole, powerOfTen(placesOf(picture)));
}

/** Undefined if the picture has too few digits. */
export function writePicture(value: Ratio, picture: Picture): string | undefined {
  const { symbols, holdsDigit, point, floating, overpunched } = picture;
  const { numerator, denominator } = value.times(new Ratio(powerOfTen(placesOf(picture))));
  const room = holdsDigit.filter(Boolean).length;
  const digits = Array.from(String(absolute(numerator)).padStart(room, "0"));
  if (denominator !== 1 || digits.length > room) return undefined;
  const negative = numerator < 0;
  const blank = symbols.includes("*") ? "*" : " ";
  if (numerator === 0 && !symbols.includes("9"))
    return symbols.map((symbol) => (symbol === "." && blank === "*" ? "." : blank.repeat(symbol.length))).join("");

  const printed = (symbol: string): string => {
    if (symbol === "+") return negative ? "-" : "+";
    if (symbol === "-" || symbol.length === 2) return negative ? symbol : " ".repeat(symbol.length);
    return symbol === "B" ? " " : symbol;
  };
  const text = symbols.map((symbol, i) => (holdsDigit[i] ? (digits.shift() ?? "") : printed(symbol)));
  const first = symbols.findIndex((symbol, i) => i >= point || symbol === "9" || (holdsDigit[i] && text[i] !== "0"));
  const suppressed = symbols.findIndex((symbol) => symbol === "Z" || symbol === "*" || symbol === floating);
  if (suppressed >= 0 && suppressed < first) text.fill(blank, suppressed, first);
  if (floating && first > 0) text[first - 1] = printed(floating);
  const last = holdsDigit.lastIndexOf(true);
  if (overpunched) text[last] = overpunch(text[last], negative);
  return text.join("");
}
