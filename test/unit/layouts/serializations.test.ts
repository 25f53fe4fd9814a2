import assert from "node:assert/strict";
import { decodeSound, hex, problemPaths, toHex } from "./support";

describe("the cbor layout", () => {
  const item = (digits: string) => decodeSound("cbor", hex(digits)).items[0];

  it("reads the examples of RFC 8949, appendix A", () => {
    assert.equal(item("1bffffffffffffffff"), 18446744073709551615n);
    assert.equal(item("3bffffffffffffffff"), -18446744073709551616n);
    assert.equal(item("c249010000000000000000").bignum, 18446744073709551616n);
    assert.equal(item("f9c400"), -4);
    assert.deepEqual(item("f7"), { simple: 23 });
    assert.deepEqual(item("c11a514b67b0"), { tag: 1, content: 1363896240 });
    assert.equal(toHex(item("5f42010243030405ff").bytes), "0102030405");
    assert.equal(item("7f657374726561646d696e67ff"), "streaming");
    assert.deepEqual(item("bf61610161629f0203ffff").map, [
      { key: "a", value: 1 },
      { key: "b", value: [2, 3] },
    ]);
  });

  it("reports a break that ends nothing", () => {
    assert.notDeepEqual(problemPaths("cbor", hex("81ff")), []);
  });
});

describe("the msgpack layout", () => {
  it("reads each family of formats", () => {
    const { values } = decodeSound(
      "msgpack",
      hex("7f e0 c0 c3 d1ff00 ca3fc00000 a161 9101 81a16102 d7ff0000001400000001"),
    );
    assert.deepEqual(values, [
      127,
      -32,
      null,
      true,
      -256,
      1.5,
      "a",
      [1],
      { map: [{ key: "a", value: 2 }] },
      { type: -1, nanoseconds: 5, seconds: 1 },
    ]);
  });

  it("reports the byte that is never used", () => {
    assert.equal(problemPaths("msgpack", hex("c1")).length, 1);
  });
});

describe("the protobuf layout", () => {
  it("reads the examples of the encoding guide", () => {
    const [number, text, nested] = decodeSound("protobuf", hex("089601 120774657374696e67 1a03089601")).fields;
    assert.deepEqual([number.field_number, number.wire_type, Number(number.value)], [1, "varint", 150]);
    assert.deepEqual([text.value, nested.value.fields], [{ text: "testing" }, [number]]);
  });

  it("gives both readings of text that is also a message", () => {
    const { value } = decodeSound("protobuf", hex("0a026869")).fields[0];
    assert.deepEqual([value.as_text, value.fields[0].field_number], ["hi", 13]);
  });

  it("reports a wire type that does not exist", () => {
    assert.equal(problemPaths("protobuf", hex("0f00")).length, 1);
  });
});
