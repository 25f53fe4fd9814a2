// node engine.mjs [PART...]. Prints Markdown tables, in milliseconds.
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import kaitaiCompiler from "kaitai-struct-compiler";
import { parse } from "yaml";
import { generate, root, scratch } from "./data.mjs";
import { cli, contestant, inProcess, race, table, timeAndMemory, wholeProcess } from "./measure.mjs";

const WORKLOADS = ["fixed", "prefixed", "pcap"];
const RECORDS = 1_000_000;
const PEERS = ["bitfmt", "by hand", "binary-parser", "kaitai"];
const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;

async function eachWorkload(names, measure) {
  const rows = [];
  for (const name of names) rows.push({ Workload: name, ...measure(name, await generate(name, RECORDS)) });
  return rows;
}

async function againstPeers(names, job) {
  for (const name of names) {
    await generate(name, RECORDS);
    const compiled = await kaitaiCompiler.compile(
      "javascript",
      parse((await import(`./workloads/${name}.mjs`)).ksy),
      null,
      false,
    );
    writeFileSync(join(scratch, `${name}.kaitai.cjs`), Object.values(compiled)[0]);
  }
  return eachWorkload(names, (name, file) => {
    const ms = race(Object.fromEntries(PEERS.map((who) => [who, () => inProcess(contestant(name, file, who, job))])));
    return {
      ...ms,
      "Speed against binary-parser": times(ms["binary-parser"] / ms.bitfmt),
      "Time against by hand": times(ms.bitfmt / ms["by hand"]),
    };
  });
}

const PARTS = {
  async last() {
    const title = "Count a million variable-size records, and read the last";
    table(`${title}: the first time in a process`, await againstPeers(["prefixed", "pcap"], "last"));
    table(`${title}: the fourth time`, await againstPeers(["prefixed", "pcap"], "last-warm"));
  },
  decode: async () => table("Decode a million records to objects", await againstPeers(WORKLOADS, "decode")),
  async export() {
    for (const format of ["jsonl", "csv"]) {
      const rows = await eachWorkload(WORKLOADS, (name, file) => {
        const ms = race({
          bitfmt: () => wholeProcess([cli, "decode", file, "--format", format]),
          "binary-parser": () => wholeProcess(contestant(name, file, "binary-parser", format)),
        });
        return { ...ms, "Speed against binary-parser": times(ms["binary-parser"] / ms.bitfmt) };
      });
      table(`Export a million records as ${format}, as whole processes`, rows);
    }
  },
  async search() {
    const file = await generate("prefixed", 52_000_000);
    const rows = ["DEADBEEF", "0123456789ABCDEF0123", "DE"].map((Bytes) => {
      const run = (who) => [who, () => inProcess([join(import.meta.dirname, "search.mjs"), file, Bytes, who])];
      const ms = race(Object.fromEntries(["bitfmt", "Buffer.indexOf"].map(run)));
      return { Bytes, ...ms, "Time against Buffer.indexOf": times(ms.bitfmt / ms["Buffer.indexOf"]) };
    });
    table("Count the matches in 1 GB", rows);
  },
  async start() {
    const run = (...args) => ({ ms: wholeProcess(args).ms });
    writeFileSync(join(scratch, "empty.js"), "");
    const ms = race(
      {
        "an empty Node process": () => run(join(scratch, "empty.js")),
        "a layout beside the file": () => run(cli, "decode", join(root, "examples/firmware.bin")),
        "a bundled layout, looked for": () => run(cli, "decode", join(root, "media/icon.png")),
      },
      21,
    );
    table(
      "Start the command on a small file",
      Object.entries(ms).map(([Run, time]) => ({ Run, Time: time, Over: time - ms["an empty Node process"] })),
    );
  },
  async scale() {
    const rows = [];
    for (const count of [5_200_000, 52_000_000]) {
      const file = await generate("prefixed", count);
      for (const [Job, args] of Object.entries({ index: ["--path", "records[-1]"], export: ["--format", "jsonl"] })) {
        const { ms, megabytes } = timeAndMemory([cli, "decode", file, ...args]);
        rows.push({ Job, "Input, MB": statSync(file).size / 1e6, Time: ms, "Peak memory, MB": megabytes });
      }
    }
    table(
      "Time and memory at ten times the size, as whole processes",
      rows.sort((a, b) => b.Job.localeCompare(a.Job)),
    );
  },
};

for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[part]();
