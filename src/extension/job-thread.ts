import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Jobs } from "../worker/jobs";

/** This code runs from dist/. */
const SCRIPT = join(__dirname, "jobs.js");
const HEAP_LIMIT_MB = 1024;
const TIME_LIMIT_SECONDS = 30;

/** Runs one job at a time off the extension host's thread. A new job ends the one before, which gives undefined. */
export class JobThread {
  private worker?: Worker;

  run<Job extends keyof Jobs>(job: Job, ...args: Parameters<Jobs[Job]>): Promise<ReturnType<Jobs[Job]> | undefined> {
    this.dispose();
    const resourceLimits = { maxOldGenerationSizeMb: HEAP_LIMIT_MB };
    const worker = (this.worker = new Worker(SCRIPT, { workerData: { job, args }, resourceLimits }));
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new Error(`it took more than ${TIME_LIMIT_SECONDS} seconds`));
        void worker.terminate();
      }, 1000 * TIME_LIMIT_SECONDS);
      worker.once("message", resolve).once("error", reject);
      worker.once("exit", () => {
        clearTimeout(timer);
        resolve(undefined);
      });
    });
  }

  dispose(): void {
    void this.worker?.terminate();
  }
}
