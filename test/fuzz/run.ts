import { seeded } from "./mutate";
import { TARGETS } from "./targets";

/** Throws an error that holds the input, and how to get it again. */
export function fuzzOnce(target, seed) {
  let input = [];
  try {
    TARGETS[target](seeded(seed), (...parts) => (input = parts));
  } catch (error) {
    const shown = input.map((part) =>
      (typeof part === "string" ? part : Buffer.from(part).toString("hex")).slice(0, 600),
    );
    throw new Error(
      `${target}, seed ${seed}:\n${shown.join("\n")}\n${error.stack ?? JSON.stringify(error) ?? String(error)}`,
      { cause: error },
    );
  }
}
