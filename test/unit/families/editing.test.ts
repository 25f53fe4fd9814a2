import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { memorySource } from "../../../src/bytes/byte-source";
import { startDecoding } from "../../../src/engine/decoding";
import { descend } from "../../../src/engine/nodes/find";
import type { Node } from "../../../src/engine/nodes/node";
import { parsePath } from "../../../src/engine/path";
import { Fault } from "../../../src/language/values/value";
import { formOf } from "../../../src/worker/editing/value-form";
import { patchesFor } from "../../../src/worker/editing/write-value";
import { decodeToJson, hex, programOf } from "../support/decode";

const example = (name: string): Buffer => readFileSync(join(__dirname, "../../../examples", name));

/** The bytes after typing the text into the field. */
function edited(layout: string, before: Uint8Array, path: string, text: string): Buffer {
  const leafOf = (node: Node): Node => (node.site ? leafOf(node.yielded() ?? assert.fail(path)) : node);
  const leaf = leafOf(descend(startDecoding(programOf(layout), memorySource(before)).root, parsePath(path) ?? []).node);
  const after = Buffer.from(before);
  for (const { offset, bytes } of patchesFor(leaf, formOf(leaf).parse(text))) after.set(bytes, offset);
  return after;
}

describe("editing these families' values in place", () => {
  const cases: [type: string, before: string, text: string, after: string][] = [
    ['packed(7, sign: "none") as(date(it, "CYYMMDD"))', "0000000f", "2024-02-29", "1240229f"],
    ['text(1) as(switch it { "Y", "y" => true, "N" => false })', "d5", "true", "e8"],
    ['text(5) as(decimal(it, "ZZ9.9"))', "4040f04bf0", "12.5", "40f1f24bf5"],
    ["text(4) as(decimal)", "f0f0f0f0", "-7", "60f0f0f7"],
    ["ibm32", "00000000", "-118.625", "c276a000"],
    ['zoned(2, sign: "trailing separate")', "404040", "-3", "f0f360"],
  ];
  for (const [type, before, text, after] of cases) {
    it(`${type} = ${text}`, () => {
      const layout = `endian big\nencoding "ibm037"\na: ${type}`;
      assert.equal(edited(layout, hex(before), "a", text).toString("hex"), after);
    });
  }

  it("gives a view that did not apply a value", () => {
    assert.equal(edited("a: bytes(2), b: packed(3) over(a)", hex("4040"), "b", "5").toString("hex"), "005c");
  });

  it("changes an SBOR address and decimal", () => {
    const layout = example("swap.bitfmt").toString();
    const address = "resource_rdx1tknxxxxxxxxxradxrdxxxxxxxxx009923554798xxxxxxxxxradxrd";
    const bytes = edited(
      layout,
      edited(layout, example("swap.sbor"), "input_address", address),
      "input_amount",
      "-1.5",
    );
    const { value, problems } = decodeToJson(layout, bytes);
    assert.deepEqual([value.input_address, value.input_amount, problems], [address, "-1.5", []]);
  });

  it("changes packed text where its size stays", () => {
    const [layout, before] = [example("survey.bitfmt").toString(), example("survey.josc")];
    assert.match(edited(layout, before, "samples[1]", "999").toString(), /\[37,999,-2\]/);
    assert.match(edited(layout, before, "site", "south field").toString(), /^"south field",/);
    assert.match(edited(layout, before, "points[0].checked", "false").toString(), /-0.0015,0\}/);
    assert.throws(() => edited(layout, before, "samples[1]", "9"), Fault);
  });
});
