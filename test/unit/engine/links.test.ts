import assert from "node:assert/strict";
import { compile } from "../../../src";
import { descend } from "../../../src/engine/nodes/find";
import { readNode } from "../../../src/engine/nodes/values";
import { decodeToJson, hex, start } from "../support/decode";

function decoded(layout, data) {
  const { value, problems } = compile(layout).decode(hex(data));
  assert.deepEqual(problems, []);
  assert.deepEqual(decodeToJson(layout, hex(data)), { value, problems });
  return value;
}

describe("links", () => {
  const chain = "e: { to: u8, lazy { let next = root.e[to] } }[..]";

  it("leaves out what leads back to a struct or an array that holds it", () => {
    const layout =
      "struct E(let owner) { x: u8, lazy { let up = parent, let all = parent.e, let me = [self] } }\ne: E(self)[2]";
    assert.deepEqual(decoded(layout, "0102"), { e: [{ x: 1 }, { x: 2 }] });
  });

  it("copies a ring once round", () => {
    assert.deepEqual(decoded(chain, "0100").e, [
      { to: 1, next: { to: 0 } },
      { to: 0, next: { to: 1 } },
    ]);
  });

  it("copies four in a row", () => {
    const [first] = decoded(chain, "01020304050607").e;
    assert.deepEqual(first, { to: 1, next: { to: 2, next: { to: 3, next: { to: 4, next: { to: 5 } } } } });
  });

  it("finds elements of varying size that are named in any order", () => {
    const count = 2500;
    const target = (i) => (i * 997) % count;
    const element = (i) => [i % 3, ...Array(i % 3).fill(0), target(i) >> 8, target(i) & 255];
    const data = Buffer.from(Array.from({ length: count }, (_, i) => element(i)).flat()).toString("hex");
    const { e } = decoded("e: { _: bytes(u8), to: u16be, lazy { let next = root.e[to].to } }[..]", data);
    assert.deepEqual(
      e.map(({ next }) => next),
      Array.from({ length: count }, (_, i) => target(target(i))),
    );
  });

  it("lets a path go on for as long as it likes", () => {
    const { root, machine } = start(chain, hex("0100"));
    assert.equal(readNode(descend(root, ["e", 0, ...Array(9).fill("next"), "to"]).node, machine), 0);
  });
});
