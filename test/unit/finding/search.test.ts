import assert from "node:assert/strict";
import fc from "fast-check";
import { splicePieces, piecesOf, wholeFile } from "../../../src/bytes/pieces";
import { buildImage } from "../../../src/bytes/text/image";
import { BytesSession } from "../../../src/worker/bytes/session";
import { hex } from "../support/decode";
import { ask, randomBytes } from "./support";

const over = (bytes: Uint8Array) => new BytesSession({ pieces: wholeFile(bytes, bytes.length) });

/** Where each match starts, in bits, by stepping through them. */
function starts(session, query) {
  const { count, error } = ask(session, "countMatches", "", query);
  assert.equal(error, undefined);
  const found = [];
  for (let from = 0; found.length < count; from = found.at(-1) + 1)
    found.push(ask(session, "findMatch", "", query, from, 1).match.start);
  return found;
}
const offsets = (bytes, query) => starts(over(bytes), query).map((bit) => bit / 8);
const asHex = (text) => ({ kind: "hex", text });
const asText = (text, encoding = "utf-8", matchCase = false) => ({ kind: "text", text, encoding, matchCase });
const asNumber = (text, type) => ({ kind: "number", text, type });

describe("searching", () => {
  it("finds whole bytes only", () => {
    assert.deepEqual(offsets(hex("FE DE 00 DE"), asHex("DE")), [1, 3]);
    assert.deepEqual(offsets(hex("0D E0"), asHex("DE")), []);
  });

  it("takes hex as people write it, with wildcards for bytes and for digits", () => {
    const bytes = hex("00 DE AD 01 DE 0A 11");
    for (const text of ["dead", "DE AD", "0xDE, 0xAD", "\\xde\\xad", "de:ad", "{ 0xDE, 0xAD }"])
      assert.deepEqual(offsets(bytes, asHex(text)), [1], text);
    assert.deepEqual(offsets(bytes, asHex("DE ?? ?1")), [1, 4]);
    assert.deepEqual(offsets(bytes, asHex("? DE 0xA")), [3]);
    assert.deepEqual(offsets(bytes, asHex("11 ??")), []);
  });

  it("finds text in an encoding, in either case or in one", () => {
    assert.deepEqual(offsets(Buffer.from("Été éTÉ ete"), asText("été")), [0, 6]);
    assert.deepEqual(offsets(Buffer.from("Ab ab"), asText("ab", "utf-8", true)), [3]);
    // The cases of р differ in both bytes, and a mix of the two is another letter.
    assert.deepEqual(offsets(Buffer.from("РѠр"), asText("р")), [0, 4]);
    assert.deepEqual(offsets(Buffer.from("xHi", "utf16le"), asText("hi", "utf-16le")), [2]);
    assert.deepEqual(offsets(hex("40 C8 89"), asText("hI", "ibm037")), [1]);
  });

  it("finds a number as its type stores it", () => {
    const bytes = hex("04 D2 D2 04 FF FE 3F C0 00 00 AC 02");
    assert.deepEqual(offsets(bytes, asNumber("1234", "u16")), [0, 2]);
    assert.deepEqual(offsets(bytes, asNumber("0x4D2", "u16le")), [2]);
    assert.deepEqual(offsets(bytes, asNumber("-2", "i16be")), [4]);
    assert.deepEqual(offsets(bytes, asNumber("1.5", "f32")), [6]);
    assert.deepEqual(offsets(bytes, asNumber("300", "uleb128")), [10]);
    assert.deepEqual(offsets(hex("00 FF FF FF FF FF FF FF FF"), asNumber("18446744073709551615", "u64")), [1]);
  });

  it("says why a query stands for no bytes", () => {
    const refusals = [
      [asHex("DE A"), /half a byte/],
      [asHex("DG"), /'G' is not a hex digit/],
      [asHex("?? ??"), /not a wildcard/],
      [asNumber("256", "u8"), /0 to 255/],
      [asNumber("1.5", "u8"), /not a whole number/],
      [asNumber("1e39", "f32"), /too large/],
      [asText("€", "latin1"), /latin1 has no '€'/],
      [{ kind: "bits", text: "102" }, /'2' is not a bit/],
    ];
    for (const [query, reason] of refusals) assert.match(ask(over(hex("00")), "countMatches", "", query).error, reason);
  });

  it("finds bits where a regular expression finds them in the digits", () => {
    const pattern = fc
      .array(fc.constantFrom("0", "0", "1", "?"), { minLength: 1, maxLength: 20 })
      .map((digits) => digits.join("") + "1");
    const data = fc.array(fc.constantFrom(0, 1, 0x80, 0x11, 0xa5, 0xff), { maxLength: 40 });
    const agrees = fc.property(pattern, data, (text, bytes) => {
      const digits = bytes.map((byte) => byte.toString(2).padStart(8, "0")).join("");
      const expected = [...digits.matchAll(new RegExp(`(?=${text.replaceAll("?", ".")})`, "g"))].map(
        ({ index }) => index,
      );
      assert.deepEqual(starts(over(Uint8Array.from(bytes)), { kind: "bits", text }), expected);
    });
    fc.assert(agrees, { seed: 1, numRuns: 100 });
  });

  it("finds matches that straddle every power of two, in both directions, and numbers them", () => {
    const bytes = randomBytes(2 ** 21 + 5);
    const places = [12, 16, 18, 19, 20, 21].map((power, i) => 2 ** power - 1 - (i % 4));
    for (const place of places) bytes.set(hex("DE AD BE EF 55"), place);
    const [session, query] = [over(bytes), asHex("DE AD BE EF 55")];
    const from = (offset, direction) => ask(session, "findMatch", "", query, 8 * offset, direction).match.start / 8;
    assert.deepEqual([from(0, -1), from(places[3], -1), from(places[5] + 1, 1)], [places[5], places[2], places[0]]);
    assert.deepEqual(
      starts(session, query),
      places.map((place) => 8 * place),
    );
    assert.deepEqual(
      places.map((place) => ask(session, "matchIndex", "", query, 8 * place).index),
      [0, 1, 2, 3, 4, 5],
    );
    assert.equal(ask(session, "matchIndex", "", query, 8).index, undefined);
    assert.deepEqual(ask(session, "matchesIn", "", query, 2 ** 16, 16), [
      { start: 8 * places[1], end: 8 * places[1] + 40 },
    ]);
  });

  it("counts a match at every byte", () => {
    assert.equal(ask(over(new Uint8Array(2 ** 20)), "countMatches", "", asHex("00 00")).count, 2 ** 20 - 1);
  });

  it("finds nothing in a hole, or across one", () => {
    const pieces = [0, 0x100].map((address) => ({ address, bytes: hex("FF FF"), line: 1 }));
    assert.deepEqual(starts(new BytesSession({ image: buildImage("", pieces, []) }), asHex("FF FF")), [0, 0x800]);
  });

  it("counts again after an edit", () => {
    const file = wholeFile(new Uint8Array(2 ** 20), 2 ** 20);
    const before = new BytesSession({ pieces: file });
    assert.equal(ask(before, "countMatches", "", asHex("00 00 07")).count, 0);
    const { pieces } = splicePieces(file, { offset: 2 ** 19, remove: 1, insert: piecesOf(Uint8Array.of(7)) });
    assert.deepEqual(starts(new BytesSession({ pieces, unchanged: 2 ** 19 }, before), asHex("00 00 07")), [
      8 * (2 ** 19 - 2),
    ]);
  });
});
