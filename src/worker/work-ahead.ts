// Long work goes on between a view's questions about it, so that its speed does not depend on how fast the view draws.
import type { DecoderRequest } from "./protocol";

const LONG_WORK: string[] = ["filter", "plot", "countMatches", "overview", "checksums"];
/** A view that still wants the answer asks again within this time. That is how work is stopped. */
const LEASE_MS = 500;

const isPending = (answer: unknown): boolean => Boolean((answer as { pending?: boolean } | undefined)?.pending);

export class WorkAhead {
  /** By method, the next in turn first. */
  private readonly leases = new Map<string, { request: DecoderRequest; until: number }>();
  private isScheduled = false;

  constructor(
    private readonly answer: (request: DecoderRequest) => unknown,
    private readonly now = () => performance.now(),
  ) {}

  /** Hears of each request that has been answered. */
  note(request: DecoderRequest, answer: unknown): void {
    const { method } = request;
    if (method === "load") this.leases.clear();
    else if (LONG_WORK.includes(method) && isPending(answer))
      this.leases.set(method, { request, until: this.now() + LEASE_MS });
    else this.leases.delete(method);
    this.schedule();
  }

  /** Does one slice, if any is wanted. */
  step(): void {
    for (const [method, lease] of this.leases) {
      this.leases.delete(method);
      if (this.now() > lease.until) continue;
      try {
        if (isPending(this.answer(lease.request))) this.leases.set(method, lease);
      } catch {
        // The view's next question meets the same fault, and has it reported.
      }
      return;
    }
  }

  private schedule(): void {
    if (this.isScheduled || this.leases.size === 0) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.step();
      this.schedule();
    });
  }
}
