import { existsSync } from "node:fs";
import { fuzzOnce } from "../fuzz/run";
import { corpus, TARGETS } from "../fuzz/targets";

describe("seeded mutations get an answer or a clear refusal", () => {
  if (!existsSync(corpus)) it("of real files: ../shared/corpus is absent, so random bytes stand in");
  it("a format with a field wider than any row", () => fuzzOnce("format strings and benches", 20436));
  for (const target of Object.keys(TARGETS)) {
    it(target, () => {
      for (let seed = 1; seed <= 300; seed++) fuzzOnce(target, seed);
    });
  }
});
