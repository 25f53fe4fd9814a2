import assert from "node:assert/strict";
import { clampTop, thumbOf, topForThumb, topToReveal } from "../../../webview/pure/scroll-model";

describe("the scroll model", () => {
  const huge = { top: 0, visible: 30.5, total: 335_544_320 };

  it("keeps the thumb large enough to hold, and lets it reach both ends", () => {
    assert.deepEqual(thumbOf(huge, 600), { offset: 0, length: 24 });
    assert.equal(topForThumb(huge, 600, -50), 0);
    assert.equal(topForThumb(huge, 600, 576), huge.total - 30);
    assert.equal(thumbOf({ ...huge, top: huge.total - 30 }, 600).offset, 576);
  });

  it("does not scroll what fits", () => {
    const small = { top: 0, visible: 30, total: 12 };
    assert.equal(clampTop(small, 5), 0);
    assert.equal(topForThumb(small, 600, 100), 0);
  });

  it("reveals a near row at the edge, and a far one with rows around it", () => {
    const position = { top: 100, visible: 30.5, total: 1000 };
    assert.equal(topToReveal(position, 129), 100);
    assert.equal(topToReveal(position, 130), 101);
    assert.equal(topToReveal(position, 99), 99);
    assert.equal(topToReveal(position, 500), 490);
  });
});
