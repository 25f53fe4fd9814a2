import { Worker } from "node:worker_threads";

/** A worker that runs out of this is ended by Node, and the extension host lives. */
const HEAP_LIMIT_MB = 1024;
/** Starting a thread takes the processor, which the editor that has just opened needs first. */
const REPLACE_AFTER_MS = 1000;

export const startThread = (script: string, workerData?: unknown): Worker =>
  new Worker(script, { workerData, resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB } });

/** Keeps one decoding thread started, since that takes longer than all the rest of opening a file. */
export class SpareThread {
  private spare?: Worker;
  private timer?: NodeJS.Timeout;

  constructor(readonly script: string) {}

  prepare(): void {
    if (this.spare) return;
    const spare = (this.spare = startThread(this.script));
    // Whoever takes the next one will hear what is wrong.
    const forget = (): unknown => this.spare === spare && (this.spare = undefined);
    spare.on("error", forget).on("exit", forget);
  }

  take(): Worker {
    const worker = this.spare ?? startThread(this.script);
    this.spare = undefined;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.prepare(), REPLACE_AFTER_MS);
    return worker;
  }

  dispose(): void {
    clearTimeout(this.timer);
    void this.spare?.terminate();
  }
}
