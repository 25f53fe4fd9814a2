import assert from "node:assert/strict";
import { bitLength, cellPosition, fileSize, percentage } from "../../../webview/pure/format";

describe("the editor's wording of numbers", () => {
  it("gives positions to the bit, beyond 4 GiB", () => {
    assert.equal(cellPosition(20, 8), "0x2");
    assert.equal(cellPosition(5 * 2 ** 33 - 1, 1), "0x13FFFFFFF, bit 0");
  });

  it("gives lengths and sizes in the unit that suits", () => {
    assert.deepEqual([1, 8, 12, 16_000].map(bitLength), ["1 bit", "1 byte", "12 bits", "2,000 bytes"]);
    assert.deepEqual([0, 1023, 1536, 5 * 2 ** 30].map(fileSize), ["0 bytes", "1,023 bytes", "1.5 KiB", "5 GiB"]);
  });

  it("says 0% and 100% only when they are exact", () => {
    assert.deepEqual([0, 0.001, 0.5, 0.9999, 1].map(percentage), ["0%", "<1%", "50%", "99%", "100%"]);
  });
});
