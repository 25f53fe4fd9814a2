import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toHex, type Loose } from "../support";
import { agree, type Agreement } from "./comparing";

/** A value as the corpus writes what JSON cannot hold. */
function wrapped(value: Loose): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : { $int: String(value) };
  if (Array.isArray(value)) return value.map(wrapped);
  if (value?.bytes) return { $bytes: toHex(value.bytes) };
  if (!value?.map) return value;
  const pairs: unknown[][] = value.map.map((pair: Loose) => [wrapped(pair.key), wrapped(pair.value)]);
  return pairs.every(([key]) => typeof key === "string") ? Object.fromEntries(pairs) : { $pairs: pairs };
}

function sequence(name: string): Agreement {
  return (value, facts, { root }) => {
    const ends = Array.from(root.child(name)?.children() ?? [], ({ bit, bits }) => (bit + bits) / 8);
    agree({ top_level_items: value[name].length, item_end_offsets: ends, values: wrapped(value[name]) }, facts);
  };
}

const ESCAPES: Loose = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "'": "\\'", "\\": "\\\\" };

function quoted(data: Buffer): string {
  const escape = (byte: string) => ESCAPES[byte] ?? "\\" + byte.charCodeAt(0).toString(8).padStart(3, "0");
  return `"${data.toString("latin1").replace(/[^ -~]|["'\\]/g, escape)}"`;
}

/** The lines that `protoc --decode_raw` prints. */
function protocLines(fields: Loose[]): string[] {
  return fields.flatMap(({ field_number, wire_type, group, value }) => {
    const inner = group ?? value.fields;
    if (inner) return [`${field_number} {`, ...protocLines(inner).map((line) => `  ${line}`), "}"];
    if (wire_type === "len") return `${field_number}: ${quoted(Buffer.from(value.text ?? value.bytes))}`;
    if (wire_type === "varint") return `${field_number}: ${value}`;
    return `${field_number}: 0x${value.toString(16).padStart(wire_type === "i64" ? 16 : 8, "0")}`;
  });
}

const protobuf: Agreement = ({ fields }, facts, { corpus }) => {
  assert.deepEqual(protocLines(fields), readFileSync(join(corpus, facts.output_file), "utf8").trimEnd().split("\n"));
};

export const serializations = { protobuf, msgpack: sequence("values"), cbor: sequence("items") };
