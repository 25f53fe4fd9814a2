import assert from "node:assert/strict";
import { exactText, parseBits, parseHex } from "../../../webview/pure/clipboard-text";

describe("the clipboard's text", () => {
  it("is read as hex in the forms that tools print", () => {
    const forms = ["DE 0A", "de0a\n", "de:0a", "DE-0A", "0xde0a", "{ 0xDE, 0xA };", "b'\\xde\\x0a'", 'x"DE 0A"'];
    for (const text of forms) assert.deepEqual(parseHex(text), Uint8Array.of(0xde, 0x0a), text);
  });

  it("is not guessed at", () => {
    for (const text of ["", "ABC", "A B", "hello", "0x", "0x123", "DE 0G"])
      assert.equal(parseHex(text), undefined, text);
  });

  it("is read as bits only if it holds nothing else", () => {
    assert.deepEqual(["0b1010_1", "10 01", "12"].map(parseBits), ["10101", "1001", undefined]);
  });

  it("holds bytes as text only if they come back the same", () => {
    const texts = ["efbbbf41", "c3a9", "c3", "4100"].map((hex) => exactText(Buffer.from(hex, "hex")));
    assert.deepEqual(texts, ["\ufeffA", "é", undefined, undefined]);
  });
});
