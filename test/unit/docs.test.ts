import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { format } from "node:util";
import { transformSync } from "esbuild";
import * as library from "../../src";
import { TRANSFORMS } from "../../src/codecs/transforms";
import { FUNCTION_NAMES } from "../../src/language/check/calls";
import { TIME_FORMATS } from "../../src/language/program";

const project = join(__dirname, "../..");
const read = (path) => readFileSync(join(project, path), "utf8");
const pages = ["README.md", ...readdirSync(join(project, "docs")).map((name) => `docs/${name}`)];
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, code]) => code);

describe("the documentation", () => {
  for (const page of pages) {
    for (const [i, text] of blocks(page, "bitfmt").entries()) {
      it(`${page}: layout ${i + 1} compiles with no warning`, () =>
        assert.deepEqual(library.compile(text).warnings, []));
    }
  }

  it("links only to pages and headings that exist", () => {
    const anchor = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
    for (const page of pages) {
      for (const [, file, heading] of read(page)
        .replace(/`[^`]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        assert.ok(existsSync(join(project, target)), `${page} links to ${target}`);
        if (heading)
          assert.ok(
            [...read(target).matchAll(/^#+ (.*)/gm)].some(([, text]) => anchor(text) === heading),
            `${page} links to ${target}#${heading}`,
          );
      }
    }
  });

  it("names every function, transform and time in the reference", () => {
    const reference = read("docs/language.md");
    const missing = [
      ...FUNCTION_NAMES.map((name) => `\`${name}(`),
      ...Object.keys(TRANSFORMS).map((name) => `\`${name}`),
      ...TIME_FORMATS.map((name) => `"${name}"`),
    ];
    assert.deepEqual(
      missing.filter((text) => !reference.includes(text)),
      [],
    );
  });

  it("has a tutorial whose steps read its capture as it says", () => {
    const capture = readFileSync(join(project, "examples/tutorial/tank.bin"));
    const steps = blocks("docs/tutorial.md", "bitfmt").map((text) => library.compile(text).decode(capture));
    assert.deepEqual(
      steps.flatMap(({ problems }) => problems),
      [],
    );
    assert.equal(
      blocks("docs/tutorial.md", "text")[0].slice(0, 47).replaceAll(" ", "").toLowerCase(),
      capture.toString("hex", 0, 16),
    );
    const { records } = steps.at(-1).value;
    assert.deepEqual(
      [records.length, records[0].body.detail, records[1].body.time - records[0].body.time],
      [40, 124.4, 60],
    );
  });

  for (const [i, code] of blocks("docs/library.md", "js").entries()) {
    it(`docs/library.md: program ${i + 1} prints what its comments say`, () => {
      const printed = [];
      const load = (name) => (name === "bitfmt" ? library : createRequire(__filename)(name));
      const program = transformSync(code.replaceAll('"examples/', `"${project}/examples/`), { format: "cjs" }).code;
      new Function("require", "console", program)(load, { log: (...values) => printed.push(format(...values)) });
      assert.deepEqual(
        printed,
        [...code.matchAll(/\); \/\/ (.*)/g)].map(([, comment]) => comment),
      );
    });
  }
});
