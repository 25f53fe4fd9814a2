// Tells when two generated functions do the same, though they come from different versions of a layout.

const numbers = new Map<unknown, number>();
const objects = new WeakMap<object, number>();
let next = 0;

function numberFor(thing: unknown): number {
  const table = Object(thing) === thing ? (objects as Map<unknown, number>) : numbers;
  if (!table.has(thing)) table.set(thing, next++);
  return table.get(thing) ?? 0;
}

/** A string, which stays as it is, or a generated name, whose number means nothing. */
const STRING_OR_NAME = /"(?:[^"\\]|\\.)*"|(?<![.\w])[a-z]+\d+(?:_[a-z]+)?\b/g;

/** Equal for sources that differ only in their generated names, and whose constants are the very same. */
export function fingerprint(source: string, constants: ReadonlyMap<string, unknown>): number {
  const names = new Map<string, number>();
  const plain = source.replace(STRING_OR_NAME, (word) => {
    if (word.startsWith('"')) return word;
    if (constants.has(word)) return `#${numberFor(constants.get(word))}`;
    if (!names.has(word)) names.set(word, names.size);
    return `$${names.get(word)}`;
  });
  return numberFor(plain);
}
