import type { DocumentStatus } from "../../src/extension/view-protocol";
import type { Host } from "./host";

/** What every model is given. */
export interface Context {
  readonly host: Host;
  readonly status: DocumentStatus;
  /** Redraws, and saves the view's state. */
  changed(): void;
  /** Calls the listener on each change. Returns what ends that. */
  subscribe(listener: () => void): () => void;
}

/** Lets newer work cancel older: each `begin` returns a test that holds until the next. */
export class Latest {
  private current = 0;

  begin(): () => boolean {
    this.current++;
    return this.watch();
  }

  /** The same test, without cancelling what is under way. */
  watch(): () => boolean {
    const mine = this.current;
    return () => mine === this.current;
  }
}
