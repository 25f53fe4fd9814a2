import assert from "node:assert/strict";
import { Spots } from "../../../src/worker/live/spots";
import { open, settled } from "./support";

function groupsOf(layout, data) {
  const { session, live } = open(layout, data);
  session.survey({ report() {}, yieldToRequests() {} });
  return settled(() => live.problemGroups()).groups;
}

const messages = (layout, data) => groupsOf(layout, data).map(({ message }) => message);

describe("problems on the layout's lines", () => {
  it("are grouped, counted among the records, and lead to their fields", () => {
    const layout = "struct F { a: u8, crc: u8 == a }\nframes: F[..]";
    const data = new Uint8Array(2 * 1204);
    for (const frame of [17, 40, 1203]) data[2 * frame + 1] = 9;
    const [{ spot, message, examples }, other] = groupsOf(layout, data);
    assert.equal(other, undefined);
    assert.equal(message, "crc fails in 3 of 1,204 frames. First at frames[17].crc: is 9, but a is 0");
    assert.equal(new Spots("", layout).withKey(spot.key).name.start, layout.indexOf("crc"));
    assert.deepEqual(
      examples.map(({ offset, target }) => [offset, target.id]),
      [["0x23", "frames/17/crc"], ["0x51", "frames/40/crc"], ["0x967", "frames/1203/crc"]],
    ); // prettier-ignore
  });

  it("count a field once, however many of its checks fail", () =>
    assert.match(messages("r: { a: u8 == 0 where it < 5 }[..]", "09 00 09")[0], /^a fails in 2 of 3 r\./));

  it("count in the array where they part ways", () => {
    const layout = "rows: { cells: { v: u8 == 0 }[2] }[..]";
    assert.match(messages(layout, "01 01 00 00 00 01")[0], /^v fails 3 times, in 2 of 3 rows\./);
    assert.match(messages(layout, "00 00 01 01")[0], /^v fails in 2 of 2 rows\[1\]\.cells\./);
    assert.match(messages(layout, "00 00 00 01")[0], /^v fails in 1 of 2 rows\. At rows\[1\]\.cells\[1\]\.v/);
  });

  it("share a line among the uses of a struct, and need no count for a lone field", () => {
    const layout = "struct P { x: u16 == 0 }\nendian big\na: P\nendian little\nb: P\nend: u8 == 1";
    assert.deepEqual(messages(layout, "00 01 01 00 02"), [
      "x fails 2 times. First at a.x: is 1, but should be 0",
      "end: is 2, but should be 1",
    ]);
  });

  it("count all of them, past those that can be stepped to", () =>
    assert.match(messages("r: { a: u8 == 1 }[..]", new Uint8Array(60_000))[0], /^a fails in 60,000 of 60,000 r\./));

  it("put a condition's problem on its `if`, and lead to the byte where it arose", () => {
    const layout = "a: u8\nif 1 / a == 1 { b: u8 }";
    const [{ spot, examples }] = groupsOf(layout, "00 05");
    assert.equal(new Spots("", layout).withKey(spot.key).name.start, layout.indexOf("if"));
    assert.deepEqual(examples[0].target, { range: { start: 8, end: 16 } });
  });
});
