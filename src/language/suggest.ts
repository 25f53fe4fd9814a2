/** The candidate that `written` is most likely a slip for. */
export function closest(written: string, candidates: Iterable<string>): string | undefined {
  const lower = written.toLowerCase();
  let best: string | undefined;
  let bestDistance = written.length < 3 ? 1 : written.length < 6 ? 2 : written.length < 12 ? 3 : 4;
  for (const candidate of candidates) {
    if (candidate === written || Math.abs(candidate.length - written.length) >= bestDistance) continue;
    const distance = editDistance(lower, candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean '${suggestion}'?`;
}

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  if (a.length > 64) return Infinity;
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** The type that a name from C, Kaitai, Rust or a data sheet stands for. */
export function foreignTypeName(written: string): string | undefined {
  const name = written.toLowerCase();
  const sized = /^(u?)int(\d+)(?:_t)?(le|be)?$/.exec(name);
  if (sized) return `${sized[1] ? "u" : "i"}${sized[2]}${sized[3] ?? ""}`;
  const signed = /^s(8|16|24|32|64)(le|be)?$/.exec(name);
  if (signed) return `i${signed[1]}${signed[2] ?? ""}`;
  return FOREIGN_TYPES.get(name);
}

const FOREIGN_TYPES = new Map(
  Object.entries({
    byte: "u8",
    char: "u8",
    short: "i16",
    int: "i32",
    uint: "u32",
    word: "u16",
    dword: "u32",
    float: "f32",
    float32: "f32",
    double: "f64",
    float64: "f64",
    bit: "flag",
    boolean: "bool",
    string: "cstring",
    str: "cstring",
    strz: "cstring",
    varint: "uleb128",
  }),
);
