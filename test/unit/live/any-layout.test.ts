import assert from "node:assert/strict";
import fc from "fast-check";
import { withField } from "../../../src/worker/live/add-field/field-edit";
import { Spots } from "../../../src/worker/live/spots";
import { mutateText, seeded } from "../../fuzz/mutate";
import { CASES } from "../engine/more-cases";
import { randomBytes, randomLayout, render } from "../support/random-layouts";
import { hex, open, settled } from "./support";

const RUNS = Number(process.env.RUNS ?? 40);

/** Each value and each problem has a line, and a field that is added reads what its preview said. */
function check(layout, bytes, offsets) {
  const spots = new Spots("", layout);
  const { session, live } = open(layout, bytes);
  session.survey({ report() {}, yieldToRequests() {} });
  for (const { key, id } of settled(() => live.liveValues(undefined)).values) {
    assert.ok(spots.withKey(key), key);
    assert.ok(settled(() => session.field(id)).field, id);
  }
  const { groups } = settled(() => live.problemGroups());
  assert.equal(groups.length > 0, session.problems.count > 0);
  for (const { spot } of groups) assert.ok(!spot || spots.withKey(spot.key));

  for (const offset of offsets) {
    const range = { start: 8 * offset, end: 8 * offset + 8 };
    const { offer } = settled(() => live.offerField({ space: "", ranges: [range], isField: false }));
    if ("refusal" in offer) continue;
    const [{ type, value }] = offer.choices;
    const after = open(withField(layout, offer.placement, { name: "added", type }), bytes).session;
    after.survey({ report() {}, yieldToRequests() {} });
    const { fields } = settled(() => after.fieldsAt("", range));
    assert.equal(fields.find(({ id }) => id.endsWith("added"))?.value, value, `at ${offset}`);
  }
}

describe("live values of any layout", () => {
  it("hold for the language's cases", () => {
    for (const [name, layout, data] of CASES.filter((_, i) => process.env.RUNS || i % 3 === 0)) {
      if (layout.includes("import")) continue;
      const bytes = hex(`${data} 00`);
      assert.doesNotThrow(() => check(layout, bytes, [0, bytes.length - 1]), name);
    }
  });

  it("hold for random layouts and data", () => {
    const property = fc.property(randomLayout.map(render), randomBytes, (layout, bytes) =>
      check(layout, bytes, [0, 3, bytes.length >> 1, Math.max(0, bytes.length - 1)]),
    );
    fc.assert(property, { seed: 4, numRuns: RUNS });
  });

  it("have a place within the text, however broken that is", () => {
    const random = seeded(7);
    for (const [, layout] of CASES) {
      const { all, file } = new Spots("", mutateText(layout, random));
      for (const { name, headEnd } of all) assert.ok(name.start < headEnd && headEnd <= file.text.length, file.text);
    }
  });
});
