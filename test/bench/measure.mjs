import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { closeSync, openSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root, scratch } from "./data.mjs";

export const cli = join(root, "dist/cli.js");
const ROUNDS = Number(process.env.ROUNDS ?? 5);

function node(args, stdout = "pipe") {
  const start = performance.now();
  const env = { ...process.env, NODE_PATH: join(import.meta.dirname, "node_modules") };
  const run = spawnSync(process.execPath, args, { stdio: ["ignore", stdout, "pipe"], encoding: "utf8", env });
  if (run.status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${run.stderr}`);
  return { ms: performance.now() - start, out: run.stdout, err: run.stderr };
}

export const contestant = (...args) => [
  "--max-old-space-size=8000",
  join(import.meta.dirname, "contestant.mjs"),
  ...args,
];

/** The time that the process reports for its job. */
export const inProcess = (args) => JSON.parse(node(args).out);

/** The time of the whole process, with its output going to a file. */
export function wholeProcess(args) {
  const path = join(scratch, "output");
  const output = openSync(path, "w");
  const { ms } = node(args, output);
  closeSync(output);
  const digest = createHash("sha1").update(readFileSync(path)).digest("hex");
  rmSync(path);
  return { ms, digest };
}

/** With its output thrown away. */
export function timeAndMemory(args) {
  const report = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
  const { ms, err } = node(["--import", report, ...args], "ignore");
  return { ms, megabytes: Number(err) / 1024 };
}

/** The median of each. They take turns, so that a busy spell on the machine hits all alike. All must give the same values. */
export function race(entries, rounds = ROUNDS) {
  const times = Object.fromEntries(Object.keys(entries).map((who) => [who, []]));
  const digests = new Set();
  for (let round = 0; round < rounds; round++) {
    for (const [who, run] of Object.entries(entries)) {
      const { ms, digest } = run();
      times[who].push(ms);
      if (digests.add(digest).size > 1) throw new Error(`${who} gives other values than ${Object.keys(entries)[0]}`);
    }
  }
  return Object.fromEntries(
    Object.entries(times).map(([who, all]) => [who, all.sort((a, b) => a - b)[all.length >> 1]]),
  );
}

export function table(title, rows) {
  const heads = Object.keys(rows[0]);
  const cell = (value) => (typeof value === "number" ? value.toFixed(value < 10 ? 1 : 0) : value);
  const lines = [heads, heads.map(() => "---"), ...rows.map((row) => heads.map((head) => cell(row[head])))];
  console.log(`\n### ${title}\n\n${lines.map((line) => `| ${line.join(" | ")} |`).join("\n")}`);
}
