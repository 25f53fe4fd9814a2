// What binutils, agonyl-utils and bitunloader do, said with this library. Where one of them silently wraps, cuts or
// rounds, this library refuses: such a case checks the refusal, and then the bytes for the value made explicit.
import assert from "node:assert/strict";
import { bitsOf, compile, EncodeError, Reader, Writer } from "../../../src";
import agonyl from "../../vectors/agonyl-utils.json";
import binutils from "../../vectors/binutils.json";
import bitunloader from "../../vectors/bitunloader.json";
import { asJson, hex } from "../support/decode";

const toHex = (bytes) => Buffer.from(bytes).toString("hex");
const special = (value) => (value?.$ ? Number(value.$) : value);
const lowBytes = (text) => Array.from(text, (character) => character.charCodeAt(0) & 255);

function readNamed(reader, name) {
  const [, kind, bits, argument] = /^(?:read)?([A-Za-z]+?)(\d*)(?::(\d+))?$/.exec(name);
  const reads = {
    UInt: () => reader.uint(Number(bits)),
    Int: () => reader.int(Number(bits)),
    Byte: () => reader.int(8),
    Float: () => reader.float(32),
    Double: () => reader.float(64),
    Bytes: () => toHex(reader.bytes(Number(argument))),
    String: () => reader.cstring(Number(argument), "latin1"),
    setCurrentOffset: () => (reader.seek(Number(argument)), null),
  };
  return reads[kind]();
}

function writeNamed(writer, name, value) {
  const bits = Number(/\d+/.exec(name));
  if (name === "Bytes") writer.bytes(value);
  else if (bits) writer[name.startsWith("U") ? "uint" : "int"](bits, value);
  else writer.float(name === "Float" ? 32 : 64, special(value));
}

describe("binutils' vectors", () => {
  const explicit = {
    "binutils-25": lowBytes,
    "binutils-26": (list) => list.map((item) => item & 255),
    "binutils-27": Math.trunc,
  };
  for (const { id, note, op, endian, hex: data, reads, writes, expected } of binutils.cases) {
    const options = { endian: endian === "little" ? "little" : "big" };
    it(`${id}: ${note}`, () => {
      if (op === "read") {
        const reader = new Reader(hex(data), options);
        assert.deepEqual(
          reads.slice(0, expected.values.length).map((name) => readNamed(reader, name)),
          expected.values.map(special),
        );
        if (expected.error) return assert.throws(() => readNamed(reader, reads[expected.values.length]), RangeError);
        assert.deepEqual(
          [reader.position, reader.length, toHex(reader.bytes())],
          [expected.position, expected.length, expected.rest],
        );
        return;
      }
      const write = (convert = (value) => value) =>
        writes.reduce(
          (writer, [name, value]) => (writeNamed(writer, name, convert(value)), writer),
          new Writer(options),
        );
      if (expected.error || explicit[id]) assert.throws(() => write(), RangeError);
      if (expected.error) return;
      const writer = write(explicit[id]);
      assert.deepEqual([toHex(writer.toBytes()), writer.length], [expected.hex, expected.length]);
    });
  }
});

describe("agonyl-utils' vectors", () => {
  const WIDTHS = { byte: 8, int8: 8, short: 16, int16: 16, int: 32, int32: 32, int64: 64 };
  const ordered = (fields) => fields.toSorted((a, b) => a.order - b.order);

  /** The original does not check a size when it reads, so only a layout for writing has the check. */
  function members(fields, autoSize, writing) {
    const typeOf = ({ type, length = 1, fields: inner, autoSize: sized }) => {
      const others = { number: `i${8 * length}`, string: `cstring(${length})`, boolean: writing ? "bool" : "OnlyOne" };
      return inner ? `{ ${members(inner, sized, writing)} }` : (others[type] ?? `u${WIDTHS[type]}`);
    };
    const member = (field, i) =>
      `${field.name}: ${typeOf(field)}${field.isArray ? `[${field.arraySize}]` : ""}${autoSize && writing && i === 0 ? " == sizeof(self)" : ""}`;
    return ordered(fields).map(member).join(", ");
  }

  function madeExplicit(fields, autoSize, value) {
    const one = ({ type, length = 1, fields: inner, autoSize: sized }, item) => {
      if (inner) return madeExplicit(inner, sized, item);
      if (type === "string") return String.fromCharCode(...lowBytes(item).slice(0, length));
      return WIDTHS[type] ? BigInt.asUintN(WIDTHS[type], BigInt(item)) : item;
    };
    const whole = (field, item) =>
      field.isArray ? Array.from({ length: field.arraySize }, (_, i) => one(field, item[i] ?? 0)) : one(field, item);
    return Object.fromEntries(
      ordered(fields)
        .slice(autoSize ? 1 : 0)
        .map((field) => [field.name, whole(field, value[field.name])]),
    );
  }

  const lossy = [3, 12, 16, 19, 25, 29].map((number) => `agonyl-utils-${String(number).padStart(2, "0")}`);
  for (const { id, note, op, layout, autoSize, value, hex: data, offset, byteOrder, reads, expected } of agonyl.cases) {
    // How the original words a file's size is not about bytes and values.
    if (op === "prettySize") continue;
    it(`${id}: ${note}`, () => {
      if (op === "reader") {
        const reader = new Reader(hex(data), { endian: byteOrder === "LE" ? "little" : "big" }).seek(offset);
        const read = () => reads.map((name) => readNamed(reader, name));
        if (expected.error) return assert.throws(read, RangeError);
        return assert.deepEqual({ values: read(), offset: reader.position, atEnd: reader.remaining === 0 }, expected);
      }
      const compiled = compile(
        `endian little\nencoding "latin1"\nstruct OnlyOne { b: u8, yield b == 1 }\n${members(layout, autoSize, op === "serialize")}`,
      );
      if (op === "serialize") {
        if (lossy.includes(id)) assert.throws(() => compiled.encode(value), EncodeError);
        return assert.equal(
          toHex(compiled.encode(lossy.includes(id) ? madeExplicit(layout, autoSize, value) : value)),
          expected,
        );
      }
      const decoded = compiled.decode(hex(data));
      assert.equal(decoded.problems.length, expected.error ? 1 : 0);
      if (!expected.error) assert.deepEqual(asJson(decoded.value), expected);
    });
  }
});

describe("bitunloader's vectors", () => {
  const explicit = { "bitunloader-18": Math.trunc, "bitunloader-22": Math.abs };
  for (const { id, note, input, options = {}, hex: data, width, expected } of bitunloader.cases) {
    // These two are about the original's own options.
    if (id === "bitunloader-37" || id === "bitunloader-38") continue;
    it(`${id}: ${note}`, () => {
      const ours = options.signed ? { signed: "magnitude", width: 16 } : { width: Number(options.padding ?? 0) };
      if (expected.error || explicit[id]) assert.throws(() => bitsOf(input, ours), RangeError);
      if (expected.error) return;
      const { text, array, named } = bitsOf(explicit[id]?.(input) ?? input, ours);
      const convert = options.type === "bit" ? Number : Boolean;
      const forms = {
        string: text,
        array: array.map(convert),
        object: Object.fromEntries(Object.entries(named).map(([name, bit]) => [name, convert(bit)])),
      };
      assert.deepEqual(forms[options.mode ?? "string"], expected);

      const bytes = hex(data);
      const names = array.map((_, i) => `b${i}: ${i}`).join(", ");
      const overlays = `r: bits u${8 * bytes.length} { ${names} } at(0), n: ${options.signed ? "signmag(16)" : `u${8 * bytes.length}`} at(0)`;
      const { value } = compile(
        `endian big\n${overlays}\n_: flag[${8 * bytes.length - width}], flags: flag[${width}]`,
      ).decode(bytes);
      assert.deepEqual(
        [value.r, value.flags.toReversed(), BigInt(value.n)],
        [named, array, BigInt(explicit[id]?.(input) ?? input)],
      );
    });
  }
});
