// Seeded random structs, compiled by gcc, and decoded to the values that were put in. SEEDS=200 tries more of them.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { importLayout } from "../../../src";
import { checkLocalLayout } from "../../../src/project/local-layouts";
import { seeded } from "../../fuzz/mutate";
import { folderWith } from "../support/cli";
import { decodeToJson } from "../support/decode";
import { randomHeader, TARGETS } from "./c-random";

const SEEDS = Number(process.env.SEEDS ?? 2);

/** Of a union, only the member that was written is compared. */
function partLike(value, model) {
  if (Array.isArray(model)) return value?.map((item, index) => partLike(item, model[index]));
  if (typeof model !== "object") return value;
  return Object.fromEntries(Object.keys(model).map((name) => [name, partLike(value?.[name], model[name])]));
}

describe("C structs, against gcc", () => {
  for (const target of TARGETS) {
    const { abi, prefix, flags } = target;
    if (spawnSync(`${prefix}gcc`, ["--version"]).status !== 0) {
      it(`on ${abi}: skipped, since ${prefix}gcc is absent`);
      continue;
    }
    it(`on ${abi}`, () => {
      for (let seed = 1; seed <= SEEDS; seed++) {
        const { header, records } = randomHeader(seeded(seed), target, 12);
        const filled = records.map((record) => ({ ...record, items: [record.fill(), record.fill()] }));
        const definitions = filled.map(
          ({ c, tag, items }) =>
            `${c} ${tag}[] __attribute__((section(".${tag}"))) = { ${items.map(([text]) => text)} };\n`,
        );
        const cwd = folderWith({ "data.c": header + definitions.join("") });
        execFileSync(
          `${prefix}gcc`,
          ["-w", "-Wno-packed-bitfield-compat", "-Wno-psabi", "-ffreestanding", "-c", "data.c", ...flags],
          { cwd },
        );
        const sections = filled.flatMap(({ tag }) => ["--dump-section", `.${tag}=${tag}.bin`]);
        execFileSync(`${prefix}objcopy`, [...sections, "data.o"], { cwd });
        for (const { tag, items } of filled) {
          const text = importLayout(header, { from: "c", abi, type: tag });
          const { value, problems } = decodeToJson(text, readFileSync(join(cwd, `${tag}.bin`)));
          const expected = items.map(([, item]) => item);
          const { diagnostics } = checkLocalLayout({ id: "imported.bitfmt", text });
          assert.deepEqual(
            { seed, tag, diagnostics, problems, records: partLike(value.records, expected) },
            { seed, tag, diagnostics: [], problems: [], records: expected },
          );
        }
      }
    });
  }
});
