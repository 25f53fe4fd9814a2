import assert from "node:assert/strict";
import { compile } from "../../../src";
import shared from "../../cases/language.json";
import { asJson, decodeToJson, fromNodes, hex, start } from "../support/decode";
import { CASES } from "./more-cases";

function check({ layout, hex: data, value, problem, problems = problem === undefined ? [] : undefined }) {
  const bytes = hex(data);
  const json = decodeToJson(layout, bytes);
  assert.equal(JSON.stringify(json.value), JSON.stringify(value));
  const lines = json.problems.map(({ path, message }) => `${path}: ${message}`);
  if (problems) {
    assert.equal(lines.length, problems.length, lines.join("\n"));
    problems.forEach((pattern, i) => assert.match(lines[i], pattern));
  } else
    assert.ok(
      json.problems.some(({ path }) => path.startsWith(problem)),
      lines.join("\n"),
    );

  const compiled = compile(layout);
  const decoded = compiled.decode(bytes);
  assert.deepEqual(
    decoded.problems.map(({ path, message }) => `${path}: ${message}`),
    lines,
  );
  assert.deepEqual(compiled.open(bytes).problems, decoded.problems);
  assert.deepEqual(asJson(fromNodes(start(layout, bytes).root)), asJson(decoded.value));
  if (!/f32|f16/.test(layout)) assert.deepEqual(asJson(decoded.value), value);
}

describe("the worked examples", () => {
  for (const example of shared.cases) it(example.name, () => check(example));
});

describe("the language", () => {
  for (const [name, layout, data, value, ...problems] of CASES)
    it(name, () => check({ layout, hex: data, value, problems }));
});
