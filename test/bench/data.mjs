import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "../..");
export const scratch = join(root, "out/bench");

function seeded() {
  let state = 0x2545f491;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    return (state ^= state << 5) >>> 0;
  };
  return { below: (limit) => next() % limit, bytes: (length) => Buffer.allocUnsafe(length).map(next) };
}

const DISTINCT_RECORDS = 100_000;

/** Writes a file of so many records, and its layout, unless it is there already. Beyond 100,000 the records repeat. */
export async function generate(name, count) {
  const workload = await import(`./workloads/${name}.mjs`);
  const file = join(scratch, `${name}-${count}.bin`);
  mkdirSync(scratch, { recursive: true });
  writeFileSync(file.replace(/bin$/, "bitfmt"), workload.layout);
  if (existsSync(file)) return file;
  const random = seeded();
  const records = Array.from({ length: Math.min(count, DISTINCT_RECORDS) }, () => workload.record(random));
  const block = Buffer.concat(records);
  const output = openSync(file, "w");
  writeFileSync(output, workload.header);
  for (let left = count; left > 0; left -= records.length)
    writeFileSync(output, left >= records.length ? block : Buffer.concat(records.slice(0, left)));
  closeSync(output);
  return file;
}
