// Polynomials over GF(2), a coefficient to a bit. A CRC's polynomial divides the difference of any two of its messages.

const degreeOf = (polynomial: bigint): number => (polynomial === 0n ? -1 : polynomial.toString(2).length - 1);

export function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let [a, b] = [first, second];
  let [degreeA, degreeB] = [degreeOf(a), degreeOf(b)];
  while (b !== 0n) {
    for (; degreeA >= degreeB; degreeA--) if (a >> BigInt(degreeA)) a ^= b << BigInt(degreeA - degreeB);
    while (degreeA >= 0 && a >> BigInt(degreeA) === 0n) degreeA--;
    [a, b, degreeA, degreeB] = [b, a, degreeB, degreeA];
  }
  return a;
}

/** `value` times x, plus `bit`, modulo a polynomial of this degree that is given without its top term. */
function step(value: number, bit: number, poly: number, width: number): number {
  return (((value << 1) | bit) ^ (-(value >>> (width - 1)) & poly)) & (-1 >>> (32 - width));
}

function remainder(coefficients: string, poly: number, width: number): number {
  let value = 0;
  for (let i = 0; i < coefficients.length; i++) value = step(value, coefficients.charCodeAt(i) & 1, poly, width);
  return value;
}

/**
 * Every divisor of this degree, without its top term. None is looked for if the polynomial's degree is more than `slack` higher.
 * The degree is at most 16, or up to 32 with a small slack.
 */
export function divisorsOf(polynomial: bigint, width: number, slack: number): number[] {
  const degree = degreeOf(polynomial);
  if (degree < width) return [];
  const coefficients = polynomial.toString(2);
  const divisors: number[] = [];
  const spare = degree - width;
  if (spare > slack) return [];
  if (spare >= width) {
    for (let poly = 1; poly < 1 << width; poly++) if (remainder(coefficients, poly, width) === 0) divisors.push(poly);
    return divisors;
  }
  // There are fewer cofactors than divisors to try.
  for (let cofactor = 1 << spare; cofactor < 2 << spare; cofactor++) {
    let [rest, quotient] = [0, 0];
    for (const digit of coefficients) {
      rest = (rest << 1) | Number(digit);
      quotient = 2 * quotient + (rest >> spare);
      if (rest >> spare) rest ^= cofactor;
    }
    if (rest === 0 && quotient !== 2 ** width) divisors.push(quotient - 2 ** width);
  }
  return divisors;
}

/** An `init` for which init * x^length and the codeword leave the same remainder; undefined if there is none. */
export function solveInit(codeword: bigint, length: number, poly: number, width: number): number | undefined {
  // Gaussian elimination. Each pivot remembers which bits of `init` make it up.
  const pivots = new Map<number, { value: number; init: number }>();
  const reduce = (value: number, init: number): { value: number; init: number } => {
    for (let pivot; (pivot = pivots.get(Math.clz32(value))); init ^= pivot.init) value ^= pivot.value;
    return { value, init };
  };
  let power = remainder("1".padEnd(length + 1, "0"), poly, width);
  for (let bit = 0; bit < width; bit++, power = step(power, 0, poly, width)) {
    const reduced = reduce(power, 1 << bit);
    if (reduced.value !== 0) pivots.set(Math.clz32(reduced.value), reduced);
  }
  const { value, init } = reduce(remainder(codeword.toString(2), poly, width), 0);
  return value === 0 ? init >>> 0 : undefined;
}
