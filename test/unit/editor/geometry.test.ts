import assert from "node:assert/strict";
import fc from "fast-check";
import { cellNear, extentOf, fitGrid, type GridMode } from "../../../webview/pure/grid-geometry";
import { cursorAfterKey } from "../../../webview/pure/grid-keys";

const GIB = 2 ** 30;
const anyGrid = fc.record({
  mode: fc.constantFrom<GridMode>("hex", "bits"),
  width: fc.integer({ min: 300, max: 3000 }),
  charWidth: fc.double({ min: 6, max: 10, noNaN: true }),
  size: fc.integer({ min: 0, max: 5 * GIB }),
});

describe("the grid's geometry", () => {
  it("fits the width that it is given", () => {
    const fits = fc.property(anyGrid, ({ mode, width, charWidth, size }) => {
      const { text, cells } = fitGrid(mode, width, charWidth, size);
      const last = text ?? cells;
      assert.ok(last.left + last.width <= width + 1e-6);
    });
    fc.assert(fits, { seed: 1 });
  });

  it("finds each cell where it draws it", () => {
    const agrees = fc.property(anyGrid, ({ mode, width, charWidth, size }) => {
      const geometry = fitGrid(mode, width, charWidth, size);
      for (const column of [geometry.cells, geometry.text ?? geometry.cells]) {
        for (let start = 0; start < geometry.bytesPerRow * 8; start += column.bitsPerCell) {
          const cell = { start, end: start + column.bitsPerCell };
          const drawn = extentOf(column, cell);
          assert.deepEqual(cellNear(geometry, column.left + drawn.left + drawn.width / 2), cell);
        }
      }
    });
    fc.assert(agrees, { seed: 1 });
  });

  it("keeps to a row length and a grouping that the settings give", () => {
    const { bytesPerRow, cells } = fitGrid("hex", 300, 8, 1000, { bytesPerRow: 20, bytesPerGroup: 5, offsetBase: 10 });
    assert.deepEqual([bytesPerRow, cells.width], [20, 20 * cells.cellWidth + 3 * cells.gap]);
  });

  it("splits a byte in proportion to its bits", () => {
    const column = { left: 0, width: 0, bitsPerCell: 8, cellWidth: 24, cellsPerGroup: 8, gap: 5 };
    assert.deepEqual(extentOf(column, { start: 12, end: 15 }), { left: 36, width: 9 });
    assert.deepEqual(extentOf(column, { start: 56, end: 64 }), { left: 168, width: 24 });
    assert.deepEqual(extentOf(column, { start: 56, end: 72 }), { left: 168, width: 53 });
  });

  it("has digits for the last offset of a 5 GiB file", () => {
    assert.equal(fitGrid("hex", 800, 8, 5 * GIB).offsetDigits, "13FFFFFFF".length);
  });
});

describe("the grid's keys", () => {
  const shape = { bitsPerCell: 8, bitsPerRow: 128, rowsPerPage: 10, totalBits: 40 * 8 };
  const byteAfter = (key: string, byte: number, control = false): number | undefined => {
    const bit = cursorAfterKey(key, control, byte * 8, shape);
    return bit === undefined ? undefined : bit / 8;
  };

  it("keep the column, and stop at the ends", () => {
    assert.equal(byteAfter("ArrowUp", 5), 5);
    assert.equal(byteAfter("ArrowLeft", 0), 0);
    assert.equal(byteAfter("PageDown", 5), 37);
    assert.equal(byteAfter("ArrowDown", 30), 39);
    assert.equal(byteAfter("Home", 21), 16);
    assert.equal(byteAfter("End", 21), 31);
  });

  it("leave other keys to VS Code", () => {
    assert.equal(byteAfter("PageDown", 5, true), undefined);
    assert.equal(byteAfter("F8", 5), undefined);
  });

  it("reach the last bit of 5 GiB", () => {
    const huge = { ...shape, bitsPerCell: 1, totalBits: 5 * GIB * 8 };
    assert.equal(cursorAfterKey("End", true, 0, huge), 42_949_672_959);
    assert.equal(cursorAfterKey("ArrowUp", false, 42_949_672_959, huge), 42_949_672_831);
  });
});
