// node search.mjs FILE HEX WHO. Counts the places where some bytes are, and prints the time and the count.
import { once } from "node:events";
import { openSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { root } from "./data.mjs";

const [file, hex, who] = process.argv.slice(2);
const { size } = statSync(file);

/** Each is made ready outside the time that is measured. */
const CONTESTANTS = {
  async bitfmt() {
    const worker = new Worker(join(root, "dist/worker.js"));
    const ask = async (method, ...args) => {
      worker.postMessage({ id: 1, method, args });
      return (await once(worker, "message"))[0].result;
    };
    await ask("load", 1, { pieces: [{ source: file, offset: 0, length: size }] });
    return async () => {
      for (;;) {
        const { pending, count } = await ask("countMatches", "", { kind: "hex", text: hex });
        if (!pending) return (worker.unref(), count);
      }
    };
  },
  "Buffer.indexOf"() {
    const [needle, descriptor, step] = [Buffer.from(hex, "hex"), openSync(file), 2 ** 20];
    const buffer = Buffer.alloc(step + needle.length - 1);
    return () => {
      let count = 0;
      for (let offset = 0; offset < size; offset += step) {
        const chunk = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, offset));
        for (let at = -1; (at = chunk.indexOf(needle, at + 1)) >= 0;) count++;
      }
      return count;
    };
  },
};

const search = await CONTESTANTS[who]();
const start = performance.now();
const digest = await search();
console.log(JSON.stringify({ ms: performance.now() - start, digest }));
