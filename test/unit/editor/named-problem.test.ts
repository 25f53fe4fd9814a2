import assert from "node:assert/strict";
import { namedProblem } from "../../../webview/pure/format";

describe("a problem in a hover", () => {
  it("reads on from its field's name, or follows it after a colon", () => {
    assert.equal(namedProblem("frames[2].crc", "is 0x49, but should be 0x50"), "crc is 0x49, but should be 0x50");
    assert.equal(namedProblem("body", "no arm of the switch matches 3"), "body: no arm of the switch matches 3");
  });
});
