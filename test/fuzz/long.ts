// npm run fuzz [-- SECONDS [FIRST_SEED [TARGET]]]. It goes on past a failure, and lists inputs that were slow.
import { fuzzOnce } from "./run";
import { TARGETS } from "./targets";

const SLOW_MS = 10_000;
const [seconds = "120", firstSeed = "1", only] = process.argv.slice(2);

for (const target of only ? [only] : Object.keys(TARGETS)) {
  const seen = new Set();
  let seed = Number(firstSeed);
  for (const end = performance.now() + 1000 * Number(seconds); performance.now() < end; seed++) {
    const start = performance.now();
    try {
      fuzzOnce(target, seed);
      if (performance.now() - start > SLOW_MS) throw new Error(`${target}, seed ${seed}: over ${SLOW_MS} ms`);
    } catch (error) {
      const kind = error.cause?.stack?.match(/^\s+at .*/m)?.[0] ?? error.cause?.message ?? error.message;
      if (seen.size < seen.add(kind).size) console.error(`${error.message}\n`);
      process.exitCode = 1;
    }
  }
  console.log(`${target}: ${seed - Number(firstSeed)} inputs, ${seen.size} kinds of failure`);
}
