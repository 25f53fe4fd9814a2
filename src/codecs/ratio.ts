import * as int from "./integer";
import type { Int } from "./integer";

/** A double shows any decimal of this many digits unchanged. */
const DOUBLE_DIGITS = 15;
const MAX_EXPONENT = 1000;

/** An exact fraction in lowest terms, so that 217 × 0.1 is 21.7. */
export class Ratio {
  readonly numerator: Int;
  /** Always positive. */
  readonly denominator: Int;

  constructor(numerator: Int, denominator: Int = 1) {
    const common = int.greatestCommonDivisor(numerator, denominator);
    const divisor = denominator < 0 ? int.negate(common) : common;
    this.numerator = int.divide(numerator, divisor);
    this.denominator = int.divide(denominator, divisor);
  }

  /** Reads "21.7", "-3" or "1.5e3". */
  static parse(text: string): Ratio | undefined {
    const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
    if (!match) return undefined;
    const [, sign, whole, fraction = "", written = "0"] = match;
    if (Math.abs(Number(written)) > MAX_EXPONENT) return undefined;
    const digits = int.toInt(BigInt(`${sign}0${whole}${fraction}`));
    const exponent = Number(written) - fraction.length;
    const power = int.powerOfTen(Math.abs(exponent));
    return exponent < 0 ? new Ratio(digits, power) : new Ratio(int.multiply(digits, power));
  }

  plus(other: Ratio): Ratio {
    return new Ratio(
      int.add(int.multiply(this.numerator, other.denominator), int.multiply(other.numerator, this.denominator)),
      int.multiply(this.denominator, other.denominator),
    );
  }

  minus(other: Ratio): Ratio {
    return this.plus(other.negated());
  }

  times(other: Ratio): Ratio {
    return new Ratio(int.multiply(this.numerator, other.numerator), int.multiply(this.denominator, other.denominator));
  }

  over(other: Ratio): Ratio {
    return this.times(new Ratio(other.denominator, other.numerator));
  }

  negated(): Ratio {
    return new Ratio(int.negate(this.numerator), this.denominator);
  }

  floor(): Int {
    return int.divide(this.numerator, this.denominator);
  }

  compare(other: Ratio): number {
    const left = int.multiply(this.numerator, other.denominator);
    const right = int.multiply(other.numerator, this.denominator);
    return left < right ? -1 : left > right ? 1 : 0;
  }

  /** The nearest double. */
  toNumber(): number {
    const { numerator, denominator } = this;
    if (typeof numerator === "number" && typeof denominator === "number") return numerator / denominator;
    // A tie between two doubles has fewer places than the denominator has bits, so cutting here cannot cross one.
    const places = denominator.toString(2).length + 20;
    return Number(`${(BigInt(numerator) * 10n ** BigInt(places)) / BigInt(denominator)}e-${places}`);
  }

  /** Every digit, with no exponent; undefined if they never end. */
  toDigits(): string | undefined {
    const places = this.decimalPlaces();
    if (places === undefined) return undefined;
    const scaled = int.divide(int.multiply(int.absolute(this.numerator), int.powerOfTen(places)), this.denominator);
    const digits = scaled.toString().padStart(places + 1, "0");
    const point = digits.length - places;
    return `${this.numerator < 0 ? "-" : ""}${digits.slice(0, point)}${places ? "." : ""}${digits.slice(point)}`;
  }

  /** A number where that shows every digit, or where they never end; else the digits. */
  toPlain(): number | string {
    const digits = this.toDigits();
    if (digits === undefined) return this.toNumber();
    return digits.replace(/\D/g, "").replace(/^0+/, "").length <= DOUBLE_DIGITS ? Number(digits) : digits;
  }

  private decimalPlaces(): number | undefined {
    let rest = this.denominator;
    const [twos, fives] = [2, 5].map((prime) => {
      let count = 0;
      for (; int.modulo(rest, prime) === 0; count++) rest = int.divide(rest, prime);
      return count;
    });
    return rest === 1 ? Math.max(twos, fives) : undefined;
  }
}
