// node contestant.mjs WORKLOAD FILE WHO JOB. One job in a process of its own, so that nobody inherits a warm JIT.
// `last`, `last-warm` and `decode` print their time and a digest of their values; `jsonl` and `csv` print the export itself.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const [name, file, who, job] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const workload = await import(`./workloads/${name}.mjs`);
const buffer = readFileSync(file);
const bytes = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);

const lastOf = (records) => ({ count: records.length, last: records.at(-1) });

/** Each gets its parser ready here, outside the time that is measured. */
const CONTESTANTS = {
  bitfmt() {
    const layout = require("../../dist/index.js").compile(workload.layout);
    const sample = bytes.subarray(0, 200);
    const last = (data) => {
      const records = layout.open(data).child("records");
      return { count: records.length, last: records.child(-1).value };
    };
    // A job's code is generated when it is first used. This is the others' `compile`.
    layout.decode(sample);
    last(sample);
    return { decode: () => layout.decode(bytes).value.records, last: () => last(bytes) };
  },
  "binary-parser"() {
    const parser = workload.binaryParser(require("binary-parser").Parser);
    parser.compile();
    const decode = () => parser.parse(bytes).records;
    return { decode, last: () => lastOf(decode()) };
  },
  kaitai() {
    const [Format] = Object.values(require(`../../out/bench/${name}.kaitai.cjs`));
    const { KaitaiStream } = require("kaitai-struct");
    const decode = () => new Format(new KaitaiStream(bytes.buffer, bytes.byteOffset)).records;
    return { decode, last: () => lastOf(decode()) };
  },
  "by hand"() {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return { decode: () => workload.decodeByHand(bytes, view), last: () => workload.lastByHand(bytes, view) };
  },
};

const hex = (value) => Buffer.from(value.buffer, value.byteOffset, value.length).toString("hex");

/** The values alone, in order: the contestants spell names differently, and Kaitai adds some of its own. */
function leaves(value, into = []) {
  if (value instanceof Uint8Array) into.push(hex(value));
  else if (typeof value !== "object") into.push(Number(value));
  else for (const key in value) if (!key.startsWith("_") && Object.hasOwn(value, key)) leaves(value[key], into);
  return into;
}

/** In place, which is faster than a replacer. */
function withHex(record) {
  for (const key in record) {
    const value = record[key];
    if (typeof value === "object") record[key] = value instanceof Uint8Array ? hex(value) : withHex(value);
  }
  return record;
}

const columns = (value, path = "") =>
  typeof value !== "object" || value instanceof Uint8Array
    ? [path]
    : Object.entries(value).flatMap(([key, inner]) => columns(inner, path ? `${path}.${key}` : key));

const contestant = CONTESTANTS[who]();
if (job === "jsonl" || job === "csv") {
  const records = contestant.decode();
  const line = job === "jsonl" ? (record) => JSON.stringify(withHex(record)) : (record) => leaves(record).join(",");
  if (job === "csv") writeFileSync(1, `${columns(records[0]).join(",")}\n`);
  for (let i = 0; i < records.length; i += 1000)
    writeFileSync(
      1,
      `${records
        .slice(i, i + 1000)
        .map(line)
        .join("\n")}\n`,
    );
} else {
  const [kind, warm] = job.split("-");
  for (let round = 0; warm && round < 3; round++) contestant[kind]();
  const start = performance.now();
  const result = contestant[kind]();
  const ms = performance.now() - start;
  const hash = createHash("sha1");
  for (const record of kind === "last" ? [result] : result) hash.update(leaves(record).join());
  console.log(JSON.stringify({ ms, digest: hash.digest("hex") }));
}
