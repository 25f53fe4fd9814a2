import assert from "node:assert/strict";
import fc from "fast-check";
import { compile } from "../../../src";
import { ByteOutput } from "../../../src/display/byte-output";
import { writeSpans } from "../../../src/display/spans";
import { walkNode } from "../../../src/engine/nodes/values";
import { Session } from "../../../src/worker/session";
import { asJson, decodeToJson, fromNodes, start } from "../support/decode";
import { randomBytes, randomLayout, render } from "../support/random-layouts";
import { Endless, referenceRead } from "../support/reference-reader";

const RUNS = Number(process.env.RUNS ?? 300);

function forAnyLayoutAndData(seed, check) {
  const property = fc.property(
    randomLayout,
    fc.array(randomBytes, { minLength: 3, maxLength: 3 }),
    (layout, samples) => {
      const text = render(layout);
      for (const bytes of samples) {
        try {
          check(text, bytes, referenceRead(layout, bytes));
        } catch (error) {
          if (error instanceof Endless) continue;
          throw new Error(`${text}\non ${Buffer.from(bytes).toString("hex")}\n${error.stack ?? error}`, {
            cause: error,
          });
        }
      }
    },
  );
  const { failed, errorInstance } = fc.check(property, { seed, numRuns: RUNS });
  if (failed) throw errorInstance;
}

function spansOf(text, bytes) {
  const { root, machine } = start(text, bytes);
  let written = "";
  const output = new ByteOutput((piece) => (written += Buffer.from(piece).toString()));
  writeSpans(root, machine, output);
  output.flush();
  return written
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

describe("random layouts on random bytes", () => {
  it("read as the reference reader does", () => {
    forAnyLayoutAndData(1, (text, bytes, expected) => {
      const { value, problems } = compile(text).decode(bytes);
      assert.deepEqual(asJson(value), asJson(expected.value));
      assert.deepEqual(
        problems.map(({ path }) => path),
        expected.problems,
      );
    });
  });

  it("give the same answers when skimmed, checked, expanded, read and written", () => {
    forAnyLayoutAndData(2, (text, bytes, expected) => {
      const written = decodeToJson(text, bytes);
      assert.deepEqual(written.value, asJson(expected.value));
      const { root, machine } = start(text, bytes);
      assert.deepEqual(asJson(fromNodes(root)), written.value);
      const messages = [];
      const checked = walkNode(root, "check", { onProblem: ({ message }) => messages.push(message) });
      assert.deepEqual(
        messages,
        written.problems.map(({ message }) => message),
      );
      assert.deepEqual(
        [machine.run({}, () => root.site.walk("skim")), walkNode(root, "read", {}).end],
        [checked.end, checked.end],
      );
    });
  });

  it("put each leaf where the reference reader does, and leave no bit out of the spans", () => {
    forAnyLayoutAndData(3, (text, bytes, { leaves }) => {
      const spans = spansOf(text, bytes);
      const listed = new Set(spans.map(({ path, bit, bits }) => `${path} ${bit} ${bits}`));
      // An element that fails in its window is left out of the value, but keeps its index in paths.
      for (const { path, bit, bits } of leaves) assert.ok(listed.has(`${path} ${bit} ${bits}`), `${path} at ${bit}`);
      const covered = new Uint8Array(8 * bytes.length);
      for (const { bit, bits } of spans.filter(({ gap }) => !gap)) covered.fill(1, bit, bit + bits);
      for (const { bit, bits } of spans.filter(({ gap }) => gap)) {
        assert.ok(!covered.subarray(bit, bit + bits).includes(1), `the gap at ${bit} is claimed`);
        covered.fill(1, bit, bit + bits);
      }
      assert.ok(!covered.includes(0));
    });
  });

  it("are painted to the last bit, and each painted field is found again at its bits and in the tree", () => {
    forAnyLayoutAndData(4, (text, bytes) => {
      const session = new Session({ bytes }, { entry: "x", sources: { x: { text, imports: {} } } });
      session.survey({ yieldToRequests() {}, report() {} });
      const { spans } = session.paint("", 0, bytes.length);
      assert.equal(
        spans.reduce((sum, span) => sum + span.end - span.start, 0),
        8 * bytes.length,
        JSON.stringify(spans),
      );
      for (const span of spans.filter(({ id }) => id).slice(0, 12)) {
        const [field] = session.fieldsAt("", { start: span.start, end: span.start + 1 }).fields;
        assert.equal(field.id, span.id);
        const { row } = session.rowIndex(field.ancestors, field.id);
        assert.equal(session.rows(field.ancestors, row, 1).rows[0].id, span.id);
      }
    });
  });
});
