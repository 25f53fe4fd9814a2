/** Runs a job soon after it is requested: never twice at once, and once more if it is requested while it runs. */
export class CoalescedJob {
  private timer?: NodeJS.Timeout;
  private tail: Promise<void> = Promise.resolve();
  private queued = false;
  private disposed = false;

  constructor(
    private readonly job: () => Promise<void>,
    private readonly delay: number,
  ) {}

  /** Later requests do not put it off, so a file that never stops growing is still followed. */
  request(delay = this.delay): void {
    this.timer ??= setTimeout(() => void this.runNow(), delay);
  }

  /** Waits for a pause in the requests, so that a half-typed word is not reported as an error. */
  requestAfterPause(delay = this.delay): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.request(delay);
  }

  runNow(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.queued) {
      this.queued = true;
      const run = async (): Promise<void> => {
        this.queued = false;
        if (!this.disposed) await this.job();
      };
      this.tail = this.tail.then(run, run);
    }
    return this.tail;
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.timer);
  }
}
