import assert from "node:assert/strict";
import { piecesOf, sharedStart, splicePieces, wholeFile } from "../../../src/bytes/pieces";
import type { FieldDetail } from "../../../src/worker/protocol";
import { Session } from "../../../src/worker/session";
import { bundle } from "./support";

const SIZE = 4 * 2 ** 20;

function fieldAt(session: Session, offset: number): FieldDetail {
  for (;;) {
    const { fields, pending } = session.fieldsAt("", { start: 8 * offset, end: 8 * offset + 8 });
    if (!pending) return fields[0];
  }
}

/** Decodes a file of ones to its end, changes one byte, and says what lies at the last, and which pages that read. */
function lastFieldAfterEdit(layout: string, offset: number, byte: number): { path: string; pages: number[] } {
  const bytes = new Uint8Array(SIZE).fill(1);
  const file = wholeFile(bytes, SIZE);
  const before = new Session({ pieces: file }, bundle(layout));
  fieldAt(before, SIZE - 2);
  const { pieces } = splicePieces(file, { offset, remove: 1, insert: piecesOf(Uint8Array.of(byte)) });
  const pages: number[] = [];
  bytes.subarray = (start = 0, end) => (pages.push(start), Uint8Array.prototype.subarray.call(bytes, start, end));
  const after = new Session({ pieces, unchanged: sharedStart(file, pieces) }, bundle(layout), before);
  return { path: fieldAt(after, SIZE - 2).path, pages };
}

describe("decoding after an edit", () => {
  it("does not walk again over the records before it, and does over those after", () => {
    const { path, pages } = lastFieldAfterEdit("r: { n: u8, d: bytes(n) }[..]", 3 * 2 ** 20, 3);
    assert.equal(path, `r[${SIZE / 2 - 2}].n`);
    assert.ok(pages.length > 0 && !pages.includes(2 ** 20));
  });

  it("starts over if earlier records depend on the edited byte", () => {
    const layout = `size: u8 at(${SIZE - 1})\nr: { n: u8, d: bytes(256 * n * size - 1) }[..]`;
    assert.equal(lastFieldAfterEdit(layout, SIZE - 1, 2).path, `r[${SIZE / 512 - 1}].d`);
  });
});
