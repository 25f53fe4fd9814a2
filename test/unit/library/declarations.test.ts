import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { compile } from "../../../src";
import { declareTypes } from "../../../src/display/declarations";
import { listBundledLayouts } from "../../../src/project/bundled-layouts";
import shared from "../../cases/language.json";
import { CASES } from "../engine/more-cases";
import { hex, programOf } from "../support/decode";

/** What the TypeScript compiler says of these modules. */
function complaintsAbout(sources) {
  const folder = mkdtempSync(join(tmpdir(), "bitfmt-types-"));
  try {
    const files = sources.map((source, i) => (writeFileSync(join(folder, `${i}.ts`), source), join(folder, `${i}.ts`)));
    const program = ts.createProgram(files, {
      strict: true,
      noEmit: true,
      types: [],
      lib: ["lib.es2020.d.ts"],
      target: ts.ScriptTarget.ES2020,
      skipLibCheck: true,
    });
    return ts
      .getPreEmitDiagnostics(program)
      .map(
        ({ file, messageText }) => `${ts.flattenDiagnosticMessageText(messageText, "\n")}\n${file?.text.slice(0, 600)}`,
      );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function literal(value) {
  if (typeof value === "bigint") return `${value}n`;
  if (value instanceof Uint8Array) return "new Uint8Array()";
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  if (value === null || typeof value !== "object")
    return typeof value === "string" ? JSON.stringify(value) : String(value);
  return `{ ${Object.entries(value).map(([name, member]) => `${JSON.stringify(name)}: ${literal(member)}`)} }`;
}

describe("declarations", () => {
  it("admit the value of every case that has no problem, and compile for every bundled layout", () => {
    const cases = [...shared.cases, ...CASES.map(([, layout, data]) => ({ layout, hex: data }))].flatMap(
      ({ layout, hex: data }) => {
        const { value, problems } = compile(layout).decode(hex(data));
        return problems.length > 0
          ? []
          : [`${declareTypes(programOf(layout))}export const value: Root = ${literal(value)};`];
      },
    );
    const bundled = listBundledLayouts().map(({ path }) => declareTypes(programOf(readFileSync(path, "utf8"))));
    assert.deepEqual(complaintsAbout([...cases, ...bundled]), []);
  });

  it("narrow on a switch's tag, and are not too wide", () => {
    const station = `${declareTypes(programOf(shared.cases[0].layout))}
      export function use(frame: Frame): number | string | Uint8Array {
        // @ts-expect-error The body is not known before the tag is.
        void frame.body.temperature;
        if (frame.kind === "reading") return frame.body.temperature;
        return frame.kind === "hello" ? frame.body.toUpperCase() : frame.body.subarray(frame.kind);
      }`;
    const others = `${declareTypes(programOf("struct L<T> { v: T }\nstruct class {}\na: L<L<u64le>>, b: L<L<flag>>, c: class, n: u8\nif n { d: u8 }"))}
      export const use = (root: Root): [bigint, boolean] => [root.a.v.v, root.b.v.v];
      // @ts-expect-error It may be absent.
      export const maybe = (root: Root): number => root.d;`;
    assert.deepEqual(complaintsAbout([station, others]), []);
  });
});
