// An offset as a user types it.

/** What an offset counts from. */
export interface Origin {
  /** In bits. */
  cursor: number;
  /** In bytes. */
  size: number;
  /** The address of the first byte. */
  base: number;
  offsetBase: 10 | 16;
}

export interface OffsetReading {
  /** From the first byte. It may lie outside the data. */
  bit: number;
  /** It names a bit, and not a whole byte. */
  isBit: boolean;
  /** How the text was understood. */
  as: string;
}

const OFFSET = /^(end|\$)?([+-])?(?:(0x)?([\da-f]+)(h)?)?(?:[.:]([0-7]))?$/;

/** The likeliest first: `0x1F`, `1Fh`, `31`, `+16`, `-0x10`, `end-4`, and any of them with `.3` for a bit. */
export function readOffset(text: string, { cursor, size, base, offsetBase }: Origin): OffsetReading[] {
  const [, end, sign, prefix, digits = "", suffix, bit] = OFFSET.exec(text.toLowerCase().replace(/[\s_,]/g, "")) ?? [];
  if (end ? sign === "+" || Boolean(sign) !== Boolean(digits || (sign && bit)) : !digits && !bit) return [];
  const isHex = Boolean(prefix ?? suffix) || /[a-f]/.test(digits);
  // Offsets that the grid shows in hex start with zeros, and nobody writes a decimal so.
  const looksCopied = offsetBase === 16 && /^0\d/.test(digits);
  const radixes = isHex ? [16] : Number(digits) < 10 ? [10] : looksCopied ? [16, 10] : [10, 16];
  const extra = Number(bit ?? 0);

  return radixes.flatMap((radix): OffsetReading[] => {
    const bits = 8 * parseInt(digits || "0", radix);
    const reading = (at: number, from?: string): OffsetReading => ({
      bit: at,
      isBit: bit !== undefined || at % 8 !== 0,
      as: [radixes.length > 1 && (radix === 10 ? "decimal" : "hex"), from].filter(Boolean).join(", "),
    });
    const fromEnd = reading(8 * size - (digits ? bits : 8) + extra, "from the end");
    if (end) return [fromEnd];
    if (sign === "+") return [reading(cursor + bits + extra, "from the cursor")];
    if (sign === "-") return [reading(cursor - bits - extra, "from the cursor"), fromEnd];
    if (!digits) return [reading(cursor - (cursor % 8) + extra, "in the cursor's byte")];
    return base > 0
      ? [reading(bits - 8 * base + extra), reading(bits + extra, "from the first byte")]
      : [reading(bits + extra)];
  });
}
