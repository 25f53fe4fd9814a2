const isLowSurrogate = (text: string, index: number): boolean => (text.charCodeAt(index) & 0xfc00) === 0xdc00;

/** What is left of two texts without their common start and end. It never splits a character. */
export function differingPart(before: string, after: string): { start: number; oldEnd: number; newEnd: number } {
  let [start, oldEnd, newEnd] = [0, before.length, after.length];
  while (start < oldEnd && start < newEnd && before[start] === after[start]) start++;
  if (start > 0 && isLowSurrogate(before, start)) start--;
  while (oldEnd > start && newEnd > start && before[oldEnd - 1] === after[newEnd - 1])
    [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
  const split = Number(isLowSurrogate(before, oldEnd));
  return { start, oldEnd: oldEnd + split, newEnd: newEnd + split };
}
