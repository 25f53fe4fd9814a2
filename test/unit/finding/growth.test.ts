import assert from "node:assert/strict";
import { wholeFile } from "../../../src/bytes/pieces";
import { LastWork } from "../../../src/worker/last-work";
import { Session } from "../../../src/worker/session";
import { bundle } from "../editing/support";
import { ask, open, survey } from "./support";

const RECORD = "{ sync: u8 == 0x7E, n: u8, data: bytes(n), sum: u8 == 0 }";
const LAYOUT = `version: u8 == 1\nrecords: ${RECORD}[..]`;
const query = { array: "records", where: "n == 7", onlyProblems: false };

/** A wrong version, then about a megabyte of records, of which each 1,000th has a bad sum. */
const FILE = Uint8Array.from([
  2,
  ...Array.from({ length: 20_000 }, (_, i) => [
    0x7e,
    i % 100,
    ...Array(i % 100).fill(5),
    Number(i % 1000 === 0),
  ]).flat(),
]);

function findings(session) {
  const report = survey(session);
  const { matches, tested } = ask(session, "filter", query);
  const { ys } = ask(session, "plot", query, { y: "sum" });
  const lines = session.problems.tally.lines.map(({ count }) => count);
  return { report, problems: session.problems.kept, lines, matches, tested, ys };
}

/** Goes through the sizes in turn. Gives what the last session found, and the pages that it read. */
function grow(layout, sizes, last = FILE) {
  const pages = new Set();
  let [session, grewFrom, found] = [];
  for (const size of sizes) {
    const bytes = (size === sizes.at(-1) ? last : FILE).slice(0, size);
    pages.clear();
    bytes.subarray = (start = 0, end) => (
      pages.add(Math.floor(start / 65536)),
      Uint8Array.prototype.subarray.call(bytes, start, end)
    );
    session = new Session({ pieces: wholeFile(bytes, size), grewFrom }, bundle(layout), session);
    [found, grewFrom] = [findings(session), size];
  }
  return { found, pages };
}

describe("a file that grows", () => {
  // Most of these sizes cut a record in two.
  const sizes = [300_001, 700_003, 700_010, 900_000, FILE.length];

  for (const layout of [LAYOUT, `${LAYOUT} resync`]) {
    it(`is read only where it is new${layout === LAYOUT ? "" : ", with resync too"}, and gives what a fresh start gives`, () => {
      const { found, pages } = grow(layout, sizes);
      assert.deepEqual(found, findings(open(layout, FILE)));
      assert.deepEqual(
        [...pages].filter((page) => page > 1 && page < 10),
        [],
      );
    });
  }

  it("gives the element before to the first one that it reads again", () => {
    const looksBack = { ...query, where: "n == ($previous.n + 1) % 100" };
    const first = open(LAYOUT, FILE.slice(0, 700_003));
    ask(first, "filter", looksBack);
    const grown = new Session({ pieces: wholeFile(FILE, FILE.length), grewFrom: 700_003 }, bundle(LAYOUT), first);
    assert.equal(ask(grown, "filter", looksBack).matches, 19_999);
  });

  it("counts each problem once", () => {
    const { report, matches } = grow(LAYOUT, sizes).found;
    assert.deepEqual([report.problems, report.summary, matches], [1 + 20, "20,000 records", 200]);
  });

  it("starts over if the records depend on the file's size, or its old bytes have changed", () => {
    const measuring = `version: u8\nrecords: { s: u8, n: u8, d: bytes(n), sum: u8 where $remaining < 800000 }[..]`;
    assert.deepEqual(grow(measuring, sizes).found, findings(open(measuring, FILE)));
    const mended = FILE.with(0, 1);
    assert.deepEqual(grow(LAYOUT, sizes, mended).found, findings(open(LAYOUT, mended)));
  });
});

describe("long work", () => {
  it("is kept for each of a few questions, and the oldest is dropped", () => {
    const [works, started] = [new LastWork(), []];
    for (const question of "ababacdeab") works.of(question, () => started.push(question));
    assert.equal(started.join(""), "abcdeb");
  });

  it("outlives several changes between two questions, as far as all left the data alone", () => {
    const first = new LastWork();
    first.of("q", () => "found");
    const third = new LastWork(new LastWork(first, 100), 200);
    assert.deepEqual(
      third.of("q", (...given) => given),
      ["found", 100],
    );
  });
});
