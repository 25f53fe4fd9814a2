// npx tsx test/bench/guess.ts [COUNT [FIRST_SEED]]: the rates in docs/guessing.md.
import { brotliCompressSync, deflateRawSync, gzipSync } from "node:zlib";
import { seeded } from "../fuzz/mutate";
import { randomCapture, SHAPES } from "../unit/guess/random-captures";
import { draftOf, Rates, score } from "../unit/guess/score";

const [count, first] = [Number(process.argv[2] ?? 200), Number(process.argv[3] ?? 1_000_000)];
const rates = new Rates();
const failures = new Map<string, string[]>();
const note = (name: string, isGood: boolean, which: string) => {
  rates.add(name, isGood);
  if (!isGood) failures.set(name, [...(failures.get(name) ?? []), which]);
};

for (let seed = first; seed < first + count; seed++) {
  for (const [index, shape] of SHAPES.entries()) {
    const own = seed * SHAPES.length + index;
    for (const [name, isGood] of score(own, shape).outcomes) note(name, isGood, String(own));
  }
  const { below, pick } = seeded(seed);
  const noise = (length: number) => Uint8Array.from({ length }, () => below(256));
  const length = 4 + below(60);
  // As text, since records that do not shrink are stored as they are.
  const listing = JSON.stringify(randomCapture(seed, "fixed").records);
  const compress = pick([deflateRawSync, gzipSync, brotliCompressSync]);
  note("nothing in random bytes", !draftOf(noise(16 << below(13))).isFound, String(seed));
  note(
    "nothing in random messages",
    !draftOf(...Array.from({ length: 2 + below(20) }, () => noise(length))).isFound,
    String(seed),
  );
  note("nothing in compressed data", !draftOf(compress(listing)).isFound, String(seed));
}
for (const [name, { good, all }] of [...rates].sort(([a], [b]) => a.localeCompare(b))) {
  const examples = [...new Set(failures.get(name))].slice(0, 10).join(" ");
  console.log(
    `${name.padEnd(34)} ${((100 * good) / all).toFixed(1).padStart(5)}% of ${String(all).padEnd(5)} ${examples}`,
  );
}
