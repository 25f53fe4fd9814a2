/** Keeps one request in flight. Requests made meanwhile become a single further run, on the state as it is then. */
export class SerialTask {
  private running = false;
  private requested = false;

  constructor(private readonly task: () => Promise<void>) {}

  request(): void {
    this.requested = true;
    if (!this.running) void this.drain();
  }

  private async drain(): Promise<void> {
    this.running = true;
    try {
      while (this.requested) {
        this.requested = false;
        await this.task();
      }
    } finally {
      this.running = false;
    }
  }
}
