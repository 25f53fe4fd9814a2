/** Mulberry32. */
export function seeded(seed) {
  const below = (limit) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** A few cuts, copies and replacements. `fresh` gives something to put in. */
function mutate(items, random, fresh) {
  let result = items;
  for (let count = 1 + random.below(3); count > 0; count--) {
    // Headers decide the most, so half of the changes fall near the start.
    const at = random.below(random.below(2) ? Math.min(result.length, 128) + 1 : result.length + 1);
    const from = random.below(result.length);
    const added = fresh();
    const [removed, inserted] = random.pick([
      [added.length, added],
      [added.length, added],
      [0, added],
      [1 + random.below(4), []],
      [0, result.slice(from, from + random.below(12))],
      [random.below(8) === 0 ? Infinity : 1, []],
    ]);
    result = result.slice(0, at).concat(inserted, result.slice(at + removed));
  }
  return result;
}

const EDGE_BYTES = [
  [0],
  [1],
  [0x7f],
  [0x80],
  [0xff],
  [0xff, 0xff],
  [0, 0, 0, 0],
  [0x7f, 0xff, 0xff, 0xff],
  Array(8).fill(0xff),
];

export function mutateBytes(bytes, random) {
  return Uint8Array.from(
    mutate([...bytes], random, () => (random.below(2) ? random.pick(EDGE_BYTES) : [random.below(256)])),
  );
}

const EDGE_WORDS = [
  "0",
  "-1",
  "999999999",
  "18446744073709551616",
  "\n",
  '"',
  "\\",
  "\0",
  "é",
  "😀",
  "__proto__",
  "constructor",
  ..."(){}[]<>.,:*",
];

/** Works on words, so that more of what it makes gets past the first error. */
export function mutateText(text, random) {
  const words = text.match(/\w+|\s+|[^]/gu) ?? [];
  const fresh = () => [random.below(3) === 0 ? random.pick(EDGE_WORDS) : random.pick(words)];
  if (random.below(2) === 0) return mutate(words, random, fresh).join("");
  // A name for a name, or a number for a number.
  const places = [...words.keys()].filter((i) => /\w/.test(words[i]));
  const place = random.pick(places);
  const kin = places.filter((i) => /\d/.test(words[i][0]) === /\d/.test(words[place][0]));
  return words
    .with(place ?? 0, random.below(6) === 0 ? random.pick(EDGE_WORDS.slice(0, 4)) : words[random.pick(kin)])
    .join("");
}
