import type { Worker } from "node:worker_threads";
import type { LayoutBundle } from "../project/layout-bundle";
import type { DataLocation, DecoderApi, DecoderMessage, Survey } from "../worker/protocol";
import { messageOf } from "./errors";
import type { DecoderFault, Query } from "./view-protocol";

/** Counted in ticks, not by the clock, so that waking from sleep does not look like a hang. */
const SILENT_TICKS_ALLOWED = 10;

export interface DecoderOptions {
  startThread(): Worker;
  onChange(): void;
  tickMs?: number;
}

/** Owns the decoding thread of one document, and restarts it if it hangs or crashes. */
export class Decoder {
  /** Absent while there is nothing to ask about. */
  revision?: number;
  survey?: Survey;
  fault?: DecoderFault;

  private worker?: Worker;
  private job?: { data: DataLocation; layout?: LayoutBundle };
  private lastRevision = 0;
  private lastRequest = 0;
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private watchdog?: NodeJS.Timeout;
  private silentTicks = 0;
  private restartedForThisJob = false;

  constructor(private readonly options: DecoderOptions) {}

  /** With no layout it answers only questions about bytes. */
  load(data: DataLocation, layout?: LayoutBundle): void {
    const sameBytes = data === this.job?.data;
    this.job = { data, layout };
    this.retry(sameBytes);
  }

  /** Starts over with a clean record, as after a change to the layout. */
  retry(sameBytes = false): void {
    this.fault = undefined;
    this.restartedForThisJob = false;
    this.startJob(sameBytes);
  }

  unload(): void {
    this.job = this.fault = undefined;
    this.stop();
  }

  dismissFault(): void {
    this.fault = undefined;
    this.options.onChange();
  }

  /** Undefined if there is no answer: nothing is loaded, or the worker failed. */
  query(name: Query, args: unknown[]): Promise<unknown> {
    return this.send(name, args);
  }

  private startJob(sameBytes = false): void {
    if (!this.job) return;
    this.worker ??= this.spawn();
    this.revision = ++this.lastRevision;
    this.survey = undefined;
    const { data, layout } = this.job;
    void this.send("load", [
      this.revision,
      sameBytes && "pieces" in data ? { pieces: data.pieces, unchanged: Infinity } : data,
      layout,
    ]);
    this.options.onChange();
  }

  private spawn(): Worker {
    const worker = this.options.startThread();
    const isCurrent = (): boolean => worker === this.worker;
    worker.on("message", (message: DecoderMessage) => isCurrent() && this.receive(message));
    worker.on("error", (error) => isCurrent() && this.recover(`crashed (${messageOf(error)})`));
    worker.on("exit", () => isCurrent() && this.recover("ended unexpectedly"));
    this.silentTicks = 0;
    this.watchdog = setInterval(() => this.tick(), this.options.tickMs ?? 1000);
    return worker;
  }

  private send(method: keyof DecoderApi, args: unknown[]): Promise<unknown> {
    const { worker } = this;
    if (!worker) return Promise.resolve(undefined);
    const id = ++this.lastRequest;
    worker.postMessage({ id, method, args });
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  private receive(message: DecoderMessage): void {
    this.silentTicks = 0;
    if ("survey" in message) {
      if (message.survey.revision !== this.revision) return;
      this.survey = message.survey;
      this.options.onChange();
    } else if ("error" in message) {
      this.recover(`failed (${message.error})`);
    } else {
      this.waiting.get(message.id)?.(message.result);
      this.waiting.delete(message.id);
    }
  }

  private tick(): void {
    const owesUsWord = this.waiting.size > 0 || (this.job?.layout !== undefined && !this.survey?.done);
    this.silentTicks = owesUsWord ? this.silentTicks + 1 : 0;
    if (this.silentTicks > SILENT_TICKS_ALLOWED) this.recover("stopped responding");
  }

  /** One restart for each job: the same input would only fail the same way for ever. */
  private recover(what: string): void {
    this.stop();
    const restarted = !this.restartedForThisJob;
    this.restartedForThisJob = true;
    this.fault = { restarted, message: `The decoder ${what} ${restarted ? "and was restarted." : "again."}` };
    if (restarted) this.startJob();
    else this.options.onChange();
  }

  private stop(): void {
    clearInterval(this.watchdog);
    void this.worker?.terminate();
    this.worker = this.revision = this.survey = undefined;
    for (const resolve of this.waiting.values()) resolve(undefined);
    this.waiting.clear();
  }
}
