import assert from "node:assert/strict";
import { compile } from "../../../src";
import { formatLayout } from "../../../src/language/format";
import { checkLocalLayout } from "../../../src/project/local-layouts";
import { asJson, decodeToJson } from "../support/decode";

const listed = (problems) => problems.map(({ path, message }) => `${path}: ${message}`);

/** Holds an imported layout to being tidy, and the library, the export and the check to the same answers. */
export function decodeEveryWay(layout, bytes) {
  assert.equal(formatLayout(layout).text, layout);
  assert.deepEqual(
    checkLocalLayout({ id: "imported.bitfmt", text: layout }).diagnostics.map(({ message }) => message),
    [],
    layout,
  );
  const compiled = compile(layout);
  const { value, problems } = compiled.decode(bytes);
  const json = decodeToJson(layout, bytes);
  assert.deepEqual(listed(json.problems), listed(problems));
  assert.deepEqual(listed(compiled.open(bytes).problems), listed(problems));
  if (!/\bf32|float\(0\)/.test(layout)) assert.deepEqual(json.value, asJson(value));
  return { value, json: json.value, problems: listed(problems) };
}
