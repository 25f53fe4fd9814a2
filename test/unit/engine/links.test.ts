import assert from "node:assert/strict";
import { compile } from "../../../src";
import { showNode } from "../../../src/display/node-text";
import { descend } from "../../../src/engine/nodes/find";
import { readNode } from "../../../src/engine/nodes/values";
import { decodeToJson, hex, start } from "../support/decode";

function decoded(layout, data) {
  const { value, problems } = compile(layout).decode(hex(data));
  assert.deepEqual(problems, []);
  assert.deepEqual(decodeToJson(layout, hex(data)), { value, problems });
  return value;
}

describe("lazy members that may not apply", () => {
  const pathsOf = (layout, data) => {
    const [bytes, compiled] = [hex(data), compile(layout)];
    const [read, ...others] = [compiled.decode(bytes), compiled.open(bytes), decodeToJson(layout, bytes)].map(
      ({ problems }) => [...new Set(problems.map(({ path }) => path))],
    );
    assert.deepEqual(others, [read, read]);
    return read;
  };
  const entry = (members) => `struct E { to: u8, lazy { ${members} } }\n`;

  it("have no problems in a struct that an array holds, wherever it is read", () => {
    const layout = `${entry("a: u8 at(to) == 9, b: u16be size(1) at(to), let c = int(hex(to + 160))")}first: E, e: E[1]`;
    assert.deepEqual(decoded(layout, "0100ff"), { first: { to: 1, a: 0 }, e: [{ to: 0, a: 1 }] });
  });

  it("have problems where nothing repeats, or where the layout says that they apply", () => {
    assert.deepEqual(pathsOf(`${entry("a: u8 at(to) == 9")}e: E`, "00"), ["e.a"]);
    assert.deepEqual(pathsOf(`${entry("if to == 0 { a: u8 at(to) == 9 }")}e: E[1]`, "00"), ["e[0].a"]);
    assert.deepEqual(pathsOf(`${entry("a: switch to { 1 => u8 } at(to)")}e: E[1]`, "00"), ["e[0].a"]);
  });

  for (const type of ["u16be", "bytes(1 + to)", "bytes(..) size(2)"]) {
    it(`show that the file is cut short, as ${type}`, () => {
      const member = `a: ${type} at(to)`;
      const nested = `${entry(member)}o: { lazy { e: E at(0) } }[1]`;
      for (const data of ["0100", "0200", "0900"])
        assert.deepEqual(pathsOf(`${entry(member)}e: E[1]`, data), ["e[0].a"]);
      for (const data of ["0100", "0200"]) assert.deepEqual(pathsOf(nested, data), ["o[0].e.a"]);
      assert.deepEqual(pathsOf(nested, "0900"), []);
    });
  }

  it("are no reason to drop an element", () => {
    assert.equal(decoded(`${entry("a: u8 at(to) == 9")}e: E[..] resync`, "0001").e.length, 2);
  });

  it("say in the tree why they have no value", () => {
    const { root } = start(`${entry("a: bytes(to - 1) at(0)")}e: E[1]`, hex("00"));
    assert.match(showNode(descend(root, ["e", 0, "a"]).node).text, /^\(.*negative/);
  });
});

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
