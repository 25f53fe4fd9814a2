// Small sums over numbers. Guesses are compared by the bits that the data would take if they were right.

export function extremes(values: ArrayLike<number>): [least: number, most: number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) [least, most] = [Math.min(least, values[i]), Math.max(most, values[i])];
  return [least, most];
}

export const median = (values: ArrayLike<number>): number => Float64Array.from(values).sort()[values.length >> 1] ?? 0;

export const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

export function countWhere<Item>(items: readonly Item[], holds: (item: Item, index: number) => boolean): number {
  return items.reduce((count: number, item, index) => count + Number(holds(item, index)), 0);
}

export const shareWhere = <Item>(items: readonly Item[], holds: (item: Item, index: number) => boolean): number =>
  countWhere(items, holds) / Math.max(1, items.length);

export function tally<Key>(keys: Iterable<Key>): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** In bits for each of the things counted. */
export function entropy(counts: Iterable<number>): number {
  let [sum, weighted] = [0, 0];
  for (const count of counts) if (count > 0) [sum, weighted] = [sum + count, weighted + count * Math.log2(count)];
  return sum > 0 ? Math.log2(sum) - weighted / sum : 0;
}

/** The indexes of the largest counts that are at least `least`, the largest first. */
export function largest(counts: ArrayLike<number>, howMany: number, least = 1): number[] {
  const indexes: number[] = [];
  for (let i = 0; i < counts.length; i++) if (counts[i] >= least) indexes.push(i);
  return indexes.sort((a, b) => counts[b] - counts[a]).slice(0, howMany);
}

/** So many items, evenly spread. */
export function spread<Item>(items: Item[], howMany: number): Item[] {
  const count = Math.min(items.length, howMany);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

export const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);
